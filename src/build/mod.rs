//! The driver: a program and options in; ASMA text, image and map out.

mod backtrace;
mod map;

use std::path::PathBuf;

use crate::emit::{self, Layout, Source, Storage, Symbols, Unit};
use crate::options::Options;
use crate::program::{self, Program, Reach, Value};
use crate::source::{Diagnostic, FileId, Loader, MemoryLoader, Report, SourceMap};
use crate::{assembler, native, threaded};

use backtrace::Explainer;
pub use map::Map;

/// A program as ASMA text.
pub struct Compiled {
    /// The source for ASMA, on the macros of `maclib/`.
    pub text: String,
    /// The warnings.
    pub warnings: Report,
    source: Source,
    explainer: Explainer,
    options: Options,
    ram: u64,
}

/// An assembled program.
pub struct Built {
    /// Storage from address 0, with the IPL PSW first.
    pub image: Vec<u8>,
    /// The listing, if it was asked for.
    pub listing: Option<String>,
    /// Where everything lies.
    pub map: Map,
    /// The files that assembly code copied or took macros from.
    pub files: Vec<PathBuf>,
    /// The assembler's warnings: where ASMA would refuse the text, or make other bytes of it.
    pub warnings: Report,
    explainer: Explainer,
}

/// Compiles what `Host::export` gave, with the host's sources.
pub fn compile(
    mut program: Program,
    sources: &SourceMap,
    options: &Options,
) -> Result<Compiled, Report> {
    let roots = [emit::FINISH, emit::UNCAUGHT].map(|name| emit::runtime_word(&program, name));
    program.roots.extend(roots.map(Value::Xt));
    let exported = options.checked.then(|| program.clone());
    let (mut reach, mut diagnostics) = program::prepare(&mut program, options, sources);
    if let Some(exported) = exported {
        program = program::checked::checked(&exported, &program, options, sources);
        reach = Reach::of(&program);
    }
    let layout = Layout::new(&program, &reach, options);
    let symbols = Symbols::new(&program);
    let unit = Unit {
        program: &program,
        reach: &reach,
        layout: &layout,
        symbols: &symbols,
        options,
        sources,
    };
    diagnostics.extend(emit::refusals(&unit));
    let warnings = Report {
        sources: sources.clone(),
        diagnostics,
    };
    if warnings.has_errors() {
        return Err(warnings);
    }

    let optimised = if options.is_native() {
        native::compile(&unit)
    } else {
        Vec::new()
    };
    let words = threaded::compile(&unit, optimised);
    let (text, source) = emit::write(&unit, &words);
    let sites = words.routines.into_iter().flat_map(|routine| routine.sites);
    Ok(Compiled {
        text,
        warnings,
        source,
        explainer: Explainer::new(&unit, sites.collect()),
        options: options.clone(),
        ram: layout.size,
    })
}

/// The name and the text of each file of macros that ASMA needs for [`Compiled::text`].
pub fn macro_library() -> impl Iterator<Item = (&'static str, &'static str)> {
    (crate::embedded::MACLIB.files()).filter(|(name, _)| !name.starts_with('.'))
}

impl Compiled {
    /// Assembles the text, and refuses a program that does not fit the storage.
    pub fn assemble(&self, listing: bool) -> Result<Built, Report> {
        self.assemble_with(listing, &MemoryLoader::default())
    }

    /// The same, with a `loader` for the macro libraries and files that assembly code names.
    pub fn assemble_with(&self, listing: bool, loader: &dyn Loader) -> Result<Built, Report> {
        let target = self.options.arch.assembler.parse();
        let options = assembler::Options {
            embedded_macros: true,
            macro_folders: self.options.macro_dirs.clone(),
            copy_folders: self.options.copy_dirs.clone(),
            listing,
            ..assembler::Options::new(target.expect("targets/ names an instruction set"))
        };
        let storage = Storage::new(&self.options);
        let mut sources = self.warnings.sources.clone();
        let file = sources.add("generated assembly", self.text.as_str());
        let assembled = assembler::assemble(&mut sources, file, &options, loader);
        let report = |diagnostics| Report {
            sources: sources.clone(),
            diagnostics,
        };
        let assembly = assembled.map_err(|errors| match self.ram > storage.limit {
            true => report(vec![self.too_large(storage, self.ram)]),
            false => report(self.in_forth_terms(errors, file)),
        })?;
        let map = Map::new(&self.source.items, &assembly, self.ram, storage);
        if let Some(error) = self.misfit(&map, storage) {
            return Err(report(vec![error]));
        }
        let mut explainer = self.explainer.clone();
        explainer.locate(&assembly);
        Ok(Built {
            image: assembly.image(),
            listing: assembly.listing,
            files: assembly.files,
            map,
            warnings: report(self.in_forth_terms(assembly.warnings, file)),
            explainer,
        })
    }

    fn misfit(&self, map: &Map, storage: Storage) -> Option<Diagnostic> {
        if map.rom > map.ram_start {
            let message = "assembly code has added to a section other than its own";
            return Some(Diagnostic::error().with_message(message));
        }
        (map.least_storage > storage.limit).then(|| {
            let stacks = map.least_storage - map.ram_start - map.ram;
            self.too_large(storage, map.least_storage)
                .with_note(format!(
                    "ROM takes {} bytes ({} with its last page), RAM {} and the stacks {stacks}",
                    map.rom, map.ram_start, map.ram
                ))
        })
    }

    fn too_large(&self, storage: Storage, needed: u64) -> Diagnostic {
        let arch = self.options.arch;
        let limit = match self.options.storage.filter(|_| storage.chosen) {
            Some(given) if given == storage.limit => format!("--storage gives {given}"),
            Some(given) => format!(
                "--storage gives {given}, used in pages of {}",
                arch.key_page
            ),
            None => format!("{arch} can use {}", storage.limit),
        };
        Diagnostic::error().with_message(format!(
            "the program does not fit: it needs {needed} bytes of storage, and {limit}"
        ))
    }

    /// Makes the errors in the user's assembly code point at its Forth file. Errors in generated
    /// text only follow from those, and are kept if there are no others.
    fn in_forth_terms(&self, errors: Vec<Diagnostic>, file: FileId) -> Vec<Diagnostic> {
        let relocate = |error: &Diagnostic| {
            let mut error = error.clone();
            let first = error.labels.iter().find(|label| label.file_id == file)?;
            let origin = self
                .source
                .origin(first.range.start)?
                .primary(&first.message);
            error.labels.retain(|label| label.file_id != file);
            error.labels.insert(0, origin);
            // These notes are about the options of `xforth asm`.
            (error.notes).retain(|note| !note.starts_with("MACLIB") && !note.contains("--mimic"));
            if error.message.starts_with("undefined symbol") {
                error.notes.push(
                    "a Forth word or variable must first be named after `DEPENDS-ON`".to_owned(),
                );
            }
            Some(error)
        };
        let located: Vec<Diagnostic> = errors.iter().filter_map(relocate).collect();
        if located.is_empty() { errors } else { located }
    }
}

impl Built {
    /// The message, with its backtrace, for the report bytes that a run sent.
    pub fn explain(&self, report: &[u8]) -> String {
        self.explainer.explain(report, &self.map)
    }
}
