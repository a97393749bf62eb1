//! The sections CADS and IODS, from which `targets/kernel.fs` builds contexts and finds devices.

use super::{Text, Unit};
use crate::options::Options;
use crate::program::Value;

/// Key 0 protects the sections, and key 1 is that of whatever runs.
pub(super) const FIRST_TASK_KEY: usize = 2;
/// The cells of a context's data, return and subroutine stacks, unless the user chooses.
const STACK_CELLS: [u32; 3] = [1024, 2048, 2048];
/// With less storage than this, a stack is one page.
const SMALL_STORAGE: u64 = 1 << 20;
/// The cells at a stack's ends that do not count towards a size that the user asks for.
pub(super) const STACK_OVERHEAD: u64 = 64;

/// The cells of the three stacks of a task.
pub(super) fn stack_cells(options: &Options) -> [u32; 3] {
    let is_small = options.storage.is_some_and(|bytes| bytes < SMALL_STORAGE);
    let [data, returns, frames] = STACK_CELLS.map(|cells| if is_small { 1 } else { cells });
    [
        options.data_stack_size.unwrap_or(data),
        options.return_stack_size.unwrap_or(returns),
        options.return_stack_size.unwrap_or(frames),
    ]
}

fn stack_bytes(unit: &Unit) -> [u64; 3] {
    let cell = u64::from(unit.program.cell.bytes());
    let page = u64::from(unit.options.arch.key_page);
    let bytes = |cells| ((u64::from(cells) + STACK_OVERHEAD) * cell).next_multiple_of(page);
    stack_cells(unit.options).map(bytes)
}

/// The storage that the kernel's context and those of the tasks take, with their guards.
pub(super) fn storage(unit: &Unit) -> u64 {
    if !unit.program.concurrent {
        return 0;
    }
    let page = u64::from(unit.options.arch.key_page);
    let stacks: u64 = stack_bytes(unit).iter().sum();
    let each = unit.layout.context_size.next_multiple_of(page) + stacks + 4 * page;
    (1 + unit.program.tasks.len() as u64) * each + page
}

fn entry(unit: &Unit, label: &str, cells: &[Value], remark: &str, text: &mut Text) {
    let cells: Vec<String> = cells.iter().map(|&x| unit.symbols.constant(x)).collect();
    text.statement(label, "DC", cells.join(","), remark);
}

/// Writes the context area definitions.
pub(super) fn context_definitions(unit: &Unit, text: &mut Text) {
    let tasks = &unit.program.tasks;
    let [data, returns, frames] = stack_bytes(unit).map(|bytes| Value::Number(bytes as i64));
    text.comment("Each context: its task block, its key, and the bytes of its three stacks");
    let count = Value::Number(1 + tasks.len() as i64);
    entry(unit, "XFCADS", &[count], "", text);
    let none = Value::Number(0);
    let kernel = [none, none, data, returns, frames];
    entry(unit, "", &kernel, "the kernel and service routines", text);
    for (&task, key) in tasks.iter().zip(FIRST_TASK_KEY as i64..) {
        let key = Value::Number(if unit.options.secure_tasks { key } else { 1 });
        let cells = [Value::Address(task, 0), key, data, returns, frames];
        entry(unit, "", &cells, &unit.program.regions[task].name, text);
    }
}

/// Writes the device definitions.
pub(super) fn device_definitions(unit: &Unit, text: &mut Text) {
    let devices = &unit.program.devices;
    text.comment("Each device: its block and its number");
    let count = Value::Number(devices.len() as i64);
    entry(unit, "XFIODS", &[count], "", text);
    for &(block, number) in devices {
        let cells = [block, Value::Number(number.into())];
        entry(unit, "", &cells, &format!("{number:04X}"), text);
    }
}
