//! Runs what the README and the tutorial show.
//!
//! A `forth` block that starts with the comment `\ NAME.fs` is saved as that file. In a `console`
//! block, each line after `$ ` is a command, and the lines up to the next are what it prints.

mod support;

use std::fs;
use std::path::Path;
use std::process::Command;

use support::{files_under, output_with_input, prints, repository, text};

/// The fenced blocks of a page: each one's language and lines.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.split_once('\n'))
}

fn trimmed(output: &str) -> Vec<&str> {
    output.trim_end().lines().map(str::trim_end).collect()
}

fn follow(page: &str) {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("examples")).unwrap();
    for example in files_under(&repository("examples"), "fs") {
        fs::copy(
            &example,
            folder
                .path()
                .join("examples")
                .join(example.file_name().unwrap()),
        )
        .unwrap();
    }
    let binaries = Path::new(env!("CARGO_BIN_EXE_xforth")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut commands = 0;
    for (language, lines) in blocks(&fs::read_to_string(repository(page)).unwrap()) {
        let name = lines
            .lines()
            .next()
            .and_then(|line| line.strip_prefix("\\ "));
        if let ("forth", Some(name)) = (language, name.filter(|name| name.ends_with(".fs"))) {
            fs::write(folder.path().join(name), lines).unwrap();
        }
        for step in format!("\n{lines}")
            .split("\n$ ")
            .skip(1)
            .filter(|_| language == "console")
        {
            let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
            commands += 1;
            if command.starts_with("hercules ") {
                // It runs until it is told to quit, and prints much besides.
                let mut hercules = Command::new("sh");
                hercules
                    .args(["-c", &format!("exec {command} -d")])
                    .current_dir(&folder);
                assert!(prints(&mut hercules, expected.trim()), "{page}: {command}");
                continue;
            }
            // The binary under test stands in for the one that cargo would build.
            let script = format!(
                "exec 2>&1; {}",
                command.replace("cargo run --release --quiet --", "xforth")
            );
            let mut shell = Command::new("sh");
            shell
                .args(["-c", &script])
                .current_dir(&folder)
                .env("PATH", &path)
                .env("NO_COLOR", "1");
            let output = output_with_input(&mut shell, b"");
            assert_eq!(
                trimmed(&text(&output.stdout)),
                trimmed(expected),
                "{page}: {command}"
            );
            assert!(
                output.status.success() || !expected.is_empty(),
                "{page}: {command} fails"
            );
        }
    }
    assert!(commands > 0, "{page} shows no command");
}

#[test]
fn readme() {
    follow("README.md");
}

#[test]
fn tutorial() {
    follow("docs/tutorial.md");
}

#[test]
fn every_page_is_listed_and_every_link_leads_somewhere() {
    let readme = fs::read_to_string(repository("README.md")).unwrap();
    let mut pages = files_under(&repository("docs"), "md");
    for page in &pages {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(
            readme.contains(&format!("(docs/{name})")),
            "the README does not list {name}"
        );
    }
    pages.push(repository("README.md"));
    for page in pages {
        let content = fs::read_to_string(&page).unwrap();
        let prose = content.split('`').step_by(2);
        for link in prose
            .flat_map(|part| part.split("](").skip(1))
            .filter_map(|rest| rest.split([')', '#']).next())
        {
            let found = link.contains("://") || page.parent().unwrap().join(link).exists();
            assert!(found, "{}: {link} does not exist", page.display());
        }
    }
}
