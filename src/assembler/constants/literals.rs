//! Literals and their pools.

use rustc_hash::FxHashMap;

use super::Constant;
use crate::assembler::cursor::Cursor;
use crate::assembler::diagnostics::{Origin, Result, fail};
use crate::assembler::expression::{Expr, Node};
use crate::assembler::first_pass::Assembler;
use crate::assembler::layout::Location;
use crate::assembler::quirks::Quirk;
use crate::assembler::symbols::{Attributes, Definition, Role, SymbolId, Value};

struct Literal {
    symbol: SymbolId,
    constant: Constant,
    /// The statement that first used it, and where that is.
    origin: Origin,
    user: Location,
    shared: bool,
}

impl Literal {
    /// Literals of 16, 8, 4 and 2 bytes come first, so that each is aligned.
    fn group(&self) -> u64 {
        match self.constant.attributes.length {
            length @ (16 | 8 | 4 | 2) => length.into(),
            _ => 1,
        }
    }
}

/// The literals that wait for the next `LTORG`.
#[derive(Default)]
pub struct Pool {
    literals: Vec<Literal>,
    by_text: FxHashMap<Box<str>, SymbolId>,
}

impl Assembler<'_> {
    /// Parses an operand of the statement at `user`.
    pub fn expression_or_literal(&mut self, cursor: &mut Cursor, user: Location) -> Result<Expr> {
        let start = *cursor;
        if !cursor.eat(b'=') {
            return self.expression(cursor);
        }
        let constant = self.constant(cursor, true)?;
        if constant.duplication == 0 || constant.bytes.is_empty() {
            fail!("a literal cannot be empty");
        }
        let text = cursor.since(start);
        let symbol = self.pool.by_text.get(text).copied().unwrap_or_else(|| {
            let symbol = self.symbols.literal(text);
            let uses_here = |&(_, expr): &_| self.expressions.nodes(expr).contains(&Node::Here);
            let shared = !constant.addresses.iter().any(uses_here);
            if shared {
                self.pool.by_text.insert(text.into(), symbol);
            }
            self.pool.literals.push(Literal {
                symbol,
                constant,
                origin: self.diagnostics.origin,
                user,
                shared,
            });
            symbol
        });
        self.listing.note_reference(symbol);
        Ok(self.expressions.single(Node::Symbol(symbol)))
    }

    pub fn literal_pool(&mut self, label: &str) -> Result<()> {
        let mut literals = std::mem::take(&mut self.pool).literals;
        literals.sort_by_key(|literal| (std::cmp::Reverse(literal.group()), !literal.shared));
        let boundary = literals.first().map_or(1, Literal::group);
        let labelled = self.begin(label, boundary, Attributes::PLAIN);
        let statement = self.diagnostics.origin;
        let placed = literals.iter().try_for_each(|one| self.place_literal(one));
        self.diagnostics.origin = statement;
        if labelled
            .as_ref()
            .is_ok_and(|at| self.layout.is_dummy(at.section))
            && !literals.is_empty()
        {
            fail!("literals cannot be placed in a dummy section");
        }
        labelled.and(placed)
    }

    fn place_literal(&mut self, literal: &Literal) -> Result<()> {
        self.diagnostics.origin = literal.origin;
        if self.options.listing {
            self.list(&format!("{:15}{}", "", self.symbols.name(literal.symbol)));
        }
        let attributes = literal.constant.attributes;
        let definition = Definition {
            value: Value::Address(self.begin("", literal.constant.alignment, attributes)?),
            attributes,
            role: Role::Label,
        };
        self.listing.note_definition(literal.symbol);
        self.symbols.define(literal.symbol, definition)?;
        self.emit_constant(&literal.constant, literal.user, true)
    }

    /// Places the literals that no `LTORG` has.
    pub fn last_pool(&mut self) -> Result<()> {
        if self.pool.literals.is_empty() {
            return Ok(());
        }
        let section = self.layout.here().section;
        if self.layout.is_dummy(section) {
            (self.diagnostics.quirks).unsupported("literals left over at the end of a `DSECT`");
            self.layout.leave_dummy();
        }
        let here = self.layout.here();
        let end = self.layout.section(here.section).size;
        let start =
            (self.diagnostics.quirks).choose(Quirk::PoolOverwrites, end, here.offset as u64);
        self.layout.move_to(start)?;
        self.literal_pool("")
    }
}
