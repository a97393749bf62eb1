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

impl Directive {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "CCW" => Directive::Ccw,
            "CNOP" => Directive::Cnop,
            "COPY" => Directive::Copy,
            "CSECT" => Directive::Csect,
            "DC" => Directive::Dc,
            "DROP" => Directive::Drop,
            "DS" => Directive::Ds,
            "DSECT" => Directive::Dsect,
            "END" => Directive::End,
            "ENTRY" => Directive::Entry,
            "EQU" => Directive::Equ,
            "LTORG" => Directive::Ltorg,
            "MNOTE" => Directive::Mnote,
            "OPSYN" => Directive::Opsyn,
            "ORG" => Directive::Org,
            "POP" => Directive::Pop,
            "PRINT" => Directive::Print,
            "PSW" => Directive::Psw,
            "PUSH" => Directive::Push,
            "REGION" => Directive::Region,
            "START" => Directive::Start,
            "USING" => Directive::Using,
            "XMODE" => Directive::Xmode,
            "AMODE" | "ATRACEOFF" | "ATRACEON" | "EJECT" | "MHELP" | "RMODE" | "SPACE"
            | "TITLE" => Directive::NoEffect,
            _ => Directive::ControlWord(WordFormat::named(name)?),
        })
    }
}
