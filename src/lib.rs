//! A Forth cross-compiler and assembler for bare-metal IBM mainframes.
//!
//! A [`host::Host`] loads Forth files and exports a [`Program`]. [`build::compile`] makes
//! ASMA text of that, and [`build::Compiled::assemble`] an image. Files are read only through a
//! [`source::Loader`].
//!
//! ```
//! use xforth::host::{Host, MemoryTerminal};
//! use xforth::options::Options;
//! use xforth::source::MemoryLoader;
//!
//! let options = Options::new("s370".parse()?);
//! let files = MemoryLoader::default().with("hello.fs", r#": main ." Hello" cr ;"#);
//! let mut terminal = MemoryTerminal::default();
//! let mut host = Host::new(&options, &files, &mut terminal)?;
//! host.include("hello.fs".as_ref()).expect("the source is sound");
//! let program = host.export().expect("it needs no host-only word");
//!
//! let compiled = xforth::build::compile(program, host.sources(), &options)?;
//! assert!(compiled.text.contains("F_MAIN"));
//! let built = compiled.assemble(false)?;
//! assert_eq!(built.image.len() as u64, built.map.rom);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`assembler`] takes ASMA source by itself, [`media`] makes boot media of an image, and
//! [`runner`] boots one under an emulator. None of the three knows Forth.

#![warn(missing_docs)]

pub mod arch;
pub mod assembler;
pub mod build;
pub mod ebcdic;
pub mod host;
pub mod media;
pub mod options;
pub mod runner;
pub mod source;

mod embedded;
mod emit;
mod graph;
mod native;
mod program;
mod spelling;
mod threaded;

pub use program::Program;
