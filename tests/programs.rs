//! Whole programs, which must print what they print under gforth.

mod support;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use libtest_mimic::{Arguments, Failed, Trial};
use support::expectation::Expectation;
use support::place::Place;
use support::{GFORTH_FILES, files_under, first_difference, repository, succeed, text};

/// Together, the four models on the two main architectures.
const THREADED: &str = "hercules s370 !subroutine, hercules s390x !subroutine";
const OPTIMISED: &str = "hercules s370 subroutine, hercules s390x subroutine !O0";

struct Program {
    path: PathBuf,
    /// Where the files that it requires lie.
    library: PathBuf,
    under_gforth: OnceLock<String>,
}

fn main() {
    let scratch = tempfile::tempdir().unwrap();
    let gforth_files = Path::new(GFORTH_FILES);
    let mut trials = Vec::new();

    // These drive gforth's benchmarks through a part of their work, quickly enough for every place.
    for name in ["siev", "bubble", "matrix", "fib"] {
        let program = Program::new(
            repository(&format!("tests/programs/short-{name}.fs")),
            gforth_files,
        );
        trials.extend(program.trials(&format!("short/{name}"), ""));
    }

    for path in files_under(&repository("benches/programs"), "fs") {
        let name = format!("benchmark/{}", path.file_stem().unwrap().display());
        let program = Program::new(path, gforth_files);
        trials.extend(program.trials(&name, OPTIMISED));
        if name.contains("gforth") {
            let threaded = program.trials(&name, THREADED);
            trials.extend(threaded.map(|slow| slow.with_ignored_flag(true)));
        }
        trials.push(Trial::test(format!("{name}::gforth"), move || {
            program.states_its_result()
        }));
    }

    let large = scratch.path().join("large.fs");
    std::fs::write(&large, support::large::program(3000)).unwrap();
    trials.extend(Program::new(large, gforth_files).trials("3000-words", ""));

    match support::checkout("XFORTH_COREMARK") {
        Some(checkout) => {
            let program = Program::new(repository("tests/programs/short-coremark.fs"), &checkout);
            trials.extend(program.trials("coremark", ""));
            trials.push(Trial::test("coremark::crcs", move || {
                program.has_coremark_crcs()
            }));
        }
        None => trials.push(support::needs("coremark", "XFORTH_COREMARK")),
    }

    let conclusion = libtest_mimic::run(&Arguments::from_args(), trials);
    drop(scratch);
    conclusion.exit();
}

impl Program {
    fn new(path: PathBuf, library: &Path) -> Arc<Self> {
        let (library, under_gforth) = (library.to_owned(), OnceLock::new());
        Arc::new(Program {
            path,
            library,
            under_gforth,
        })
    }

    fn trials(self: &Arc<Self>, name: &str, selection: &str) -> impl Iterator<Item = Trial> {
        Place::chosen_among(selection)
            .into_iter()
            .flat_map(|place| [(place, false), (place, true)])
            .filter(|&(place, checked)| !checked || place.tries_checked())
            .map(move |(place, checked)| {
                let program = self.clone();
                let name = format!("{name}::{}{place}", if checked { "checked-" } else { "" });
                Trial::test(name, move || program.at(place, checked))
            })
    }

    fn at(&self, place: Place, checked: bool) -> Result<(), Failed> {
        let mut run = place.run();
        run.args(checked.then_some("--checked"));
        let output = succeed(
            run.args(["--timeout=600", "-I"])
                .args([&self.library, &self.path]),
        );
        first_difference(self.under_gforth(), &text(&output))
            .map_or(Ok(()), |fault| Err(fault.into()))
    }

    fn under_gforth(&self) -> &str {
        self.under_gforth.get_or_init(|| {
            let mut gforth = support::gforth();
            let search = format!("s\" {}\" fpath also-path", self.library.display());
            gforth.args(["-e", &search]);
            text(&succeed(gforth.arg(&self.path).args(["-e", "main bye"])))
        })
    }

    fn states_its_result(&self) -> Result<(), Failed> {
        let expected = Expectation::parse(&std::fs::read_to_string(&self.path)?)?;
        Ok(expected.check_output(self.under_gforth().as_bytes())?)
    }

    /// The figures that EEMBC publishes for a 2K performance run.
    fn has_coremark_crcs(&self) -> Result<(), Failed> {
        let output = self.under_gforth();
        match ["0xE9F5", "0xE714", "0x1FD7", "0x8E3A"]
            .iter()
            .all(|crc| output.contains(crc))
        {
            true => Ok(()),
            false => Err(output.into()),
        }
    }
}
