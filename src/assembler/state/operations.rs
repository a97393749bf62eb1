//! What the name in an operation field can stand for.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::assembler::directives::Directive;
use crate::assembler::instructions::Instruction;
use crate::assembler::macros::Macro;

#[derive(Clone)]
pub enum Operation {
    Instruction(Rc<Instruction>),
    Directive(Directive),
    Macro(Rc<Macro>),
}

/// The operations used or defined so far, by upper-case name. `OPSYN` deletes one with `None`.
pub type Operations = FxHashMap<Box<str>, Option<Operation>>;
