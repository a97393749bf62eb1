//! Turns the report that `(uncaught)` in `targets/start.fs` sends into a message with a backtrace.

use std::fmt::Write;

use cranelift_entity::SecondaryMap;

use super::Map;
use crate::arch::{Arch, Threading};
use crate::assembler::Assembly;
use crate::emit::{Home, ItemKind, Site, Unit};
use crate::program::{Exception, WordId};
use crate::source::{SourceMap, Span};

/// A backtrace has at most this many lines.
const LONGEST_BACKTRACE: usize = 40;
/// So many tail calls in a row are traced.
const MOST_JUMPS: usize = 6;
const ABORT_QUOTE: i64 = Exception::AbortQuote.code();
/// The interruption code of a protection exception.
const PROTECTION: u64 = 4;
/// The registers with the return stack pointer, a subroutine's return address and a thread's place.
const RP: usize = 12;
const LINK: usize = 14;
const IP: usize = 10;

/// What a report holds.
struct Fault {
    code: i64,
    /// The address in the PSW of a program check; zero after a `THROW`.
    address: u64,
    interruption: u64,
    /// The exception's name, or the text of `ABORT"`.
    text: String,
    registers: Vec<u64>,
    /// Whether the return stack held more than was sent.
    cut: bool,
    /// The return stack, top first.
    stack: Vec<u64>,
}

impl Fault {
    /// A last line for the causes that the exception's name leaves obscure.
    fn hint(&self, is_placeless: bool) -> Option<&'static str> {
        let is = |exception: Exception| self.code == exception.code();
        if is(Exception::InvalidAddress) && self.address != 0 && self.interruption == PROTECTION {
            return Some(
                "the address is protected: it lies in code, in ROM data, or in another task\n",
            );
        }
        (is_placeless && is(Exception::StackUnderflow)).then_some("`--checked` finds the place\n")
    }
}

/// The machine as it was when the frame being looked at was running.
struct Walk<'a> {
    registers: Vec<u64>,
    stack: &'a [u64],
}

/// One line of a backtrace.
type Frame = (WordId, Option<Span>);

/// Knows enough of a program to explain its reports.
#[derive(Clone, Debug)]
pub struct Explainer {
    arch: Arch,
    threading: Threading,
    sources: SourceMap,
    /// Each word's name, and whether it is the library's.
    words: SecondaryMap<WordId, (String, bool)>,
    sites: Vec<Site>,
    /// The address and index of each site, by rising address.
    places: Vec<(u64, usize)>,
}

impl Explainer {
    /// Keeps the `sites` of a program.
    pub fn new(unit: &Unit, sites: Vec<Site>) -> Self {
        let mut words = SecondaryMap::new();
        for (id, word) in unit.program.words.iter().filter(|_| unit.wants_sites()) {
            words[id] = (word.name.clone(), word.library);
        }
        Explainer {
            arch: unit.options.arch,
            threading: unit.options.threading,
            sources: unit.sources.clone(),
            words,
            sites,
            places: Vec::new(),
        }
    }

    /// Learns where the sites lie.
    pub fn locate(&mut self, assembly: &Assembly) {
        let place = |(index, site): (usize, &Site)| {
            Some((
                assembly.symbol(&site.label)?.value + u64::from(site.offset),
                index,
            ))
        };
        self.places = self.sites.iter().enumerate().filter_map(place).collect();
        self.places.sort_unstable();
    }

    /// The message for `report`, in whole lines.
    pub fn explain(&self, report: &[u8], map: &Map) -> String {
        let Some(fault) = self.decode(report) else {
            return "uncaught exception; the program could not say which\n".to_owned();
        };
        let mut message = match (fault.code, fault.text.as_str()) {
            (code, "") => format!("uncaught exception {code}"),
            (ABORT_QUOTE, text) => text.to_owned(),
            (code, name) => format!("uncaught exception {code}: {name}"),
        };
        if fault.address != 0 {
            let (code, address) = (fault.interruption, fault.address);
            let _ = write!(
                message,
                " (program check {code:04X}, PSW address {address:X})"
            );
        }
        message.push('\n');
        let frames = self.frames(&fault, map);
        let mut groups = frames.chunk_by(PartialEq::eq);
        for group in groups.by_ref().take(LONGEST_BACKTRACE) {
            let _ = match group.len() {
                1 => writeln!(message, "  in {}", self.describe(group[0])),
                count => writeln!(message, "  in {}, {count} times", self.describe(group[0])),
            };
        }
        if fault.cut || groups.next().is_some() {
            message.push_str("  ...\n");
        }
        message.extend(fault.hint(frames.is_empty()));
        message
    }

