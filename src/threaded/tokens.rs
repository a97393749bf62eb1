//! Token threads. The busiest words get one byte, and operands take as few as they can.
//!
//! ```text
//! ENTER │ token │ token operand │ token distance │ page token │ (far) address │ ... │ (exit)
//! ```
//!
//! Token 0 belongs to the inner interpreter. When the words are too many for one table, some tokens
//! lead to further pages of 256, and a word that is seldom used is named by its address.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::steps::{Step, Thread};
use super::thread;
use super::usage::{Usage, by_usage};
use crate::emit::{Form, Text, Unit, Variant, Words, runtime_word};
use crate::program::Value;

const PAGE: usize = 256;
const MOST_PAGES: usize = 128;
/// With fewer uses, addresses take no more room than a table entry and two-byte tokens.
const PAYING_USES: u32 = 3;

#[derive(Clone, Copy)]
enum Token {
    Short(u8),
    Paged(u8, u8),
    Far(u8),
}

/// The token of every variant.
#[derive(Default)]
struct Table {
    /// The variants with tokens from 1 up. The pages' tokens follow theirs.
    short: Vec<Variant>,
    paged: Vec<Variant>,
    far: Vec<Variant>,
    tokens: FxHashMap<Variant, Token>,
}

struct Encoder<'a> {
    unit: &'a Unit<'a>,
    /// The form of an address.
    address: Form,
}

/// Writes the threads and the tables, and lists every word that they name.
pub fn write(unit: &Unit, threads: &[Thread]) -> Words {
    let address = Form {
        bytes: if unit.options.arch.address_bits > 24 {
            4
        } else {
            3
        },
        negative: false,
    };
    let encoder = Encoder { unit, address };
    let far = Variant {
        value: Some(address),
        ..runtime_word(unit.program, "(far)").into()
    };
    let mut variants: Vec<Vec<Variant>> = threads.iter().map(|t| encoder.shortest(t)).collect();
    // Longer branches change which variants are used, and that changes the distances.
    let table = loop {
        let table = Table::new(
            by_usage(threads, |thread, index| variants[thread][index]),
            far,
        );
        let mut settled = true;
        for (thread, variants) in threads.iter().zip(&mut variants) {
            settled &= encoder.lengthen_branches(thread, variants, &table);
        }
        if settled {
            break table;
        }
    };
    let write = |(thread, variants): (&Thread, &Vec<Variant>)| {
        thread::write(unit, thread, |index, _| {
            encoder.encode(thread, index, variants[index], &table)
        })
    };
    let (low_tables, tables) = table.write(unit);
    Words {
        routines: threads.iter().zip(&variants).map(write).collect(),
        code: [table.short, table.paged, table.far].concat(),
        low_tables,
        tables,
    }
}

impl Table {
    fn new(mut used: Vec<(Variant, Usage)>, far: Variant) -> Self {
        let mut table = Table::default();
        let mut rest = Vec::new();
        // A variant with operands cannot be reached through (far).
        let needs_token = |variant: &Variant| variant.value.or(variant.target).is_some();
        let pays = |(variant, usage): &(Variant, Usage)| {
            usage.count >= PAYING_USES || needs_token(variant)
        };
        if used.len() >= PAGE {
            let short = |pages: usize| PAGE - 2 - pages;
            let enough = |&pages: &usize| {
                used[short(pages)..].iter().filter(|u| pays(u)).count() <= pages * PAGE
            };
            let pages = (0..MOST_PAGES).find(enough).unwrap_or(MOST_PAGES);
            rest = used.split_off(short(pages));
            rest.sort_by_key(|used| (!needs_token(&used.0), !pays(used)));
            let paged = rest.partition_point(pays).min(pages * PAGE);
            table.paged = rest.drain(..paged).map(|(variant, _)| variant).collect();
            used.push((far, Usage::default()));
        }
        table.short = used.into_iter().map(|(variant, _)| variant).collect();
        table.far = rest.into_iter().map(|(variant, _)| variant).collect();

        let last = table.short.len();
        let short = (table.short.iter().enumerate())
            .map(|(index, &variant)| (variant, Token::Short(index as u8 + 1)));
        let paged = (table.paged.iter().enumerate()).map(|(index, &variant)| {
            (
                variant,
                Token::Paged((last + 1 + index / PAGE) as u8, index as u8),
            )
        });
        let far = table
            .far
            .iter()
            .map(|&variant| (variant, Token::Far(last as u8)));
        table.tokens = short.chain(paged).chain(far).collect();
        table
    }

