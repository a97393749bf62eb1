//! The names of the assembler's own statements.

use super::control_words::WordFormat;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    /// `CCW`, in the format that `XMODE` chose.
    Ccw,
    Cnop,
    ControlWord(WordFormat),
    Copy,
    Csect,
    Dc,
    Drop,
    Ds,
    Dsect,
    End,
    Entry,
    Equ,
    Ltorg,
    Mnote,
    /// Accepted for the sake of old sources, or a matter of page layout alone.
    NoEffect,
    Opsyn,
    Org,
    Pop,
    Print,
    /// `PSW`, in the format that `XMODE` chose.
    Psw,
    Push,
    Region,
    Start,
    Using,
    Xmode,
}

/// The names, less those of the control words in each format.
const NAMES: [(&str, Directive); 31] = [
    ("AMODE", Directive::NoEffect),
    ("ATRACEOFF", Directive::NoEffect),
    ("ATRACEON", Directive::NoEffect),
    ("CCW", Directive::Ccw),
    ("CNOP", Directive::Cnop),
    ("COPY", Directive::Copy),
    ("CSECT", Directive::Csect),
    ("DC", Directive::Dc),
    ("DROP", Directive::Drop),
    ("DS", Directive::Ds),
    ("DSECT", Directive::Dsect),
    ("EJECT", Directive::NoEffect),
    ("END", Directive::End),
    ("ENTRY", Directive::Entry),
    ("EQU", Directive::Equ),
    ("LTORG", Directive::Ltorg),
    ("MHELP", Directive::NoEffect),
    ("MNOTE", Directive::Mnote),
    ("OPSYN", Directive::Opsyn),
    ("ORG", Directive::Org),
    ("POP", Directive::Pop),
    ("PRINT", Directive::Print),
    ("PSW", Directive::Psw),
    ("PUSH", Directive::Push),
    ("REGION", Directive::Region),
    ("RMODE", Directive::NoEffect),
    ("SPACE", Directive::NoEffect),
    ("START", Directive::Start),
    ("TITLE", Directive::NoEffect),
    ("USING", Directive::Using),
    ("XMODE", Directive::Xmode),
];

impl Directive {
    /// The directive with this upper-case name.
    pub fn named(name: &str) -> Option<Self> {
        match NAMES.iter().find(|(known, _)| *known == name) {
            Some(&(_, directive)) => Some(directive),
            None => WordFormat::named(name).map(Directive::ControlWord),
        }
    }

    pub fn names() -> [&'static str; NAMES.len()] {
        NAMES.map(|(name, _)| name)
    }
}
