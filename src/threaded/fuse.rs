//! Replaces runs of steps by the code words of `targets/fused.fs`, whose names list their parts.

use rustc_hash::FxHashMap;

use super::steps::{Step, Thread};
use crate::arch::Threading;
use crate::emit::Unit;
use crate::program::{Program, WordId};

/// In token threading, a fused word pays for its bytes when it is used this often.
const PAYING_USES: u32 = 12;

struct Fusion {
    parts: Vec<WordId>,
    word: WordId,
}

/// The fusions by their first part, the longest first.
struct Fusions(FxHashMap<WordId, Vec<Fusion>>);

/// Fuses every thread. Token threads take only what saves room or stands in a loop.
pub fn fuse(unit: &Unit, threads: &mut [Thread]) {
    let fusions = Fusions::new(unit.program);
    let mut uses = FxHashMap::<WordId, u32>::default();
    let frugal = unit.options.threading == Threading::Token;
    for thread in threads.iter().filter(|_| frugal) {
        let targets = thread.targets();
        for index in 0..thread.steps.len() {
            for fusion in fusions.matches(&thread.steps[index..], &targets[index..]) {
                *uses.entry(fusion.word).or_default() += 1;
            }
        }
    }
    for thread in threads {
        let pays =
            |fusion: &Fusion, step: &Step| !frugal || step.hot || uses[&fusion.word] >= PAYING_USES;
        fusions.apply(thread, pays);
    }
}

impl Fusions {
    fn new(program: &Program) -> Self {
        let part =
            |name: &str| (program.target_word(&format!("({name})"))).or(program.target_word(name));
        let mut by_first = FxHashMap::<WordId, Vec<Fusion>>::default();
        for (name, &word) in &program.target_words {
            let list = name
                .strip_prefix('(')
                .and_then(|name| name.strip_suffix(')'));
            let parts = list.and_then(|list| list.split(',').map(part).collect::<Option<Vec<_>>>());
            if let Some(parts) = parts.filter(|parts| parts.len() > 1) {
                by_first
                    .entry(parts[0])
                    .or_default()
                    .push(Fusion { parts, word });
            }
        }
        for fusions in by_first.values_mut() {
            fusions.sort_by_key(|fusion| (std::cmp::Reverse(fusion.parts.len()), fusion.word));
        }
        Fusions(by_first)
    }

    /// The fusions with which `steps` start. No branch may lead into one.
    fn matches<'a>(
        &'a self,
        steps: &'a [Step],
        targets: &'a [bool],
    ) -> impl Iterator<Item = &'a Fusion> {
        let candidates = self.0.get(&steps[0].word).into_iter().flatten();
        candidates.filter(|Fusion { parts, .. }| {
            let words = steps.iter().take(parts.len()).map(|step| &step.word);
            words.eq(parts) && !targets[1..parts.len()].contains(&true)
        })
    }

    fn apply(&self, thread: &mut Thread, pays: impl Fn(&Fusion, &Step) -> bool) {
        let targets = thread.targets();
        let old = std::mem::take(&mut thread.steps);
        let mut moved = Vec::with_capacity(old.len());
        while let Some(first) = old.get(moved.len()) {
            let index = moved.len();
            let mut matches = self.matches(&old[index..], &targets[index..]);
            let (word, length) = (matches.find(|fusion| pays(fusion, first)))
                .map_or((first.word, 1), |fusion| (fusion.word, fusion.parts.len()));
            let parts = &old[index..index + length];
            moved.resize(index + length, thread.steps.len());
            thread.steps.push(Step {
                word,
                value: parts.iter().find_map(|part| part.value),
                target: parts.iter().find_map(|part| part.target),
                // Only the last part of a fusion can fail.
                ..parts[length - 1].clone()
            });
        }
        thread.retarget(&moved);
    }
}
