//! Base registers: turns an address into a base and a displacement.

use super::diagnostics::{Error, Result, fail};
use super::layout::{Layout, Location, SectionId};

/// How far one base register reaches with a short displacement.
pub const REACH: i128 = 4096;
const LONG_REACH: i128 = 1 << 19;

#[derive(Clone, Copy)]
struct Base {
    register: u8,
    /// The dummy section that it maps, if it does not hold a true address.
    dummy: Option<SectionId>,
    address: i128,
}

/// The base registers in force, in the order in which they were first given.
#[derive(Default)]
pub struct Usings {
    bases: Vec<Base>,
    saved: Vec<Vec<Base>>,
}

fn dummy_of(location: Location, layout: &Layout) -> Option<SectionId> {
    Some(location.section).filter(|&section| layout.is_dummy(section))
}

impl Usings {
    /// Takes `register` to point `beyond` bytes past `location`. Register 0 always counts as zero.
    pub fn assume(&mut self, register: u8, location: Location, beyond: i128, layout: &Layout) {
        let base = Base {
            register,
            dummy: dummy_of(location, layout),
            address: match register {
                0 => 0,
                _ => layout.address(location) + beyond,
            },
        };
        match self.bases.iter_mut().find(|old| old.register == register) {
            Some(old) => *old = base,
            None => self.bases.push(base),
        }
    }

    pub fn drop_register(&mut self, register: u8) {
        self.bases.retain(|base| base.register != register);
    }

    pub fn drop_all(&mut self) {
        self.bases.clear();
    }

    pub fn push(&mut self) {
        self.saved.push(self.bases.clone());
    }

    pub fn pop(&mut self) -> Result<()> {
        match self.saved.pop() {
            Some(bases) => self.bases = bases,
            None => fail!("`POP USING` has no `PUSH USING` before it"),
        }
        Ok(())
    }

    /// The base register and the displacement for `location`.
    pub fn resolve(&self, location: Location, long: bool, layout: &Layout) -> Result<(u8, i128)> {
        let reach = if long {
            -LONG_REACH..LONG_REACH
        } else {
            0..REACH
        };
        let (address, dummy) = (layout.address(location), dummy_of(location, layout));
        let candidates = (self.bases.iter())
            .filter(|base| base.dummy == dummy)
            .map(|base| (base.register, address - base.address));
        let cost = |displacement: i128| (displacement < 0, displacement.abs());
        // Of two as near, the higher register wins; beside register 0, the one given later.
        let better = |best: (u8, i128), next: (u8, i128)| {
            let wins_tie = next.0 > best.0 || next.0 == 0;
            match cost(next.1) < cost(best.1) || (next.1 == best.1 && wins_tie) {
                true => next,
                false => best,
            }
        };
        let nearest = candidates.clone().reduce(better);
        let in_reach = candidates.filter(|(_, displacement)| reach.contains(displacement));
        in_reach.reduce(better).ok_or_else(|| {
            Error::new(format!("no base register reaches X'{address:X}'")).note(match nearest {
                Some((register, distance)) => {
                    format!("it lies {distance} bytes from the base in register {register}")
                }
                None => "no `USING` is in force for it".to_owned(),
            })
        })
    }
}
