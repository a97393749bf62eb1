//! Words that read the input source or change it.

use super::{Entry, compiler, immediate, private, word};
use crate::host::Host;
use crate::host::cell::Cell;
use crate::host::code::routine;
use crate::host::dictionary::Step;
use crate::host::fault::Outcome;
use crate::host::input::system;
use crate::program::Exception;

pub const WORDS: &[Entry] = &[
    word(">in", |host| {
        host.push(Cell::address(host.known.system, system::TO_IN))
    }),
    word("state", |host| {
        host.push(Cell::address(host.known.system, system::STATE))
    }),
    word("source", |host| {
        host.push_all(&host.input_string(0..host.line().len()))
    }),
    word("source-id", |host| {
        let id = match host.current_file() {
            Some(_) => host.input.sources.len() - usize::from(host.interactive),
            None => usize::MAX,
        };
        host.push_number(id as i64)
    }),
    word("refill", |host| {
        host.refill().and_then(|done| host.push(Cell::flag(done)))
    }),
    word("save-input", |host| {
        let line = host.current_file().map_or(0, |file| file.line_start);
        let saved = [line, host.position(), host.input.sources.len(), 3];
        saved
            .iter()
            .try_for_each(|&number| host.push_number(number as i64))
    }),
    word("restore-input", restore_input),
    word("parse", |host| {
        let delimiter = host.pop()?.value as u8;
        let (range, _) = host.parse(delimiter);
        host.push_all(&host.input_string(range))
    }),
    word("parse-name", |host| {
        let range = host.parse_word();
        host.push_all(&host.input_string(range))
    }),
    word("word", parse_counted),
    word("char", |host| {
        let first = host.expect_name()?.text.chars().next();
        host.push_number(first.map_or(0, |character| character as i64))
    }),
    word("'", |host| {
        let word = host.expect_word()?;
        host.push(Cell::xt(host.dictionary.original(word)))
    }),
    immediate("s\"", |host| {
        let text = parse_quoted(host);
        string_literal(host, &text)
    }),
    immediate("s\\\"", |host| {
        let text = parse_escaped(host);
        string_literal(host, &text)
    }),
    compiler("c\"", |host| {
        let text = parse_quoted(host);
        let [address, _] = host.keep_literal(&counted(&text)?)?;
        host.compile(Step::Literal(address))
    }),
    compiler("sliteral", |host| {
        let text = host.pop_string()?;
        let string = host.keep_literal(&text)?;
        host.compile_all(&string.map(Step::Literal))
    }),
    word("evaluate", |host| {
        open_string(host)?;
        host.context.call(routine::INTERPRET)
    }),
    private("(open-string)", open_string),
    private("(close-string)", |host| {
        if host.current_file().is_none() {
            host.close_source();
        }
        Ok(())
    }),
    word("included", |host| include(host, false)),
    word("required", |host| include(host, true)),
];

fn open_string(host: &mut Host) -> Outcome {
    let (length, address) = (host.pop_unsigned()?, host.pop()?);
    host.open_string(address, length)
}

fn include(host: &mut Host, once: bool) -> Outcome {
    let name = host.pop_string()?;
    if name.is_empty() {
        return Err(host.fail(Exception::MissingName, "the name of a file is missing"));
    }
    let depth = host.input.sources.len();
    host.open_included(&String::from_utf8_lossy(&name), once)?;
    match host.input.sources.len() > depth {
        true => host.context.call(routine::INTERPRET),
        false => Ok(()),
    }
}

fn restore_input(host: &mut Host) -> Outcome {
    let [line, position, depth, count] = host.take()?.map(|cell| cell.value as usize);
    let mut restored = count == 3 && depth == host.input.sources.len();
    if let Some(file) = host.current_file().filter(|_| restored) {
        file.next_line = line;
        restored = host.refill()?;
    }
    if restored {
        host.set_position(position);
    }
    host.push(Cell::flag(!restored))
}

fn counted(text: &[u8]) -> Outcome<Vec<u8>> {
    let length = u8::try_from(text.len()).or(Err(Exception::StringOverflow))?;
    Ok([&[length], text].concat())
}

fn parse_counted(host: &mut Host) -> Outcome {
    let range = match host.pop()?.value as u8 {
        b' ' => host.parse_word(),
        delimiter => {
            let rest = &host.line()[host.position()..];
            let leading = rest.iter().take_while(|&&byte| byte == delimiter).count();
            host.set_position(host.position() + leading);
            host.parse(delimiter).0
        }
    };
    let mut text = counted(&host.line()[range])?;
    text.push(b' ');
    host.memory.write(system::WORD_BUFFER, &text);
    host.push(Cell::address(host.known.system, system::WORD_BUFFER))
}

fn warn_unclosed(host: &mut Host) {
    if host.current_file().is_some() {
        let message = "this string has no closing `\"`, so it takes the rest of the line";
        host.warn(host.token_span(), message);
    }
}

fn parse_quoted(host: &mut Host) -> Vec<u8> {
    let (range, closed) = host.parse(b'"');
    if !closed {
        warn_unclosed(host);
    }
    host.line()[range].to_vec()
}

fn parse_escaped(host: &mut Host) -> Vec<u8> {
    let (mut rest, mut text) = (&host.line()[host.position()..], Vec::new());
    let closed = loop {
        rest = match rest {
            [] => break false,
            [b'"', after @ ..] => {
                rest = after;
                break true;
            }
            [b'\\', b'x', after @ ..] => unescape_number(after, 16, 2, &mut text),
            [b'\\', b'0'..=b'7', ..] => unescape_number(&rest[1..], 8, 3, &mut text),
            [b'\\', letter, after @ ..] => {
                text.extend(unescape(letter));
                after
            }
            [byte, after @ ..] => {
                text.push(*byte);
                after
            }
        };
    };
    host.set_position(host.line().len() - rest.len());
    if !closed {
        warn_unclosed(host);
    }
    text
}

fn unescape(letter: &u8) -> &[u8] {
    match letter {
        b'a' => b"\x07",
        b'b' => b"\x08",
        b'e' => b"\x1B",
        b'f' => b"\x0C",
        b'l' | b'n' => b"\n",
        b'm' => b"\r\n",
        b'q' => b"\"",
        b'r' => b"\r",
        b't' => b"\t",
        b'v' => b"\x0B",
        b'z' => b"\0",
        _ => std::slice::from_ref(letter),
    }
}

/// Adds the character that up to `most` digits give, and returns what follows them.
fn unescape_number<'a>(rest: &'a [u8], base: u32, most: usize, text: &mut Vec<u8>) -> &'a [u8] {
    let digits = rest
        .iter()
        .take(most)
        .map_while(|&byte| char::from(byte).to_digit(base));
    let (count, value) = digits.fold((0, 0), |(count, value), digit| {
        (count + 1, value * base + digit)
    });
    text.push(value as u8);
    &rest[count..]
}

fn string_literal(host: &mut Host, text: &[u8]) -> Outcome {
    let string = host.keep_literal(text)?;
    match host.is_compiling() {
        true => host.compile_all(&string.map(Step::Literal)),
        false => host.push_all(&string),
    }
}
