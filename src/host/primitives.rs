//! What each primitive does on the host.

use super::cell::{Cell, Tag};
use super::fault::{Fault, Outcome};
use super::{Host, Stop};
use crate::arch::CellWidth;
use crate::program::Exception;
use crate::program::Prim;

/// The result of a primitive that makes one number of two; `None` if it is no such primitive or
/// if it throws.
#[inline(always)]
pub fn compute(width: CellWidth, prim: Prim, a: i64, b: i64) -> Option<i64> {
    let flag = |truth: bool| -i64::from(truth);
    let fits = |quotient: &i64| width.wrap(*quotient) == *quotient;
    Some(width.wrap(match prim {
        Prim::Add => a.wrapping_add(b),
        Prim::Subtract => a.wrapping_sub(b),
        Prim::Multiply => a.wrapping_mul(b),
        Prim::Divide => a.checked_div(b).filter(fits)?,
        Prim::Mod => a - a.checked_div(b).filter(fits)? * b,
        Prim::And => a & b,
        Prim::Or => a | b,
        Prim::Xor => a ^ b,
        Prim::LShift => a << (b & 63),
        Prim::RShift => (width.unsigned(a) >> (b & 63)) as i64,
        Prim::ArShift => a >> (b & 63),
        Prim::Min => a.min(b),
        Prim::Max => a.max(b),
        Prim::Equal => flag(a == b),
        Prim::NotEqual => flag(a != b),
        Prim::Less => flag(a < b),
        Prim::Greater => flag(a > b),
        Prim::ULess => flag((a as u64) < b as u64),
        Prim::UGreater => flag(a as u64 > b as u64),
        _ => return None,
    }))
}

/// A primitive of one operand as one of two, with the second.
pub fn with_operand(width: CellWidth, prim: Prim) -> Option<(Prim, i64)> {
    Some(match prim {
        Prim::Negate => (Prim::Multiply, -1),
        Prim::Invert => (Prim::Xor, -1),
        Prim::OnePlus => (Prim::Add, 1),
        Prim::OneMinus => (Prim::Add, -1),
        Prim::TwoStar => (Prim::Multiply, 2),
        Prim::TwoSlash => (Prim::ArShift, 1),
        Prim::Cells => (Prim::Multiply, width.bytes().into()),
        Prim::CellPlus => (Prim::Add, width.bytes().into()),
        Prim::ZeroEqual => (Prim::Equal, 0),
        Prim::ZeroNotEqual => (Prim::NotEqual, 0),
        Prim::ZeroLess => (Prim::Less, 0),
        Prim::ZeroGreater => (Prim::Greater, 0),
        _ => return None,
    })
}

pub fn is_comparison(prim: Prim) -> bool {
    use Prim::*;
    matches!(prim, Equal | NotEqual | Less | Greater | ULess | UGreater)
}

fn division_fault(divisor: Cell) -> Fault {
    match divisor.value {
        0 => Exception::DivisionByZero.into(),
        _ => Exception::OutOfRange.into(),
    }
}

