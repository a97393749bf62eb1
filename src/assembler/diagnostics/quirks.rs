//! The places where we part from ASMA, each of which gets a warning.

use std::cell::RefCell;

/// Something that ASMA gets wrong or cannot do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quirk {
    NegativeAddressConstant,
    LocationInConstant,
    Ampersands,
    AmpersandsInTerm,
    Untranslated,
    ImpliedLength,
    SectionLength,
    Misencoded,
    LongStatement,
    PlainSublist,
    NotBeforeComparison,
    Overflow,
    OmittedOperand,
    ForeignOrigin,
    PoolOverwrites,
    /// ASMA stops or reports an error at the thing named.
    Unsupported(&'static str),
}

impl Quirk {
    /// What we do, and what ASMA does.
    pub fn describe(self) -> (String, &'static str) {
        let (ours, theirs) = match self {
            Quirk::NegativeAddressConstant => (
                "the sign of a negative address constant is extended",
                "ASMA pads it with zeros: `A(-1)` is 000000FF",
            ),
            Quirk::LocationInConstant => (
                "`*` is the address of the value that holds it",
                "ASMA uses the start of the statement for every value",
            ),
            Quirk::Ampersands => (
                "each `&&` in the string is one ampersand",
                "ASMA halves the ampersands twice",
            ),
            Quirk::AmpersandsInTerm => (
                "`&&` in a character term is one ampersand",
                "ASMA keeps both",
            ),
            Quirk::Untranslated => (
                "a character outside code page 94C is translated by code page 1047",
                "ASMA leaves it untranslated",
            ),
            Quirk::ImpliedLength => (
                "the implied length is that of the operand's first address",
                "ASMA takes 1 after a subtraction and for `*`",
            ),
            Quirk::SectionLength => (
                "`L'` of a section is its size so far",
                "ASMA takes it to be 0 in this kind of statement",
            ),
            Quirk::Misencoded => (
                "the instruction is encoded as the architecture defines it",
                "ASMA gives other bytes for this mnemonic",
            ),
            Quirk::LongStatement => (
                "the generated statement's long name field is kept whole",
                "ASMA folds it at column 71, which corrupts the statement",
            ),
            Quirk::PlainSublist => (
                "element 1 of an argument that is no sublist is the argument itself",
                "ASMA takes it to be empty",
            ),
            Quirk::NotBeforeComparison => (
                "`NOT` applies to the whole comparison",
                "ASMA applies it to the left side alone",
            ),
            Quirk::Overflow => (
                "the value is cut to fit its length",
                "ASMA cuts it silently",
            ),
            Quirk::OmittedOperand => (
                "a missing operand is taken to be 0",
                "ASMA silently takes it to be 0",
            ),
            Quirk::ForeignOrigin => (
                "`ORG` names a place in another section",
                "ASMA applies its offset to this section",
            ),
            Quirk::PoolOverwrites => (
                "the last literal pool goes to the end of the section",
                "ASMA puts it at the current location, over what is there",
            ),
            Quirk::Unsupported(what) => {
                return (
                    format!("ASMA does not support {what}"),
                    "it is assembled here, but ASMA would stop or drop the statement",
                );
            }
        };
        (ours.to_owned(), theirs)
    }
}

/// Collects the quirks that the current statement meets.
pub struct Quirks {
    mimic: bool,
    met: RefCell<Vec<Quirk>>,
}

impl Quirks {
    pub fn new(mimic: bool) -> Self {
        let met = RefCell::default();
        Quirks { mimic, met }
    }

    /// Whether to do as ASMA does. If not, the statement gets a warning.
    pub fn mimics(&self, quirk: Quirk) -> bool {
        if !self.mimic {
            self.warn(quirk);
        }
        self.mimic
    }

    /// Chooses between the right result and ASMA's.
    pub fn choose<T: PartialEq>(&self, quirk: Quirk, right: T, asma: T) -> T {
        if right != asma && self.mimics(quirk) {
            asma
        } else {
            right
        }
    }

    /// Whether to let pass, as ASMA does, what is otherwise an error.
    pub fn tolerates(&self) -> bool {
        self.mimic
    }

    /// Notes the use of something that ASMA lacks.
    pub fn unsupported(&self, what: &'static str) {
        self.warn(Quirk::Unsupported(what));
    }

    pub fn warn(&self, quirk: Quirk) {
        let mut met = self.met.borrow_mut();
        if !met.contains(&quirk) {
            met.push(quirk);
        }
    }

    /// Hands over one of the quirks met.
    pub fn take(&self) -> Option<Quirk> {
        self.met.borrow_mut().pop()
    }
}
