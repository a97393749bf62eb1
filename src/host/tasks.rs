//! Tasks on the host. `src/base/scheduler.fs` decides who runs; this keeps their contexts.
//!
//! A task runs without the quick loop, and each literal address of a variable is led to the task's
//! own copy, so addresses mean what they do on the target.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::cell::{Cell, Meaning, RegionIndex, Xt};
use super::code::routine;
use super::context::Context;
use super::fault::Outcome;
use super::input::{Source, system};
use super::segment::Segment;
use super::{Host, Stop};
use crate::program::RegionKind;
use crate::source::Diagnostic;

/// A time slice is counted in instructions, so that a run can be repeated.
const INSTRUCTIONS_PER_MICROSECOND: u64 = 20;
/// Stands for the main task, whose variables are the dictionary's own.
const MAIN: i64 = 0;

/// The variables of which each task has its own, packed, with their first values.
struct Template {
    /// For each region, its address and its offset in a copy.
    places: FxHashMap<RegionIndex, (u32, u32)>,
    values: Cell,
    size: usize,
}

/// One task's copy of a [`Template`].
#[derive(Clone)]
struct Variables {
    template: Rc<Template>,
    start: Cell,
}

/// Where a task that does not run has got to in interpreting text.
#[derive(Default)]
struct Interpreting {
    sources: Vec<Source>,
    position: Cell,
    compiling: bool,
}

/// What the host knows of tasks and devices.
#[derive(Default)]
pub struct Tasks {
    /// The words that take the place of others in a program with contexts.
    pub replacements: FxHashMap<Xt, Xt>,
    /// Whether the program needs contexts whatever its entry word reaches.
    pub needs_contexts: bool,
    /// The task blocks.
    pub defined: Vec<RegionIndex>,
    /// The device blocks, each with its device number.
    pub devices: Vec<(Cell, u16)>,
    /// Whether any of them is not the console's.
    pub has_devices: bool,
    /// Whether a task has been started.
    pub in_use: bool,
    /// The running task's cid.
    current: i64,
    own: Option<Variables>,
    parked: FxHashMap<i64, Context>,
    interpreting: FxHashMap<i64, Interpreting>,
    variables: FxHashMap<i64, Variables>,
    /// Made when the entry word starts; until then, a task starts from the present values.
    template: Option<Rc<Template>>,
    slice: u64,
    slice_left: u64,
}

impl Tasks {
    /// Whether the engine must see every instruction.
    pub fn are_stepped(&self) -> bool {
        self.in_use && (self.own.is_some() || self.slice > 0)
    }

    pub fn is_in_task(&self) -> bool {
        self.own.is_some()
    }

    pub fn set_slice(&mut self, microseconds: u64) {
        self.slice = microseconds.saturating_mul(INSTRUCTIONS_PER_MICROSECOND);
        self.slice_left = self.slice;
    }

    /// What `cell` is in the running task.
    pub fn own(&self, cell: Cell) -> Cell {
        let (Some(own), Meaning::Address(region)) = (&self.own, cell.tag.meaning()) else {
            return cell;
        };
        (own.template.places.get(&region)).map_or(cell, |&(start, offset)| {
            own.start
                .offset(cell.value - i64::from(start) + i64::from(offset))
        })
    }
}

