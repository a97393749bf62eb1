//! The variables of the macro language, and the frame of one call.

use std::borrow::Cow;
use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::symbols::SymbolId;
use crate::assembler::control_words::{CcwFormat, PswFormat};
use crate::assembler::diagnostics::{Result, fail};
use crate::assembler::limits::MAX_ELEMENTS;
use crate::assembler::macros::VariableKind;
use crate::assembler::options::Options;

impl VariableKind {
    fn initial(self) -> Datum<'static> {
        match self {
            VariableKind::Character => Datum::Text(Cow::Borrowed("")),
            _ => Datum::Number(0),
        }
    }
}

/// The value of a variable or an expression.
#[derive(Clone, Debug)]
pub enum Datum<'a> {
    Number(i128),
    Text(Cow<'a, str>),
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub kind: VariableKind,
    /// The declared or highest subscript of an array.
    pub dimension: Option<usize>,
    pub read_only: bool,
    /// The value, or an array's first.
    first: Datum<'static>,
    others: Vec<Datum<'static>>,
}

impl Variable {
    pub fn new(kind: VariableKind, dimension: Option<usize>) -> Self {
        Variable {
            kind,
            dimension,
            read_only: false,
            first: kind.initial(),
            others: Vec::new(),
        }
    }

    /// The place, counted from 1, that `subscript` names.
    pub fn place(&self, subscript: Option<i128>, name: &str) -> Result<usize> {
        match (subscript, self.dimension) {
            (None, None) => Ok(1),
            (None, Some(_)) => fail!("the array `&{name}` needs a subscript"),
            (Some(_), None) => {
                fail!("`&{name}` is not an array; write `&{name}.(` if no subscript is meant")
            }
            (Some(place), _) if (1..=MAX_ELEMENTS as i128).contains(&place) => Ok(place as usize),
            (Some(place), _) => fail!("a subscript must be from 1 to {MAX_ELEMENTS}, not {place}"),
        }
    }

    pub fn get(&self, place: usize) -> Datum<'_> {
        let stored = match place {
            1 => Some(&self.first),
            _ => self.others.get(place - 2),
        };
        match stored {
            Some(Datum::Text(text)) => Datum::Text(Cow::Borrowed(text)),
            Some(&Datum::Number(number)) => Datum::Number(number),
            None => self.kind.initial(),
        }
    }

    /// Sets an element, and tells how many the array grew by.
    pub fn set(&mut self, place: usize, value: Datum<'static>) -> usize {
        self.dimension = self.dimension.map(|dimension| dimension.max(place));
        let growth = (place - 1).saturating_sub(self.others.len());
        (self.others).resize(self.others.len() + growth, self.kind.initial());
        match place {
            1 => self.first = value,
            _ => self.others[place - 2] = value,
        }
        growth
    }
}

/// What a name means within one call.
#[derive(Clone, Debug)]
pub enum Slot {
    Undeclared,
    /// A part of [`Frame::text`].
    Parameter(Range<usize>),
    Local(Variable),
    /// A place in [`Globals::variables`].
    Global(usize),
}

/// The state of one call.
#[derive(Default)]
pub struct Frame {
    pub slots: Vec<Slot>,
    /// The arguments, end to end.
    pub text: String,
    /// The label and the positional arguments within `text`.
    pub list: Vec<Range<usize>>,
    /// The statement being generated.
    pub line: String,
    /// What `&SYSNDX` gives.
    pub index: u32,
    pub branches_left: i128,
    /// The section and the formats that were in force at the call.
    pub section: Option<SymbolId>,
    pub psw: Option<PswFormat>,
    pub ccw: Option<CcwFormat>,
}

impl Frame {
    pub fn keep(&mut self, argument: &str) -> Range<usize> {
        self.text.push_str(argument);
        self.text.len() - argument.len()..self.text.len()
    }
}

/// What outlasts a call.
pub struct Globals {
    pub variables: IndexMap<Box<str>, Variable, FxBuildHasher>,
    /// The number of calls so far.
    pub calls: u32,
    /// The number of calls that are open.
    pub depth: u32,
    /// Frames to use again, to spare their allocations.
    pub spare: Vec<Frame>,
}

/// The system variables that the caller need not give. Macros test these to learn
/// which language they are in, so they name ASMA's.
const SYSTEM: [(&str, &str); 3] = [
    ("SYSASM", "A SMALL MAINFRAME ASSEMBLER"),
    ("SYSVER", "0.7.0"),
    ("SYSCZAM", "0"),
];

impl Globals {
    pub fn new<'o>(options: &'o Options) -> Self {
        let owned = |(name, value): &'o (String, String)| (name.as_str(), value.as_str());
        let system = (SYSTEM.into_iter()).chain(options.system_variables.iter().map(owned));
        let system = system.map(|preset| (preset, true));
        let defines = (options.defines.iter()).map(|define| (owned(define), false));
        let mut variables = IndexMap::<Box<str>, Variable, _>::default();
        for ((name, value), read_only) in system.chain(defines) {
            let variable = variables
                .entry(options.case().fold(name).into())
                .or_insert(Variable {
                    read_only,
                    ..Variable::new(VariableKind::Character, None)
                });
            variable.first = Datum::Text(value.to_owned().into());
        }
        Globals {
            variables,
            calls: 0,
            depth: 0,
            spare: Vec::new(),
        }
    }

    /// The system variable `name`, which needs no declaration.
    pub fn system(&self, name: &str) -> Option<&Variable> {
        (self.variables.get(name)).filter(|found| found.read_only)
    }
}
