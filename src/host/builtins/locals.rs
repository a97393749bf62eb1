//! Declarations of locals, in the standard's syntax and in gforth's.

use super::{Entry, compiler, word};
use crate::host::Host;
use crate::host::fault::Outcome;
use crate::host::locals::Flavour;
use crate::program::Exception;

pub const WORDS: &[Entry] = &[
    compiler("{:", |host| declare_list(host, ":}")),
    compiler("{", |host| declare_list(host, "}")),
    word("(local)", |host| match host.pop_string()? {
        name if name.is_empty() => Ok(()),
        name => {
            let local = host.declare_local(&String::from_utf8_lossy(&name), Flavour::Value)?;
            host.compile_all(&local.initialiser())
        }
    }),
];

fn declare_list(host: &mut Host, end: &str) -> Outcome {
    let (mut arguments, mut flavour) = (Vec::new(), Flavour::Value);
    let (mut takes_arguments, mut in_comment) = (true, false);
    loop {
        let Some(name) = host.next_name_in_file()? else {
            return Err(host.fail(
                Exception::EndOfFile,
                format!("this list of locals has no `{end}`"),
            ));
        };
        match name.text.to_ascii_lowercase().as_str() {
            text if text == end => break,
            _ if in_comment => {}
            "--" => in_comment = true,
            "|" => takes_arguments = false,
            "\\" => host.skip_line(),
            "(" => drop(host.parse(b')')),
            "w:" => flavour = Flavour::Value,
            "c:" => flavour = Flavour::Character,
            "d:" => flavour = Flavour::Double,
            "w^" => flavour = Flavour::Address,
            "c^" => flavour = Flavour::CharacterAddress,
            "f:" | "f^" | "d^" => {
                let message = format!("xforth has no `{}` locals", name.text);
                return Err(host.fail(Exception::Unsupported, message));
            }
            _ => {
                let local = host
                    .declare_local(&name.text, std::mem::replace(&mut flavour, Flavour::Value))?;
                arguments.extend(takes_arguments.then_some(local));
            }
        }
    }
    (arguments.iter().rev()).try_for_each(|local| host.compile_all(&local.initialiser()))
}
