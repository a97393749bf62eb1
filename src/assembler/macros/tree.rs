//! A parsed macro.

use std::cmp::Ordering;

use indexmap::IndexSet;

use crate::assembler::text::{Attribute, Operator};
use crate::source::Span;

#[derive(Debug, Default)]
pub struct Macro {
    pub name: String,
    /// The name of the variable in each slot.
    pub names: IndexSet<String>,
    pub label: Option<usize>,
    pub positional: Vec<usize>,
    /// The slots of the keyword parameters, and their defaults.
    pub keywords: Vec<(usize, String)>,
    pub body: Vec<Statement>,
    /// The statement that each sequence symbol stands on.
    pub targets: Vec<usize>,
}

#[derive(Debug)]
pub struct Statement {
    pub action: Action,
    pub span: Span,
    /// The length of its text, as a measure of the work in it.
    pub size: usize,
}

/// A place in [`Macro::targets`].
pub type Sequence = usize;

#[derive(Debug)]
pub enum Action {
    /// A statement to generate, and its remark.
    Model(Template, Box<str>),
    Declare {
        kind: VariableKind,
        visibility: Visibility,
        /// Each slot, with its dimension if it is an array.
        variables: Vec<(usize, Option<Term>)>,
    },
    Set {
        kind: VariableKind,
        slot: usize,
        subscript: Option<Term>,
        values: Vec<Term>,
    },
    If(Vec<(Term, Sequence)>),
    Go(Term, Vec<Sequence>),
    SetCounter(Term),
    Exit,
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Local,
    Global,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    Arithmetic,
    Binary,
    Character,
}

impl VariableKind {
    /// The kind that the last letter of `SETA`, `LCLB` and their like stands for.
    pub fn of(letter: &str) -> Option<VariableKind> {
        match letter {
            "A" => Some(VariableKind::Arithmetic),
            "B" => Some(VariableKind::Binary),
            "C" => Some(VariableKind::Character),
            _ => None,
        }
    }
}

/// The system variables that change during an assembly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Ccw,
    Index,
    List,
    Macro,
    Nesting,
    Psw,
    Section,
}

#[derive(Clone, Copy, Debug)]
pub enum Name {
    /// A place in [`Macro::names`], and in the frame of each call.
    Slot(usize),
    System(System),
}

/// A variable symbol with its subscripts.
#[derive(Debug)]
pub struct Reference {
    pub name: Name,
    pub subscripts: Vec<Term>,
}

#[derive(Debug)]
pub enum Piece {
    Text(Box<str>),
    Variable(Reference),
}

/// Text in which variables are to be replaced.
pub type Template = Vec<Piece>;

/// A test of the order in which two operands are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Is(Ordering),
    IsNot(Ordering),
}

impl Comparison {
    pub fn holds(self, found: Ordering) -> bool {
        match self {
            Comparison::Is(order) => found == order,
            Comparison::IsNot(order) => found != order,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Arithmetic(Operator),
    Compare(Comparison),
    And,
    Or,
    Xor,
    Concatenate,
}

#[derive(Debug)]
pub enum Term {
    Number(i128),
    Symbol(Box<str>),
    Variable(Reference),
    String(Template),
    /// A string, a start, and a length unless it runs to the end.
    Substring(Box<(Term, Term, Option<Term>)>),
    /// An attribute of a variable or a symbol.
    Attribute(Attribute, Box<Term>),
    Not(Box<Term>),
    /// `NOT` before a comparison that has no parentheses of its own.
    NotCompare(Box<Term>),
    Binary(Binary, Box<(Term, Term)>),
}
