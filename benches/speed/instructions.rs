//! Counts the instructions of EXECUTE, EXIT, CATCH and THROW in QEMU's trace of single steps.

use std::process::Command;

use xforth::arch::Threading;
use xforth::runner::Emulator;

use crate::support::sandbox::Sandbox;
use crate::support::{output_with_input, text};
use crate::table::{columns, heading, row};

/// Each pair of `mark`s encloses one thing to count; the first pair encloses nothing.
const MARKED: &str = "
code mark ( -- )
end-code
: returns  mark mark ;                  variable 'returns  ' returns 'returns !
: throws   mark 'returns @ mark throw ; variable 'throws   ' throws 'throws !
: main
   mark mark
   'returns @ mark execute mark
   'returns @ mark catch mark drop
   'throws @ mark catch mark drop
   0 'returns ! 0 'throws ! ;
";

/// The way of the standard's rationale: a chain of handlers on the classic return stack.
const REFERENCE: &str = "
variable handler
: catch  sp@ >r handler @ >r rp@ handler ! execute r> handler ! r> drop 0 ;
: throw  ?dup if handler @ rp! r> handler ! r> swap >r sp! drop r> then ;
";

/// Has QEMU log each instruction that it runs.
const TRACING: &str = "-M s390-ccw-virtio -nodefaults -display none -nic none -no-reboot \
    -action panic=exit-failure -singlestep -d exec,nochain -kernel marked.bin";

struct Counts {
    execute: usize,
    exit: usize,
    /// Into the word and out again, when it does not throw.
    catch: usize,
    throw: usize,
}

pub fn print() {
    heading("Instructions on s390x, beside the reference CATCH and THROW on the classic stack");
    let names = [
        "EXECUTE",
        "EXIT",
        "CATCH",
        "reference / CATCH",
        "THROW",
        "reference / THROW",
    ];
    columns("Model", &names.map(String::from));
    for threading in Threading::ALL {
        let ours = count(threading, "", "extended");
        let theirs = count(threading, REFERENCE, "classic");
        let ratio = |theirs: usize, ours: usize| {
            format!("{theirs} / {ours} = {:.1}", theirs as f64 / ours as f64)
        };
        let cells = [
            ours.execute.to_string(),
            ours.exit.to_string(),
            ours.catch.to_string(),
            ratio(theirs.catch, ours.catch),
            ours.throw.to_string(),
            ratio(theirs.throw, ours.throw),
        ];
        row(&threading.to_string(), &cells);
    }
}

/// The numbers of the steps at which the program reaches `mark`.
fn marks(threading: Threading, prelude: &str, stack: &str) -> Vec<usize> {
    let sandbox = Sandbox::with(&[("marked.fs", &format!("{prelude}{MARKED}"))]);
    sandbox.succeed(&format!(
        "build marked.fs --format image --map map --storage 256K \
         --return-stack {stack} --threading {threading}"
    ));
    let map = text(&sandbox.read("map"));
    let line = map.lines().find(|line| line.ends_with(" F_MARK")).unwrap();
    let code_field = match threading {
        Threading::Indirect => 8,
        _ => 0,
    };
    let mark = u64::from_str_radix(&line[..8], 16).unwrap() + code_field;

    let mut qemu = Command::new(Emulator::Qemu.default_program());
    qemu.current_dir(sandbox.path("")).args(TRACING.split(' '));
    let trace = text(&output_with_input(&mut qemu, b"").stderr);
    let steps = trace.lines().filter(|line| line.starts_with("Trace"));
    let at_mark = format!("/{mark:016x}/");
    (steps.enumerate())
        .filter_map(|(index, line)| line.contains(&at_mark).then_some(index))
        .collect()
}

fn count(threading: Threading, prelude: &str, stack: &str) -> Counts {
    let marks = marks(threading, prelude, stack);
    let spans: Vec<usize> = marks.chunks(2).map(|pair| pair[1] - pair[0]).collect();
    let [nothing, execute, exit, enter, leave, _, throw] = spans[..] else {
        panic!("the trace has {} marks", marks.len());
    };
    Counts {
        execute: execute - nothing,
        exit: exit - nothing,
        catch: enter + leave - 2 * nothing,
        throw: throw - nothing,
    }
}
