//! Finds the cells that keep their first value, as a `DEFER` or `VALUE` does that the running
//! program never sets. `ssa::facts` finds more of them, but too late for inlining.

use cranelift_entity::EntitySet;

use crate::program::{Op, Prim, Program, Reach, RegionId, Value, WordId};

/// The regions whose address is only ever fetched from at once.
pub struct FixedCells<'a> {
    pub program: &'a Program,
    otherwise_used: EntitySet<RegionId>,
}

impl<'a> FixedCells<'a> {
    /// Looks at every mention of a region.
    pub fn find(program: &'a Program, reach: &Reach) -> Self {
        // A word that only pushes a literal is judged where it is called.
        let is_judged_here = |&word: &WordId| {
            pushed_by(program, Op::Call(word)).is_none() || reach.ticked.contains(word)
        };
        let words = reach.words.iter().filter(is_judged_here);
        let pairs = words.flat_map(|word| ops(program, word).windows(2));
        let unfetched = pairs
            .filter(|pair| !starts_by_fetching(program, pair[1]))
            .filter_map(|pair| pushed_by(program, pair[0]));
        let mut otherwise_used = EntitySet::new();
        for value in reach.values_outside_colon_words(program).chain(unfetched) {
            if let Value::Address(region, _) = value {
                otherwise_used.insert(region);
            }
        }
        FixedCells {
            program,
            otherwise_used,
        }
    }

    /// The words that `word` calls, or may be found to call once constants are followed.
    pub fn possible_callees(&self, word: WordId) -> Vec<WordId> {
        let callee = |op: &Op| match *op {
            Op::Call(callee) => Some(callee),
            Op::Literal(value) => self.fetch(value).unwrap_or(value).xt(),
            _ => None,
        };
        ops(self.program, word).iter().filter_map(callee).collect()
    }

    /// The cell at `address`, if it is fixed.
    pub fn fetch(&self, address: Value) -> Option<Value> {
        match address {
            Value::Address(region, offset) if !self.otherwise_used.contains(region) => self
                .program
                .initial(region, offset, self.program.cell.bytes()),
            _ => None,
        }
    }
}

fn ops(program: &Program, word: WordId) -> &[Op] {
    program.words[word].colon().map_or(&[], |colon| &colon.ops)
}

/// The literal that `op` pushes, if it does nothing else.
fn pushed_by(program: &Program, op: Op) -> Option<Value> {
    match op {
        Op::Literal(value) => Some(value),
        Op::Call(word) => match ops(program, word) {
            &[Op::Literal(value), Op::Exit] => Some(value),
            _ => None,
        },
        _ => None,
    }
}

fn starts_by_fetching(program: &Program, op: Op) -> bool {
    let first = match op {
        Op::Call(word) => ops(program, word).first().copied(),
        op => Some(op),
    };
    first == Some(Op::Prim(Prim::Fetch))
}
