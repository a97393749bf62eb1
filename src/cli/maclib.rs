//! `xforth maclib`.

use std::path::Path;

use xforth::build::macro_library;

use super::output::Outputs;
use super::{Failure, Status};

pub const EXAMPLES: &str = "\
Example:
  xforth maclib maclib && xforth build hello.fs
  MACLIB=maclib asma.py -t s390x -i hello.bin hello.asm";

pub fn run(folder: &Path) -> Result<Status, Failure> {
    std::fs::create_dir_all(folder).map_err(|error| {
        Failure::usage(format!(
            "cannot make the folder `{}`: {error}",
            folder.display()
        ))
    })?;
    let mut outputs = Outputs::default();
    for (name, text) in macro_library() {
        outputs.add(folder.join(name), text);
    }
    outputs.write(&[])?;
    Ok(Status::SUCCESS)
}
