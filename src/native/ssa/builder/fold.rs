//! Algebra: constants, identities, and one form for each way of writing the same thing.
//!
//! A constant operand stands last, and a constant term is moved to the top of a sum, where it
//! becomes a displacement. A flag is a selection between -1 and 0.

use super::Builder;
use crate::native::ssa::ir::{Function, Opcode, Val};
use crate::native::ssa::ops::Binary::{self, *};
use crate::native::ssa::ops::{Cond, Mask, Wide};
use crate::program::Value;

/// A comparison after folding.
pub enum Test {
    Known(bool),
    Compare(Cond, Val, Val),
}

impl Builder<'_> {
    /// A simpler value for `op` on `args`, if there is one.
    pub(super) fn fold(&mut self, op: Opcode, args: &[Val]) -> Option<Val> {
        match op {
            Opcode::Binary(op) => self.fold_binary(op, args[0], args[1]),
            Opcode::Abs => match self.function.as_number(args[0]) {
                Some(number) => Some(self.function.number(number.wrapping_abs())),
                None => self.function.is_natural(args[0]).then_some(args[0]),
            },
            Opcode::Select(cond) => match self.test(cond, args[0], args[1]) {
                _ if args[2] == args[3] => Some(args[2]),
                Test::Known(holds) => Some(args[3 - usize::from(holds)]),
                Test::Compare(new, a, b) => ((new, a, b) != (cond, args[0], args[1]))
                    .then(|| self.make(Opcode::Select(new), &[a, b, args[2], args[3]])),
            },
            Opcode::Wide(Wide::DivUnsigned) => self.fold_divided_product(args[0], args[1], args[2]),
            Opcode::Result(index) => self.fold_result(args[0], index.into()),
            _ => None,
        }
    }

    /// Makes one operation of `UM*` and the `UM/MOD` that takes its product.
    fn fold_divided_product(&mut self, low: Val, high: Val, divisor: Val) -> Option<Val> {
        let [low, high] = [low, high].map(|half| &self.function.nodes[half]);
        if (low.op, high.op) != (Opcode::Result(0), Opcode::Result(1)) || low.args != high.args {
            return None;
        }
        let product = &self.function.nodes[low.args[0]];
        let (Opcode::Wide(Wide::MulUnsigned), &[a, b]) = (product.op, product.args.as_slice())
        else {
            return None;
        };
        Some(self.make(Opcode::Wide(Wide::Scale), &[a, b, divisor]))
    }

    /// The simplest form of a comparison.
    pub fn test(&mut self, cond: Cond, a: Val, b: Val) -> Test {
        let function = &*self.function;
        match (function.as_const(a), function.as_const(b)) {
            _ if a == b => return Test::Known(cond.holds(0, 0)),
            (Some(Value::Number(a)), Some(Value::Number(b))) => {
                return Test::Known(cond.holds(a, b));
            }
            (Some(Value::Xt(_)), Some(Value::Number(0))) if cond.is_equality() => {
                return Test::Known(cond == Cond::NE);
            }
            (Some(Value::Number(_)), _) | (Some(_), None) => {
                return self.test(cond.swapped(), b, a);
            }
            _ => {}
        }
        let Some(number) = function.as_number(b) else {
            return Test::Compare(cond, a, b);
        };
        if let Some((inner, [x, y], [yes, no])) = function.as_choice(a) {
            return match (cond.holds(yes, number), cond.holds(no, number)) {
                (true, false) => Test::Compare(inner, x, y),
                (false, true) => Test::Compare(inner.negated(), x, y),
                (always, _) => Test::Known(always),
            };
        }
        if number != 0 {
            return Test::Compare(cond, a, b);
        }
        let difference = function
            .as_binary(a, Sub)
            .or_else(|| function.as_binary(a, Xor));
        if let Some((x, y)) = difference.filter(|_| cond.is_equality()) {
            return self.test(cond, x, y);
        }
        if cond.is_equality() || !(cond.unsigned || function.is_natural(a)) {
            return Test::Compare(cond, a, b);
        }
        // A number that is never below zero needs only a test for zero.
        match (cond.mask.meets(Mask::EQUAL), cond.mask.meets(Mask::HIGH)) {
            (true, false) => Test::Compare(Cond::EQ, a, b),
            (false, true) => Test::Compare(Cond::NE, a, b),
            (always, _) => Test::Known(always),
        }
    }

    fn fold_binary(&mut self, op: Binary, a: Val, b: Val) -> Option<Val> {
        let cell = self.function.cell;
        let constant = match (op, self.function.as_const(a), self.function.as_const(b)) {
            (_, Some(Value::Number(a)), Some(Value::Number(b))) => {
                Value::Number(op.apply(cell, a, b))
            }
            (Add | Sub, Some(Value::Address(region, at)), Some(Value::Number(by))) => {
                Value::Address(region, op.apply(cell, at, by))
            }
            (Sub, Some(Value::Address(one, a)), Some(Value::Address(other, b))) if one == other => {
                Value::Number(op.apply(cell, a, b))
            }
            (_, Some(Value::Number(_)), _) | (_, Some(_), None) if op.commutes() => {
                return Some(self.binary(op, b, a));
            }
            (_, _, Some(Value::Number(number))) => return self.fold_with_number(op, a, number),
            _ => return self.fold_general(op, a, b),
        };
        Some(self.function.constant(constant))
    }

    fn fold_with_number(&mut self, op: Binary, a: Val, number: i64) -> Option<Val> {
        let cell = self.function.cell;
        let (bits, unsigned) = (i64::from(cell.bits()), cell.unsigned(number));
        if let Some((cond, [x, y], arms)) = self.function.as_choice(a) {
            let [yes, no] = arms.map(|arm| self.function.number(op.apply(cell, arm, number)));
            return Some(self.make(Opcode::Select(cond), &[x, y, yes, no]));
        }
        let ones = || self.function.possible_ones(a);
        Some(match (op, number) {
            (Add | Sub | Or | Xor | Shl | Shr | Sar, 0) | (Mul, 1) => a,
            (And, _) if ones() & !unsigned == 0 => a,
            (And, _) if ones() & unsigned == 0 => self.function.number(0),
            (Mul, 0) | (Or, -1) => self.function.number(number),
            (Sub, _) => self.with_number(Add, a, number.wrapping_neg()),
            (Mul, -1) => {
                let zero = self.function.number(0);
                self.binary(Sub, zero, a)
            }
            (Mul, _) if unsigned.is_power_of_two() => {
                self.with_number(Shl, a, unsigned.trailing_zeros().into())
            }
            _ if op.shifts() && number & !63 != 0 => self.with_number(op, a, number & 63),
            (Shl | Shr, _) if number >= bits => self.function.number(0),
            (Sar, _) if number >= bits => self.with_number(Sar, a, bits - 1),
            (Sar, _) if self.function.is_natural(a) => self.with_number(Shr, a, number),
            _ => return self.regroup(op, a, number),
        })
    }

    /// Brings `number` together with a constant in the operation that makes `a`.
    fn regroup(&mut self, op: Binary, a: Val, number: i64) -> Option<Val> {
        let cell = self.function.cell;
        let node = &self.function.nodes[a];
        let (Opcode::Binary(inner), &[x, y]) = (node.op, node.args.as_slice()) else {
            return None;
        };
        let earlier = self.function.as_number(y);
        Some(match (inner, op, earlier) {
            (Add, Add, _) if matches!(self.function.as_const(y), Some(Value::Address(..))) => {
                let address = self.with_number(Add, y, number);
                self.binary(Add, x, address)
            }
            (_, _, Some(earlier)) if inner == op && op.commutes() => {
                self.with_number(op, x, op.apply(cell, earlier, number))
            }
            (_, _, Some(earlier)) if inner == op && op.shifts() && earlier + number < 64 => {
                self.with_number(op, x, earlier + number)
            }
            (Shl, Mul, Some(earlier)) => self.with_number(Mul, x, Shl.apply(cell, number, earlier)),
            (Mul, Shl, Some(earlier)) => self.with_number(Mul, x, Shl.apply(cell, earlier, number)),
            (Add, Mul | Shl, Some(term)) => {
                let scaled = self.with_number(op, x, number);
                self.with_number(Add, scaled, op.apply(cell, term, number))
            }
            (Sub, Add, _) if self.function.as_number(x).is_some_and(|n| n != 0) => {
                let minuend = self.with_number(Add, x, number);
                self.binary(Sub, minuend, y)
            }
            _ => return None,
        })
    }

    /// Folds an operation whose second operand is no number.
    fn fold_general(&mut self, op: Binary, a: Val, b: Val) -> Option<Val> {
        match op {
            Sub | Xor if a == b => return Some(self.function.number(0)),
            And | Or if a == b => return Some(a),
            Add | Sub => return self.fold_sum(op, a, b),
            And | Or => {}
            _ => return None,
        }
        // A flag that masks a value selects between that value and a constant.
        let flag = |value| {
            self.function
                .as_choice(value)
                .filter(|(_, _, arms)| matches!(arms, [-1, 0] | [0, -1]))
        };
        let ((cond, [x, y], arms), other) =
            flag(a).map(|f| (f, b)).or_else(|| Some((flag(b)?, a)))?;
        let [yes, no] = arms.map(|arm| self.with_number(op, other, arm));
        Some(self.make(Opcode::Select(cond), &[x, y, yes, no]))
    }

    /// Folds a sum or difference whose second operand is no number.
    fn fold_sum(&mut self, op: Binary, a: Val, b: Val) -> Option<Val> {
        if let Some(raised) = self.raise_constant_term(op, a, b) {
            return Some(raised);
        }
        let function = &*self.function;
        if let Some((zero, y)) = function.as_binary(b, Sub)
            && function.as_number(zero) == Some(0)
        {
            return Some(self.binary(if op == Add { Sub } else { Add }, a, y));
        }
        if op == Add {
            // (x - y) + y
            let cancelled = |difference, other| {
                let (x, y) = function.as_binary(difference, Sub)?;
                (y == other).then_some(x)
            };
            return cancelled(a, b).or_else(|| cancelled(b, a));
        }
        if let Some((cond, [x, y], arms)) = function.as_choice(b) {
            let [yes, no] = arms.map(|arm| self.function.number(arm.wrapping_neg()));
            let negated = self.make(Opcode::Select(cond), &[x, y, yes, no]);
            return Some(self.binary(Add, a, negated));
        }
        // (x + y) - y
        let (x, y) = function.as_binary(a, Add)?;
        (x == b).then_some(y).or((y == b).then_some(x))
    }

    /// Moves the constant term of either operand to the top of a sum or difference.
    fn raise_constant_term(&mut self, op: Binary, a: Val, b: Val) -> Option<Val> {
        let function = &*self.function;
        if let Some((x, term)) = constant_term(function, a) {
            let folds = match (op, function.as_const(term)?, function.as_const(b)) {
                (_, _, None) => {
                    let rest = self.binary(op, x, b);
                    return Some(self.binary(Add, rest, term));
                }
                (Add, Value::Number(_), Some(Value::Address(..))) => true,
                (Sub, Value::Address(one, _), Some(Value::Address(other, _))) => one == other,
                _ => false,
            };
            // Two constants that do not fold into one stay as they are.
            return folds.then(|| {
                let both = self.binary(op, term, b);
                self.binary(Add, x, both)
            });
        }
        let (y, term) = constant_term(function, b)?;
        (op == Add || function.as_number(term).is_some()).then(|| {
            let rest = self.binary(op, a, y);
            self.binary(op, rest, term)
        })
    }

    /// Folds a result of a wide operation on constants, or of a division by a power of two.
    fn fold_result(&mut self, source: Val, index: usize) -> Option<Val> {
        let node = self.function.nodes[source].clone();
        let Opcode::Wide(wide) = node.op else {
            return None;
        };
        if let Some(numbers) = self.function.as_numbers(&node.args) {
            let results = wide.apply(self.function.cell, &numbers)?;
            return Some(self.function.number(results[index]));
        }
        let (dividend, divisor) = (node.args[0], self.function.as_number(*node.args.last()?)?);
        let narrow = wide == Wide::DivUnsigned && self.function.as_number(node.args[1]) == Some(0);
        if divisor <= 0 || divisor.count_ones() != 1 || !(narrow || wide == Wide::Div) {
            return None;
        }
        let shift = divisor.trailing_zeros().into();
        if narrow || self.function.is_natural(dividend) {
            let (op, number) = [(And, divisor - 1), (Shr, shift)][index];
            return Some(self.with_number(op, dividend, number));
        }
        // The quotient rounds towards zero.
        let [zero, bias] = [0, divisor - 1].map(|number| self.function.number(number));
        let bias = self.make(Opcode::Select(Cond::LT), &[dividend, zero, bias, zero]);
        let biased = self.binary(Add, dividend, bias);
        Some(if index == 1 {
            self.with_number(Sar, biased, shift)
        } else {
            let multiple = self.with_number(And, biased, -divisor);
            self.binary(Sub, dividend, multiple)
        })
    }
}

/// The two terms of `value`, if it is a sum whose second is a constant.
fn constant_term(function: &Function, value: Val) -> Option<(Val, Val)> {
    let terms = function.as_binary(value, Add);
    terms.filter(|&(_, term)| function.as_const(term).is_some())
}
