//! Small machine programs from `tests/guests`, assembled by GNU as so that they owe nothing to xforth.

use std::path::Path;
use std::process::Command;

use xforth::arch::{Arch, PswFormat};

use super::{repository, succeed};

/// The image of `tests/guests/NAME.s`, in which `MODE` is the first word of a PSW for `arch`.
pub fn assemble(name: &str, arch: Arch) -> Vec<u8> {
    let mode = if arch.psw == PswFormat::Bc {
        0
    } else {
        0x0008_0000
    };
    let folder = tempfile::tempdir().unwrap();
    let object = folder.path().join("guest.o");
    let image = folder.path().join("guest.bin");
    succeed(
        Command::new("s390x-linux-gnu-as")
            .args(["-m31", &format!("--defsym=MODE={mode}"), "-o"])
            .arg(&object)
            .arg(repository(&format!("tests/guests/{name}.s"))),
    );
    flatten(&object, &image)
}

/// The bytes that the ELF `file` loads, by way of the file `image`.
pub fn flatten(file: &Path, image: &Path) -> Vec<u8> {
    succeed(
        Command::new("s390x-linux-gnu-objcopy")
            .arg("-Obinary")
            .args([file, image]),
    );
    std::fs::read(image).unwrap()
}
