//! Where each region lies in RAM.
//!
//! ```text
//! UP ─▶ context fields │ scoped │ private, transient │ small common │ large │ open, free │ heap
//! ```
//!
//! RAM starts on the page after the image, and the system's UP points at its first byte. The
//! stacks are cut from the top of storage when the program starts.

use cranelift_entity::SecondaryMap;

use crate::arch::CellWidth;
use crate::options::Options;
use crate::program::{Program, Reach, Region, RegionId, RegionKind};

/// Regions up to this size lie first, where a short displacement from UP reaches them.
const SMALL_REGION: u64 = 128;

/// One cell of bookkeeping at the start of every context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ContextField {
    /// The subroutine stack pointer. It points at the top frame: a copy of the return stack
    /// pointer, the previous frame's address, then the locals.
    FramePointer,
    /// The data stack pointer when the stack is empty.
    DataOrigin,
    /// The return stack pointer when the stack is empty.
    ReturnOrigin,
    /// The subroutine stack pointer when the stack is empty.
    FrameOrigin,
    /// The lowest address of the data stack.
    DataLimit,
    /// The lowest address of the return stack.
    ReturnLimit,
    /// The lowest address of the subroutine stack.
    FrameLimit,
}

impl ContextField {
    /// Every field, by rising offset.
    pub const ALL: [ContextField; 7] = [
        ContextField::FramePointer,
        ContextField::DataOrigin,
        ContextField::ReturnOrigin,
        ContextField::FrameOrigin,
        ContextField::DataLimit,
        ContextField::ReturnLimit,
        ContextField::FrameLimit,
    ];

    /// Its distance from UP.
    pub const fn offset(self, cell: CellWidth) -> u64 {
        self as u64 * cell.bytes() as u64
    }

    /// The assembler symbol for its offset.
    pub const fn symbol(self) -> &'static str {
        match self {
            ContextField::FramePointer => "CTXFP",
            ContextField::DataOrigin => "CTXSP0",
            ContextField::ReturnOrigin => "CTXRP0",
            ContextField::FrameOrigin => "CTXFP0",
            ContextField::DataLimit => "CTXSPLIM",
            ContextField::ReturnLimit => "CTXRPLIM",
            ContextField::FrameLimit => "CTXFPLIM",
        }
    }
}

/// What follows those fields in a program with contexts: each symbol, and its cells.
pub const KERNEL_FIELDS: [(&str, u64); 4] = [
    ("CTXMODE", 1),
    ("CTXHOME", 1),
    ("CTXPSW", 2),
    ("CTXREGS", 16),
];

/// The groups in which regions are placed, lowest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    Scoped,
    SmallOwn,
    LargeOwn,
    Small,
    Large,
    Open,
    Heap,
}

#[derive(Clone, Copy, Debug, Default)]
struct Place {
    offset: Option<u64>,
    per_task: bool,
}

/// The places of the regions that a program reaches.
#[derive(Clone, Debug)]
pub struct Layout {
    concurrent: bool,
    places: SecondaryMap<RegionId, Place>,
    /// The regions in RAM, by rising address, each with its offset from the start of RAM.
    pub ram: Vec<(RegionId, u64)>,
    /// The offsets from UP that the scoped variables fill.
    pub scoped: std::ops::Range<u64>,
    /// The bytes of a context: its fields and the regions of which each task has its own.
    pub context_size: u64,
    /// The offset at which free data space ends, if the heap follows it.
    pub data_end: Option<u64>,
    /// The bytes from the start of RAM to the end of the last region.
    pub size: u64,
    /// The power of two that must divide the address of RAM.
    pub alignment: u64,
}

impl Layout {
    /// Places the regions in `reach`.
    pub fn new(program: &Program, reach: &Reach, options: &Options) -> Self {
        let cell = u64::from(program.cell.bytes());
        let mut order: Vec<(Group, RegionId)> = (program.regions.iter())
            .filter(|&(id, _)| reach.regions.contains(id))
            .filter_map(|(id, region)| Some((group(region, program.concurrent)?, id)))
            .collect();
        order.sort();

        let kernel_fields = KERNEL_FIELDS.iter().filter(|_| program.concurrent);
        let kernel_cells: u64 = kernel_fields.map(|&(_, cells)| cells).sum();
        let fields = (ContextField::ALL.len() as u64 + kernel_cells) * cell;
        let mut layout = Layout {
            concurrent: program.concurrent,
            places: SecondaryMap::new(),
            ram: Vec::new(),
            scoped: fields..fields,
            context_size: fields,
            data_end: None,
            size: fields,
            alignment: options.arch.key_page.into(),
        };
        let mut previous = None;
        for (group, id) in order {
            let region = &program.regions[id];
            if (previous, group) == (Some(Group::Open), Group::Heap) {
                layout.size += free_data_space(options);
                layout.data_end = Some(layout.size);
            }
            // A storage key must be able to tell the system's variables from common data.
            if options.secure_tasks && group > Group::LargeOwn {
                let page = options.arch.key_page.into();
                layout.size = layout.size.max(layout.context_size.next_multiple_of(page));
            }
            let alignment = u64::from(region.alignment).max(cell);
            let offset = layout.size.next_multiple_of(alignment);
            layout.alignment = layout.alignment.max(alignment);
            layout.size = (offset + region.size).next_multiple_of(cell);
            if group == Group::Scoped {
                layout.scoped.end = layout.size;
            }
            if group <= Group::LargeOwn {
                layout.context_size = layout.size;
            }
            layout.places[id] = Place {
                offset: Some(offset),
                per_task: is_per_task(region.kind),
            };
            layout.ram.push((id, offset));
            previous = Some(group);
        }
        layout
    }

    /// The distance of `region` from UP, if that is the same for whoever runs.
    pub fn offset_from_up(&self, region: RegionId) -> Option<u64> {
        let place = self.places[region];
        place.offset.filter(|_| place.per_task || !self.concurrent)
    }

    /// Whether the label of `region` is its address for whoever runs.
    pub fn is_absolute(&self, region: RegionId) -> bool {
        !(self.concurrent && self.places[region].per_task)
    }
}

fn is_per_task(kind: RegionKind) -> bool {
    matches!(
        kind,
        RegionKind::Private | RegionKind::Scoped | RegionKind::Transient
    )
}

fn group(region: &Region, concurrent: bool) -> Option<Group> {
    let small = region.size <= SMALL_REGION;
    Some(match region.kind {
        RegionKind::Rom => return None,
        RegionKind::Scoped => Group::Scoped,
        RegionKind::Open => Group::Open,
        RegionKind::Heap => Group::Heap,
        kind if is_per_task(kind) && small => Group::SmallOwn,
        kind if is_per_task(kind) && concurrent => Group::LargeOwn,
        _ if small => Group::Small,
        _ => Group::Large,
    })
}

/// How far `HERE` can advance in a program that also has a heap.
fn free_data_space(options: &Options) -> u64 {
    let ample = match options.arch.address_bits {
        ..=24 => 1 << 20,
        _ => 4 << 20,
    };
    options.storage.map_or(ample, |storage| storage / 96 * 16)
}
