//! Chooses the quick form of each instruction.
//!
//! A quick form may stand for several instructions in a row. Those keep their own forms, so a jump
//! can land among them, and the engine can always take one plain instruction instead.

use crate::arch::CellWidth;
use crate::host::cell::Cell;
use crate::host::instruction::Instr;
use crate::host::primitives::{compute, with_operand};
use crate::program::{Op, Prim};

/// A comparison, as the orderings for which it holds.
#[derive(Clone, Copy)]
pub struct Test {
    /// Bit 0 for less, 1 for equal and 2 for greater.
    orderings: u8,
    unsigned: bool,
}

impl Test {
    fn of(prim: Prim) -> Option<Test> {
        let orderings = match prim {
            Prim::Less | Prim::ULess => 0b001,
            Prim::Equal => 0b010,
            Prim::Greater | Prim::UGreater => 0b100,
            Prim::NotEqual => 0b101,
            _ => return None,
        };
        let unsigned = matches!(prim, Prim::ULess | Prim::UGreater);
        Some(Test {
            orderings,
            unsigned,
        })
    }

    #[inline(always)]
    pub fn holds(self, a: i64, b: i64) -> bool {
        let bias = i64::from(self.unsigned) << 63;
        let (a, b) = (a ^ bias, b ^ bias);
        self.orderings >> (u8::from(a >= b) + u8::from(a > b)) & 1 != 0
    }
}

/// What the quick loop does for an instruction. A `u8` counts the instructions that it stands for.
#[derive(Clone, Copy)]
pub enum Quick {
    /// Leave it to the engine.
    Plain,
    Literal(u32, i64),
    Call(u32),
    Exit,
    Execute,
    Jump(u32),
    JumpIfZero(u32),
    /// A comparison and `IF`.
    JumpUnless(Test, u32),
    /// A comparison with a constant, and `IF`.
    JumpUnlessWith(u8, Test, u32, i64),
    /// The same after `DUP`.
    KeepAndJumpUnlessWith(u8, Test, u32, i64),
    Do,
    QueryDo(u32),
    Loop(u32),
    PlusLoop(u32),
    /// A literal and `+LOOP`.
    LoopBy(u32, i64),
    Local(u32),
    SetLocal(u32),
    Dup,
    Drop,
    Swap,
    Over,
    Rot,
    MinusRot,
    Nip,
    Tuck,
    TwoDup,
    TwoDrop,
    TwoSwap,
    TwoOver,
    QueryDup,
    Pick,
    ToR,
    RFrom,
    /// `R@`, `I`, `J` and their like.
    ReturnCell(u32),
    Add,
    Subtract,
    Multiply,
    And,
    /// Any other primitive that makes one cell of two.
    Binary(Prim),
    /// The same, with a constant for the second.
    BinaryWith(u8, Prim, i64),
    /// `1+` and its like.
    Increment(i64),
    /// A literal and `+`.
    AddLiteral(u32, i64),
    /// `2*` and its like.
    Scale(i64),
    Compare(Test),
    Fetch,
    Store,
    PlusStore,
    CFetch,
    CStore,
    TwoFetch,
    TwoStore,
    /// A literal and `@`.
    FetchFrom(u32, i64),
    /// A literal and `!`.
    StoreTo(u32, i64),
}

/// The quick form of the first of `instrs`.
pub fn quicken(width: CellWidth, instrs: &[Instr]) -> Quick {
    fused(width, instrs).unwrap_or_else(|| match instrs[0] {
        Instr::Literal(cell) => Quick::Literal(cell.tag.0, cell.value),
        Instr::Call(target) => Quick::Call(target as u32),
        Instr::Op(op) => match op {
            Op::Prim(prim) => primitive(width, prim),
            Op::Exit => Quick::Exit,
            Op::Jump(label) => Quick::Jump(label.as_u32()),
            Op::JumpIfZero(label) => Quick::JumpIfZero(label.as_u32()),
            Op::Do => Quick::Do,
            Op::QueryDo(label) => Quick::QueryDo(label.as_u32()),
            Op::Loop(label) => Quick::Loop(label.as_u32()),
            Op::PlusLoop(label) => Quick::PlusLoop(label.as_u32()),
            Op::LocalFetch(local) => Quick::Local(local.as_u32()),
            Op::LocalStore(local) => Quick::SetLocal(local.as_u32()),
            _ => Quick::Plain,
        },
        _ => Quick::Plain,
    })
}

