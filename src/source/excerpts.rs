//! Shows only the part of a very long line that a label points at.

use std::ops::Range;

use codespan_reporting::files::{Error, Files};
use rustc_hash::FxHashMap;

use super::{Diagnostic, FileId, SourceMap};

/// A line of more bytes than this is shown in pieces of this length.
const PIECE: usize = 400;

/// The texts that some diagnostics point into, with each piece of a line as a line of its own.
pub struct Excerpts<'s> {
    sources: &'s SourceMap,
    /// Where each piece starts.
    starts: FxHashMap<FileId, Vec<usize>>,
}

impl<'s> Excerpts<'s> {
    pub fn new(sources: &'s SourceMap, diagnostics: &[Diagnostic]) -> Self {
        let mut starts = FxHashMap::default();
        for label in diagnostics.iter().flat_map(|found| &found.labels) {
            let text = sources.source(label.file_id).unwrap_or_default();
            starts.entry(label.file_id).or_insert_with(|| pieces(text));
        }
        Excerpts { sources, starts }
    }

    fn starts(&self, file: FileId) -> Result<&[usize], Error> {
        Ok(self.starts.get(&file).ok_or(Error::FileMissing)?)
    }
}

fn pieces(text: &str) -> Vec<usize> {
    let mut starts = vec![0];
    for (offset, character) in text.char_indices() {
        if character == '\n' {
            starts.push(offset + 1);
        } else if offset - starts[starts.len() - 1] >= PIECE {
            starts.push(offset);
        }
    }
    starts
}

impl<'a> Files<'a> for Excerpts<'_> {
    type FileId = FileId;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: FileId) -> Result<&'a str, Error> {
        self.sources.name(file)
    }

    fn source(&'a self, file: FileId) -> Result<&'a str, Error> {
        self.sources.source(file)
    }

    fn line_index(&self, file: FileId, offset: usize) -> Result<usize, Error> {
        Ok(self.starts(file)?.partition_point(|&start| start <= offset) - 1)
    }

    fn line_range(&self, file: FileId, piece: usize) -> Result<Range<usize>, Error> {
        let (starts, end) = (self.starts(file)?, self.sources.source(file)?.len());
        let start = |piece| starts.get(piece).copied().unwrap_or(end);
        Ok(start(piece)..start(piece + 1))
    }

    fn line_number(&self, file: FileId, piece: usize) -> Result<usize, Error> {
        let start = self.line_range(file, piece)?.start;
        Ok(self.sources.location(file, start)?.line_number)
    }

    fn column_number(&self, file: FileId, _: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.sources.location(file, offset)?.column_number)
    }
}
