//! Card decks and tapes that load themselves.
//!
//! An IPL reads 24 bytes to address 0 and goes on with the two CCWs among them. These fetch more
//! CCWs into the storage just above the image, which read the image itself, low storage included.
//! When the chain ends, the machine loads the image's own PSW. No instruction runs before that,
//! so one loader serves every architecture.

use super::Error;

const CARD: usize = 80;
const CCW: usize = 8;
/// A card of CCWs keeps two for fetching the next such card and going to it.
const READS_PER_CARD: usize = CARD / CCW - 2;
const TAPE_BLOCK: usize = 32 << 10;
/// Tape drives skip shorter blocks as noise.
const SHORTEST_BLOCK: usize = 24;
const CCW_REACH: usize = 1 << 24;

/// A format-0 channel command word.
#[derive(Clone, Copy)]
enum Ccw {
    Read {
        address: usize,
        count: usize,
        last: bool,
    },
    Transfer {
        address: usize,
    },
}

impl Ccw {
    fn bytes(self) -> [u8; CCW] {
        const CHAIN_COMMAND: u8 = 0x40;
        const IGNORE_LENGTH: u8 = 0x20;
        let (command, address, flags, count) = match self {
            Ccw::Read {
                address,
                count,
                last,
            } => {
                let chain = if last { 0 } else { CHAIN_COMMAND };
                (0x02, address, chain | IGNORE_LENGTH, count)
            }
            Ccw::Transfer { address } => (0x08, address, 0, 0),
        };
        let [_, high, middle, low] = (address as u32).to_be_bytes();
        let [count_high, count_low] = (count as u16).to_be_bytes();
        [command, high, middle, low, flags, 0, count_high, count_low]
    }
}

fn encode(ccws: &[Ccw]) -> Vec<u8> {
    ccws.iter().flat_map(|ccw| ccw.bytes()).collect()
}

/// Reads a record of CCWs and goes on with them.
fn fetch(address: usize, count: usize) -> [Ccw; 2] {
    let last = false;
    [
        Ccw::Read {
            address,
            count,
            last,
        },
        Ccw::Transfer { address },
    ]
}

/// The CCWs that read `image` from records of `size` bytes.
fn reads(image: &[u8], size: usize) -> Vec<Ccw> {
    let read = |address| Ccw::Read {
        address,
        count: size.min(image.len() - address),
        last: address + size >= image.len(),
    };
    (0..image.len()).step_by(size).map(read).collect()
}

/// The address of `size` bytes of room for CCWs.
fn room_above(image: &[u8], size: usize) -> Result<usize, Error> {
    let address = image.len().next_multiple_of(CCW);
    match address + size <= CCW_REACH {
        true => Ok(address),
        false => Err(Error::TooLarge(image.len())),
    }
}

fn ipl_record(image: &[u8], ccws: [Ccw; 2]) -> Vec<u8> {
    [&image[..8], &encode(&ccws)].concat()
}

/// The IPL card, then in turn a card of CCWs and the eight cards that they read.
pub fn deck(image: &[u8]) -> Result<Vec<u8>, Error> {
    // Two buffers take turns, so that no card overwrites the CCWs that read it.
    let room = room_above(image, 2 * CARD)?;
    let fetch_card = |index: usize| fetch(room + index % 2 * CARD, CARD);
    let mut deck = Vec::new();
    let mut punch = |card: &[u8]| {
        deck.extend(card);
        deck.resize(deck.len().next_multiple_of(CARD), 0);
    };
    punch(&ipl_record(image, fetch_card(0)));
    let reads = reads(image, CARD);
    let groups = (reads.chunks(READS_PER_CARD)).zip(image.chunks(READS_PER_CARD * CARD));
    for (index, (reads, data)) in groups.enumerate() {
        punch(&encode(&[reads, &fetch_card(index + 1)].concat()));
        punch(data);
    }
    Ok(deck)
}

/// The IPL block, a block of CCWs, the blocks that they read, and two tape marks.
pub fn tape(image: &[u8]) -> Result<Vec<u8>, Error> {
    let ccws = encode(&reads(image, TAPE_BLOCK));
    let first = ipl_record(image, fetch(room_above(image, ccws.len())?, ccws.len()));
    let mut tape = Aws::default();
    for block in [&first[..], &ccws]
        .into_iter()
        .chain(image.chunks(TAPE_BLOCK))
    {
        tape.block(block);
    }
    tape.mark();
    tape.mark();
    Ok(tape.bytes)
}

/// A tape file in which a header before each block gives its length and the one before's.
#[derive(Default)]
struct Aws {
    bytes: Vec<u8>,
    previous_length: u16,
}

impl Aws {
    fn block(&mut self, data: &[u8]) {
        const WHOLE_BLOCK: u8 = 0xA0;
        let length = data.len().max(SHORTEST_BLOCK);
        self.header(length as u16, WHOLE_BLOCK);
        self.bytes.extend(data);
        self.bytes.resize(self.bytes.len() + length - data.len(), 0);
    }

    fn mark(&mut self) {
        const TAPE_MARK: u8 = 0x40;
        self.header(0, TAPE_MARK);
    }

    fn header(&mut self, length: u16, flags: u8) {
        self.bytes.extend(length.to_le_bytes());
        self.bytes.extend(self.previous_length.to_le_bytes());
        self.bytes.extend([flags, 0]);
        self.previous_length = length;
    }
}