impl Host<'_> {
    /// Whether the user has defined a task, a service routine or a device.
    pub(super) fn has_contexts(&self) -> bool {
        let tasks = &self.tasks;
        tasks.needs_contexts
            || tasks.has_devices
            || !tasks.defined.is_empty()
            || self.options.secure_tasks
    }

    /// Has the library's word `name` run next, if there are tasks.
    pub(super) fn divert_to(&mut self, name: &str) -> bool {
        if self.tasks.in_use {
            self.execute(self.library_word(name));
        }
        self.tasks.in_use
    }

    /// Counts an instruction, and has `PAUSE` run at the end of a slice. The library is never
    /// pre-empted, which keeps the heap and the scheduler whole.
    pub(super) fn preempts(&mut self) -> bool {
        self.tasks.slice_left = self.tasks.slice_left.saturating_sub(1);
        if self.tasks.slice == 0 || self.tasks.slice_left > 0 {
            return false;
        }
        let place = self.code.place_before(self.context.ip + 1);
        if place.is_none_or(|(word, _)| self.dictionary.words[word].library) {
            return false;
        }
        self.tasks.slice_left = self.tasks.slice;
        self.divert_to("pause")
    }

    /// The address of the running task's copy of the variable at `address`.
    pub(super) fn own_address(&self, address: u32) -> u32 {
        let region = self
            .tasks
            .own
            .as_ref()
            .and_then(|_| self.regions.holding(address));
        region.map_or(address, |region| {
            self.tasks.own(Cell::address(region, address)).value as u32
        })
    }

    /// Keeps the variables as loading has left them, for every task that starts from now on.
    pub(super) fn keep_first_values(&mut self) -> Outcome {
        if !self.tasks.defined.is_empty() {
            self.tasks.template = Some(self.template()?);
        }
        Ok(())
    }

    fn task_memory(&mut self, size: usize) -> Outcome<Cell> {
        let [start, _] = self.keep_string(&vec![0; size])?;
        if let Meaning::Address(region) = start.tag.meaning() {
            let region = &mut self.regions.all[region];
            (region.name, region.kind) = ("a task's own variables".into(), None);
        }
        Ok(start)
    }

    fn template(&mut self) -> Outcome<Rc<Template>> {
        use RegionKind::{Private, Scoped, Transient};
        let (mut places, mut filled, mut size) = (FxHashMap::default(), Vec::new(), 0);
        for (index, region) in &self.regions.all {
            let (start, end) = (region.extent.start, region.extent.end);
            let length = match region.kind {
                Some(Transient) if Segment::Scratch.holds(start) => end - start,
                Some(Private | Scoped) => {
                    let length = end.min(self.here()).saturating_sub(start);
                    filled.push((start, size, length as usize));
                    length
                }
                _ => continue,
            };
            places.insert(index, (start, size));
            size += length.next_multiple_of(self.width.bytes());
        }
        let values = self.task_memory(size as usize)?;
        for (start, offset, length) in filled {
            if length > 0 && self.memory.reserve(start, length) {
                self.memory
                    .copy(start, values.value as u32 + offset, length);
            }
        }
        Ok(Rc::new(Template {
            places,
            values,
            size: size as usize,
        }))
    }

    fn start_task(&mut self, cid: i64) -> Outcome<Context> {
        let template = match &self.tasks.template {
            Some(template) => template.clone(),
            None => self.template()?,
        };
        let start = match self.tasks.variables.get(&cid) {
            Some(old) if old.template.size >= template.size => old.start,
            _ => self.task_memory(template.size)?,
        };
        let (from, to) = (template.values.value as u32, start.value as u32);
        self.memory.copy(from, to, template.size);
        (self.tasks.variables).insert(cid, Variables { template, start });
        let mut context = Context::new();
        context.ip = routine::HALT;
        self.execute(self.library_word("(run-task)"));
        Ok(context)
    }

    /// Leaves the running task, for good if it has `ended`, and goes on in task `cid`.
    pub(super) fn switch_task(&mut self, ended: bool, cid: i64, afresh: bool) -> Outcome {
        let parked = self.tasks.parked.remove(&cid);
        let next = match parked {
            _ if afresh => self.start_task(cid)?,
            Some(context) => context,
            None => return Ok(()),
        };
        let left = std::mem::replace(&mut self.context, next);
        if !ended && cid != self.tasks.current {
            self.tasks.parked.insert(self.tasks.current, left);
        }
        if self.tasks.template.is_some() {
            self.switch_input(cid, afresh);
        }
        self.tasks.current = cid;
        self.tasks.own = self.tasks.variables.get(&cid).cloned();
        self.tasks.slice_left = self.tasks.slice;
        Ok(())
    }

    /// Once the entry word runs, each task has its own input source and `STATE`.
    fn switch_input(&mut self, cid: i64, afresh: bool) {
        let left = Interpreting {
            sources: std::mem::take(&mut self.input.sources),
            position: self.memory.cell(system::TO_IN),
            compiling: self.is_compiling(),
        };
        self.tasks.interpreting.insert(self.tasks.current, left);
        let next = self.tasks.interpreting.remove(&cid).filter(|_| !afresh);
        let next = next.unwrap_or_default();
        self.input.sources = next.sources;
        self.memory.set_cell(system::TO_IN, next.position);
        self.set_compiling(next.compiling);
    }

    /// Tells of the exceptions that have ended tasks, and that no `JOIN` has seen.
    pub(super) fn report_failed_tasks(&mut self) -> Result<(), Stop> {
        if !self.tasks.in_use {
            return Ok(());
        }
        let outcome = self.run_library_word("(report-failures)");
        self.conclude(outcome)
    }

    /// Goes back to the main task after a run that may have ended in another.
    pub(super) fn leave_tasks(&mut self) {
        if self.tasks.in_use {
            let _ = self.switch_task(true, MAIN, false);
            let _ = self.run_library_word("(take-over)");
        }
    }

    fn run_library_word(&mut self, name: &str) -> Outcome {
        self.push(Cell::xt(self.library_word(name)))?;
        self.run(routine::GUARD)
    }

    /// The error for a task that loading has left half done, as its stacks cannot go to the target.
    pub(super) fn unfinished_task(&self) -> Option<Diagnostic> {
        let mut defined = self.tasks.defined.iter().map(|&id| &self.regions.all[id]);
        let task =
            defined.find(|task| self.tasks.parked.contains_key(&task.extent.start.into()))?;
        let error = Diagnostic::error()
            .with_message(format!(
                "the task `{}` is still running when loading ends",
                task.name
            ))
            .with_label(task.span.primary("defined here"))
            .with_note("`JOIN` it while loading, or start it from the entry word");
        Some(error)
    }
}
