//! Finds and reads the files that a program includes.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Host;
use super::fault::Outcome;
use super::input::Home;
use crate::embedded;
use crate::program::Exception;
use crate::source::{Diagnostic, FileId, as_lines, decode};

/// The files that have been read.
#[derive(Default)]
pub struct Files {
    /// The user's, as they were named.
    pub paths: Vec<PathBuf>,
    /// What `REQUIRE` does not read again, in the order read.
    pub included: indexmap::IndexSet<(Home, String)>,
    texts: FxHashMap<PathBuf, FileId>,
    library: FxHashSet<FileId>,
}

impl Files {
    pub fn is_library(&self, file: FileId) -> bool {
        self.library.contains(&file)
    }
}

fn library_note() -> String {
    let libraries = [&embedded::BASE, &embedded::TARGETS].map(|folder| folder.names_in("xforth"));
    let mut names = libraries.concat();
    names.sort_unstable();
    format!("the built-in libraries are {}", names.join(", "))
}

fn search_note(folders: &[PathBuf]) -> String {
    let show = |folder: &PathBuf| match folder.as_os_str().is_empty() {
        true => "the current folder".to_owned(),
        false => format!("`{}`", folder.display()),
    };
    let shown: Vec<String> = folders.iter().map(show).collect();
    format!("looked in {}; `-I DIR` adds a folder", shown.join(", "))
}

impl Host<'_> {
    pub(super) fn add_library_text(&mut self, name: &str, text: &str) -> FileId {
        let file = self.sources.add(name, text);
        self.files.library.insert(file);
        file
    }

    /// Makes an embedded file the input source; `None` if there is no such file.
    pub(super) fn open_library(&mut self, home: Home, name: &str, once: bool) -> Option<Outcome> {
        let (folder, prefix) = match home {
            Home::Targets => (&embedded::TARGETS, "targets"),
            _ => (&embedded::BASE, "base"),
        };
        let text = folder.text(name)?;
        if !self.files.included.insert((home.clone(), name.to_owned())) && once {
            return Some(Ok(()));
        }
        let file = self.add_library_text(&format!("<xforth>/{prefix}/{name}"), text);
        Some(self.open_file(file, home))
    }

    /// Makes the user's file at `path` the input source; `None` if there is no such file.
    pub(super) fn open_path(&mut self, path: &Path, once: bool) -> Option<Outcome> {
        let identity = self.loader.identity(path);
        let key = (Home::Disk(identity.clone()), String::new());
        if once && self.files.included.contains(&key) {
            return Some(Ok(()));
        }
        let file = match self.files.texts.get(&identity) {
            Some(&file) => file,
            None => match self.read(path) {
                Ok(text) => self.sources.add(path.display().to_string(), text?),
                Err(cause) => {
                    let message = format!("cannot read `{}`: {cause}", path.display());
                    return Some(Err(self.fail(Exception::FileError, message)));
                }
            },
        };
        if self.files.texts.insert(identity, file).is_none() {
            self.files.paths.push(path.to_owned());
        }
        self.files.included.insert(key);
        Some(self.open_file(file, Home::Disk(path.to_owned())))
    }

    fn read(&self, path: &Path) -> Result<Option<String>, String> {
        match self.loader.read(path) {
            Ok(bytes) => decode(&bytes)
                .map(as_lines)
                .map(Some)
                .map_err(|error| error.to_string()),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => Err(error.to_string()),
        }
    }

    /// Makes the file that `INCLUDE name` means the input source, unless `once` and it has been read.
    pub(super) fn open_included(&mut self, name: &str, once: bool) -> Outcome {
        let mut files = self
            .input
            .sources
            .iter()
            .rev()
            .filter_map(|source| source.file.as_ref());
        let home = files
            .next()
            .map_or(Home::Disk(PathBuf::new()), |file| file.home.clone());
        let mut folders = Vec::new();
        match &home {
            Home::Disk(path) => {
                folders.push(path.parent().unwrap_or(Path::new("")).to_owned());
                folders.extend(self.options.include_dirs.iter().cloned());
                if !folders.contains(&PathBuf::new()) {
                    folders.push(PathBuf::new());
                }
            }
            _ => {
                if let Some(outcome) = self.open_library(home, name, once) {
                    return outcome;
                }
            }
        }
        for folder in &folders {
            let path: PathBuf = folder.join(name.strip_prefix("./").unwrap_or(name));
            if let Some(outcome) = self.open_path(&path, once) {
                return outcome;
            }
        }
        let note = if name.starts_with("xforth/") {
            for home in [Home::Base, Home::Targets] {
                if let Some(outcome) = self.open_library(home, name, once) {
                    return outcome;
                }
            }
            library_note()
        } else {
            search_note(&folders)
        };
        let error = Diagnostic::error().with_message(format!("cannot find the file `{name}`"));
        Err(self.fail_with(Exception::NoSuchFile, error.with_note(note)))
    }
}
