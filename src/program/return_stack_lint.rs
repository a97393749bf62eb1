//! Reports uses of the return stack that are provably unbalanced or cannot be honoured.

use super::return_stack::{Depths, State};
use super::{Colon, Op, Prim, Word};
use crate::options::ReturnStack;
use crate::source::Diagnostic;

/// The first thing that is wrong with `word`.
pub fn check(
    word: &Word,
    colon: &Colon,
    depths: &Depths,
    stack: ReturnStack,
) -> Option<Diagnostic> {
    let lint = Lint {
        word,
        colon,
        depths,
    };
    match stack {
        ReturnStack::Extended => (lint.not_honoured())
            .or_else(|| lint.unbalanced())
            .or_else(|| lint.missing_loop()),
        // Here a word that handles its return address knows what it is doing.
        ReturnStack::Classic if lint.paths().any(|(_, state)| state.exposed_at.is_some()) => None,
        ReturnStack::Classic => lint.unbalanced(),
    }
}

struct Lint<'a> {
    word: &'a Word,
    colon: &'a Colon,
    depths: &'a Depths,
}

impl Lint<'_> {
    fn paths(&self) -> impl Iterator<Item = (usize, State)> {
        let states = self.depths.states.iter().enumerate();
        states.flat_map(|(index, states)| states.iter().map(move |&state| (index, state)))
    }

    /// The op that reached the return address, if it does so whichever way control came to it.
    fn certainly_exposed(&self, state: State) -> Option<usize> {
        state
            .exposed_at
            .filter(|&index| self.depths.certain(index).is_some())
    }

    fn not_honoured(&self) -> Option<Diagnostic> {
        self.paths().find_map(|(index, state)| {
            let taken = self.certainly_exposed(state)?;
            let (problem, here) = match self.colon.ops[index] {
                Op::Exit if state.depth > state.lowest => (
                    "edits return addresses",
                    "this exit would ignore what was then put on the return stack",
                ),
                Op::LocalFetch(_) | Op::LocalStore(_) | Op::LocalAddress(_) if state.lowest < 0 => {
                    (
                        "uses a local after dropping its frame",
                        "the local is gone by now",
                    )
                }
                _ => return None,
            };
            let name = &self.word.name;
            let message = format!("`{name}` {problem}: the extended return stack cannot honour it");
            Some(
                Diagnostic::error()
                    .with_message(message)
                    .with_label(self.colon.spans[taken].primary("this takes the return address"))
                    .with_label(self.colon.spans[index].secondary(here))
                    .with_note("build with `--return-stack classic` for a single return stack"),
            )
        })
    }

    fn unbalanced(&self) -> Option<Diagnostic> {
        let (index, what) = self.paths().find_map(|(index, state)| {
            if self.colon.ops[index] != Op::Exit {
                return None;
            }
            if let Some(taken) = self.certainly_exposed(state).filter(|_| state.lowest < 0) {
                let what = "this takes the word's return address".to_owned();
                return (!self.is_backtracking(taken)).then_some((taken, what));
            }
            // Cells on only some paths may depend on flags that go together, unless none is popped.
            let least = self.depths.least(index)?;
            let proved = !self.depths.dynamic && (least > 0 || least == 0 && state.lowest == 0);
            (proved && state.depth > 0).then(|| {
                let cells = super::cells(state.depth.into());
                (index, format!("{cells} left on the return stack here"))
            })
        })?;
        Some(
            Diagnostic::warning()
                .with_message(format!("unbalanced return stack in `{}`", self.word.name))
                .with_label(self.colon.spans[index].primary(what)),
        )
    }

    fn missing_loop(&self) -> Option<Diagnostic> {
        let (index, prim) =
            self.colon
                .ops
                .iter()
                .enumerate()
                .find_map(|(index, &op)| match op {
                    Op::Prim(prim @ (Prim::I | Prim::ILimit | Prim::J | Prim::K)) => {
                        let depth = self.depths.certain(index)?;
                        (0..prim.return_effect().inputs as i32)
                            .contains(&depth)
                            .then_some((index, prim))
                    }
                    _ => None,
                })?;
        Some(
            Diagnostic::warning()
                .with_message(format!(
                    "`{}` has no loop for `{}`",
                    self.word.name,
                    prim.name().to_uppercase()
                ))
                .with_label(
                    self.colon.spans[index].primary("this reads beyond the word's own loops"),
                )
                .with_note("a caller's index must be passed on the stack"),
        )
    }

    /// Whether the op at `index` begins `R> DROP` or the like, which is meant.
    fn is_backtracking(&self, index: usize) -> bool {
        matches!(
            self.colon.ops[index..],
            [Op::Prim(Prim::RDrop), ..] | [_, Op::Prim(Prim::Drop | Prim::TwoDrop), ..]
        )
    }
}
