//! Literals and their pools.

use super::constants::{Owner, Purpose};
use crate::assembler::diagnostics::{Quirk, Result, fail};
use crate::assembler::state::{
    Assembler, Attributes, Definition, Expr, Literal, Location, Node, Role, Value,
};
use crate::assembler::text::Cursor;

impl Assembler<'_> {
    /// Parses an operand of the statement at `user`.
    pub fn expression_or_literal(&mut self, cursor: &mut Cursor, user: Location) -> Result<Expr> {
        let start = *cursor;
        if !cursor.eat(b'=') {
            return self.expression(cursor);
        }
        let constant = self.constant(cursor, Purpose::Define)?;
        if constant.duplication == 0 || constant.bytes.is_empty() {
            fail!("a literal cannot be empty");
        }
        let text = cursor.since(start);
        let symbol = self.pool.by_text.get(text).copied().unwrap_or_else(|| {
            let symbol = self.symbols.literal(text);
            let uses_here = |&(_, expr): &_| self.expressions.uses_here(expr);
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
        let in_dummy = matches!(labelled, Ok(at) if self.layout.is_dummy(at.section));
        if in_dummy && !literals.is_empty() {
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
        self.emit_constant(&literal.constant, Owner::Instruction(literal.user))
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