    /// The first table, and the further pages.
    fn write(&self, unit: &Unit) -> (String, String) {
        let entries = |variants: &[Variant], first: usize, text: &mut Text| {
            for (index, &variant) in variants.iter().enumerate() {
                let entry = format_args!("A({})", unit.symbols.variant(variant));
                text.statement("", "DC", entry, &(first + index).to_string());
            }
        };
        let (mut low, mut pages) = (Text::default(), Text::default());
        low.statement("XFTOKENS", "DC", "A(XFNATIVE)", "0");
        entries(&self.short, 1, &mut low);
        for (number, page) in self.paged.chunks(PAGE).enumerate() {
            let label = format!("XFPAGE{}", self.short.len() + 1 + number);
            low.op("DC", format_args!("A({label})"));
            pages.statement(&label, "$TOKENS", "", "");
            entries(page, 0, &mut pages);
        }
        (low.finish(), pages.finish())
    }
}

impl Encoder<'_> {
    /// The variant of each step, with every branch at its shortest.
    fn shortest(&self, thread: &Thread) -> Vec<Variant> {
        let variant = |(index, step): (usize, &Step)| Variant {
            word: step.word,
            value: step.value.map(|value| self.form(value)),
            target: step.target.map(|target| Form {
                bytes: 1,
                negative: target <= index,
            }),
        };
        thread.steps.iter().enumerate().map(variant).collect()
    }

    fn form(&self, value: Value) -> Form {
        let program = self.unit.program;
        let whole = Form {
            bytes: program.cell.bytes() as u8,
            negative: false,
        };
        match value {
            Value::Number(number) => {
                let forms = [1, 2, 4].map(|bytes| Form {
                    bytes,
                    negative: number < 0,
                });
                let fits = |form: &Form| form.bytes < whole.bytes && holds(*form, number);
                forms.into_iter().find(fits).unwrap_or(whole)
            }
            Value::Address(region, offset) if offset as u64 > program.regions[region].size => whole,
            _ => self.address,
        }
    }

    fn token_length(&self, token: Token) -> u32 {
        match token {
            Token::Short(_) => 1,
            Token::Paged(..) => 2,
            Token::Far(_) => 1 + u32::from(self.address.bytes),
        }
    }

    fn length(&self, variant: Variant, table: &Table) -> u32 {
        let forms = [variant.value, variant.target].into_iter().flatten();
        self.token_length(table.tokens[&variant])
            + forms.map(|form| u32::from(form.bytes)).sum::<u32>()
    }

    /// Widens the branches that do not reach. Returns whether all did.
    fn lengthen_branches(&self, thread: &Thread, variants: &mut [Variant], table: &Table) -> bool {
        let mut starts = vec![0];
        for (index, &variant) in variants.iter().enumerate() {
            starts.push(starts[index] + i64::from(self.length(variant, table)));
        }
        let mut settled = true;
        for (index, (step, variant)) in thread.steps.iter().zip(variants).enumerate() {
            let Some(target) = step.target else { continue };
            let distance = starts[target]
                - starts[index]
                - i64::from(self.token_length(table.tokens[variant]));
            while let Some(form) = variant
                .target
                .as_mut()
                .filter(|form| !holds(**form, distance))
            {
                form.bytes += 1;
                settled = false;
            }
        }
        settled
    }

    fn encode(
        &self,
        thread: &Thread,
        index: usize,
        variant: Variant,
        table: &Table,
    ) -> (String, u32) {
        let (symbols, step) = (self.unit.symbols, &thread.steps[index]);
        let token = table.tokens[&variant];
        let mut text = match token {
            Token::Short(token) => format!("AL1({token})"),
            Token::Paged(page, token) => format!("AL1({page},{token})"),
            Token::Far(far) => format!(
                "AL1({far}),AL{}({})",
                self.address.bytes,
                symbols.word(step.word)
            ),
        };
        if let Some((value, form)) = step.value.zip(variant.value) {
            let _ = match u32::from(form.bytes) == self.unit.program.cell.bytes() {
                true => write!(text, ",{}", symbols.unaligned_constant(value)),
                false => write!(text, ",{}", constant(form, &symbols.expression(value))),
            };
        }
        if let Some((target, form)) = step.target.zip(variant.target) {
            let [to, from] = [target, index].map(|at| thread::step_label(self.unit, thread, at));
            let distance = format!("{to}-{from}-{}", self.token_length(token));
            let _ = write!(text, ",{}", constant(form, &distance));
        }
        (text, self.length(variant, table))
    }
}

fn holds(form: Form, number: i64) -> bool {
    number >> (8 * form.bytes) == -i64::from(form.negative)
}

/// ASMA does not extend the sign of an address constant, so a negative value is made positive.
fn constant(form: Form, expression: &str) -> String {
    match form.negative {
        true => format!(
            "AL{}({expression}+{})",
            form.bytes,
            1u64 << (8 * form.bytes)
        ),
        false => format!("AL{}({expression})", form.bytes),
    }
}
