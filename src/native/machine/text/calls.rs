//! Calls, and the places that a backtrace can name.

use std::iter::successors;

use super::Writer;
use crate::emit::{Site, Unwind};
use crate::native::convention::Callee;
use crate::native::machine::mnemonic::CallKind;
use crate::native::machine::mnemonic::Mnemonic::{BAL, BALR, BASR, BR, BRASL, BRCL, L, LR};
use crate::native::machine::registers::Reg;
use crate::program::WordId;
use crate::program::flow::SiteId;

/// A call that has just been written.
#[derive(Clone, Copy)]
pub struct LastCall {
    /// `None` for an indirect call.
    callee: Option<WordId>,
    kind: CallKind,
    /// The offset in the page of its return address.
    end: u32,
}

impl Writer<'_> {
    pub(super) fn stop(&mut self, site: SiteId, unwind: &Unwind) {
        let sites = &self.context.bodies.sites;
        let nested = successors(Some(sites[site]), |site| Some(sites[site.inner.expand()?]));
        let mut chain: Vec<_> = nested.map(|site| (site.word, site.span)).collect();
        chain.reverse();
        let call = self.last_call.take();
        self.routine.sites.push(Site {
            label: self.page_label(self.page),
            offset: call.map_or(self.offset, |call| call.end),
            returns: call.is_some_and(|call| call.kind != CallKind::Tail),
            chain,
            callee: call.and_then(|call| call.callee),
            unwind: Some(unwind.clone()),
        });
    }

    pub(super) fn call(&mut self, callee: Callee, token: Option<Reg>, kind: CallKind) {
        let (word, label) = match callee {
            Callee::Routine(entry) => (Some(entry.word), self.context.label(entry)),
            Callee::Other(word) => (Some(word), self.context.symbols.word(word).to_owned()),
            Callee::Indirect => (None, String::new()),
        };
        let needs_base = self.forms.based && !(label == self.label && self.keeps_base);
        match token {
            _ if needs_base => {
                match token {
                    Some(token) => self.instruction(LR, format_args!("15,{}", token.number())),
                    None => self.load_base(&label),
                }
                self.call_through(Reg::BASE, kind);
            }
            Some(token) => self.call_through(token, kind),
            None if self.forms.based => self.instruction(BAL, format_args!("14,{label}")),
            None if kind == CallKind::Tail => self.instruction(BRCL, format_args!("15,{label}")),
            None => self.instruction(BRASL, format_args!("14,{label}")),
        }
        self.routine.uses.extend(word);
        self.last_call = Some(LastCall {
            callee: word,
            kind,
            end: self.offset,
        });
        if needs_base && kind == CallKind::Returning {
            self.reloads_base = true;
            self.instruction(L, format_args!("15,{}-*(,14)", self.own("B", self.page)));
        }
    }

    fn call_through(&mut self, reg: Reg, kind: CallKind) {
        let reg = reg.number();
        match kind {
            CallKind::Tail => self.instruction(BR, reg),
            _ if self.forms.based => self.instruction(BALR, format_args!("14,{reg}")),
            _ => self.instruction(BASR, format_args!("14,{reg}")),
        }
    }
}
