//! Joins the regions that must stay together, and reads their contents.

use std::ops::{Index, Range};

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};

use super::Numbering;
use crate::host::Host;
use crate::host::cell::{Cell, RegionIndex, Tag};
use crate::host::segment::Segment;
use crate::program::{Region, RegionKind, Value};

/// Names a [`Group`].
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct GroupId(u32);
entity_impl!(GroupId, "group");

/// Regions that are one region on the target.
pub struct Group {
    /// The member that it is named after.
    pub first: RegionIndex,
    pub bytes: Range<u32>,
    pub kind: Option<RegionKind>,
    pub alignment: u32,
    pub tainted_by: Option<Tag>,
}

/// All groups, by rising address.
pub struct Groups {
    all: PrimaryMap<GroupId, Group>,
    of_region: SecondaryMap<RegionIndex, GroupId>,
}

impl Index<GroupId> for Groups {
    type Output = Group;

    fn index(&self, group: GroupId) -> &Group {
        &self.all[group]
    }
}

/// The bytes of `region` that are in use.
fn used_bytes(host: &Host, region: RegionIndex) -> Range<u32> {
    let own = &host.regions.all[region].extent;
    let end = if region == host.regions.open() {
        host.here()
    } else if region == host.known.heap {
        let top = host.dictionary.words[host.library_word("(heap-top)")]
            .body
            .data_field();
        top.map_or(0, |top| host.memory.cell(top.value as u32).value as u32)
            .min(own.end)
    } else if Segment::Scratch.holds(own.start) {
        host.regions.reaches[region].end
    } else {
        own.end
    };
    own.start..end.max(own.start)
}

impl Groups {
    pub fn of(host: &Host) -> Self {
        let mut reaches: Vec<_> = host.regions.reaches.iter().collect();
        reaches.sort_by_key(|(_, reach)| reach.start);
        let mut groups = Groups {
            all: PrimaryMap::new(),
            of_region: SecondaryMap::new(),
        };
        let mut reached = 0;
        for (index, reach) in reaches {
            let region = &host.regions.all[index];
            let member = Group {
                first: index,
                bytes: used_bytes(host, index),
                kind: region.kind,
                alignment: region.alignment.max(host.width.bytes()),
                tainted_by: region.tainted_by,
            };
            groups.of_region[index] = match groups.all.last_mut().filter(|_| reach.start < reached)
            {
                Some((id, group)) => {
                    group.absorb(member);
                    id
                }
                None => groups.all.push(member),
            };
            reached = reached.max(reach.end);
        }
        groups
    }

    pub fn holding(&self, region: RegionIndex) -> GroupId {
        self.of_region[region]
    }

    /// By rising address, but with the heap last.
    pub fn in_target_order(&self) -> impl Iterator<Item = GroupId> {
        let heap = |wanted: bool| {
            let is_heap = |group| self[group].kind == Some(RegionKind::Heap);
            self.all
                .keys()
                .filter(move |&group| is_heap(group) == wanted)
        };
        heap(false).chain(heap(true))
    }
}

impl Group {
    /// The host address that its target region starts at.
    pub fn origin(&self) -> u32 {
        self.bytes.start & !(self.alignment - 1)
    }

    fn absorb(&mut self, other: Group) {
        if self.bytes.is_empty()
            || (other.bytes.start < self.bytes.start && !other.bytes.is_empty())
        {
            self.first = other.first;
        }
        if self.bytes.is_empty() {
            self.kind = other.kind;
        } else if !other.bytes.is_empty() && other.kind != self.kind {
            self.kind = Some(RegionKind::Common);
        }
        self.bytes = self.bytes.start.min(other.bytes.start)..self.bytes.end.max(other.bytes.end);
        self.alignment = self.alignment.max(other.alignment);
        self.tainted_by = self.tainted_by.or(other.tainted_by);
    }

    /// The bytes that may be other than zero.
    fn initialised(&self, host: &Host) -> Range<u32> {
        let Range { start, end } = self.bytes;
        match self.kind {
            None | Some(RegionKind::Transient) => start..start,
            _ => start..end.min(host.memory.reserved_end(start)).max(start),
        }
    }

    /// The address of everything in it that is not a number: whole cells, and stray bytes.
    pub fn tagged_cells(&self, host: &Host) -> Vec<(u32, Cell)> {
        let (memory, size) = (&host.memory, host.cell_size());
        let Range {
            start: mut address,
            end,
        } = self.initialised(host);
        let mut found = Vec::new();
        while address < end {
            if memory.is_plain(address, 1) {
                address = (address + 1).next_multiple_of(size as u32);
                continue;
            }
            let byte = memory.byte_tag(address);
            let fits = !byte.is_number() && address + size as u32 <= end;
            let whole = fits.then(|| memory.tag(address, size).ok()).flatten();
            let (tag, size) = whole.map_or((byte, 1), |tag| (tag, size));
            if !tag.is_number() {
                found.push((
                    address,
                    Cell {
                        value: memory.value(address, size),
                        tag,
                    },
                ));
            }
            address += size as u32;
        }
        found
    }
}

fn without_last_zeros(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes
        .iter()
        .rposition(|&byte| byte != 0)
        .map_or(0, |last| last + 1)]
}

impl Numbering<'_, '_> {
    pub(super) fn export_region(&self, id: GroupId) -> Region {
        let (host, groups) = (self.view.host, &self.view.groups);
        let group = &groups[id];
        let (origin, initialised) = (group.origin(), group.initialised(host));
        let mut bytes = vec![0; (group.bytes.start - origin) as usize];
        bytes.extend(without_last_zeros(
            host.memory.bytes(initialised.start, initialised.len()),
        ));
        let mut relocations = Vec::new();
        for (address, cell) in group.tagged_cells(host) {
            let offset = (address - origin) as usize;
            bytes
                .iter_mut()
                .skip(offset)
                .take(host.cell_size())
                .for_each(|byte| *byte = 0);
            match self.value(cell) {
                Value::Number(_) => {}
                value => relocations.push((offset as u64, value)),
            }
        }
        bytes.truncate(without_last_zeros(&bytes).len());
        let is_open = id == groups.holding(host.regions.open()) && self.walk.uses_data_pointer;
        let region = &host.regions.all[group.first];
        Region {
            name: if region.name.is_empty() {
                "data"
            } else {
                &region.name
            }
            .to_owned(),
            span: region.span,
            kind: group.kind.filter(|_| !is_open).unwrap_or(RegionKind::Open),
            size: (group.bytes.end - origin).into(),
            alignment: group.alignment,
            bytes,
            relocations,
        }
    }
}
