//! `xforth completions` and `xforth man`, both made from the definitions of the arguments.

use std::io::{self, Write};

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

use super::failure::cannot_print;
use super::output::print;
use super::{Failure, Status};

pub fn completions(mut command: Command, shell: Shell) -> Result<Status, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "xforth", &mut script);
    print(script)?;
    Ok(Status::SUCCESS)
}

pub fn man(command: Command) -> Result<Status, Failure> {
    print(page(command).map_err(cannot_print)?)?;
    Ok(Status::SUCCESS)
}

/// One page, with a section for each subcommand.
fn page(command: Command) -> io::Result<String> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let whole = Man::new(command.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    write!(page, "{}", synopsis(&command))?;
    whole.render_description_section(&mut page)?;
    whole.render_options_section(&mut page)?;
    let mut page = String::from_utf8_lossy(&page).into_owned() + &closing_help(&command);
    for subcommand in command.get_subcommands() {
        let mut text = Vec::new();
        let part = Man::new(subcommand.clone());
        write!(text, "{}", synopsis(subcommand))?;
        part.render_description_section(&mut text)?;
        part.render_options_section(&mut text)?;
        page += &format!(".SH \"XFORTH {}\"\n", subcommand.get_name().to_uppercase());
        page += &(String::from_utf8_lossy(&text).into_owned() + &closing_help(subcommand))
            .replace(".SH ", ".SS ");
    }
    Ok(page)
}

fn synopsis(command: &Command) -> String {
    let usage = command.clone().render_usage().to_string();
    section(("Synopsis", usage.trim_start_matches("Usage: ")))
}

/// A section of unfilled lines.
fn section((title, lines): (&str, &str)) -> String {
    let lines = lines.replace('\\', "\\e").replace('-', "\\-");
    format!(".SH \"{}\"\n.nf\n{lines}\n.fi\n", title.to_uppercase())
}

/// The paragraphs that end a command's help, each a section of unfilled lines.
fn closing_help(command: &Command) -> String {
    let help = command
        .get_after_help()
        .map(ToString::to_string)
        .unwrap_or_default();
    let paragraphs = help
        .split("\n\n")
        .filter_map(|paragraph| paragraph.split_once(":\n"));
    paragraphs.map(section).collect()
}