/// The operation with a constant that `instrs` start with, and how many instructions it takes.
fn with_constant(width: CellWidth, instrs: &[Instr]) -> Option<(u8, Prim, i64)> {
    match *instrs {
        [Instr::Literal(cell), Instr::Op(Op::Prim(prim)), ..] if cell.tag.is_number() => {
            compute(width, prim, 1, 1).map(|_| (2, prim, cell.value))
        }
        [Instr::Op(Op::Prim(prim)), ..] => {
            with_operand(width, prim).map(|(prim, operand)| (1, prim, operand))
        }
        _ => None,
    }
}

fn jump_if_zero(instrs: &[Instr], index: u8) -> Option<u32> {
    match instrs.get(usize::from(index))? {
        Instr::Op(Op::JumpIfZero(label)) => Some(label.as_u32()),
        _ => None,
    }
}

/// A comparison with a constant and `IF`, or `IF` alone.
fn constant_branch(width: CellWidth, instrs: &[Instr]) -> Option<(u8, Test, u32, i64)> {
    let (length, prim, constant) = with_constant(width, instrs).unwrap_or((0, Prim::NotEqual, 0));
    Some((
        length + 1,
        Test::of(prim)?,
        jump_if_zero(instrs, length)?,
        constant,
    ))
}

fn fused(width: CellWidth, instrs: &[Instr]) -> Option<Quick> {
    if let Some((length @ 2.., test, target, constant)) = constant_branch(width, instrs) {
        return Some(Quick::JumpUnlessWith(length, test, target, constant));
    }
    match *instrs {
        [Instr::Op(Op::Prim(Prim::Dup)), ..] => {
            let (length, test, target, constant) = constant_branch(width, &instrs[1..])?;
            Some(Quick::KeepAndJumpUnlessWith(
                length + 1,
                test,
                target,
                constant,
            ))
        }
        [Instr::Op(Op::Prim(prim)), ..] => {
            Some(Quick::JumpUnless(Test::of(prim)?, jump_if_zero(instrs, 1)?))
        }
        [Instr::Literal(Cell { value, tag }), Instr::Op(op), ..] => match op {
            Op::Prim(Prim::Fetch) => Some(Quick::FetchFrom(tag.0, value)),
            Op::Prim(Prim::Store) => Some(Quick::StoreTo(tag.0, value)),
            Op::Prim(Prim::Add) => Some(Quick::AddLiteral(tag.0, value)),
            Op::Prim(Prim::Subtract) if tag.is_number() => {
                Some(Quick::AddLiteral(0, value.wrapping_neg()))
            }
            Op::PlusLoop(label) if tag.is_number() => Some(Quick::LoopBy(label.as_u32(), value)),
            _ => with_constant(width, instrs)
                .map(|(length, prim, constant)| Quick::BinaryWith(length, prim, constant)),
        },
        _ => None,
    }
}

fn primitive(width: CellWidth, prim: Prim) -> Quick {
    macro_rules! same_name {
        ($($name:ident)*) => {
            match prim {
                $(Prim::$name => return Quick::$name,)*
                _ => {}
            }
        };
    }
    same_name!(Dup Drop Swap Over Rot MinusRot Nip Tuck TwoDup TwoDrop TwoSwap TwoOver QueryDup Pick);
    same_name!(ToR RFrom Add Subtract Multiply And Execute);
    same_name!(Fetch Store PlusStore CFetch CStore TwoFetch TwoStore);
    match (prim, with_operand(width, prim), Test::of(prim)) {
        (Prim::RFetch | Prim::I | Prim::ILimit | Prim::J | Prim::K, ..) => {
            Quick::ReturnCell(prim.return_effect().inputs - 1)
        }
        (_, Some((Prim::Add, step)), _) => Quick::Increment(step),
        (_, Some((Prim::Multiply, factor)), _) => Quick::Scale(factor),
        (_, Some((prim, constant)), _) => Quick::BinaryWith(1, prim, constant),
        (.., Some(test)) => Quick::Compare(test),
        _ if compute(width, prim, 1, 1).is_some() => Quick::Binary(prim),
        _ => Quick::Plain,
    }
}
