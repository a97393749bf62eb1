//! Compares the assembly for each architecture and model with the files in `tests/golden`.

mod support;

use std::fs;
use std::path::Path;

use libtest_mimic::{Arguments, Failed, Trial};
use support::place::{On, Place};

fn main() {
    let mut trials = Vec::new();
    for source in support::files_under(&support::repository("tests/golden"), "fs") {
        let name = source.file_stem().unwrap().to_string_lossy().into_owned();
        let is_wanted = |place: &Place| place.on == On::Hercules && place.optimised;
        for place in Place::chosen().into_iter().filter(is_wanted) {
            let (source, file) = (
                source.clone(),
                format!("{name}/{}-{}.asm", place.arch, place.threading),
            );
            trials.push(Trial::test(file.clone(), move || {
                compare(&source, place, &source.with_file_name("").join(file))
            }));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn compare(source: &Path, place: Place, golden: &Path) -> Result<(), Failed> {
    // By its bare name, so that no path of this machine enters the text.
    let mut build = place.build();
    build
        .current_dir(source.parent().unwrap())
        .arg(source.file_name().unwrap());
    let actual = support::text(&support::succeed(build.arg("-o-")));
    let actual = own_part(&actual, source);
    if std::env::var_os("XFORTH_BLESS").is_some() {
        fs::create_dir_all(golden.parent().unwrap())?;
        return Ok(fs::write(golden, actual)?);
    }
    match support::first_difference(&fs::read_to_string(golden).unwrap_or_default(), &actual) {
        None => Ok(()),
        Some(difference) => Err(format!(
            "{difference}\nif the change is meant, run again with XFORTH_BLESS=1"
        )
        .into()),
    }
}

/// The heading, and the words that `source` defines. The run-time library would drown them.
fn own_part(assembly: &str, source: &Path) -> String {
    let origin = format!("({}:", source.file_name().unwrap().display());
    let is_own = |word: &&str| {
        word.lines()
            .next()
            .is_some_and(|title| title.contains(&origin))
    };
    let mut paragraphs = assembly.split("\n*\n");
    let heading = paragraphs.next().into_iter();
    let kept: Vec<&str> = heading.chain(paragraphs.filter(is_own)).collect();
    assert!(kept.len() > 1, "no word is marked as coming from {origin}");
    kept.join("\n*\n") + "\n"
}
