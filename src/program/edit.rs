//! Rewrites the ops of a colon word while keeping its labels right.

use cranelift_entity::EntityRef;

use super::{Colon, Label, Op};

impl Colon {
    /// Replaces each op by what `expand` pushes for its index. Labels, in old and new ops alike,
    /// name old indices; `prefix` runs first and no jump leads back to it.
    pub fn rewrite(&mut self, prefix: &[Op], mut expand: impl FnMut(usize, Op, &mut Vec<Op>)) {
        let mut ops = prefix.to_vec();
        let mut spans = vec![self.spans[0]; prefix.len()];
        let mut moved = Vec::with_capacity(self.ops.len());
        for (index, (&op, &span)) in self.ops.iter().zip(&self.spans).enumerate() {
            moved.push(Label::new(ops.len()));
            expand(index, op, &mut ops);
            spans.resize(ops.len(), span);
        }
        for label in ops.iter_mut().filter_map(Op::target_mut) {
            *label = moved[label.index()];
        }
        self.ops = ops;
        self.spans = spans;
    }
}
