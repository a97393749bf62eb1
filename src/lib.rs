//! A Forth cross-compiler for bare-metal IBM mainframes.

pub mod arch;

pub mod embedded;

pub mod source;

pub mod options;

pub mod program;
