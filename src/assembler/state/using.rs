//! Base registers: turns an address into a base and a displacement.

use smallvec::SmallVec;

use super::layout::Layout;
use super::value::{Location, SectionId};
use crate::assembler::diagnostics::{Error, Result, fail};
use crate::assembler::instructions::Displacement;
use crate::assembler::limits::MAX_PUSHES;

#[derive(Clone, Copy)]
struct Base {
    register: u8,
    /// The dummy section that it maps, if it does not hold a true address.
    dummy: Option<SectionId>,
    address: i128,
    /// Whether it came from the register's last `USING`.
    latest: bool,
}

/// The base registers in force, in the order in which they were first given.
///
/// As in ASMA, whose programs rely on it, a register can map a dummy section and hold a true
/// address at once, and `DROP` ends only the later of the two.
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
            latest: true,
        };
        (self.bases.iter_mut()).for_each(|old| old.latest &= old.register != register);
        let is_replaced = |old: &&mut Base| {
            old.register == register && old.dummy.is_some() == base.dummy.is_some()
        };
        match self.bases.iter_mut().find(is_replaced) {
            Some(old) => *old = base,
            None => self.bases.push(base),
        }
    }

    pub fn drop_register(&mut self, register: u8) {
        self.bases
            .retain(|base| base.register != register || !base.latest);
    }

    pub fn drop_all(&mut self) {
        self.bases.clear();
    }

    pub fn push(&mut self) -> Result<()> {
        if self.saved.len() == MAX_PUSHES {
            let message = format!("more than {MAX_PUSHES} `PUSH USING`s have no `POP USING`");
            return Err(Error::fatal(message));
        }
        self.saved.push(self.bases.clone());
        Ok(())
    }

    pub fn pop(&mut self) -> Result<()> {
        match self.saved.pop() {
            Some(bases) => self.bases = bases,
            None => fail!("`POP USING` has no `PUSH USING` before it"),
        }
        Ok(())
    }

    /// The bits of the base register and the displacement that reach `location`.
    pub fn resolve(&self, location: Location, form: Displacement, layout: &Layout) -> Result<u64> {
        let (address, dummy) = (layout.address(location), dummy_of(location, layout));
        let candidates = (self.bases.iter())
            .filter(|base| base.dummy == dummy)
            .map(|base| (base.register, address - base.address));
        let in_reach = (candidates.clone()).filter(|(_, distance)| form.reach().contains(distance));
        if let Some((register, distance)) = best(in_reach.collect()) {
            return form.encode(register.into(), distance);
        }
        let note = match candidates.min_by_key(|&(_, distance)| cost(distance)) {
            Some((register, distance)) => {
                format!("it lies {distance} bytes from the base in register {register}")
            }
            None => "no `USING` is in force for it".to_owned(),
        };
        Err(Error::new(format!("no base register reaches X'{address:X}'")).note(note))
    }
}

/// A register and the displacement from it.
type Choice = (u8, i128);

fn cost(displacement: i128) -> (bool, i128) {
    (displacement < 0, displacement.abs())
}

/// The nearest choice, and of those as near, the highest register.
///
/// Register 0 both beats and loses to its equals, so that the winner depends on the order of the
/// comparisons. Any would do; this order, a binary insertion sort, picks the one that ASMA picks.
fn best(mut choices: SmallVec<[Choice; 8]>) -> Option<Choice> {
    let beats = |a: Choice, b: Choice| match a.1 == b.1 {
        true => a.0 > b.0 || a.0 == 0,
        false => cost(a.1) < cost(b.1),
    };
    let mut steps = choices.windows(2).map(|pair| beats(pair[1], pair[0]));
    let Some(descending) = steps.next() else {
        return choices.pop();
    };
    let sorted = 2 + steps.take_while(|&step| step == descending).count();
    if descending {
        choices[..sorted].reverse();
    }
    for next in sorted..choices.len() {
        let (mut low, mut high) = (0, next);
        while low < high {
            let middle = (low + high) / 2;
            match beats(choices[next], choices[middle]) {
                true => high = middle,
                false => low = middle + 1,
            }
        }
        choices[low..=next].rotate_right(1);
    }
    choices.first().copied()
}
