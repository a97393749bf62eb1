//! Writes read-only data, and the runs from which RAM is set up.

use std::fmt::Write;
use std::ops::Range;

use super::{Text, Unit};
use crate::program::{Region, RegionId, RegionKind, Value};

const BYTES_PER_LINE: usize = 16;
/// Fewer zero cells than this cost less as data than as the head of a new run.
const SHORTEST_GAP: u64 = 4;
/// MVCL counts in 24 bits.
const LONGEST_RUN: u64 = 1 << 23;

/// Writes a region that stays in the image.
pub fn rom(unit: &Unit, id: RegionId, text: &mut Text) {
    let region = &unit.program.regions[id];
    match region.alignment {
        ..=4 => text.op("DS", "0F"),
        5..=8 => text.op("DS", "0D"),
        to => text.op(
            "ORG",
            format_args!("DATA+(XFAT_DATA+(*-DATA)+{})/{to}*{to}-XFAT_DATA", to - 1),
        ),
    }
    text.equate(unit.symbols.region(id), "*");
    contents(unit, region, 0..region.size, text);
}

/// A stretch of RAM that starts with data from the image and ends with zeros.
struct Run {
    start: u64,
    data_end: u64,
    end: u64,
}

/// Writes the runs that `XFRAMINIT` reads, and returns how many there are.
pub fn ram_image(unit: &Unit, text: &mut Text) -> usize {
    let runs = runs(unit);
    let number = |n: u64| unit.symbols.constant(Value::Number(n as i64));
    text.statement(
        "XFIMAGE",
        "DS",
        if unit.program.cell.bytes() == 8 {
            "0D"
        } else {
            "0F"
        },
        "",
    );
    for run in &runs {
        text.statement("", "DC", number(run.data_end - run.start), "bytes of data");
        text.op("$DC", format_args!("XFRAM+{}", run.start));
        text.statement("", "DC", number(run.end - run.start), "bytes in all");
        let ram = &unit.layout.ram;
        let first = ram
            .partition_point(|&(_, offset)| offset <= run.start)
            .saturating_sub(1);
        let mut done = run.start;
        for &(id, offset) in ram[first..]
            .iter()
            .take_while(|&&(_, offset)| offset < run.data_end)
        {
            let region = &unit.program.regions[id];
            let (start, end) = (offset.max(done), run.data_end.min(offset + region.size));
            if start < end {
                zeros(start - done, text);
                text.comment(&region.name);
                contents(unit, region, start - offset..end - offset, text);
                done = end;
            }
        }
        zeros(run.data_end - done, text);
    }
    runs.len()
}

fn runs(unit: &Unit) -> Vec<Run> {
    let cell = u64::from(unit.program.cell.bytes());
    let mut runs: Vec<Run> = Vec::new();
    for &(id, offset) in &unit.layout.ram {
        let region = &unit.program.regions[id];
        if region.size == 0 {
            continue;
        }
        // A task's own regions end a run, so that their runs can set up any context.
        let splits = unit.program.concurrent && offset >= unit.layout.context_size;
        let joins = |run: &Run| {
            offset - run.end < SHORTEST_GAP * cell
                && !(splits && run.start < unit.layout.context_size)
        };
        if !runs.last().is_some_and(joins) {
            runs.push(Run::at(offset));
        }
        for used in used_cells(region, cell) {
            let (start, end) = (offset + used.start, offset + used.end);
            let run = extend(&mut runs, start);
            // No cell with a relocation may be split between two runs.
            if start - run.data_end >= SHORTEST_GAP * cell || end - run.start > LONGEST_RUN {
                runs.push(Run::at(start));
            }
            let run = runs.last_mut().expect("a run is open");
            (run.data_end, run.end) = (end, end);
        }
        extend(&mut runs, offset + region.size.next_multiple_of(cell));
    }
    runs.retain(|run| run.end > run.start);
    runs
}

impl Run {
    fn at(start: u64) -> Run {
        Run {
            start,
            data_end: start,
            end: start,
        }
    }
}

/// Fills with zeros up to `end`, and returns the run that ends there.
fn extend(runs: &mut Vec<Run>, end: u64) -> &Run {
    loop {
        let run = runs.last_mut().expect("a run is open");
        run.end = end.min(run.end.max(run.start + LONGEST_RUN));
        if run.end == end {
            return &runs[runs.len() - 1];
        }
        let next = Run::at(run.end);
        runs.push(next);
    }
}

/// The cells that are not zero, by rising offset; those that share a relocation come as one.
fn used_cells(region: &Region, cell: u64) -> Vec<Range<u64>> {
    if region.kind == RegionKind::Transient {
        return Vec::new();
    }
    let filled = (region.bytes.chunks(cell as usize).zip(0..))
        .filter(|(bytes, _)| bytes.iter().any(|&byte| byte != 0))
        .map(|(_, index)| index * cell..(index + 1) * cell);
    let relocated = (region.relocations.iter())
        .map(|&(at, _)| at / cell * cell..(at + cell).next_multiple_of(cell));
    let mut used: Vec<Range<u64>> = filled.chain(relocated).collect();
    used.sort_by_key(|range| range.start);
    used.dedup_by(|next, kept| {
        let overlaps = next.start < kept.end;
        kept.end = if overlaps {
            kept.end.max(next.end)
        } else {
            kept.end
        };
        overlaps
    });
    used
}

/// Writes the bytes `range` of a region.
fn contents(unit: &Unit, region: &Region, range: Range<u64>, text: &mut Text) {
    let cell = u64::from(unit.program.cell.bytes());
    let first = region
        .relocations
        .partition_point(|&(at, _)| at < range.start);
    let mut done = range.start;
    for &(at, value) in region.relocations[first..]
        .iter()
        .take_while(|&&(at, _)| at < range.end)
    {
        bytes(region, done..at, text);
        text.op("DC", unit.symbols.unaligned_constant(value));
        done = at + cell;
    }
    bytes(region, done..range.end, text);
}

fn bytes(region: &Region, range: Range<u64>, text: &mut Text) {
    let clamp = |offset: u64| region.bytes.len().min(offset as usize);
    let held = region
        .bytes
        .get(clamp(range.start)..clamp(range.end))
        .unwrap_or_default();
    for line in held.chunks(BYTES_PER_LINE) {
        let mut hex = String::new();
        line.iter().for_each(|byte| _ = write!(hex, "{byte:02X}"));
        let is_text = line.iter().all(|byte| (b' '..=b'~').contains(byte));
        let remark = if is_text {
            String::from_utf8_lossy(line)
        } else {
            "".into()
        };
        text.statement("", "DC", format_args!("X'{hex}'"), &remark);
    }
    zeros(
        range.end.saturating_sub(range.start) - held.len() as u64,
        text,
    );
}

fn zeros(count: u64, text: &mut Text) {
    if count > 0 {
        text.op("DS", format_args!("{count}X"));
    }
}