impl Host<'_> {
    pub(super) fn primitive(&mut self, prim: Prim) -> Outcome {
        use Prim::*;
        let cell = self.cell_size();
        match prim {
            Dup | Drop | Swap | Over | Rot | MinusRot | Nip | Tuck | TwoDup | TwoDrop | TwoSwap
            | TwoOver => self.shuffle(prim),
            QueryDup => match self.context.data.peek(0)? {
                Cell { value: 0, .. } => Ok(()),
                top => self.push(top),
            },
            Pick => {
                let index = self.pop_unsigned()?;
                self.push(self.context.data.peek(index)?)
            }
            Roll => {
                let index = self.pop_unsigned()?;
                self.context.data.roll(index)
            }
            Depth => self.push_number(self.context.data.depth() as i64),
            SpFetch | SpStore | RpFetch | RpStore => self.stack_pointer(prim),
            ResetSp => self.reset_stacks(),

            ToR => self.pop().and_then(|top| self.push_return(top)),
            TwoToR => (self.take::<2>()?.into_iter()).try_for_each(|cell| self.push_return(cell)),
            RFrom => self.take_returns::<1>().and_then(|top| self.push_all(&top)),
            TwoRFrom => self.take_returns::<2>().and_then(|top| self.push_all(&top)),
            RDrop => self.take_returns::<1>().map(drop),
            Unloop => self.take_returns::<2>().map(drop),
            RFetch | I | ILimit | J | K => {
                let index = prim.return_effect().inputs - 1;
                self.push(self.context.returns.peek(index as usize)?)
            }
            TwoRFetch => {
                let returns = &self.context.returns;
                self.push_all(&[returns.peek(1)?, returns.peek(0)?])
            }

            Add | Subtract | Multiply | Divide | Mod | And | Or | Xor | LShift | RShift
            | ArShift | Min | Max | Equal | NotEqual | Less | Greater | ULess | UGreater => {
                let [a, b] = self.take()?;
                self.push_binary(prim, a, b)
            }
            Negate | Invert | OnePlus | OneMinus | TwoStar | TwoSlash | Cells | CellPlus
            | ZeroEqual | ZeroNotEqual | ZeroLess | ZeroGreater => {
                let (prim, operand) = with_operand(self.width, prim).expect("it is listed there");
                let a = self.pop()?;
                self.push_binary(prim, a, Cell::number(operand))
            }
            Abs => {
                let a = self.pop()?;
                self.push_binary(Multiply, a, Cell::number(if a.value < 0 { -1 } else { 1 }))
            }
            DivideMod => {
                let [a, b] = self.take()?;
                self.push_binary(Mod, a, b)?;
                self.push_binary(Divide, a, b)
            }
            UmStar | MStar => self.multiply_wide(prim == MStar),
            UmSlashMod | SmSlashRem => self.divide_wide(prim == SmSlashRem),
            DPlus => self.add_wide(Add),
            DMinus => self.add_wide(Subtract),

            Fetch => self.fetch_to_stack(cell),
            CFetch => self.fetch_to_stack(1),
            WFetch => self.fetch_to_stack(2),
            LFetch => self.fetch_to_stack(4),
            Store => self.store_from_stack(cell),
            CStore => self.store_from_stack(1),
            WStore => self.store_from_stack(2),
            LStore => self.store_from_stack(4),
            PlusStore => {
                let [increment, address] = self.take()?;
                let old = self.fetch(address, cell)?;
                let new = self.binary(Add, old, increment)?;
                self.store(address, cell, new)
            }
            TwoFetch => {
                let address = self.pop()?;
                let first = self.fetch(address, cell)?;
                let second = self.fetch(address.offset(cell as i64), cell)?;
                self.push_all(&[second, first])
            }
            TwoStore => {
                let [second, first, address] = self.take()?;
                self.store(address, cell, first)?;
                self.store(address.offset(cell as i64), cell, second)
            }
            Fill => self.fill(),
            Move | CMove => self.copy(prim == CMove),
            Compare => {
                let (second, first) = (self.pop_string()?, self.pop_string()?);
                self.push_number(first.cmp(&second) as i64)
            }

            AFetch => self.push(self.context.a),
            AStore => self.pop().map(|cell| self.context.a = cell),

            Execute => self.pop_xt().map(|word| self.execute(word)),
            Catch => self.catch(),
            Throw => match self.pop()? {
                Cell { value: 0, .. } => Ok(()),
                code => Err(Fault::Throw(code)),
            },
            Halt => Err(Stop::Bye(self.pop()?.value as i32).into()),
        }
    }

    fn shuffle(&mut self, prim: Prim) -> Outcome {
        let count = prim.effect().map_or(0, |effect| effect.inputs as usize);
        let mut inputs = [Cell::default(); 4];
        for input in inputs[..count].iter_mut().rev() {
            *input = self.pop()?;
        }
        let mut outputs = prim.shuffle().unwrap_or_default().iter();
        outputs.try_for_each(|&input| self.push(inputs[input]))
    }

    pub(super) fn binary(&mut self, prim: Prim, a: Cell, b: Cell) -> Outcome<Cell> {
        let value = compute(self.width, prim, a.value, b.value).ok_or_else(|| division_fault(b))?;
        let tag = match prim {
            _ if is_comparison(prim) => Tag::NUMBER,
            Prim::Min | Prim::Max if value == a.value => a.tag,
            Prim::Min | Prim::Max => b.tag,
            _ => self.derive(prim, a, b),
        };
        Ok(Cell { value, tag })
    }

    fn push_binary(&mut self, prim: Prim, a: Cell, b: Cell) -> Outcome {
        let result = self.binary(prim, a, b)?;
        self.push(result)
    }

    fn widen(&self, cell: Cell, signed: bool) -> i128 {
        match signed {
            true => cell.value.into(),
            false => self.width.unsigned(cell.value).into(),
        }
    }

    fn join_double(&self, low: Cell, high: Cell, signed: bool) -> i128 {
        self.widen(high, signed) << self.width.bits() | self.widen(low, false)
    }

    /// The low and the high cell of a double number.
    pub(super) fn split_double(&self, double: i128) -> [i64; 2] {
        [double, double >> self.width.bits()].map(|half| self.width.wrap(half as i64))
    }

    fn multiply_wide(&mut self, signed: bool) -> Outcome {
        let [a, b] = self.take()?;
        let product = self.widen(a, signed).wrapping_mul(self.widen(b, signed));
        let tag = self.opaque(&[a.tag, b.tag]);
        self.push_all(&self.split_double(product).map(|value| Cell { value, tag }))
    }

    fn divide_wide(&mut self, signed: bool) -> Outcome {
        let [low, high, divisor] = self.take()?;
        let (dividend, by) = (
            self.join_double(low, high, signed),
            self.widen(divisor, signed),
        );
        let quotient = match signed {
            true => dividend.checked_div(by),
            false => (dividend as u128)
                .checked_div(by as u128)
                .map(|q| q as i128),
        };
        let fits = |&q: &i128| self.widen(Cell::number(self.width.wrap(q as i64)), signed) == q;
        let quotient = quotient
            .filter(fits)
            .ok_or_else(|| division_fault(divisor))?;
        let remainder = dividend.wrapping_sub(quotient.wrapping_mul(by));
        let tag = self.opaque(&[low.tag, high.tag, divisor.tag]);
        let results = [remainder, quotient].map(|result| self.width.wrap(result as i64));
        self.push_all(&results.map(|value| Cell { value, tag }))
    }

    fn add_wide(&mut self, prim: Prim) -> Outcome {
        let [a_low, a_high, b_low, b_high] = self.take()?;
        let (a, b) = (
            self.join_double(a_low, a_high, true),
            self.join_double(b_low, b_high, true),
        );
        let [_, value] = self.split_double(match prim {
            Prim::Add => a.wrapping_add(b),
            _ => a.wrapping_sub(b),
        });
        self.push_binary(prim, a_low, b_low)?;
        let tag = self.derive(prim, a_high, b_high);
        self.push(Cell { value, tag })
    }
}
