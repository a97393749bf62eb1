//! The benchmark programs and their C twins.

use std::fs;
use std::path::PathBuf;

use crate::support::expectation::Expectation;
use crate::support::{GFORTH_FILES, checkout, files_under, repository};

pub struct Program {
    pub name: String,
    pub forth: PathBuf,
    /// Where the files that it requires lie, if not beside it.
    pub forth_library: PathBuf,
    /// The arguments for gcc.
    pub twin: Vec<PathBuf>,
    /// What the Forth prints.
    pub result: u64,
    /// What the C returns.
    pub twin_result: u64,
}

impl Program {
    fn new(name: &str, forth: PathBuf, forth_library: PathBuf, twin: Vec<PathBuf>) -> Self {
        let expected = Expectation::parse(&fs::read_to_string(&forth).unwrap()).unwrap();
        let result = expected
            .output
            .trim()
            .parse()
            .expect("the output is a number");
        Program {
            name: name.into(),
            result,
            twin_result: result,
            forth,
            forth_library,
            twin,
        }
    }

    /// The Forth as one text, with each `require` line replaced by its file.
    pub fn whole_text(&self) -> String {
        let expand = |line: &str| match line.strip_prefix("require ") {
            Some(name) => fs::read_to_string(self.forth.with_file_name(name))
                .or_else(|_| fs::read_to_string(self.forth_library.join(name)))
                .unwrap(),
            None => line.to_owned(),
        };
        let text = fs::read_to_string(&self.forth).unwrap();
        text.lines().map(|line| expand(line) + "\n").collect()
    }
}

/// The programs whose names hold `part`.
pub fn named(part: &str) -> Vec<Program> {
    let mut programs = Vec::new();
    for forth in files_under(&repository("benches/programs"), "fs") {
        let name = forth.file_stem().unwrap().to_string_lossy().into_owned();
        if name.contains(part) {
            let twin = vec![forth.with_extension("c")];
            programs.push(Program::new(&name, forth, GFORTH_FILES.into(), twin));
        }
    }
    assert!(
        !programs.is_empty(),
        "no figure or program is called `{part}`"
    );
    programs
}

/// CoreMark, if the environment names both checkouts.
pub fn coremark() -> Option<Program> {
    let (forth, c) = (checkout("XFORTH_COREMARK")?, checkout("XFORTH_C_COREMARK")?);
    let port = repository("benches/coremark");
    let parts = ["list_join", "main", "matrix", "state", "util"];
    let mut twin = Vec::from(parts.map(|part| c.join(format!("core_{part}.c"))));
    twin.extend([
        port.join("core_portme.c"),
        "-I".into(),
        port.clone(),
        "-I".into(),
        c,
    ]);
    Some(Program {
        // The two agree on the CRCs that CoreMark checks, but their final ones part after a few
        // iterations, under gforth too. This is what the C gives when built for Linux.
        twin_result: 0x382F,
        ..Program::new("coremark", port.join("main.fs"), forth, twin)
    })
}
