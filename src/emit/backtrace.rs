//! Turns the report that `(uncaught)` in `targets/start.fs` sends into a message with a backtrace.

use std::fmt::Write;

use cranelift_entity::SecondaryMap;

use super::map::{Entry, Kind};
use super::{Map, Unit};
use crate::arch::{Arch, Threading};
use crate::assembler::Assembly;
use crate::program::WordId;
use crate::source::{SourceMap, Span};

/// A backtrace has at most this many lines.
const LONGEST_BACKTRACE: usize = 40;
const ABORT_QUOTE: i64 = -2;

/// The place just after a call, or after something else that can fail.
#[derive(Clone, Debug)]
pub struct Site {
    /// A label in the routine.
    pub label: String,
    /// The place's distance from the label.
    pub offset: u32,
    /// Whether the place can be a return address.
    pub returns: bool,
    /// What stands there in the source: the innermost word first, then those that it is inlined in.
    pub chain: Vec<(WordId, Span)>,
}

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
            cut: registers[12].saturating_add(length) < origin,
            registers,
            stack: cells(take(length as usize)?),
        })
    }

    /// The words that were running, innermost first.
    fn frames(&self, fault: &Fault, map: &Map) -> Vec<Frame> {
        let mut frames = Vec::new();
        let calls = self.threading == Threading::Subroutine;
        let link = self.address(fault.registers[if calls { 14 } else { 10 }]);
        let mut link_is_live = true;
        match map.at(fault.address.wrapping_sub(1)) {
            Some(
                entry @ &Entry {
                    kind: Kind::Colon(_),
                    ..
                },
            ) if calls => {
                frames.extend(self.within(entry, fault.address));
                link_is_live = false;
            }
            Some(&Entry {
                kind: Kind::Code(word),
                ..
            }) => frames.push((word, None)),
            _ => {}
        }
        if let Some(entry) = map.at(link.wrapping_sub(1)).filter(|_| link_is_live) {
            frames.extend(self.within(entry, link));
        }
        for &cell in &fault.stack {
            let address = self.address(cell);
            let site = self
                .site_from(address)
                .filter(|&(at, site)| at == address && site.returns);
            frames.extend(site.into_iter().flat_map(|(_, site)| chain(site)));
        }
        // The run-time's own words, whose names are in parentheses, mean nothing to the user.
        frames.retain(
            |&(word, _)| !matches!(&self.words[word], (name, true) if name.starts_with('(')),
        );
        frames
    }

    /// The frames for a place at or before a site of `entry`.
    fn within(&self, entry: &Entry, address: u64) -> Vec<Frame> {
        match (self.site_from(address), entry.kind) {
            (Some((at, site)), _) if at <= entry.address + entry.size => chain(site).collect(),
            (_, Kind::Colon(word) | Kind::Code(word)) => vec![(word, None)],
            _ => Vec::new(),
        }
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
            ((name, false), Some(span)) => {
                let (file, line) = (
                    self.sources.file_name(span.file),
                    self.sources.line_number(span),
                );
                format!("{name} at {file}:{line}")
            }
            ((name, _), _) => name.clone(),
        }
    }
}

fn chain(site: &Site) -> impl Iterator<Item = Frame> {
    site.chain.iter().map(|&(word, span)| (word, Some(span)))
}
