//! Writes a routine's statements as ASMA text, in the form that their distances allow.

use std::fmt::{Display, Write};
use std::iter::successors;

use rustc_hash::{FxHashMap, FxHashSet};

use super::forms::Forms;
use super::ir::Address;
use super::mnemonic::{Arg, CallKind, Line, Place, When};
use super::pages::page_starts;
use super::registers::Reg;
use crate::emit::{Routine, Site, Text, Unwind};
use crate::native::Context;
use crate::native::convention::Entry;
use crate::native::ssa::ir::Callee;
use crate::program::WordId;
use crate::program::flow::SiteId;

/// A routine that may be longer than this takes long branches.
const SHORT_REACH: usize = 60_000;

struct Writer<'a> {
    context: &'a Context<'a>,
    forms: Forms,
    routine: Routine,
    text: Text,
    /// The last call, if no stop has been made of it: its target, its kind and its end.
    last_call: Option<(Option<WordId>, CallKind, u32)>,
    label: String,
    far: bool,
    /// The page of each place that is branched to.
    pages: FxHashMap<Place, usize>,
    page: usize,
    /// The places in other pages that this one branches to.
    bridges: Vec<Place>,
    /// Whether the base register is right for a call of the routine itself, and after it.
    keeps_base: bool,
    reloads_base: bool,
    has_literals: bool,
    /// The label for the next statement.
    waiting: Option<String>,
    /// The bytes written in this page.
    offset: u32,
}

/// The text of the routine `entry`.
pub fn write(context: &Context, entry: Entry, lines: Vec<Line>) -> Routine {
    let forms = Forms::of(context.arch);
    let mut starts = if forms.based {
        page_starts(&lines)
    } else {
        vec![0]
    };
    let mut targets = FxHashSet::default();
    let mut length = 0;
    for line in &lines {
        match line {
            Line::Branch(_, place) => drop(targets.insert(*place)),
            Line::Table(_, places) => targets.extend(places),
            _ => {}
        }
        length += if let Line::Table(_, places) = line {
            16 + 4 * places.len()
        } else {
            6
        };
    }
    let page_of = |(index, line): (usize, &Line)| match line {
        Line::Place(place) if targets.contains(place) => {
            Some((*place, starts.partition_point(|&s| s <= index) - 1))
        }
        _ => None,
    };
    let mut writer = Writer {
        context,
        forms,
        routine: Routine {
            word: entry.word,
            text: String::new(),
            uses: Vec::new(),
            sites: Vec::new(),
        },
        text: Text::default(),
        last_call: None,
        label: context.label(entry),
        far: !forms.based && length > SHORT_REACH,
        pages: lines.iter().enumerate().filter_map(page_of).collect(),
        page: 0,
        bridges: Vec::new(),
        keeps_base: starts.len() == 1
            && !lines.iter().any(|line| {
                matches!(
                    line,
                    Line::Call {
                        kind: CallKind::Tail,
                        ..
                    }
                )
            }),
        reloads_base: false,
        has_literals: false,
        waiting: None,
        offset: 0,
    };
    starts.push(lines.len());
    for range in starts.windows(2) {
        writer.write_page(&lines[range[0]..range[1]], range[1] < lines.len());
    }
    Routine {
        text: writer.text.finish(),
        ..writer.routine
    }
}

/// The letters that extended mnemonics have for a branch mask.
fn suffix(mask: u8) -> &'static str {
    match mask {
        1 => "O",
        2 => "H",
        4 => "L",
        6 => "NE",
        8 => "E",
        10 => "NL",
        12 => "NH",
        14 => "NO",
        _ => "",
    }
}

