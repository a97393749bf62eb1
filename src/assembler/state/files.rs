//! Finds the files that `COPY` and the macro libraries name.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use crate::assembler::diagnostics::{Error, Result, fail};
use crate::assembler::options::Options;
use crate::embedded;
use crate::source::{self, FileId, Loader, SourceMap};

/// Whether a file's statements have been assembled before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    First,
    Again,
}

pub struct Files<'a> {
    pub sources: &'a mut SourceMap,
    options: &'a Options,
    loader: &'a dyn Loader,
    read: IndexMap<PathBuf, FileId>,
}

impl<'a> Files<'a> {
    pub fn new(sources: &'a mut SourceMap, options: &'a Options, loader: &'a dyn Loader) -> Self {
        Files {
            sources,
            options,
            loader,
            read: IndexMap::new(),
        }
    }

    /// The files read through the loader, in order.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.read.keys().cloned().collect()
    }

    /// The file for `COPY 'name'`.
    pub fn copy(&mut self, name: &str) -> Result<(FileId, Reading)> {
        let (known, folders) = (self.read.len(), &self.options.copy_folders);
        for folder in folders {
            if let Some(file) = self.open(&folder.join(name))? {
                let reading = match self.read.len() > known {
                    true => Reading::First,
                    false => Reading::Again,
                };
                return Ok((file, reading));
            }
        }
        let error = Error::new(format!("cannot find `{name}` to copy")).at(name);
        Err(error.note(searched("ASMPATH", folders)))
    }

    /// The library file that should define the macro `name`.
    pub fn library(&mut self, name: &str) -> Result<Option<FileId>> {
        let embedded = embedded_macro(name);
        if embedded.is_none() || !self.options.embedded_macros {
            for path in self.library_paths(name) {
                if let Some(file) = self.open(&path)? {
                    return Ok(Some(file));
                }
            }
        }
        Ok(embedded.map(|(file, text)| self.sources.add(format!("maclib/{file}"), text)))
    }

    pub fn library_has(&self, name: &str) -> bool {
        let exists = |path: &PathBuf| self.loader.read(path).is_ok();
        embedded_macro(name).is_some() || self.library_paths(name).iter().any(exists)
    }

    fn library_paths(&self, name: &str) -> Vec<PathBuf> {
        let in_folders = |name: String| {
            let folders = self.options.macro_folders.iter();
            folders.map(move |folder| folder.join(format!("{name}.mac")))
        };
        let names = [name.to_ascii_uppercase(), name.to_ascii_lowercase()];
        names.into_iter().flat_map(in_folders).collect()
    }

    fn open(&mut self, path: &Path) -> Result<Option<FileId>> {
        if let Some(&file) = self.read.get(path) {
            return Ok(Some(file));
        }
        let shown = path.display();
        let bytes = match self.loader.read(path) {
            Ok(bytes) => bytes,
            Err(error) => match error.kind() {
                ErrorKind::NotFound | ErrorKind::NotADirectory => return Ok(None),
                _ => fail!("cannot read `{shown}`: {error}"),
            },
        };
        let text = match source::decode(&bytes) {
            Ok(text) => text,
            Err(error) => fail!("cannot read `{shown}`: {error}"),
        };
        let file = self.sources.add(shown.to_string(), text);
        self.read.insert(path.to_owned(), file);
        Ok(Some(file))
    }
}

/// The name and text of a file in xforth's own library.
fn embedded_macro(name: &str) -> Option<(String, &'static str)> {
    let file = format!("{}.mac", name.to_ascii_uppercase());
    embedded::MACLIB.text(&file).map(|text| (file, text))
}

/// Tells where a file was sought.
pub fn searched(variable: &str, folders: &[PathBuf]) -> String {
    let show = |folder: &PathBuf| match folder.as_os_str().is_empty() {
        true => "the current folder".to_owned(),
        false => format!("`{}`", folder.display()),
    };
    let folders: Vec<String> = folders.iter().map(show).collect();
    match folders.is_empty() {
        true => format!("{variable} names no folders to search"),
        false => format!("searched {}; {variable} adds folders", folders.join(", ")),
    }
}