    fn decode(&self, report: &[u8]) -> Option<Fault> {
        let width = self.arch.cell.bytes() as usize;
        let number = |bytes: &[u8]| {
            bytes
                .iter()
                .fold(0, |sum, &byte| sum << 8 | u64::from(byte))
        };
        let cells = |bytes: &[u8]| bytes.chunks_exact(width).map(number).collect::<Vec<u64>>();
        let mut rest = report;
        let mut take = |bytes: usize| rest.split_off(..bytes);
        let [code, address, interruption, length] = cells(take(4 * width)?)[..] else {
            return None;
        };
        let text = String::from_utf8_lossy(take(length as usize)?).into_owned();
        let registers = cells(take(16 * width)?);
        let origin = number(take(width)?);
        let length = number(take(width)?);
        Some(Fault {
            code: self.arch.cell.wrap(code as i64),
            address,
            interruption,
            text,
            cut: registers[RP].saturating_add(length) < origin,
            registers,
            stack: cells(take(length as usize)?),
        })
    }

    /// The words that were running, innermost first.
    fn frames(&self, fault: &Fault, map: &Map) -> Vec<Frame> {
        let mut frames = Vec::new();
        let calls = self.threading == Threading::Subroutine;
        let link = self.address(fault.registers[if calls { LINK } else { IP }]);
        let start = match map
            .at(fault.address.wrapping_sub(1))
            .map(|entry| entry.kind)
        {
            Some(ItemKind::Colon(_)) if calls => fault.address,
            Some(ItemKind::Code(word)) => {
                frames.push((word, None));
                link
            }
            _ => link,
        };
        let mut walk = Walk {
            registers: fault.registers.clone(),
            stack: &fault.stack,
        };
        let mut site = None;
        if let Some(entry) = map.at(start.wrapping_sub(1)) {
            site = self
                .site_from(start)
                .filter(|&(at, _)| at <= entry.address + entry.size)
                .map(|(_, site)| site);
            if let (None, ItemKind::Colon(word) | ItemKind::Code(word)) = (site, entry.kind) {
                frames.push((word, None));
            }
        }
        site = site.or_else(|| self.caller(None, &mut walk));
        // A spoilt register could lead round in a circle.
        for _ in 0..fault.stack.len() + fault.registers.len() {
            let Some(current) = site else { break };
            if let (Some(called), Some(&(running, _))) = (current.callee, frames.last()) {
                frames.extend(
                    self.jumps(called, running, MOST_JUMPS)
                        .into_iter()
                        .flatten(),
                );
            }
            frames.extend(chain(current));
            site = self.caller(site, &mut walk);
        }
        // The run-time's own words, whose names are in parentheses, mean nothing to the user.
        frames.retain(
            |&(word, _)| !matches!(&self.words[word], (name, true) if name.starts_with('(')),
        );
        frames
    }

    /// The site that the routine at `site` returns to.
    fn caller(&self, site: Option<&Site>, walk: &mut Walk) -> Option<&Site> {
        let returned_to = |cell: u64| {
            let address = self.address(cell);
            let (at, site) = self.site_from(address)?;
            (at == address && site.returns).then_some(site)
        };
        if let Some(unwind) = site.and_then(|site| site.unwind.as_ref()) {
            let link = match unwind.link? {
                Home::Register(number) => walk.registers[number],
                Home::Frame(cell) => *walk.stack.get(cell)?,
            };
            let saved = walk
                .stack
                .get(unwind.saved_at..unwind.saved_at + unwind.saved.len())?;
            walk.registers[unwind.saved.clone()].copy_from_slice(saved);
            walk.stack = walk.stack.get(unwind.size..)?;
            if let Some(site) = returned_to(link) {
                return Some(site);
            }
        }
        std::iter::from_fn(|| walk.stack.split_off_first()).find_map(|&cell| returned_to(cell))
    }

    /// The frames that tail calls from `called` on to `running` have left no trace of.
    fn jumps(&self, called: WordId, running: WordId, most: usize) -> Option<Vec<Frame>> {
        if called == running {
            return Some(Vec::new());
        }
        let leaves = |site: &&Site| {
            !site.returns && site.chain.last().is_some_and(|&(word, _)| word == called)
        };
        self.sites.iter().filter(leaves).find_map(|site| {
            let mut frames = self.jumps(site.callee?, running, most.checked_sub(1)?)?;
            frames.extend(chain(site));
            Some(frames)
        })
    }

    fn site_from(&self, address: u64) -> Option<(u64, &Site)> {
        let first = self.places.partition_point(|&(at, _)| at < address);
        self.places
            .get(first)
            .map(|&(at, index)| (at, &self.sites[index]))
    }

    /// A cell without the bits that linkage instructions put above the address.
    fn address(&self, cell: u64) -> u64 {
        cell & (u64::MAX >> (64 - self.arch.address_bits))
    }

    fn describe(&self, (word, span): Frame) -> String {
        match (&self.words[word], span) {
            ((name, false), Some(span)) => format!("{name} at {}", self.sources.place(span)),
            ((name, _), _) => name.clone(),
        }
    }
}

fn chain(site: &Site) -> impl Iterator<Item = Frame> {
    site.chain.iter().map(|&(word, span)| (word, Some(span)))
}