impl Writer<'_> {
    fn statement(&mut self, length: u32, operation: &str, operands: impl Display) {
        let label = self.waiting.take().unwrap_or_default();
        self.text.statement(&label, operation, operands, "");
        self.offset += length;
    }

    fn define(&mut self, label: String) {
        if self.waiting.is_some() {
            self.statement(0, "DS", "0H");
        }
        self.waiting = Some(label);
    }

    fn own(&self, kind: &str, number: impl Display) -> String {
        format!("{}#{kind}{number}", self.label)
    }

    fn page_label(&self, page: usize) -> String {
        if page == 0 {
            self.label.clone()
        } else {
            self.own("P", page)
        }
    }

    fn write_page(&mut self, lines: &[Line], continued: bool) {
        let label = self.page_label(self.page);
        self.offset = 0;
        self.define(label.clone());
        self.statement(0, "DS", "0H");
        if self.forms.based {
            self.statement(0, "USING", format_args!("{label},15"));
        }
        lines.iter().for_each(|line| self.line(line));
        if continued {
            self.statement(
                4,
                "L",
                format_args!("15,=A({})", self.page_label(self.page + 1)),
            );
            self.statement(2, "BR", "15");
        }
        for place in std::mem::take(&mut self.bridges) {
            let page = self.page_label(self.pages[&place]);
            self.define(self.bridge(place));
            self.statement(4, "L", format_args!("15,=A({page})"));
            self.statement(
                4,
                "B",
                format_args!("{}-{page}(,15)", self.own("", place.0)),
            );
        }
        if std::mem::take(&mut self.reloads_base) {
            self.define(self.own("B", self.page));
            self.statement(4, "DC", format_args!("A({label})"));
        }
        if std::mem::take(&mut self.has_literals) || self.page > 0 || continued {
            self.statement(0, "LTORG", "");
        }
        if self.forms.based {
            self.statement(0, "DROP", "15");
        }
        self.page += 1;
    }

    fn bridge(&self, place: Place) -> String {
        self.own(&format!("P{}#", self.page), place.0)
    }

    /// The label by which this page reaches `place`.
    fn target(&mut self, place: Place) -> String {
        if self.pages[&place] == self.page {
            return self.own("", place.0);
        }
        if !self.bridges.contains(&place) {
            self.bridges.push(place);
        }
        self.bridge(place)
    }

    fn line(&mut self, line: &Line) {
        match *line {
            Line::Place(place) if self.pages.contains_key(&place) => {
                self.define(self.own("", place.0))
            }
            Line::Place(_) => {}
            Line::Source(site) => self.text.source_line(
                self.context.unit.sources,
                self.context.bodies.sites[site].span,
            ),
            Line::Stop(site, ref unwind) => self.stop(site, unwind),
            Line::Op(mnemonic, ref args) => {
                let mut operands = String::new();
                for &arg in args {
                    operands.push_str(if operands.is_empty() { "" } else { "," });
                    self.argument(&mut operands, arg);
                }
                self.statement(mnemonic.length() as u32, mnemonic.name(), operands);
            }
            Line::Branch(when, place) => {
                let target = self.target(place);
                self.branch(when, &target);
            }
            Line::Table(index, ref places) => self.table(index, places),
            Line::Call {
                callee,
                token,
                kind,
            } => self.call(callee, token, kind),
        }
    }

    fn argument(&mut self, out: &mut String, arg: Arg) {
        let number = |reg: Option<Reg>| reg.map_or(0, Reg::number);
        let symbols = self.context.symbols;
        let _ = match arg {
            Arg::Reg(reg) => write!(out, "{}", reg.number()),
            Arg::Number(number) => write!(out, "{number}"),
            Arg::Indexed(Address {
                base,
                index: None,
                offset,
            }) => write!(out, "{offset}(,{})", number(base)),
            Arg::Indexed(Address {
                base,
                index,
                offset,
            }) => write!(out, "{offset}({},{})", number(index), number(base)),
            Arg::Based(Address { base, offset, .. }) => write!(out, "{offset}({})", number(base)),
            Arg::Sized(Address { base, offset, .. }, bytes) => {
                write!(out, "{offset}({bytes},{})", number(base))
            }
            Arg::Literal(value) => write!(out, "={}", symbols.constant(value)),
            Arg::Symbol(value) => write!(out, "{}", symbols.expression(value)),
        };
        self.has_literals |= matches!(arg, Arg::Literal(_));
    }

    fn branch(&mut self, when: When, target: &str) {
        match when {
            When::Mask(mask) if self.far => {
                self.statement(6, "BRCL", format_args!("{mask},{target}"))
            }
            When::Mask(mask) => {
                let stem = if self.forms.based { "B" } else { "J" };
                self.statement(4, &format!("{stem}{}", suffix(mask)), target);
            }
            When::Compare {
                mask,
                unsigned,
                a,
                b,
            } => {
                let (kind, b) = match b {
                    Arg::Number(number) => ('I', number),
                    Arg::Reg(reg) => ('R', reg.number() as i64),
                    _ => unreachable!("compare-and-branch takes a register or a byte"),
                };
                let stem = if unsigned { "CLG" } else { "CG" };
                let (mask, next) = if self.far {
                    (mask ^ 14, "*+12")
                } else {
                    (mask, target)
                };
                // ASMA's extended mnemonics refuse an immediate with its top bit set.
                let (letters, mask) = if (0..128).contains(&b) {
                    (suffix(mask), String::new())
                } else {
                    ("", format!("{mask},"))
                };
                self.statement(
                    6,
                    &format!("{stem}{kind}J{letters}"),
                    format_args!("{},{b},{mask}{next}", a.number()),
                );
                if self.far {
                    self.branch(When::ALWAYS, target);
                }
            }
            When::Count(counter) => {
                let operation = if self.forms.based {
                    "BCT"
                } else if self.forms.z196 {
                    "BRCTG"
                } else {
                    "BRCT"
                };
                self.statement(
                    4,
                    operation,
                    format_args!(
                        "{},{}",
                        counter.number(),
                        if self.far { "*+8" } else { target }
                    ),
                );
                if self.far {
                    self.statement(4, "J", "*+10");
                    self.branch(When::ALWAYS, target);
                }
            }
        }
    }

    /// A table of branches, which needs no operand from storage.
    fn table(&mut self, index: Reg, places: &[Place]) {
        let shift = if self.far { 3 } else { 2 };
        if self.forms.z196 {
            self.statement(6, "SLLG", format_args!("0,{},{shift}", index.number()));
        } else {
            self.statement(
                2,
                "LR",
                format_args!("{},{}", u8::from(self.forms.based), index.number()),
            );
            self.statement(
                4,
                "SLL",
                format_args!("{},{shift}", u8::from(self.forms.based)),
            );
        }
        if self.forms.based {
            self.statement(4, "B", "*+4(1)");
        } else {
            let (add, length) = if self.forms.z196 {
                ("AGR", 4)
            } else {
                ("AR", 2)
            };
            self.statement(6, "LARL", format_args!("1,*+{}", 8 + length));
            self.statement(length, add, "1,0");
            self.statement(2, "BR", "1");
        }
        for &place in places {
            let target = self.target(place);
            self.branch(When::ALWAYS, &target);
            if self.far {
                self.statement(2, "BCR", "0,0");
            }
        }
    }

    fn stop(&mut self, site: SiteId, unwind: &Unwind) {
        let sites = &self.context.bodies.sites;
        let nested = successors(Some(sites[site]), |site| Some(sites[site.inner.expand()?]));
        let mut chain: Vec<_> = nested.map(|site| (site.word, site.span)).collect();
        chain.reverse();
        let call = self.last_call.take();
        self.routine.sites.push(Site {
            label: self.page_label(self.page),
            offset: call.map_or(self.offset, |(.., end)| end),
            returns: call.is_some_and(|(_, kind, _)| kind != CallKind::Tail),
            chain,
            callee: call.and_then(|(callee, ..)| callee),
            unwind: Some(unwind.clone()),
        });
    }

    fn call(&mut self, callee: Callee, token: Option<Reg>, kind: CallKind) {
        let word = match callee {
            Callee::Routine(Entry { word, .. }) | Callee::Other(word) => Some(word),
            Callee::Indirect => None,
        };
        self.routine.uses.extend(word);
        let base_is_lost = self.transfer(callee, token, kind);
        self.last_call = Some((word, kind, self.offset));
        if base_is_lost && kind == CallKind::Returning {
            self.reloads_base = true;
            self.statement(
                4,
                "L",
                format_args!("15,{}-*(,14)", self.own("B", self.page)),
            );
        }
    }

    /// Passes control. Returns whether that takes the base register.
    fn transfer(&mut self, callee: Callee, token: Option<Reg>, kind: CallKind) -> bool {
        let label = match callee {
            Callee::Routine(entry) => self.context.label(entry),
            Callee::Other(word) => self.context.symbols.word(word).to_owned(),
            Callee::Indirect => String::new(),
        };
        let tail = kind == CallKind::Tail;
        let through = match token.map(Reg::number) {
            Some(token) if !self.forms.based => token,
            Some(token) => {
                self.statement(2, "LR", format_args!("15,{token}"));
                15
            }
            None if self.forms.based && !(label == self.label && self.keeps_base) => {
                self.has_literals = true;
                self.statement(4, "L", format_args!("15,=A({label})"));
                15
            }
            None => {
                let (length, operation, first) = match (self.forms.based, tail) {
                    (true, _) => (4, "BAL", 14),
                    (false, true) => (6, "BRCL", 15),
                    (false, false) => (6, "BRASL", 14),
                };
                self.statement(length, operation, format_args!("{first},{label}"));
                return false;
            }
        };
        if tail {
            self.statement(2, "BR", through);
        } else {
            self.statement(
                2,
                if self.forms.based { "BALR" } else { "BASR" },
                format_args!("14,{through}"),
            );
        }
        self.forms.based
    }
}
