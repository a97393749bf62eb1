//! Writes a routine's statements as ASMA text, in the form that their distances allow.

mod branches;
mod calls;
mod pages;

use std::fmt::{Display, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::forms::Forms;
use super::ir::Address;
use super::mnemonic::Mnemonic::{self, B, BR, L};
use super::mnemonic::{Arg, CallKind, Line, Place};
use super::registers::Reg;
use crate::emit::{Routine, Text};
use crate::native::context::Context;
use crate::native::convention::Entry;
use calls::LastCall;
use pages::page_starts;

/// A routine that may be longer than this takes long branches.
const SHORT_REACH: usize = 60_000;

struct Writer<'a> {
    context: &'a Context<'a>,
    forms: Forms,
    routine: Routine,
    text: Text,
    /// The last call, if no stop has been made of it.
    last_call: Option<LastCall>,
    label: String,
    /// Whether a relative branch of 16 bits may fall short.
    far: bool,
    /// The page of each place that is branched to.
    pages: FxHashMap<Place, usize>,
    page: usize,
    /// The places in other pages that this one branches to.
    bridges: Vec<Place>,
    /// Whether the base register is right for a call of the routine itself, and after it.
    keeps_base: bool,
    /// Whether this page needs its own address, to find its base after a call.
    reloads_base: bool,
    has_literals: bool,
    /// The label for the next statement.
    waiting: Option<String>,
    /// The bytes written in this page.
    offset: u32,
}

/// The text of the routine `entry`.
pub fn write(context: &Context, entry: Entry, lines: &[Line]) -> Routine {
    let forms = Forms::of(context.arch);
    let mut starts = if forms.based {
        page_starts(lines)
    } else {
        vec![0]
    };
    let is_tail_call =
        |line: &Line| matches!(line, Line::Call { kind, .. } if *kind == CallKind::Tail);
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
        far: !forms.based && lines.iter().map(longest).sum::<usize>() > SHORT_REACH,
        pages: pages_of_targets(lines, &starts),
        page: 0,
        bridges: Vec::new(),
        keeps_base: starts.len() == 1 && !lines.iter().any(is_tail_call),
        reloads_base: false,
        has_literals: false,
        waiting: None,
        offset: 0,
    };
    starts.push(lines.len());
    for range in starts.windows(2) {
        writer.begin_page();
        lines[range[0]..range[1]]
            .iter()
            .for_each(|line| writer.line(line));
        if range[1] < lines.len() {
            writer.go_to_next_page();
        }
        writer.end_page();
    }
    Routine {
        text: writer.text.finish(),
        ..writer.routine
    }
}

/// The most bytes that `line` takes with short relative branches.
fn longest(line: &Line) -> usize {
    match line {
        Line::Table(_, places) => 16 + 4 * places.len(),
        _ => 6,
    }
}

/// The page of each place that is branched to, given the first line of each page.
fn pages_of_targets(lines: &[Line], starts: &[usize]) -> FxHashMap<Place, usize> {
    let mut targets: FxHashSet<Place> = FxHashSet::default();
    for line in lines {
        match line {
            Line::Branch(_, place) => targets.extend([place]),
            Line::Table(_, places) => targets.extend(places),
            _ => {}
        }
    }
    let page_of = |(index, line): (usize, &Line)| match *line {
        Line::Place(place) if targets.contains(&place) => {
            Some((place, starts.partition_point(|&start| start <= index) - 1))
        }
        _ => None,
    };
    lines.iter().enumerate().filter_map(page_of).collect()
}

impl Writer<'_> {
    fn instruction(&mut self, mnemonic: Mnemonic, operands: impl Display) {
        self.extended(mnemonic, "", operands);
    }

    /// An instruction with `suffix` after its name, in the place of a mask.
    fn extended(&mut self, mnemonic: Mnemonic, suffix: &str, operands: impl Display) {
        match suffix {
            "" => self.statement(mnemonic.name(), operands),
            _ => self.statement(&[mnemonic.name(), suffix].concat(), operands),
        }
        self.offset += mnemonic.length() as u32;
    }

    /// A statement whose length does not count: it has none, or follows the page's last stop.
    fn statement(&mut self, operation: &str, operands: impl Display) {
        let label = self.waiting.take().unwrap_or_default();
        self.text.statement(&label, operation, operands, "");
    }

    fn define(&mut self, label: String) {
        if self.waiting.is_some() {
            self.statement("DS", "0H");
        }
        self.waiting = Some(label);
    }

    /// A label of the routine's own: of a place, or with `kind` "P" of a page and "B" of its address.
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

    fn begin_page(&mut self) {
        let label = self.page_label(self.page);
        self.offset = 0;
        self.define(label.clone());
        self.statement("DS", "0H");
        if self.forms.based {
            self.statement("USING", format_args!("{label},15"));
        }
    }

    /// Loads the base register with the address of `label`.
    fn load_base(&mut self, label: &str) {
        self.has_literals = true;
        self.instruction(L, format_args!("15,=A({label})"));
    }

    fn go_to_next_page(&mut self) {
        self.load_base(&self.page_label(self.page + 1));
        self.instruction(BR, "15");
    }

    /// Writes the page's bridges, its own address and its literals.
    fn end_page(&mut self) {
        for place in std::mem::take(&mut self.bridges) {
            let (page, target) = (self.page_label(self.pages[&place]), self.own("", place.0));
            self.define(self.bridge(place));
            self.load_base(&page);
            self.instruction(B, format_args!("{target}-{page}(,15)"));
        }
        if std::mem::take(&mut self.reloads_base) {
            self.define(self.own("B", self.page));
            self.statement("DC", format_args!("A({})", self.page_label(self.page)));
        }
        if std::mem::take(&mut self.has_literals) || self.page > 0 {
            self.statement("LTORG", "");
        }
        if self.forms.based {
            self.statement("DROP", "15");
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
                self.instruction(mnemonic, operands);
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
}
