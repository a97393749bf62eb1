//! A Forth cross-compiler for bare-metal IBM mainframes.

pub mod arch;

pub mod ebcdic;

pub mod embedded;

pub mod media;

pub mod runner;

pub mod source;

pub mod options;

pub mod program;

pub mod host;

pub mod emit;

pub mod build;

pub mod graph;

pub mod assembler;

pub mod native;
pub mod threaded;
