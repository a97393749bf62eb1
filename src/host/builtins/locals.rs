//! Locals, in the standard's syntax and in gforth's.

use cranelift_entity::EntityRef;

use super::{Entry, compiler, word};
use crate::host::Host;
use crate::host::cell::Cell;
use crate::host::dictionary::Step;
use crate::host::fault::{Outcome, code};
use crate::program::{LocalId, Op, Prim};

/// The most cells of locals that one word may have.
const MAX_LOCALS: u32 = 256;

pub const WORDS: &[Entry] = &[
    compiler("{:", |host| declare_list(host, ":}")),
    compiler("{", |host| declare_list(host, "}")),
    word("(local)", |host| match host.pop_string()? {
        name if name.is_empty() => Ok(()),
        name => {
            let local = declare(host, &String::from_utf8_lossy(&name), Flavour::Value)?;
            host.compile_all(&local.initialiser())
        }
    }),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Flavour {
    Value,
    Character,
    Double,
    Address,
    CharacterAddress,
}

#[derive(Clone, Copy)]
struct Local {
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

    fn initialiser(self) -> Vec<Step> {
        let store = Step::Op(Op::LocalStore(self.id));
        match self.flavour {
            Flavour::Character => vec![Step::Literal(Cell::number(0xFF)), Prim::And.into(), store],
            Flavour::Double => vec![Step::Op(Op::LocalStore(self.second())), store],
            _ => vec![store],
        }
    }
}

fn declare(host: &mut Host, name: &str, flavour: Flavour) -> Outcome<Local> {
    let definition = host.definition()?;
    let id = LocalId::from_u32(definition.thread.locals);
    let local = Local { id, flavour };
    let locals = &mut definition.locals;
    locals.declared.push((name.to_owned(), local, locals.scope));
    locals.scope = Some(locals.declared.len() - 1);
    definition.thread.locals += if flavour == Flavour::Double { 2 } else { 1 };
    if definition.thread.locals > MAX_LOCALS {
        let message = format!("a word may have at most {MAX_LOCALS} locals");
        return Err(host.fail(code::DICTIONARY_OVERFLOW, message));
    }
    Ok(local)
}

fn declare_list(host: &mut Host, end: &str) -> Outcome {
    let (mut arguments, mut flavour) = (Vec::new(), Flavour::Value);
    let (mut takes_arguments, mut in_comment) = (true, false);
    loop {
        let Some(name) = host.next_name_in_file()? else {
            return Err(host.fail(
                code::END_OF_FILE,
                format!("this list of locals has no `{end}`"),
            ));
        };
        match name.text.to_ascii_lowercase().as_str() {
            text if text == end => break,
            _ if in_comment => {}
            "--" => in_comment = true,
            "|" => takes_arguments = false,
            "\\" => host.skip_line(),
            "(" => drop(host.parse(b')')),
            "w:" => flavour = Flavour::Value,
            "c:" => flavour = Flavour::Character,
            "d:" => flavour = Flavour::Double,
            "w^" => flavour = Flavour::Address,
            "c^" => flavour = Flavour::CharacterAddress,
            "f:" | "f^" | "d^" => {
                let message = format!("xforth has no `{}` locals", name.text);
                return Err(host.fail(code::UNSUPPORTED, message));
            }
            _ => {
                let local = declare(
                    host,
                    &name.text,
                    std::mem::replace(&mut flavour, Flavour::Value),
                )?;
                arguments.extend(takes_arguments.then_some(local));
            }
        }
    }
    (arguments.iter().rev()).try_for_each(|local| host.compile_all(&local.initialiser()))
}

impl Host<'_> {
    fn locals(&self) -> Option<&Locals> {
        Some(&self.compiler.definitions.last()?.locals)
    }

    fn compile_reference(&mut self, local: Option<Local>) -> Outcome<bool> {
        let steps = local.map(|local| local.reference(self.cell_size()));
        steps.map_or(Ok(false), |steps| self.compile_all(&steps).map(|()| true))
    }

    /// Compiles the local called `name`, if one is visible.
    pub(in crate::host) fn compile_local(&mut self, name: &str) -> Outcome<bool> {
        self.compile_reference(self.locals().and_then(|locals| locals.visible(name)))
    }

    /// Compiles a local that some paths have not declared; on those it is zero.
    pub(in crate::host) fn compile_hidden_local(&mut self, name: &str) -> Outcome<bool> {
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
                    code::INVALID_NAME,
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
