//! ASMA's outputs, the image and the listing aside.

use std::fmt::Write;

use super::assembly::Assembly;
use super::hex::grouped;
use crate::assembler::limits::MAX_IMAGE;
use crate::assembler::state::Contents;
use crate::ebcdic::CodePage;

const CARD: usize = 80;
const BYTES_PER_CARD: usize = 56;
const BYTES_PER_COMMAND: usize = 16;
const ADDRESSES_IN_A_DECK: u64 = 1 << 24;

/// A kind of file of commands that put a program in storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Script {
    /// For the console of Hercules.
    Hercules,
    /// `STORE` commands.
    Store,
    /// `CP STORE` commands, for a virtual machine.
    VirtualMachine,
}

/// A program lies beyond what a format can address.
#[derive(Debug, thiserror::Error)]
#[error("the program reaches X'{end:X}', but {what} ends at X'{limit:X}'")]
pub struct OutOfReach {
    what: &'static str,
    end: u64,
    limit: u64,
}

fn within(what: &'static str, end: u64, limit: u64) -> Result<(), OutOfReach> {
    match end <= limit {
        true => Ok(()),
        false => Err(OutOfReach { what, end, limit }),
    }
}

/// Bytes that statements gave one after the other, the zeros of `DS` included.
struct Record {
    address: u64,
    bytes: Vec<u8>,
}

impl Assembly {
    /// What the statements put in storage, in their order and without the gaps between them.
    fn records(&self) -> Vec<Record> {
        let mut records: Vec<Record> = Vec::new();
        for run in &self.layout.runs {
            let address = self.layout.address(run.start) as u64;
            let mut bytes = match run.contents {
                Contents::Code(start) => self.layout.code[start..][..run.length].to_vec(),
                _ => vec![0; run.length],
            };
            match records.last_mut() {
                Some(last) if last.address + last.bytes.len() as u64 == address => {
                    last.bytes.append(&mut bytes);
                }
                _ => records.push(Record { address, bytes }),
            }
        }
        records
    }

    /// Storage from address 0 to the end of the program, as a boot medium needs it.
    pub fn storage(&self) -> Result<Vec<u8>, OutOfReach> {
        let mut storage = Vec::new();
        for region in self.regions.iter().filter(|r| !r.bytes.is_empty()) {
            let end = region.address + region.bytes.len() as u64;
            within("a boot medium", end, MAX_IMAGE)?;
            storage.resize(storage.len().max(end as usize), 0);
            storage[region.address as usize..end as usize].copy_from_slice(&region.bytes);
        }
        Ok(storage)
    }

    /// The list of a list-directed IPL, and the name and contents of each file in it.
    pub fn list_directed(&self) -> (String, Vec<(String, &[u8])>) {
        let (mut list, mut files) = (String::new(), Vec::new());
        let mut unnamed = 0;
        for region in &self.regions {
            unnamed += usize::from(region.name.is_none());
            let name = match &region.name {
                Some(name) => format!("{name}.bin"),
                None if unnamed == 1 => "unnamed.bin".to_owned(),
                None => format!("unnamed-{unnamed}.bin"),
            };
            let _ = writeln!(list, "{name} 0x{:X}", region.address);
            files.push((name, region.bytes.as_slice()));
        }
        (list, files)
    }

    /// An object deck of `TXT` cards and an `END` card, with absolute addresses.
    pub fn object_deck(&self) -> Result<Vec<u8>, OutOfReach> {
        let fits = |end| within("an object deck", end, ADDRESSES_IN_A_DECK);
        let mut deck = Vec::new();
        for record in self.records() {
            fits(record.address + record.bytes.len() as u64)?;
            let addresses = (record.address..).step_by(BYTES_PER_CARD);
            for (address, bytes) in addresses.zip(record.bytes.chunks(BYTES_PER_CARD)) {
                punch(&mut deck, "TXT", address, bytes);
            }
        }
        let first = self.regions.first().map_or(0, |first| first.address);
        let entry = self.entry.unwrap_or(first);
        fits(entry.saturating_add(1))?;
        punch(&mut deck, "END", entry, &[]);
        Ok(deck)
    }

    /// Commands that put the program in storage.
    pub fn script(&self, kind: Script) -> String {
        let (verb, separator) = match kind {
            Script::Hercules => ("r ", '='),
            Script::Store => ("STORE RS", ' '),
            Script::VirtualMachine => ("CP STORE RS", ' '),
        };
        let mut script = String::new();
        for record in self.records() {
            for (row, bytes) in record.bytes.chunks(BYTES_PER_COMMAND).enumerate() {
                let address = record.address + (row * BYTES_PER_COMMAND) as u64;
                let digits = grouped(bytes, BYTES_PER_COMMAND);
                let _ = writeln!(script, "{verb}{address:X}{separator}{}", digits.trim_end());
            }
        }
        script
    }
}

fn punch(deck: &mut Vec<u8>, kind: &str, address: u64, bytes: &[u8]) {
    let number = (deck.len() / CARD + 1) % 100_000_000;
    let text = format!(" {kind:71}{number:08}");
    let mut card: Vec<u8> = text.bytes().map(|b| CodePage::Cp1047.encode(b)).collect();
    card[0] = 0x02;
    card[5..8].copy_from_slice(&address.to_be_bytes()[5..]);
    if !bytes.is_empty() {
        card[10..12].copy_from_slice(&(bytes.len() as u16).to_be_bytes());
    }
    // The identifier of the section; an absolute deck has none.
    card[14..16].fill(0);
    card[16..][..bytes.len()].copy_from_slice(bytes);
    deck.append(&mut card);
}
