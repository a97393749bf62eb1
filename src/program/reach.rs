//! Finds what the start word reaches.

use cranelift_entity::EntitySet;

use super::{Body, Op, Prim, Program, RegionId, Value, WordId};

/// The part of a program that can be used when it runs.
#[derive(Clone, Debug, Default)]
pub struct Reach {
    /// The words that can run, with the target words behind the primitives that they use.
    pub words: EntitySet<WordId>,
    /// The words whose execution token can be seen by Forth or assembly code.
    pub ticked: EntitySet<WordId>,
    /// The regions whose address can be seen.
    pub regions: EntitySet<RegionId>,
    prims: u128,
}

enum Item {
    Word(WordId),
    Value(Value),
}

impl Reach {
    /// Follows every call, literal, relocation and dependency from the start word and the roots.
    pub fn of(program: &Program) -> Self {
        let mut reach = Reach::default();
        let mut pending = vec![Item::Value(Value::Xt(program.start))];
        pending.extend(program.roots.iter().map(|&root| Item::Value(root)));
        while let Some(item) = pending.pop() {
            match item {
                Item::Word(word) => reach.visit_word(program, word, &mut pending),
                Item::Value(value) => reach.visit_value(program, value, &mut pending),
            }
        }
        reach
    }

    /// Whether the program can run `prim`.
    pub fn uses(&self, prim: Prim) -> bool {
        self.prims & (1 << prim as u32) != 0
    }

    /// The addresses and tokens that data, assembly code and `>BODY` can come by.
    pub fn values_outside_colon_words<'a>(
        &'a self,
        program: &'a Program,
    ) -> impl Iterator<Item = Value> + 'a {
        let in_data = self
            .regions
            .iter()
            .flat_map(|region| &program.regions[region].relocations)
            .map(|&(_, value)| value);
        let in_code = self
            .words
            .iter()
            .flat_map(|word| match &program.words[word].body {
                Body::Code(code) => code.depends_on.as_slice(),
                Body::Colon(_) => &[],
            })
            .map(|&(_, value)| value);
        let data_fields = self
            .ticked
            .iter()
            .filter_map(|word| program.words[word].data_field);
        in_data
            .chain(in_code)
            .chain(data_fields)
            .chain(program.roots.iter().copied())
    }

    fn visit_word(&mut self, program: &Program, word: WordId, pending: &mut Vec<Item>) {
        if !self.words.insert(word) {
            return;
        }
        match &program.words[word].body {
            Body::Code(code) => {
                pending.extend(code.depends_on.iter().map(|&(_, value)| Item::Value(value)));
            }
            Body::Colon(colon) => {
                for &op in &colon.ops {
                    match op {
                        Op::Literal(value) => pending.push(Item::Value(value)),
                        Op::Call(callee) => pending.push(Item::Word(callee)),
                        Op::Prim(prim) if !self.uses(prim) => {
                            self.prims |= 1 << prim as u32;
                            pending.extend(program.target_word(prim.name()).map(Item::Word));
                        }
                        _ => {}
                    }
                }
            }
        }
    }

    fn visit_value(&mut self, program: &Program, value: Value, pending: &mut Vec<Item>) {
        match value {
            Value::Number(_) => {}
            Value::Xt(word) => {
                if self.ticked.insert(word) {
                    pending.push(Item::Word(word));
                    pending.extend(program.words[word].data_field.map(Item::Value));
                }
            }
            Value::Address(region, _) => {
                if self.regions.insert(region) {
                    let relocations = &program.regions[region].relocations;
                    pending.extend(relocations.iter().map(|&(_, value)| Item::Value(value)));
                }
            }
        }
    }
}

const _: () = assert!(Prim::ALL.len() <= u128::BITS as usize);

impl Program {
    /// The words that `word` calls by name, once for each call.
    pub(crate) fn callees(&self, word: WordId) -> Vec<WordId> {
        let ops = self.words[word].colon().map_or(&[][..], |colon| &colon.ops);
        let callee = |op: &Op| {
            if let Op::Call(callee) = op {
                Some(*callee)
            } else {
                None
            }
        };
        ops.iter().filter_map(callee).collect()
    }

    /// The words that `word` calls by name or as primitives.
    pub(crate) fn target_callees(&self, word: WordId) -> impl Iterator<Item = WordId> {
        let ops = self.words[word].colon().map_or(&[][..], |colon| &colon.ops);
        ops.iter().filter_map(|op| match op {
            Op::Call(callee) => Some(*callee),
            Op::Prim(prim) => self.target_word(prim.name()),
            _ => None,
        })
    }
}
