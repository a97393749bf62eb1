//! Public programs written for ASMA must give the image that ASMA gives.

use std::path::{Path, PathBuf};

use libtest_mimic::Trial;

use crate::support::asma::{self, Asma};
use crate::support::sandbox::Sandbox;
use crate::support::{self, succeed, text};
use crate::trial;

/// Programs in SATK, and their targets.
const SATK_PROGRAMS: [(&str, &str); 16] = [
    ("samples/asma/hello.asm", "s370"),
    ("samples/asma/hello.asm", "s390x"),
    ("samples/asma/hellof.asm", "s370"),
    ("samples/asma/hellof.asm", "s390"),
    ("samples/asma/sos.asm", "s370"),
    ("samples/guide/pgm1/pgm1.asm", "s370"),
    ("samples/guide/pgm3/pgm3.asm", "s370"),
    ("samples/guide/pgm4/boot4.asm", "s370"),
    ("samples/guide/pgm4/pgm4.asm", "s370"),
    ("samples/guide/pgm5/s360/pgm5.asm", "s360"),
    ("samples/guide/pgm5/s370/pgm5.asm", "s370"),
    ("samples/guide/pgm5/s390/pgm5.asm", "s390"),
    ("samples/guide/pgm5/s390x/pgm5.asm", "s390x"),
    ("srcasm/loader/fbalodr.asm", "s360"),
    ("srcasm/loader/fbalodr.asm", "s370"),
    ("xcard/xcard.asm", "s390"),
];

/// The one among Hyperion's tests that is not valid: it has a line of bare digits.
const FAULTY: &str = "dc-float.asm";

/// Those that use instructions which z/Architecture has dropped.
const NEED_SYSTEM_370: [&str; 3] = ["GH615.asm", "privop.asm", "skey370.asm"];

pub fn trials() -> Vec<Trial> {
    let Some(asma) = Asma::find() else {
        return vec![support::needs("asma/programs", "XFORTH_SATK")];
    };
    let mut programs = Vec::from(SATK_PROGRAMS.map(|(path, t)| ("satk", asma.path(path), t)));
    let maclib = asma.path("maclib");
    let mut trials = vec![trial("asma/satk/code word", move || code_word(&maclib))];
    match support::checkout("XFORTH_HYPERION") {
        None => trials.push(support::needs("asma/hyperion", "XFORTH_HYPERION")),
        Some(checkout) => {
            let paths = support::files_under(&checkout.join("tests"), "asm");
            programs.extend(paths.into_iter().map(|path| {
                let old = NEED_SYSTEM_370.iter().any(|name| path.ends_with(name));
                ("hyperion", path, if old { "24" } else { "s390x" })
            }));
        }
    }
    for (group, path, target) in programs {
        let asma = asma.clone();
        let name = format!(
            "asma/{group}/{}/{target}",
            path.file_name().unwrap().display()
        );
        trials.push(trial(name, move || compare(&asma, &path, target)));
    }
    trials
}

fn code_word(maclib: &Path) {
    let program = "
code low-byte ( x -- char )
         ARCHLVL ARCHIND=NO,MNOTE=NO
         ZEROH TOS,CELL*8-8
end-code
: main $1234 low-byte . ;
";
    let sandbox = Sandbox::with(&[("a.fs", program)]);
    for arch in ["s370", "s390x"] {
        let mut command = sandbox.xforth(&format!("run a.fs --arch {arch}"));
        assert_eq!(succeed(command.env("MACLIB", maclib)), b"52 ");
    }
}

fn compare(asma: &Asma, path: &Path, target: &str) {
    let folder = path.parent().unwrap();
    let list = |folders: [PathBuf; 2]| std::env::join_paths(folders).unwrap();
    let [mut ours, mut theirs] = [support::xforth(), asma.command()];
    ours.args(["asm", "-o", "-"]);
    for command in [&mut ours, &mut theirs] {
        (command.current_dir(folder))
            .env("MACLIB", list([asma.path("maclib"), asma.path("lodrmac")]))
            .env("ASMPATH", list([folder.to_owned(), asma.path("srcasm")]))
            .args(["-t", target])
            .arg(path.file_name().unwrap());
    }
    let (ours, theirs) = (ours.output().unwrap(), asma::image(&mut theirs));
    if path.ends_with(FAULTY) {
        assert!(theirs.is_err() && ours.status.code() == Some(1));
    } else {
        assert!(ours.status.success(), "{}", text(&ours.stderr));
        assert!(ours.stdout == theirs.unwrap(), "the images differ");
    }
}
