//! Shows a routine in SSA form, for whoever works on the passes.

use std::fmt;

use super::ir::{Function, Opcode, Val};

impl Function {
    fn list(&self, values: &[Val]) -> String {
        let show = |&value: &Val| match self.nodes[value].op {
            Opcode::Const(constant) => format!("{constant:?}"),
            op if op.floats() => format!("{op:?}"),
            _ => value.to_string(),
        };
        values.iter().map(show).collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:?}", self.entry)?;
        for id in self.shape().order {
            let block = &self.blocks[id];
            writeln!(f, "{id}({}):", self.list(&block.params))?;
            for &value in &block.nodes {
                let node = &self.nodes[value];
                writeln!(f, "    {value} = {:?} {}", node.op, self.list(&node.args))?;
            }
            write!(f, "    {:?} {}", block.exit, self.list(&block.operands))?;
            for edge in &block.edges {
                write!(f, " -> {}({})", edge.to, self.list(&edge.args))?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
