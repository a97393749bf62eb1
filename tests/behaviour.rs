//! Runs every Forth file under `tests/behaviour` in every place; see `tests/README.md`.

mod support;

use std::path::PathBuf;
use std::process::{Command, Output};
use std::sync::{Arc, OnceLock};

use libtest_mimic::{Arguments, Failed, Trial};
use support::asma::Asma;
use support::expectation::Expectation;
use support::place::{On, Place};
use support::{first_difference, output_with_input, text};

/// Far more than any test needs on a busy machine; it only stops one that hangs.
const TIMEOUT_SECONDS: &str = "60";

struct Case {
    path: PathBuf,
    expected: Expectation,
    on_host: OnceLock<Option<Vec<u8>>>,
}

fn main() {
    let folder = support::repository("tests/behaviour");
    let places = Place::chosen();
    let mut trials = Vec::new();
    for path in support::files_under(&folder, "fs") {
        let name = path.strip_prefix(&folder).unwrap().display().to_string();
        match Expectation::parse(&text(&std::fs::read(&path).unwrap())) {
            Err(fault) => trials.push(Trial::test(name, || Err(fault.into()))),
            Ok(expected) => {
                let on_host = OnceLock::new();
                let case = Case {
                    path,
                    expected,
                    on_host,
                };
                trials.extend(trials_of(&name, Arc::new(case), &places));
            }
        }
    }
    if Asma::find().is_none() {
        trials.push(support::needs("the same images from ASMA", "XFORTH_SATK"));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn trials_of(name: &str, case: Arc<Case>, places: &[Place]) -> Vec<Trial> {
    let mut trials = Vec::new();
    if !case.expected.beyond_gforth {
        let case = case.clone();
        trials.push(Trial::test(format!("{name}::gforth"), move || {
            case.under_gforth()
        }));
    }
    for &place in places
        .iter()
        .filter(|place| case.expected.only.admits(place))
    {
        if let Some(asma) = Asma::find().filter(|_| place.on != On::Host) {
            let case = case.clone();
            trials.push(Trial::test(format!("{name}::asma-{place}"), move || {
                case.same_image_from(&asma, place)
            }));
        }
        let is_checked = case.expected.options.iter().any(|o| o == "--checked");
        if place.tries_checked() && !is_checked && !case.expected.unchecked {
            let case = case.clone();
            trials.push(Trial::test(format!("{name}::checked-{place}"), move || {
                case.at(place, &["--checked"])
            }));
        }
        let case = case.clone();
        trials.push(Trial::test(format!("{name}::{place}"), move || {
            case.at(place, &[])
        }));
    }
    trials
}

impl Case {
    /// Runs `command` in the file's folder, so that options can name files beside it.
    fn output_of(&self, command: &mut Command) -> Output {
        command.current_dir(self.path.parent().unwrap());
        output_with_input(command, self.expected.input.as_bytes())
    }

    fn run(&self, place: Place, options: &[&str]) -> Output {
        let mut command = place.run();
        command.args(options);
        if !self
            .expected
            .options
            .iter()
            .any(|option| option.starts_with("--timeout"))
        {
            command.args(["--timeout", TIMEOUT_SECONDS]);
        }
        command.args(&self.expected.options);
        self.output_of(command.arg(self.path.file_name().unwrap()))
    }

    fn at(&self, place: Place, options: &[&str]) -> Result<(), Failed> {
        let run = self.run(place, options);
        self.expected.check(&run)?;
        self.same_bytes_as_host(&run.stdout)
    }

    fn under_gforth(&self) -> Result<(), Failed> {
        let mut gforth = support::gforth();
        gforth.arg(&self.path);
        let run = self.output_of(gforth.args(["-e", "main bye"]));
        let mut checked = self.expected.check_output(&run.stdout);
        if checked.is_ok() && run.status.code() != Some(self.expected.status) {
            checked = Err(format!("gforth ended with {}", run.status));
        }
        checked.map_err(|fault| format!("{fault}\n{}", text(&run.stderr)))?;
        self.same_bytes_as_host(&run.stdout)
    }

    fn same_image_from(&self, asma: &Asma, place: Place) -> Result<(), Failed> {
        let [source, image] = ["asm", "image"].map(|format| {
            let mut build = place.build();
            build
                .args(["-o-", "--format", format])
                .args(self.expected.build_options());
            self.output_of(build.arg(self.path.file_name().unwrap()))
        });
        if !image.status.success() {
            // The file is about an error in the source, or it stops while loading.
            let stderr = text(&image.stderr);
            let is_meant = self.expected.status != 0 || stderr.contains("BYE");
            return if is_meant { Ok(()) } else { Err(stderr.into()) };
        }
        let maclib = support::repository("maclib");
        let theirs = asma.assemble(&text(&source.stdout), &place.arch.assembler, &maclib)?;
        let ours = image.stdout;
        match (0..ours.len().max(theirs.len())).find(|&at| ours.get(at) != theirs.get(at)) {
            Some(at) => Err(format!("the images differ from X'{at:X}'").into()),
            None => Ok(()),
        }
    }

    /// The expectation leaves trailing blanks open; the host's output settles them.
    fn same_bytes_as_host(&self, stdout: &[u8]) -> Result<(), Failed> {
        let on_host = self.on_host.get_or_init(|| {
            let places = self.expected.only.places();
            let run = self.run(places.into_iter().find(|place| place.on == On::Host)?, &[]);
            self.expected.check(&run).ok().map(|()| run.stdout)
        });
        match on_host {
            Some(on_host) if on_host != stdout => {
                let difference = first_difference(&text(on_host), &text(stdout));
                let difference = difference.unwrap_or("a byte that is not UTF-8".into());
                Err(format!("the output differs from the host's at {difference}").into())
            }
            _ => Ok(()),
        }
    }
}
