//! Reads what is known before the run: constants, and the initial contents of regions.

use super::{Op, Program, RegionId, RegionKind, Value};

impl Program {
    /// What `op` pushes, if that is all it does.
    pub(crate) fn constant(&self, op: Op) -> Option<Value> {
        let ops = match op {
            Op::Literal(value) => return Some(value),
            Op::Call(word) => &self.words[word].colon()?.ops,
            _ => return None,
        };
        match ops[..] {
            [Op::Literal(value), Op::Exit] => Some(value),
            _ => None,
        }
    }

    /// Whether `bytes` bytes at `offset` lie within `region`.
    pub(crate) fn holds(&self, region: RegionId, offset: i64, bytes: u32) -> bool {
        u64::try_from(offset).is_ok_and(|at| at + u64::from(bytes) <= self.regions[region].size)
    }

    /// What a fetch of `bytes` bytes gives at the start of the run, in every task.
    pub(crate) fn initial(&self, region: RegionId, offset: i64, bytes: u32) -> Option<Value> {
        let data = &self.regions[region];
        if !self.holds(region, offset, bytes) || data.kind == RegionKind::Transient {
            return None;
        }
        let (start, cell) = (offset as u64, self.cell.bytes());
        let end = start + u64::from(bytes);
        let first = data
            .relocations
            .partition_point(|&(at, _)| at + u64::from(cell) <= start);
        match data.relocations.get(first) {
            Some(&(at, value)) if at < end => {
                let per_task = self.concurrent && matches!(value, Value::Address(..));
                (at == start && bytes == cell && !per_task).then_some(value)
            }
            _ => {
                let byte = |at: u64| data.bytes.get(at as usize).copied().unwrap_or(0);
                let number = (start..end).fold(0, |high, at| high << 8 | i64::from(byte(at)));
                Some(Value::Number(self.cell.wrap(number)))
            }
        }
    }
}
