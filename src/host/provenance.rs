//! The tag of the result of arithmetic on addresses.
//!
//! A cell is followed as a number plus multiples of the addresses of regions. Whatever leaves that
//! form is *opaque*: good while loading, but not to be taken to the target.

use smallvec::{SmallVec, smallvec};

use super::Host;
use super::cell::{Cell, Meaning, RegionIndex, Tag};
use crate::program::Prim;
use crate::source::Span;

/// Factors are fixed-point numbers with this one, so that an address can be shifted right.
const ONE: i64 = 1 << 16;
/// The most that a mask or a shift may raise a region's alignment to.
const MAX_ALIGNMENT: i128 = 4096;
const MAX_TERMS: usize = 4;
/// A factor that grows past this is a hash, not a scaled address.
const MAX_FACTOR: i64 = ONE << 12;

/// Regions, each with the factor of its address.
type Terms = SmallVec<[(RegionIndex, i64); MAX_TERMS]>;

/// How a cell that is neither a number nor an address came about.
#[derive(PartialEq, Eq, Hash)]
pub struct Derivation {
    /// The user's code that made it.
    pub origin: Span,
    /// `None` if it is opaque.
    terms: Option<Terms>,
}

fn scaled(mut terms: Terms, by: i64) -> Option<Terms> {
    for (_, factor) in &mut terms {
        *factor = factor.checked_mul(by)?;
    }
    Some(terms)
}

fn sum(mut terms: Terms, more: Terms) -> Terms {
    for (region, factor) in more {
        match terms.iter_mut().find(|term| term.0 == region) {
            Some(term) => term.1 += factor,
            None => terms.push((region, factor)),
        }
    }
    terms
}

impl Host<'_> {
    /// The tag of `a b operation`.
    pub(super) fn derive(&mut self, operation: Prim, a: Cell, b: Cell) -> Tag {
        if a.tag.is_number() && b.tag.is_number() {
            return Tag::NUMBER;
        }
        let commutes = matches!(
            operation,
            Prim::Add | Prim::Multiply | Prim::And | Prim::Or | Prim::Xor
        );
        let (a, b) = match commutes && a.tag.is_number() {
            true => (b, a),
            false => (a, b),
        };
        let constant = b.tag.is_number().then_some(b.value);
        match (operation, constant) {
            (Prim::And | Prim::Multiply, Some(0)) => Tag::NUMBER,
            (Prim::Subtract | Prim::Xor, None) if a == b => Tag::NUMBER,
            (Prim::And, Some(-1))
            | (Prim::Multiply, Some(1))
            | (Prim::Add | Prim::Or | Prim::Xor, Some(0)) => a.tag,
            (Prim::And, Some(0xFF)) if a.tag.is_piece() => a.tag,
            (Prim::Add | Prim::Subtract, Some(_)) if !a.tag.is_piece() => a.tag,
            _ => self
                .follow(operation, a.tag, b.tag, constant)
                .and_then(|terms| self.tag_of(terms))
                .unwrap_or_else(|| self.opaque(&[a.tag, b.tag])),
        }
    }

    fn follow(&mut self, operation: Prim, a: Tag, b: Tag, constant: Option<i64>) -> Option<Terms> {
        let terms = self.terms(a)?;
        match (operation, constant) {
            (Prim::Add, _) => Some(sum(terms, self.terms(b)?)),
            (Prim::Subtract, _) => Some(sum(terms, scaled(self.terms(b)?, -1)?)),
            (Prim::Multiply, Some(factor)) => scaled(terms, factor),
            (Prim::LShift, Some(count @ 0..16)) => scaled(terms, 1 << count),
            (Prim::RShift | Prim::ArShift, Some(count @ 0..16)) => self.divided(terms, 1 << count),
            (Prim::Divide, Some(divisor)) => self.divided(terms, divisor),
            (Prim::Mod, Some(divisor)) => self.fix_modulo(&terms, divisor).map(|()| smallvec![]),
            (Prim::And | Prim::Or | Prim::Xor, Some(mask)) => {
                let low_bits = if mask < 0 { !mask } else { mask };
                self.fix_modulo(&terms, (low_bits as u64 + 1).next_power_of_two() as i64)?;
                match (operation, mask < 0) {
                    (Prim::And, false) | (Prim::Or, true) => Some(smallvec![]),
                    (Prim::Xor, true) => scaled(terms, -1),
                    _ => Some(terms),
                }
            }
            _ => None,
        }
    }

    fn divided(&mut self, mut terms: Terms, divisor: i64) -> Option<Terms> {
        if terms.iter().any(|&(_, factor)| factor < 0) {
            return None;
        }
        self.fix_modulo(&terms, divisor)?;
        for (_, factor) in &mut terms {
            *factor /= divisor;
        }
        Some(terms)
    }

    /// Aligns the regions so that the sum of `terms` is the same on the target, modulo `modulus`.
    fn fix_modulo(&mut self, terms: &Terms, modulus: i64) -> Option<()> {
        let needed = |factor: i64| (modulus as i128 * ONE as i128) >> factor.trailing_zeros();
        let possible = modulus > 0
            && modulus.count_ones() == 1
            && terms.iter().all(|term| needed(term.1) <= MAX_ALIGNMENT);
        possible.then(|| {
            for &(region, factor) in terms {
                let alignment = &mut self.regions.all[region].alignment;
                *alignment = (*alignment).max(needed(factor) as u32);
            }
        })
    }

    fn terms(&self, tag: Tag) -> Option<Terms> {
        match tag.meaning() {
            Meaning::Number => Some(smallvec![]),
            Meaning::Address(region) => Some(smallvec![(region, ONE)]),
            Meaning::Derived(index) => self.derivations[index].terms.clone(),
            _ => None,
        }
    }

    fn tag_of(&mut self, mut terms: Terms) -> Option<Tag> {
        terms.retain(|term| term.1 != 0);
        let too_large = |term: &(_, i64)| !(-MAX_FACTOR..=MAX_FACTOR).contains(&term.1);
        if terms.len() > MAX_TERMS || terms.iter().any(too_large) {
            return None;
        }
        let Some(&(first, _)) = terms.first() else {
            return Some(Tag::NUMBER);
        };
        let total: i64 = terms.iter().map(|term| term.1).sum();
        let can_glue = terms.iter().all(|t| self.regions.can_glue(first, t.0));
        if !can_glue || (total != 0 && total != ONE) {
            return Some(self.intern(Some(terms)));
        }
        for &(region, _) in &terms {
            self.regions.glue(first, region);
        }
        Some(match total {
            0 => Tag::NUMBER,
            _ => Tag::address(first),
        })
    }

    /// The tag of something computed from `inputs` in a way that cannot be followed.
    pub(super) fn opaque(&mut self, inputs: &[Tag]) -> Tag {
        if inputs.iter().all(|tag| tag.is_number()) {
            return Tag::NUMBER;
        }
        let mut wholes = inputs.iter().map(|tag| tag.whole());
        let earlier = wholes.find(|tag| match tag.meaning() {
            Meaning::Derived(index) => self.derivations[index].terms.is_none(),
            _ => false,
        });
        earlier.unwrap_or_else(|| self.intern(None))
    }

    fn intern(&mut self, terms: Option<Terms>) -> Tag {
        // Sums of ever different regions must not fill the table.
        let terms = terms.filter(|_| self.derivations.len() < 1 << 20);
        let origin = self.user_place();
        Tag::derived(self.derivations.insert_full(Derivation { origin, terms }).0)
    }
}
