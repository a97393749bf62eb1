//! Algebra: constants, identities, and one form for each way of writing the same thing.
//!
//! A constant operand stands last, and a constant term is moved to the top of a sum, where it
//! becomes a displacement. A flag is a selection between -1 and 0.

use super::builder::Builder;
use super::ir::{Function, Opcode, Val};
use super::ops::Binary::{self, *};
use super::ops::{Cond, Wide};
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
            Opcode::Wide(Wide::DivUnsigned) => {
                let [low, high] = [0, 1].map(|index| &self.function.nodes[args[index]]);
                let halves = (low.op, high.op) == (Opcode::Result(0), Opcode::Result(1))
                    && low.args == high.args;
                let product = &self.function.nodes[*low.args.first().filter(|_| halves)?];
                let factors = product.args.clone();
                (product.op == Opcode::Wide(Wide::MulUnsigned)).then(|| {
                    self.make(
                        Opcode::Wide(Wide::Scale),
                        &[factors[0], factors[1], args[2]],
                    )
                })
            }
            Opcode::Result(index) => self.fold_result(args[0], index.into()),
            _ => None,
        }
    }

    /// The simplest form of a comparison.
    pub(super) fn test(&mut self, cond: Cond, a: Val, b: Val) -> Test {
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
        // A number that is never below zero needs only a test for zero.
        match cond.mask & !4 {
            _ if cond.is_equality() || !(cond.unsigned || function.is_natural(a)) => {
                Test::Compare(cond, a, b)
            }
            8 => Test::Compare(Cond::EQ, a, b),
            2 => Test::Compare(Cond::NE, a, b),
            mask => Test::Known(mask != 0),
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
        Some(self.function.float(Opcode::Const(constant)))
    }

    fn fold_with_number(&mut self, op: Binary, a: Val, number: i64) -> Option<Val> {
        let cell = self.function.cell;
        let (bits, unsigned) = (i64::from(cell.bits()), cell.unsigned(number));
        if let Some((cond, [x, y], arms)) = self.function.as_choice(a) {
            let [yes, no] = arms.map(|arm| self.function.number(op.apply(cell, arm, number)));
            return Some(self.make(Opcode::Select(cond), &[x, y, yes, no]));
        }
        let ones = || self.function.possible_ones(a, 6);
        match (op, number) {
            (Add | Sub | Or | Xor | Shl | Shr | Sar, 0) | (Mul, 1) => return Some(a),
            (And, _) if ones() & !unsigned == 0 => return Some(a),
            (And, _) if ones() & unsigned == 0 => return Some(self.function.number(0)),
            (Mul, 0) | (Or, -1) => return Some(self.function.number(number)),
            (Sub, _) => return Some(self.with_number(Add, a, number.wrapping_neg())),
            (Mul, -1) => {
                let zero = self.function.number(0);
                return Some(self.binary(Sub, zero, a));
            }
            (Mul, _) if unsigned.is_power_of_two() => {
                return Some(self.with_number(Shl, a, unsigned.trailing_zeros().into()));
            }
            _ if op.shifts() && number & !63 != 0 => {
                return Some(self.with_number(op, a, number & 63));
            }
            (Shl | Shr, _) if number >= bits => return Some(self.function.number(0)),
            (Sar, _) if number >= bits => return Some(self.with_number(Sar, a, bits - 1)),
            (Sar, _) if self.function.is_natural(a) => {
                return Some(self.with_number(Shr, a, number));
            }
            _ => {}
        }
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

    fn fold_sum(&mut self, op: Binary, a: Val, b: Val) -> Option<Val> {
        let function = &*self.function;
        let term = |value| {
            function
                .as_binary(value, Add)
                .filter(|&(_, c)| function.as_const(c).is_some())
        };
        let negation = |value| {
            function
                .as_binary(value, Sub)
                .filter(|&(z, _)| function.as_number(z) == Some(0))
        };
        if let Some((x, constant)) = term(a) {
            if function.as_const(b).is_none() {
                let rest = self.binary(op, x, b);
                return Some(self.binary(Add, rest, constant));
            }
            // Two constants that do not fold into one stay as they are.
            let same_region = matches!(
                (function.as_const(constant), function.as_const(b)),
                (Some(Value::Address(one, _)), Some(Value::Address(other, _))) if one == other
            );
            let folds = if op == Add {
                function.as_number(constant).is_some()
                    && !matches!(function.as_const(b), Some(Value::Xt(_)))
            } else {
                same_region
            };
            if folds {
                let both = self.binary(op, constant, b);
                return Some(self.binary(Add, x, both));
            }
        }
        if let Some((y, constant)) =
            term(b).filter(|&(_, c)| op == Add || function.as_number(c).is_some())
        {
            let rest = self.binary(op, a, y);
            return Some(self.binary(op, rest, constant));
        }
        if let Some((_, y)) = negation(b) {
            return Some(self.binary(if op == Add { Sub } else { Add }, a, y));
        }
        if op == Sub {
            if let Some((cond, [x, y], arms)) = function.as_choice(b) {
                let [yes, no] = arms.map(|arm| self.function.number(arm.wrapping_neg()));
                let negated = self.make(Opcode::Select(cond), &[x, y, yes, no]);
                return Some(self.binary(Add, a, negated));
            }
            let (x, y) = function.as_binary(a, Add)?;
            return [(x, y), (y, x)]
                .into_iter()
                .find_map(|(one, other)| (one == b).then_some(other));
        }
        let cancels = |difference, other| {
            function
                .as_binary(difference, Sub)
                .filter(|&(_, y)| y == other)
        };
        cancels(a, b).or_else(|| cancels(b, a)).map(|(x, _)| x)
    }

    fn fold_result(&mut self, source: Val, index: usize) -> Option<Val> {
        let node = self.function.nodes[source].clone();
        let Opcode::Wide(wide) = node.op else {
            return None;
        };
        let cell = self.function.cell;
        let numbers: Option<Vec<i64>> = node
            .args
            .iter()
            .map(|&arg| self.function.as_number(arg))
            .collect();
        if let Some(numbers) = numbers {
            return Some(self.function.number(wide.apply(cell, &numbers)?[index]));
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

impl Function {
    /// The test, its operands and the two results of a selection between numbers.
    pub fn as_choice(&self, value: Val) -> Option<(Cond, [Val; 2], [i64; 2])> {
        let node = &self.nodes[value];
        let (Opcode::Select(cond), &[a, b, yes, no]) = (node.op, node.args.as_slice()) else {
            return None;
        };
        Some((cond, [a, b], [self.as_number(yes)?, self.as_number(no)?]))
    }

    /// Whether `value` is surely not negative.
    pub fn is_natural(&self, value: Val) -> bool {
        self.possible_ones(value, 6) >> (self.cell.bits() - 1) == 0
    }

    /// The bits of `value` that may be set, from a look at `depth` levels of operands.
    pub fn possible_ones(&self, value: Val, depth: u32) -> u64 {
        let all = self.cell.unsigned(-1);
        let node = &self.nodes[value];
        let ones = |index: usize| {
            depth
                .checked_sub(1)
                .map_or(all, |d| self.possible_ones(node.args[index], d))
        };
        let up_to = |bound: Option<u64>| {
            bound.map_or(all, |b| {
                u64::MAX.checked_shr(b.leading_zeros()).unwrap_or(0)
            })
        };
        let count = || self.as_number(node.args[1]).map(|count| count & 63);
        all & match node.op {
            Opcode::Const(Value::Number(number)) => number as u64,
            Opcode::Load(bytes) => u64::MAX >> (64 - 8 * bytes),
            Opcode::Binary(And) => ones(0) & ones(1),
            Opcode::Binary(Or | Xor) => ones(0) | ones(1),
            Opcode::Binary(Add) => up_to(ones(0).checked_add(ones(1))),
            Opcode::Binary(Mul) => up_to(ones(0).checked_mul(ones(1))),
            Opcode::Binary(Shl) => count().map_or(all, |count| ones(0) << count),
            Opcode::Binary(Shr) => count().map_or(all, |count| ones(0) >> count),
            Opcode::Select(_) => ones(2) | ones(3),
            _ => all,
        }
    }
}
