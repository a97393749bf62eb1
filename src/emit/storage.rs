//! How much storage a program needs, and how its stacks are sized.
//!
//! Only the assembler knows the size of the image, so the sums are left to `EQU` statements, which
//! the start-up code in `maclib/XFBOOT.mac` reads.

use super::contexts::{self, STACK_OVERHEAD};
use super::{Text, Unit};
use crate::options::Options;

const MEGABYTE: u64 = 1 << 20;
/// Addresses and sizes stay positive in 32 bits.
const GREATEST_STORAGE: u64 = (2 << 30) - MEGABYTE;
/// What a run adds for the stacks and the heap.
const AMPLE_SPARE: u64 = 64 * MEGABYTE;
/// The bytes of a stack where storage has no room for a page and a guard each.
const TIGHT_STACK: u64 = 1024;
/// In cells.
const GREATEST_DATA_STACK: u64 = 256 << 10;
const GREATEST_RETURN_STACK: u64 = 512 << 10;

/// The storage that a program may use.
#[derive(Clone, Copy, Debug)]
pub struct Storage {
    /// The address beyond which it touches nothing.
    pub limit: u64,
    /// Whether the user chose the limit.
    pub chosen: bool,
}

impl Storage {
    /// What `options` allow.
    pub fn new(options: &Options) -> Self {
        let addressable = GREATEST_STORAGE.min(1 << options.arch.address_bits.min(31));
        let page = u64::from(options.arch.key_page);
        Storage {
            limit: options.storage.unwrap_or(addressable).min(addressable) / page * page,
            chosen: options
                .storage
                .is_some_and(|storage| storage <= addressable),
        }
    }

    /// The storage for an emulator, for a program that needs `least`.
    pub fn ample(self, least: u64) -> u64 {
        match self.chosen {
            true => self.limit,
            false => self.limit.min(least / MEGABYTE * MEGABYTE + AMPLE_SPARE),
        }
    }
}

/// Whether translation tables guard the stacks, because QEMU does not enforce storage keys.
pub fn guards_by_translation(options: &Options) -> bool {
    options.console.is_sclp()
}

/// Writes the symbols for all that lies beyond the image. They must follow its last byte.
pub fn equates(unit: &Unit, has_frames: bool, text: &mut Text) {
    ram_equates(unit, text);
    let (options, storage) = (unit.options, Storage::new(unit.options));
    let page = u64::from(options.arch.key_page);
    let stacks = stacks(unit);
    let present = &stacks[..2 + usize::from(has_frames)];
    let roomy: u64 = present.iter().map(|stack| stack.least(page) + page).sum();
    let tight: u64 = present.iter().map(|stack| stack.least(TIGHT_STACK)).sum();

    let used = format!("XFAT_RAM+{}", unit.layout.size + contexts::storage(unit));
    match guards_by_translation(options) {
        true => text.statement(
            "XFUSED",
            "EQU",
            format_args!("({used}+{roomy})/256+{used}+{}", 6 * page),
            "with the translation tables",
        ),
        false => text.equate("XFUSED", used),
    }
    text.equate("XFLIMIT", storage.limit);
    let fits = match options.secure_tasks {
        true => "1".to_owned(),
        false => format!("1/(1+(XFUSED+{roomy}+XFPAGE-1)/XFLIMIT)"),
    };
    text.statement(
        "XFROOMY",
        "EQU",
        fits,
        "1 if there is room for guards, else 0",
    );
    text.equate("XFGUARD", "XFPAGE*XFROOMY");
    stacks.iter().for_each(|stack| stack.equates(page, text));
    text.equate(
        "XFLEAST",
        format_args!("XFUSED+{}", by_room(roomy + page, tight)),
    );
    match storage.chosen {
        true => text.equate("XFTRUST", "XFLIMIT"),
        false => text.equate("XFTRUST", "(XFLEAST+XFPAGE-1)/XFPAGE*XFPAGE"),
    }
}

fn ram_equates(unit: &Unit, text: &mut Text) {
    let (layout, alignment) = (unit.layout, unit.layout.alignment);
    text.equate("XFROM", "XFAT_DATA+(*-DATA)");
    text.equate(
        "XFAT_RAM",
        format_args!("(XFROM+{})/{alignment}*{alignment}", alignment - 1),
    );
    text.equate("XFRAM", "CONTROL+XFAT_RAM");
    for &(id, offset) in &layout.ram {
        text.equate(unit.symbols.region(id), format_args!("XFRAM+{offset}"));
    }
    match layout.data_end {
        Some(end) => text.equate("XFDATEND", format_args!("XFRAM+{end}")),
        None => text.equate("XFDATEND", 0),
    }
}

/// An expression that is `roomy` if storage has room for guards, else `tight`.
fn by_room(roomy: u64, tight: u64) -> String {
    format!("{roomy}*XFROOMY+{tight}*(1-XFROOMY)")
}

/// One of the system's stacks, with its sizes in bytes.
struct Stack {
    /// What its symbols start with.
    prefix: &'static str,
    /// Its size, unless that is left to the start-up code.
    fixed: Option<u64>,
    greatest: u64,
}

/// The data, return and subroutine stacks.
fn stacks(
    Unit {
        options, program, ..
    }: &Unit,
) -> [Stack; 3] {
    // Each change of task gives the stacks' pages new keys, so they must be few.
    let [data, returns, frames] = match options.secure_tasks {
        true => contexts::stack_cells(options).map(Some),
        false => [
            options.data_stack_size,
            options.return_stack_size,
            options.return_stack_size,
        ],
    };
    let cell = u64::from(program.cell.bytes());
    let stack = |prefix, cells: Option<u32>, greatest: u64| Stack {
        prefix,
        fixed: cells.map(|cells| (u64::from(cells) + STACK_OVERHEAD) * cell),
        greatest: greatest * cell,
    };
    [
        stack("XFD", data, GREATEST_DATA_STACK),
        stack("XFR", returns, GREATEST_RETURN_STACK),
        stack("XFF", frames, GREATEST_RETURN_STACK),
    ]
}

impl Stack {
    fn least(&self, grain: u64) -> u64 {
        self.fixed
            .map_or(grain, |bytes| bytes.next_multiple_of(grain))
    }

    fn equates(&self, page: u64, text: &mut Text) {
        let [least, most] = ["LEAST", "MOST"].map(|name| format!("{}{name}", self.prefix));
        text.equate(&least, by_room(self.least(page), self.least(TIGHT_STACK)));
        match self.fixed {
            Some(_) => text.equate(&most, least),
            None => text.equate(&most, self.greatest),
        }
    }
}
