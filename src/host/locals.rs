//! The locals of the definition that is being compiled.

use super::Host;
use super::cell::Cell;
use super::dictionary::Step;
use super::fault::Outcome;
use crate::program::Exception;
use crate::program::{LocalId, Op, Prim};
use cranelift_entity::EntityRef;

/// The most cells of locals that one word may have.
const MAX_LOCALS: u32 = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flavour {
    Value,
    Character,
    Double,
    Address,
    CharacterAddress,
}

#[derive(Clone, Copy)]
pub struct Local {
    id: LocalId,
    flavour: Flavour,
}

/// The newest visible local, through which the older ones are found.
pub type Scope = Option<usize>;

/// The locals of one definition.
#[derive(Default)]
pub struct Locals {
    /// Each with the scope that it was declared in.
    declared: Vec<(String, Local, Scope)>,
    pub scope: Scope,
}

impl Locals {
    fn visible(&self, name: &str) -> Option<Local> {
        let visible = std::iter::successors(self.scope, |&index| self.declared[index].2);
        let mut entries = visible.map(|index| &self.declared[index]);
        Some(entries.find(|entry| entry.0.eq_ignore_ascii_case(name))?.1)
    }

    fn anywhere(&self, name: &str) -> Option<Local> {
        let mut entries = self.declared.iter().rev();
        Some(entries.find(|entry| entry.0.eq_ignore_ascii_case(name))?.1)
    }

    /// Leaves visible what is declared on every path that comes here.
    pub fn join(&mut self, mut other: Scope, falls_through: bool) {
        while falls_through && self.scope != other {
            let newer = (&mut self.scope).max(&mut other);
            *newer = newer.and_then(|index| self.declared[index].2);
        }
        self.scope = other;
    }
}

impl Local {
    fn second(self) -> LocalId {
        LocalId::new(self.id.index() + 1)
    }

    fn reference(self, cell_size: usize) -> Vec<Step> {
        let (fetch, address) = (Op::LocalFetch(self.id), Op::LocalAddress(self.id));
        match self.flavour {
            Flavour::Value | Flavour::Character => vec![Step::Op(fetch)],
            Flavour::Double => vec![Step::Op(fetch), Step::Op(Op::LocalFetch(self.second()))],
            Flavour::Address => vec![Step::Op(address)],
            Flavour::CharacterAddress => {
                let last_byte = Step::Literal(Cell::number(cell_size as i64 - 1));
                vec![Step::Op(address), last_byte, Prim::Add.into()]
            }
        }
    }

    pub fn initialiser(self) -> Vec<Step> {
        let store = Step::Op(Op::LocalStore(self.id));
        match self.flavour {
            Flavour::Character => vec![Step::Literal(Cell::number(0xFF)), Prim::And.into(), store],
            Flavour::Double => vec![Step::Op(Op::LocalStore(self.second())), store],
            _ => vec![store],
        }
    }
}

impl Host<'_> {
    /// Adds a local to the open definition.
    pub(super) fn declare_local(&mut self, name: &str, flavour: Flavour) -> Outcome<Local> {
        let definition = self.definition()?;
        let id = LocalId::from_u32(definition.thread.locals);
        let local = Local { id, flavour };
        let locals = &mut definition.locals;
        locals.declared.push((name.to_owned(), local, locals.scope));
        locals.scope = Some(locals.declared.len() - 1);
        definition.thread.locals += if flavour == Flavour::Double { 2 } else { 1 };
        if definition.thread.locals > MAX_LOCALS {
            let message = format!("a word may have at most {MAX_LOCALS} locals");
            return Err(self.fail(Exception::DictionaryOverflow, message));
        }
        Ok(local)
    }

    fn locals(&self) -> Option<&Locals> {
        Some(&self.compiler.definitions.last()?.locals)
    }

    fn compile_reference(&mut self, local: Option<Local>) -> Outcome<bool> {
        let steps = local.map(|local| local.reference(self.cell_size()));
        steps.map_or(Ok(false), |steps| self.compile_all(&steps).map(|()| true))
    }

    /// Compiles the local called `name`, if one is visible.
    pub(super) fn compile_local(&mut self, name: &str) -> Outcome<bool> {
        self.compile_reference(self.locals().and_then(|locals| locals.visible(name)))
    }

    /// Compiles a local that some paths have not declared; on those it is zero.
    pub(super) fn compile_hidden_local(&mut self, name: &str) -> Outcome<bool> {
        self.compile_reference(self.locals().and_then(|locals| locals.anywhere(name)))
    }

    /// Compiles `TO name` or `+TO name`, if that is a local.
    pub(super) fn compile_local_store(&mut self, name: &str, adds: bool) -> Outcome<bool> {
        let is_word = self.find(name.as_bytes()).is_some();
        let found = |locals: &Locals| {
            locals
                .visible(name)
                .or(locals.anywhere(name).filter(|_| !is_word))
        };
        let Some(local) = self.locals().and_then(found) else {
            return Ok(false);
        };
        let add = match local.flavour {
            Flavour::Value | Flavour::Character => Prim::Add,
            Flavour::Double => Prim::DPlus,
            _ => {
                return Err(self.fail(
                    Exception::InvalidName,
                    format!("`{name}` is an address; store into it with `!`"),
                ));
            }
        };
        if adds {
            self.compile_reference(Some(local))?;
            self.compile(add.into())?;
        }
        self.compile_all(&local.initialiser()).map(|()| true)
    }
}
