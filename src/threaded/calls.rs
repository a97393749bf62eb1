//! Subroutine threading without the optimiser: one call for each word.
//!
//! ```text
//! push R14 │ call │ R1 = operand, call │ R1 = target, call │ ... │ pop R14, BR 14
//! ```
//!
//! Without BRASL, every address comes from a literal. R14 is the base register, set again wherever
//! it may have changed, and a pool follows every few dozen steps, so no word is too long.

use super::steps::{Lowering, Step, Thread};
use super::thread::{show_source, site, step_label};
use crate::arch::Feature;
use crate::emit::{Routine, Text, Unit};
use crate::program::Value;

/// So many steps and their literals lie within one displacement.
const STEPS_PER_POOL: usize = 90;

/// What R14 is known to hold.
#[derive(Clone, Copy, PartialEq)]
enum Base {
    Nothing,
    /// The address of the next statement, at this offset in the text.
    Here(usize),
    /// What the last `USING` says.
    Declared,
}

struct Writer<'a> {
    unit: &'a Unit<'a>,
    text: Text,
    long_relative: bool,
    base: Base,
    /// Whether a `USING` is in force, and literals may be waiting for their pool.
    using: bool,
}

/// Writes a thread as machine code.
pub fn write(unit: &Unit, lowering: &Lowering, thread: &Thread) -> Routine {
    let mut writer = Writer {
        unit,
        text: Text::default(),
        long_relative: unit.options.arch.has(Feature::LongRelative),
        base: Base::Nothing,
        using: false,
    };
    let [literal, branch, branch_if_zero, exit] =
        ["(lit)", "(branch)", "(0branch)", "(exit)"].map(|name| lowering.named(name));
    let (mut uses, mut sites) = (Vec::new(), Vec::new());
    let targets = thread.targets();
    (writer.text).statement(unit.symbols.word(thread.word), "ENTER", "", "");
    for (index, step) in thread.steps.iter().enumerate() {
        if index % STEPS_PER_POOL == STEPS_PER_POOL - 1 && writer.using {
            writer.pool_between(&unit.symbols.derived(thread.word, format_args!("P{index}")));
        }
        writer.annotate(|text| show_source(unit, step, text));
        if targets[index] {
            (writer.text).statement(&step_label(unit, thread, index), "DS", "0H", "");
            writer.base = Base::Nothing;
        }
        let target = step.target.map(|target| step_label(unit, thread, target));
        match (step.value, target.as_deref()) {
            (Some(value), _) if step.word == literal => writer.push(value),
            (_, Some(target)) if step.word == branch => writer.jump(15, target),
            (_, Some(target)) if step.word == branch_if_zero => writer.jump_if_zero(target),
            _ if step.word == exit => writer.text.op("EXIT", ""),
            (_, target) => {
                writer.call(step, target);
                uses.push(step.word);
                if unit.wants_sites() {
                    let label = unit.symbols.derived(thread.word, format_args!("R{index}"));
                    writer.annotate(|text| text.equate(&label, "*"));
                    sites.push(site(unit, step, label, 0));
                }
            }
        }
    }
    writer.pool();
    Routine {
        word: thread.word,
        text: writer.text.finish(),
        uses,
        sites,
    }
}

impl Writer<'_> {
    /// Writes text that assembles to nothing.
    fn annotate(&mut self, write: impl FnOnce(&mut Text)) {
        let here = self.base == Base::Here(self.text.offset());
        write(&mut self.text);
        if here {
            self.base = Base::Here(self.text.offset());
        }
    }

    fn need_base(&mut self) {
        if self.base == Base::Declared {
            return;
        }
        if self.base != Base::Here(self.text.offset()) {
            self.text.op("BALR", "14,0");
        }
        self.text.op("USING", "*,14");
        (self.base, self.using) = (Base::Declared, true);
    }

    /// Without BRASL nearly every step needs the base, and right after a call it costs nothing.
    fn need_base_for_addresses(&mut self) {
        if !self.long_relative {
            self.need_base();
        }
    }

    fn push(&mut self, value: Value) {
        self.need_base_for_addresses();
        self.text.op("DPUSH", "");
        self.load("TOS", value);
    }

    fn load(&mut self, register: &str, value: Value) {
        match value {
            Value::Number(number @ 0..4096) => {
                self.text.op("LA", format_args!("{register},{number}"))
            }
            _ => {
                self.need_base();
                let constant = self.unit.symbols.constant(value);
                self.text.op("$L", format_args!("{register},={constant}"));
            }
        }
    }

    fn load_address(&mut self, register: &str, label: &str) {
        match self.long_relative {
            true => self.text.op("LARL", format_args!("{register},{label}")),
            false => self.text.op("L", format_args!("{register},=A({label})")),
        }
    }

    fn jump_if_zero(&mut self, target: &str) {
        self.need_base_for_addresses();
        self.text.op("$LTR", "TOS,TOS");
        self.text.op("DPOP", "");
        self.jump(8, target);
    }

    fn jump(&mut self, mask: u8, target: &str) {
        if self.long_relative {
            return self.text.op("BRCL", format_args!("{mask},{target}"));
        }
        self.need_base();
        self.load_address("15", target);
        self.text.op("BCR", format_args!("{mask},15"));
    }

    fn call(&mut self, step: &Step, target: Option<&str>) {
        self.need_base_for_addresses();
        if let Some(value) = step.value {
            self.load("R1", value);
        }
        if let Some(target) = target {
            self.load_address("R1", target);
        }
        let (label, name) = (
            self.unit.symbols.word(step.word),
            &self.unit.program.words[step.word].name,
        );
        if self.long_relative {
            self.text
                .statement("", "BRASL", format_args!("14,{label}"), name);
        } else {
            self.load_address("15", label);
            self.text.statement("", "BALR", "14,15", name);
        }
        self.base = match step.nests(self.unit) {
            true => Base::Nothing,
            false => Base::Here(self.text.offset()),
        };
    }

    /// Writes a pool, and a branch around it to `label`.
    fn pool_between(&mut self, label: &str) {
        self.need_base();
        self.text.op("B", label);
        self.pool();
        self.text.statement(label, "DS", "0H", "");
    }

    fn pool(&mut self) {
        if self.using {
            self.text.op("LTORG", "");
            self.text.op("DROP", 14);
        }
        (self.base, self.using) = (Base::Nothing, false);
    }
}
