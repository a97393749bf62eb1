//! Refuses what a machine cannot do, where that is known before the text is assembled.

use super::Unit;
use super::contexts::FIRST_TASK_KEY;
use crate::arch::PswFormat;
use crate::program::RegionKind;
use crate::source::Diagnostic;

/// An exception frame holds the scoped variables, and one displacement must reach across it.
const MOST_SCOPED_BYTES: u64 = 3840;
const STORAGE_KEYS: usize = 16;

/// The reasons why the program cannot be built.
pub fn refusals(unit: &Unit) -> impl Iterator<Item = Diagnostic> {
    let refusals = [
        missing_console(unit),
        too_much_scoped(unit),
        too_many_tasks(unit),
    ];
    refusals.into_iter().flatten()
}

fn missing_console(Unit { options, .. }: &Unit) -> Option<Diagnostic> {
    let arch = options.arch;
    (options.console.is_sclp() && arch.psw != PswFormat::Z).then(|| {
        Diagnostic::error().with_message(format!("{arch} has no SCLP console; only s390x has"))
    })
}

fn too_much_scoped(
    Unit {
        program, layout, ..
    }: &Unit,
) -> Option<Diagnostic> {
    let bytes = layout.scoped.end - layout.scoped.start;
    let mut regions = layout.ram.iter().map(|&(id, _)| &program.regions[id]);
    let last = regions.rfind(|region| region.kind == RegionKind::Scoped)?;
    (bytes > MOST_SCOPED_BYTES).then(|| {
        let message =
            format!("the scoped variables take {bytes} bytes, and may take {MOST_SCOPED_BYTES}");
        let label = last.span.primary("the last of them");
        Diagnostic::error().with_message(message).with_label(label)
    })
}

fn too_many_tasks(
    Unit {
        program, options, ..
    }: &Unit,
) -> Option<Diagnostic> {
    let most = STORAGE_KEYS - FIRST_TASK_KEY;
    let &first_too_many = program.tasks.get(most).filter(|_| options.secure_tasks)?;
    let message = format!(
        "the program has {} tasks, and `--secure-tasks` has storage keys for {most}",
        program.tasks.len()
    );
    let label = (program.regions[first_too_many].span).primary("no key is left for this task");
    Some(Diagnostic::error().with_message(message).with_label(label))
}
