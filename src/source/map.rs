//! The texts that have been read, and places within them.

use std::fmt::Display;
use std::ops::Range;
use std::sync::Arc;

use codespan_reporting::diagnostic::Label;
use codespan_reporting::files::{self, Files, SimpleFile};

/// Names one text in a [`SourceMap`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

/// A run of bytes in one text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The text.
    pub file: FileId,
    /// The offset of the first byte.
    pub start: u32,
    /// The offset after the last byte.
    pub end: u32,
}

impl Span {
    /// The span of the bytes `range` in `file`.
    pub fn new(file: FileId, range: Range<usize>) -> Self {
        Span {
            file,
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    /// The offsets that it covers.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Marks this span as the cause of a diagnostic.
    pub fn primary(self, message: impl Display) -> Label<FileId> {
        Label::primary(self.file, self.range()).with_message(message)
    }

    /// Marks this span as background to a diagnostic.
    pub fn secondary(self, message: impl Display) -> Label<FileId> {
        Label::secondary(self.file, self.range()).with_message(message)
    }
}

/// Every text that a diagnostic may point into.
#[derive(Clone, Debug, Default)]
pub struct SourceMap(Vec<Arc<SimpleFile<String, Arc<str>>>>);

impl SourceMap {
    /// Adds a text under the name by which users know it.
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<Arc<str>>) -> FileId {
        self.0
            .push(Arc::new(SimpleFile::new(name.into(), text.into())));
        FileId(self.0.len() as u32 - 1)
    }

    /// The name of a text.
    pub fn file_name(&self, file: FileId) -> &str {
        self.0[file.0 as usize].name()
    }

    /// The whole of a text.
    pub fn text(&self, file: FileId) -> &Arc<str> {
        self.0[file.0 as usize].source()
    }

    /// The text that `span` covers.
    pub fn slice(&self, span: Span) -> &str {
        &self.text(span.file)[span.range()]
    }

    /// `file:line`, for the start of `span`.
    pub fn place(&self, span: Span) -> String {
        format!("{}:{}", self.file_name(span.file), self.line_number(span))
    }

    /// The line, counted from 1, on which `span` starts.
    pub fn line_number(&self, span: Span) -> usize {
        self.line_index(span.file, span.start as usize)
            .map_or(0, |index| index + 1)
    }

    /// The text of the line on which `span` starts, without its line end.
    pub fn line_text(&self, span: Span) -> &str {
        let range = self.line_range(span.file, self.line_number(span).saturating_sub(1));
        range.map_or("", |range| self.text(span.file)[range].trim_end())
    }

    fn file(&self, file: FileId) -> Result<&SimpleFile<String, Arc<str>>, files::Error> {
        self.0
            .get(file.0 as usize)
            .map(Arc::as_ref)
            .ok_or(files::Error::FileMissing)
    }
}

impl<'a> Files<'a> for SourceMap {
    type FileId = FileId;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: FileId) -> Result<&'a str, files::Error> {
        Ok(self.file(file)?.name())
    }

    fn source(&'a self, file: FileId) -> Result<&'a str, files::Error> {
        Ok(self.file(file)?.source())
    }

    fn line_index(&self, file: FileId, offset: usize) -> Result<usize, files::Error> {
        self.file(file)?.line_index((), offset)
    }

    fn line_range(&self, file: FileId, line: usize) -> Result<Range<usize>, files::Error> {
        self.file(file)?.line_range((), line)
    }
}
