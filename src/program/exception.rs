//! The standard's exceptions that the compiler itself knows. `src/base/exceptions.fs` has their names.

/// An exception, with its `THROW` code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exception {
    AbortQuote = -2,
    StackOverflow = -3,
    StackUnderflow = -4,
    ReturnOverflow = -5,
    ReturnUnderflow = -6,
    DictionaryOverflow = -8,
    InvalidAddress = -9,
    DivisionByZero = -10,
    OutOfRange = -11,
    ArgumentType = -12,
    UndefinedWord = -13,
    CompileOnly = -14,
    MissingName = -16,
    StringOverflow = -18,
    Unsupported = -21,
    ControlMismatch = -22,
    ReturnImbalance = -25,
    CompilerNesting = -29,
    NotCreated = -31,
    InvalidName = -32,
    FileError = -37,
    NoSuchFile = -38,
    EndOfFile = -39,
    OrderOverflow = -49,
}

impl Exception {
    /// The number that `THROW` takes.
    pub const fn code(self) -> i64 {
        self as i64
    }
}
