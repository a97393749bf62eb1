//! The words and data of a program, free of any trace of the host or of a threading model.

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;

use super::Prim;
use crate::arch::CellWidth;
use crate::source::Span;

/// What the host hands to the back ends: at least all that the start word can reach.
#[derive(Clone, Debug)]
pub struct Program {
    /// The width of its cells.
    pub(crate) cell: CellWidth,
    /// The words, in order of definition.
    pub(crate) words: PrimaryMap<WordId, Word>,
    /// The data, in order of host address.
    pub(crate) regions: PrimaryMap<RegionId, Region>,
    /// The word that the machine starts in. It calls the entry word and never returns.
    pub(crate) start: WordId,
    /// What is kept though nothing may call it: `CROSS-COMPILE`, and what `ASSEMBLE` depends on.
    pub(crate) roots: Vec<Value>,
    /// The `ASSEMBLE` blocks, in source order.
    pub(crate) fragments: Vec<Fragment>,
    /// The target name space, by lower-case name: the primitives and the run-time's own words.
    pub(crate) target_words: FxHashMap<String, WordId>,
    /// Whether tasks or service routines can change memory between any two instructions.
    pub(crate) concurrent: bool,
    /// The blocks of its tasks, in order of definition.
    pub(crate) tasks: Vec<RegionId>,
    /// The address of each device block, with the device's number.
    pub(crate) devices: Vec<(Value, u16)>,
}

/// Names a word of a [`Program`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct WordId(u32);
entity_impl!(WordId, "word");

/// Names a region of a [`Program`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RegionId(u32);
entity_impl!(RegionId, "region");

/// Names a local within its word.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LocalId(u32);
entity_impl!(LocalId, "local");

/// A place in a colon word: the index of an [`Op`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(u32);
entity_impl!(Label, "op");

/// A cell whose value is known when the program is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    /// A number, sign-extended from the cell width.
    Number(i64),
    /// An offset from the start of a region; it may lie outside it.
    Address(RegionId, i64),
    /// An execution token.
    Xt(WordId),
}

/// One definition.
#[derive(Clone, Debug)]
pub struct Word {
    /// Its name as the user wrote it.
    pub name: String,
    /// Where its name stands in its definition.
    pub span: Span,
    /// Whether it comes with xforth and not from the user's files.
    pub library: bool,
    /// What `>BODY` gives for it.
    pub data_field: Option<Value>,
    /// The stack comment after its name, without the parentheses.
    pub stack_comment: Option<Span>,
    /// What it does.
    pub body: Body,
}

/// What a word does. Constants, variables, values, deferred words and children of `DOES>` are
/// colon words that begin with a literal.
#[derive(Clone, Debug)]
pub enum Body {
    /// Forth.
    Colon(Colon),
    /// Assembly language.
    Code(Code),
}

/// The body of a colon word. Control never runs past its last op.
#[derive(Clone, Debug, Default)]
pub struct Colon {
    /// What it does.
    pub ops: Vec<Op>,
    /// The source of each op.
    pub spans: Vec<Span>,
    /// How many locals it has. Each is a cell that starts at zero.
    pub locals: u32,
    /// How it treats the return stack; [`prepare`](super::prepare) decides.
    pub discipline: Discipline,
}

/// How a colon word treats the return stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Discipline {
    /// Its depth is known at every op and zero at every exit, and no callee looks into it. The
    /// word may be inlined, and its return stack may live in registers.
    #[default]
    Balanced,
    /// Its return address and return stack must be in memory, cell for cell.
    Exposed,
}

/// One step of a colon word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// `( -- x )`
    Literal(Value),
    /// Runs a word.
    Call(WordId),
    /// Runs a primitive.
    Prim(Prim),
    /// Goes to the label.
    Jump(Label),
    /// `( flag -- )` Goes to the label if the flag is zero.
    JumpIfZero(Label),
    /// `( limit index -- ) ( R: -- limit index )`. `LEAVE` is `UNLOOP` and a jump.
    Do,
    /// Like [`Op::Do`], but if the two are equal it drops them and goes to the label.
    QueryDo(Label),
    /// Adds one to the index and goes back to the label; at the limit, unloops and goes on.
    Loop(Label),
    /// `( step -- )` Like [`Op::Loop`], ending when the index crosses from limit-1 to limit.
    PlusLoop(Label),
    /// Returns to the address on top of the return stack.
    Exit,
    /// `( -- x )`
    LocalFetch(LocalId),
    /// `( x -- )`
    LocalStore(LocalId),
    /// `( -- a-addr )`
    LocalAddress(LocalId),
    /// Works on the subroutine stack. Only [`prepare`](super::prepare) makes these.
    Frame(FrameOp),
}

/// An operation on the subroutine stack, whose frames hold locals and a return stack pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FrameOp {
    /// Pushes a frame with the word's locals, all zero, and a copy of the return stack pointer,
    /// which then points at the word's return address.
    Open,
    /// Pops the top frame.
    Close,
    /// Sets the return stack pointer from the top frame, and pops the frame.
    Unwind,
    /// Pops frames for as long as the top one's return address has left the return stack.
    Follow,
}

