//! Ranks the words that threads name.

use rustc_hash::FxHashMap;

use super::steps::Thread;
use crate::emit::Variant;

/// How a variant is used.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// The steps that name it.
    pub count: u32,
    /// The same, with more for each step in a loop of the user's.
    weight: u32,
}

/// The variants that `variant(thread, step)` gives, the busiest first.
pub fn by_usage(
    threads: &[Thread],
    variant: impl Fn(usize, usize) -> Variant,
) -> Vec<(Variant, Usage)> {
    const LOOP_WEIGHT: u32 = 4;
    let mut all = FxHashMap::<Variant, Usage>::default();
    for (number, thread) in threads.iter().enumerate() {
        for (index, step) in thread.steps.iter().enumerate() {
            let usage = all.entry(variant(number, index)).or_default();
            usage.count += 1;
            usage.weight += if step.hot { LOOP_WEIGHT } else { 1 };
        }
    }
    let mut all: Vec<_> = all.into_iter().collect();
    all.sort_by_key(|&(variant, usage)| (std::cmp::Reverse(usage.weight), variant));
    all
}
