//! Indirect and direct threads. They differ only in what `ENTER`, `$CODE` and `NEXT` expand to.
//!
//! ```text
//! ENTER │ xt │ xt operand │ xt target │ xt operand target │ ... │ xt of (exit)
//! ```

use super::steps::{Step, Thread};
use super::thread;
use super::usage::by_usage;
use crate::emit::{Form, Unit, Variant, Words};
use crate::program::Value;

/// Writes the threads, and lists every word that they name.
pub fn write(unit: &Unit, threads: &[Thread]) -> Words {
    let cell = unit.program.cell.bytes();
    let whole = Form {
        bytes: cell as u8,
        negative: false,
    };
    let variant = |thread: usize, index: usize| {
        let step = &threads[thread].steps[index];
        Variant {
            word: step.word,
            value: step.value.and(Some(whole)),
            target: step.target.and(Some(whole)),
        }
    };
    let write = |thread| {
        thread::write(unit, thread, |_, step: &Step| {
            let mut cells = vec![unit.symbols.constant(Value::Xt(step.word))];
            cells.extend(step.value.map(|value| unit.symbols.constant(value)));
            let target = step
                .target
                .map(|target| thread::step_label(unit, thread, target));
            cells.extend(target.map(|label| unit.symbols.address_constant(&label)));
            (cells.join(","), cells.len() as u32 * cell)
        })
    };
    Words {
        routines: threads.iter().map(write).collect(),
        code: by_usage(threads, variant)
            .into_iter()
            .map(|(variant, _)| variant)
            .collect(),
        ..Words::default()
    }
}
