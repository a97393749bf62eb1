//! The pieces of memory that may move apart on the target, and what holds them together.

use std::ops::Range;

use cranelift_entity::PrimaryMap;

use super::cell::{RegionIndex, Tag};
use super::segment::Segment;
use crate::program::RegionKind;
use crate::source::Span;

/// The memory of one definition or string.
pub struct Region {
    /// The word that it belongs to; empty for data laid down between definitions.
    pub name: Box<str>,
    pub span: Span,
    /// What it is on the target; `None` for the host's own memory.
    pub kind: Option<RegionKind>,
    /// Its own bytes. A region that can still grow ends with its segment.
    pub extent: Range<u32>,
    /// Its target address equals its host address modulo this.
    pub alignment: u32,
    /// An unrelocatable address through which something was stored here.
    pub tainted_by: Option<Tag>,
}

/// All regions.
#[derive(Default)]
pub struct Regions {
    pub all: PrimaryMap<RegionIndex, Region>,
    /// The bytes that each region's addresses have been used for. Regions whose reaches overlap
    /// are one on the target.
    pub reaches: PrimaryMap<RegionIndex, Range<u32>>,
    /// The regions of data space, by rising address; `HERE` is in the last.
    data_space: Vec<RegionIndex>,
}

impl Regions {
    pub fn add(
        &mut self,
        name: &str,
        span: Span,
        kind: Option<RegionKind>,
        extent: Range<u32>,
    ) -> RegionIndex {
        self.reaches.push(extent.clone());
        self.all.push(Region {
            name: name.into(),
            span,
            kind,
            extent,
            alignment: 1,
            tainted_by: None,
        })
    }

    /// The region that holds `HERE`.
    pub fn open(&self) -> RegionIndex {
        *self.data_space.last().expect("data space has a region")
    }

    /// Ends data space at `here` and starts a region there.
    pub fn begin(&mut self, name: &str, span: Span, kind: RegionKind, here: u32) -> RegionIndex {
        // More than the last region is cut short when space has been given back.
        while let Some(&last) = self.data_space.last() {
            let (extent, reach) = (&mut self.all[last].extent, &mut self.reaches[last]);
            if extent.end <= here {
                break;
            }
            *extent = extent.start.min(here)..here;
            *reach = reach.start.min(here)..here;
            if extent.start < here {
                break;
            }
            self.data_space.pop();
        }
        let region = self.add(name, span, Some(kind), here..Segment::Data.end());
        self.data_space.push(region);
        region
    }

    /// Notes that an address in `region` has been used for `bytes`.
    pub fn reach(&mut self, region: RegionIndex, bytes: Range<u32>) {
        let reach = &mut self.reaches[region];
        if Segment::shared_by(reach.start, bytes.start) {
            *reach = reach.start.min(bytes.start)..reach.end.max(bytes.end);
        }
    }

    pub fn can_glue(&self, first: RegionIndex, second: RegionIndex) -> bool {
        Segment::shared_by(self.all[first].extent.start, self.all[second].extent.start)
    }

    /// Keeps the distance between two regions as it is.
    pub fn glue(&mut self, first: RegionIndex, second: RegionIndex) {
        if first != second {
            let starts = [first, second].map(|region| self.all[region].extent.start);
            let both = starts[0].min(starts[1])..starts[0].max(starts[1]) + 1;
            self.reach(first, both.clone());
            self.reach(second, both);
        }
    }

    /// The region whose own bytes hold `address`.
    pub fn holding(&self, address: u32) -> Option<RegionIndex> {
        let holds = |region: &RegionIndex| self.all[*region].extent.contains(&address);
        if Segment::Data.holds(address) {
            let before = |region: &RegionIndex| self.all[*region].extent.end <= address;
            let place = self.data_space.partition_point(before);
            self.data_space.get(place).copied()
        } else {
            self.all.keys().find(holds)
        }
    }
}
