//! Tests of the assembler; `tests/README.md` describes them.

#[path = "../support/mod.rs"]
mod support;

mod cases;
mod command;
mod encodings;
mod mutation;
mod programs;

use libtest_mimic::{Arguments, Trial};

fn main() {
    let mut trials = cases::trials();
    trials.extend(command::trials());
    trials.extend(encodings::trials());
    trials.extend(mutation::trials());
    trials.extend(programs::trials());
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

/// A trial that fails by panicking.
fn trial(name: impl Into<String>, test: impl FnOnce() + Send + 'static) -> Trial {
    Trial::test(name, || {
        test();
        Ok(())
    })
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}