/// The body of a `CODE` word.
#[derive(Clone, Debug, Default)]
pub struct Code {
    /// Its ASMA lines, as written.
    pub lines: Vec<Line>,
    /// The words and data that `DEPENDS-ON` names: each Forth name, with an execution token or,
    /// for a constant, variable or created word, the value that it pushes.
    pub depends_on: Vec<(String, Value)>,
    /// Its stack effect, where that can be trusted.
    pub effect: Option<Effect>,
}

/// One line of assembly language from a Forth file.
#[derive(Clone, Debug)]
pub struct Line {
    /// The text, without its line end.
    pub text: String,
    /// Where it stands.
    pub span: Span,
}

/// An `ASSEMBLE` block.
#[derive(Clone, Debug)]
pub struct Fragment {
    /// The section that it goes into.
    pub section: Section,
    /// Its lines and what they depend on.
    pub code: Code,
}

/// The control sections of an image, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Section {
    /// Low storage: the IPL PSW and the interruption PSWs.
    Control,
    /// What prepares the CPU and RAM.
    CpuInit,
    /// The inner interpreter and the interruption handlers.
    ForthVm,
    /// Context area definitions.
    Cads,
    /// Device definitions.
    Iods,
    /// Machine code.
    Code,
    /// Threads, constants and the initial contents of RAM.
    Data,
}

/// A contiguous piece of data space. Its place on the target is free, but for its alignment.
#[derive(Clone, Debug)]
pub struct Region {
    /// The name of the word that it belongs to, for the reader.
    pub name: String,
    /// Where it was made.
    pub span: Span,
    /// Who can see and change it.
    pub kind: RegionKind,
    /// Its length in bytes.
    pub size: u64,
    /// A power of two, at least a cell, that divides its address.
    pub alignment: u32,
    /// Its first bytes; the rest are zero. Cells that have a relocation are zero here.
    pub bytes: Vec<u8>,
    /// The cells that hold an address or execution token, by rising offset, aligned or not.
    pub relocations: Vec<(u64, Value)>,
}

/// Who can see and change a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RegionKind {
    /// A `VARIABLE` or `VALUE`: each task has its own.
    Private,
    /// A `SCOPED-VARIABLE`: private, and restored when a `CATCH` is left.
    Scoped,
    /// Like [`RegionKind::Private`], but with no initial contents: `PAD` and its like.
    Transient,
    /// Created or `SHARED` data, the same for all tasks.
    Common,
    /// Data that is never written: string literals and `ROM` data.
    Rom,
    /// The region that `HERE` points into. Free data space follows it.
    Open,
    /// The blocks of `ALLOCATE`. It lies last, and grows to the end of storage.
    Heap,
}

/// The cells that something takes from a stack and leaves on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Effect {
    /// The cells taken.
    pub inputs: u32,
    /// The cells left in their place.
    pub outputs: u32,
}

impl Effect {
    /// The effect `( inputs -- outputs )`.
    pub const fn new(inputs: u32, outputs: u32) -> Self {
        Effect { inputs, outputs }
    }

    /// How much deeper the stack is afterwards.
    pub const fn net(self) -> i64 {
        self.outputs as i64 - self.inputs as i64
    }
}

impl Section {
    /// Every section, in order.
    pub const ALL: [Section; 7] = [
        Section::Control,
        Section::CpuInit,
        Section::ForthVm,
        Section::Cads,
        Section::Iods,
        Section::Code,
        Section::Data,
    ];

    /// Its name in the assembly text, and after `ASSEMBLE`.
    pub const fn name(self) -> &'static str {
        match self {
            Section::Control => "CONTROL",
            Section::CpuInit => "CPUINIT",
            Section::ForthVm => "FORTHVM",
            Section::Cads => "CADS",
            Section::Iods => "IODS",
            Section::Code => "CODE",
            Section::Data => "DATA",
        }
    }
}

impl Value {
    /// The word, if it is an execution token.
    pub fn xt(self) -> Option<WordId> {
        if let Value::Xt(word) = self {
            Some(word)
        } else {
            None
        }
    }
}

impl Op {
    /// The label that it may go to.
    pub fn target(mut self) -> Option<Label> {
        self.target_mut().copied()
    }

    /// The label that it may go to, for changing.
    pub fn target_mut(&mut self) -> Option<&mut Label> {
        match self {
            Op::Jump(label)
            | Op::JumpIfZero(label)
            | Op::QueryDo(label)
            | Op::Loop(label)
            | Op::PlusLoop(label) => Some(label),
            _ => None,
        }
    }

    /// What it does to the return stack when it does not jump.
    pub fn return_effect(self) -> Effect {
        match self {
            Op::Prim(prim) => prim.return_effect(),
            Op::Do | Op::QueryDo(_) => Effect::new(0, 2),
            Op::Loop(_) | Op::PlusLoop(_) => Effect::new(2, 0),
            _ => Effect::default(),
        }
    }

    /// Whether control may go on to the next op.
    pub fn falls_through(self) -> bool {
        !matches!(self, Op::Jump(_) | Op::Exit)
    }
}

impl Word {
    /// Its body, if it is a colon word.
    pub fn colon(&self) -> Option<&Colon> {
        match &self.body {
            Body::Colon(colon) => Some(colon),
            Body::Code(_) => None,
        }
    }
}

impl Program {
    /// The word of the target name space called `name`, in lower case.
    pub(crate) fn target_word(&self, name: &str) -> Option<WordId> {
        self.target_words.get(name).copied()
    }
}
