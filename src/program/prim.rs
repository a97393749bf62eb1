//! The primitives: the operations that the host, the analyses and the optimiser know by heart.
//!
//! Each also has a `CODE` word of the same name in `targets/`.

use super::Effect;

/// Declares the primitives: name, data-stack effect (`?` if it varies), then the cells that it
/// takes from and leaves on the return stack.
macro_rules! primitives {
    (@effect (?)) => { None };
    (@effect ($inputs:literal, $outputs:literal)) => { Some(Effect::new($inputs, $outputs)) };
    (@return) => { Effect::new(0, 0) };
    (@return $inputs:literal, $outputs:literal) => { Effect::new($inputs, $outputs) };
    ($($variant:ident $name:literal $effect:tt $(r($taken:literal, $left:literal))?;)*) => {
        /// One primitive.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Prim { $(#[doc = concat!("`", $name, "`")] $variant),* }

        impl Prim {
            /// Every primitive, in the order of their discriminants.
            pub const ALL: &[Prim] = &[$(Prim::$variant),*];

            /// Its Forth name, in lower case.
            pub const fn name(self) -> &'static str {
                match self { $(Prim::$variant => $name),* }
            }

            /// What it does to the data stack, if that is always the same.
            pub const fn effect(self) -> Option<Effect> {
                match self { $(Prim::$variant => primitives!(@effect $effect)),* }
            }

            /// What it does to the return stack.
            pub const fn return_effect(self) -> Effect {
                match self { $(Prim::$variant => primitives!(@return $($taken, $left)?)),* }
            }
        }
    };
}

primitives! {
    Dup "dup" (1, 2);
    Drop "drop" (1, 0);
    Swap "swap" (2, 2);
    Over "over" (2, 3);
    Rot "rot" (3, 3);
    MinusRot "-rot" (3, 3);
    Nip "nip" (2, 1);
    Tuck "tuck" (2, 3);
    TwoDup "2dup" (2, 4);
    TwoDrop "2drop" (2, 0);
    TwoSwap "2swap" (4, 4);
    TwoOver "2over" (4, 6);
    QueryDup "?dup" (?);
    Pick "pick" (?);
    Roll "roll" (?);
    Depth "depth" (?);
    SpFetch "sp@" (?);
    SpStore "sp!" (?);

    ToR ">r" (1, 0) r(0, 1);
    RFrom "r>" (0, 1) r(1, 0);
    RFetch "r@" (0, 1) r(1, 1);
    RDrop "rdrop" (0, 0) r(1, 0);
    TwoToR "2>r" (2, 0) r(0, 2);
    TwoRFrom "2r>" (0, 2) r(2, 0);
    TwoRFetch "2r@" (0, 2) r(2, 2);
    I "i" (0, 1) r(1, 1);
    ILimit "i'" (0, 1) r(2, 2);
    J "j" (0, 1) r(3, 3);
    K "k" (0, 1) r(5, 5);
    Unloop "unloop" (0, 0) r(2, 0);
    RpFetch "rp@" (0, 1);
    RpStore "rp!" (1, 0);
    ResetSp "resetsp" (?);

    Add "+" (2, 1);
    Subtract "-" (2, 1);
    Multiply "*" (2, 1);
    Divide "/" (2, 1);
    Mod "mod" (2, 1);
    DivideMod "/mod" (2, 2);
    Negate "negate" (1, 1);
    Abs "abs" (1, 1);
    Min "min" (2, 1);
    Max "max" (2, 1);
    OnePlus "1+" (1, 1);
    OneMinus "1-" (1, 1);
    TwoStar "2*" (1, 1);
    TwoSlash "2/" (1, 1);
    Cells "cells" (1, 1);
    CellPlus "cell+" (1, 1);
    And "and" (2, 1);
    Or "or" (2, 1);
    Xor "xor" (2, 1);
    Invert "invert" (1, 1);
    LShift "lshift" (2, 1);
    RShift "rshift" (2, 1);
    ArShift "arshift" (2, 1);
    UmStar "um*" (2, 2);
    MStar "m*" (2, 2);
    UmSlashMod "um/mod" (3, 2);
    SmSlashRem "sm/rem" (3, 2);
    DPlus "d+" (4, 2);
    DMinus "d-" (4, 2);

    Equal "=" (2, 1);
    NotEqual "<>" (2, 1);
    Less "<" (2, 1);
    Greater ">" (2, 1);
    ULess "u<" (2, 1);
    UGreater "u>" (2, 1);
    ZeroEqual "0=" (1, 1);
    ZeroNotEqual "0<>" (1, 1);
    ZeroLess "0<" (1, 1);
    ZeroGreater "0>" (1, 1);

    Fetch "@" (1, 1);
    Store "!" (2, 0);
    PlusStore "+!" (2, 0);
    CFetch "c@" (1, 1);
    CStore "c!" (2, 0);
    WFetch "w@" (1, 1);
    WStore "w!" (2, 0);
    LFetch "l@" (1, 1);
    LStore "l!" (2, 0);
    TwoFetch "2@" (1, 2);
    TwoStore "2!" (3, 0);
    Fill "fill" (3, 0);
    Move "move" (3, 0);
    CMove "cmove" (3, 0);
    Compare "compare" (4, 1);

    AFetch "(a)" (0, 1);
    AStore "(a!)" (1, 0);

    Execute "execute" (?);
    Catch "catch" (?);
    Throw "throw" (1, 0);
    Halt "(halt)" (1, 0);
}

impl Prim {
    /// For a primitive that only rearranges the stack: which input, counted from the deepest,
    /// each output is.
    pub const fn shuffle(self) -> Option<&'static [usize]> {
        Some(match self {
            Prim::Dup => &[0, 0],
            Prim::Drop | Prim::TwoDrop => &[],
            Prim::Swap => &[1, 0],
            Prim::Over => &[0, 1, 0],
            Prim::Rot => &[1, 2, 0],
            Prim::MinusRot => &[2, 0, 1],
            Prim::Nip => &[1],
            Prim::Tuck => &[1, 0, 1],
            Prim::TwoDup => &[0, 1, 0, 1],
            Prim::TwoSwap => &[2, 3, 0, 1],
            Prim::TwoOver => &[0, 1, 2, 3, 0, 1],
            _ => return None,
        })
    }

    /// Whether it works on the return stack of the word that holds it.
    pub fn uses_return_stack(self) -> bool {
        self.return_effect() != Effect::new(0, 0) || self.exposes_return_stack()
    }

    /// Whether it reads or sets the return stack pointer itself.
    pub fn exposes_return_stack(self) -> bool {
        matches!(self, Prim::RpFetch | Prim::RpStore | Prim::ResetSp)
    }
}
