//! The data that checked code adds to a program: messages, bounds and static slots.

use cranelift_entity::{EntityRef, PrimaryMap};
use rustc_hash::FxHashMap;

use super::rules::Failure;
use super::survey::Survey;
use crate::arch::Arch;
use crate::program::{Op, Prim, Region, RegionId, RegionKind, Value, WordId};
use crate::source::Span;

/// A region of this size lies among the large ones, which come last in RAM.
const END_MARK: u64 = 136;
/// A message is a counted string.
const LONGEST_MESSAGE: usize = 255;

pub struct Data<'a> {
    survey: &'a Survey<'a>,
    /// The program's regions, and the new ones.
    pub regions: PrimaryMap<RegionId, Region>,
    messages: FxHashMap<(Failure, String), RegionId>,
    /// The lowest address of any data.
    pub lowest: Value,
    /// An address beyond all data, unless the machine refuses all such.
    pub beyond: Option<Value>,
}

impl<'a> Data<'a> {
    pub fn new(survey: &'a Survey<'a>, arch: Arch) -> Self {
        let mut data = Data {
            survey,
            regions: survey.program.regions.clone(),
            messages: FxHashMap::default(),
            lowest: Value::Number(1),
            beyond: (arch.address_bits == 24).then_some(Value::Number(1 << 24)),
        };
        if !survey.has_user_assembly {
            // Read-only regions lie in order, after the code and before RAM.
            let mut reached = survey.reach.regions.iter();
            let first = reached.find(|&id| data.regions[id].kind == RegionKind::Rom);
            let first = first.unwrap_or_else(|| data.add("first-data", RegionKind::Rom, 0, vec![]));
            data.lowest = Value::Address(first, 0);
        }
        if !survey.foreign && !has_data_beyond_regions(survey) {
            let mark = data.add("last-data", RegionKind::Transient, END_MARK, Vec::new());
            data.beyond = Some(Value::Address(mark, 0));
        }
        data
    }

    fn add(&mut self, name: &str, kind: RegionKind, size: u64, bytes: Vec<u8>) -> RegionId {
        self.regions.push(Region {
            name: name.to_owned(),
            span: Span::default(),
            kind,
            size,
            alignment: self.survey.program.cell.bytes(),
            bytes,
            relocations: Vec::new(),
        })
    }

    /// A cell of which each task has its own.
    pub fn variable(&mut self) -> Value {
        let cell = self.survey.program.cell.bytes().into();
        Value::Address(self.add("type", RegionKind::Private, cell, Vec::new()), 0)
    }

    /// What `(BLAME)` takes: the negated exception code in a byte, and a counted string.
    pub fn message(&mut self, failure: Failure, word: WordId, span: Span) -> Value {
        let (word, sources) = (&self.survey.program.words[word], self.survey.sources);
        let mut text = format!("{} in `{}`", failure.text(), word.name);
        if !word.library {
            let file = sources.file_name(span.file);
            let line = format!(":{}", sources.line_number(span));
            let room = LONGEST_MESSAGE.saturating_sub(text.len() + line.len() + " at ".len());
            let start =
                (0..=file.len()).find(|&at| file.get(at..).is_some_and(|f| f.len() <= room));
            text = format!("{text} at {}{line}", &file[start.unwrap_or(0)..]);
        }
        let next = RegionId::new(self.regions.len());
        let region = *self.messages.entry((failure, text.clone())).or_insert(next);
        if region == next {
            let text = &text.as_bytes()[..text.len().min(LONGEST_MESSAGE)];
            let bytes = [&[-failure.exception().code() as u8, text.len() as u8], text].concat();
            self.add("check", RegionKind::Rom, bytes.len() as u64, bytes);
        }
        Value::Address(region, 0)
    }
}

/// Whether the program can have addresses in free storage or in the stacks.
fn has_data_beyond_regions(survey: &Survey) -> bool {
    let (program, reach) = (survey.program, &survey.reach);
    let grows = |id: RegionId| {
        matches!(
            program.regions[id].kind,
            RegionKind::Open | RegionKind::Heap
        )
    };
    let gives_address = |op: &Op| match *op {
        Op::LocalAddress(_) | Op::Prim(Prim::SpFetch | Prim::RpFetch) => true,
        Op::Call(word) if survey.opaque.contains(word) => {
            let outputs = survey.comment(word).1;
            outputs.contains("addr") || outputs.contains("origin")
        }
        _ => false,
    };
    let checked = reach.words.iter().filter(|&id| !survey.opaque.contains(id));
    let mut colons = checked.filter_map(|id| program.words[id].colon());
    reach.regions.iter().any(grows) || colons.any(|colon| colon.ops.iter().any(gives_address))
}
