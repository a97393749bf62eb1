//! The instructions that optimised code uses, and the statements that it is made of.

use smallvec::SmallVec;

use super::ir::Address;
use super::registers::Reg;
use crate::emit::Unwind;
use crate::native::convention::Callee;
use crate::native::ssa::ops::{Cond, Mask};
use crate::program::Value;
use crate::program::flow::SiteId;

macro_rules! mnemonics {
    ($($length:literal: $($name:ident)*;)*) => {
        /// An instruction, by its mnemonic.
        #[allow(clippy::upper_case_acronyms)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Mnemonic { $($($name),*),* }

        impl Mnemonic {
            pub fn name(self) -> &'static str {
                match self { $($(Mnemonic::$name => stringify!($name)),*),* }
            }

            pub fn length(self) -> usize {
                match self { $($(Mnemonic::$name)|* => $length),* }
            }
        }
    };
}

// By length in bytes.
mnemonics! {
    2: LR LTR LCR LPR AR SR NR OR XR MR DR CR CLR BCTR BR BCR BALR BASR;
    4: L LA LH IC ST STH STC A S N O X MS C CL CLI MVI SLL SRL SRA SRDA STM LM
       B BAL BCT LHI AHI MHI CHI MSR MLR DLR J BRCT BRCTG
       LGR LTGR LCGR LPGR AGR SGR NGR OGR XGR MSGR MLGR DSGR DLGR CGR CLGR
       AGRK SGRK NGRK OGRK XGRK LGHI AGHI MGHI CGHI LGFR LLGCR LLGHR LLGFR;
    6: MVC XC LARL LAY LG LGRL LLGC LLGH LLGF STG STY STHY STCY AG SG NG OG XG MSG CG CLG
       SLLG SRLG SRAG STMG LMG LGFI LLILF LLIHF IILF AGFI MSGFI NILF OILF XILF AGHIK
       MVGHI MVHI MVHHI BRCL BRASL CGIJ CGRJ CLGIJ CLGRJ;
}

/// A place in a routine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place(pub u32);

/// One operand as it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arg {
    Reg(Reg),
    Number(i64),
    /// `D(X,B)`
    Indexed(Address),
    /// `D(B)`
    Based(Address),
    /// `D(L,B)`
    Sized(Address, u32),
    /// A cell in the literal pool.
    Literal(Value),
    /// The address itself, for LARL.
    Symbol(Value),
}

/// When a branch is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    /// By the condition code.
    Mask(Mask),
    /// By a comparison with a register or a byte, in the same instruction.
    Compare { cond: Cond, a: Reg, b: Arg },
    /// If the register is not zero after losing one.
    Count(Reg),
}

/// A statement whose final form depends on where it lies.
#[derive(Clone, Debug)]
pub enum Line {
    Place(Place),
    Op(Mnemonic, SmallVec<[Arg; 3]>),
    Branch(When, Place),
    /// Branches to the place that the register gives the index of.
    Table(Reg, Vec<Place>),
    /// A call. The register holds the token of an indirect one; the line after it is its stop.
    Call {
        callee: Callee,
        token: Option<Reg>,
        kind: CallKind,
    },
    /// What follows comes from this source.
    Source(SiteId),
    /// What comes before can fail or is a call, and a backtrace goes on from it in this way.
    Stop(SiteId, Unwind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    Returning,
    /// It never returns.
    Last,
    /// It returns to the routine's own caller.
    Tail,
}

impl When {
    pub const ALWAYS: When = When::Mask(Mask::ALWAYS);
}
