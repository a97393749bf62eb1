//! What the library needs for tasks, service routines and devices.

use super::{Entry, private};
use crate::ebcdic::CodePage;
use crate::host::Host;
use crate::host::cell::{Cell, Meaning, RegionIndex, Xt};
use crate::host::dictionary::{Body, Step};
use crate::host::fault::Outcome;
use crate::host::parser::Name;
use crate::program::Exception;
use crate::program::RegionKind;
use crate::source::Diagnostic;

pub const WORDS: &[Entry] = &[
    // In a program with contexts, the latest word runs in place of the one that is named.
    private("stands-for", |host| {
        let new = host.dictionary.latest.ok_or(Exception::InvalidName)?;
        let old = target_word(host)?;
        host.tasks.replacements.insert(old, new);
        Ok(())
    }),
    Entry {
        immediate: true,
        ..private("solo", solo)
    },
    private("(context)", |host| {
        let block = host.pop()?;
        let region = keep_in_ram(host, block)?;
        host.tasks.defined.push(region);
        Ok(())
    }),
    private("(new-region)", |host| {
        let span = host.token_span();
        host.begin_region("", span, RegionKind::Common, &[])
            .map(drop)
    }),
    private("(device)", |host| {
        let [number, block] = host.take()?;
        let number = u16::try_from(number.value)
            .map_err(|_| host.fail(Exception::OutOfRange, "a device number is from 0 to $FFFF"))?;
        host.tasks.devices.push((block, number));
        Ok(())
    }),
    private("(known-device)", |host| {
        let wanted = host.pop()?.value;
        let mut devices = host.tasks.devices.iter();
        let known = devices.find(|&&(_, number)| i64::from(number) == wanted);
        host.push(known.map_or(Cell::number(0), |&(block, _)| block))
    }),
    private("(need-contexts)", |host| {
        host.tasks.needs_contexts = true;
        Ok(())
    }),
    private("(use-devices)", |host| {
        host.tasks.has_devices = true;
        Ok(())
    }),
    private("(use-tasks)", |host| {
        host.tasks.in_use = true;
        Ok(())
    }),
    private("(host-slice)", |host| {
        let microseconds = host.pop_unsigned()?;
        host.tasks.set_slice(microseconds as u64);
        Ok(())
    }),
    private("(switch)", |host| {
        let [ended, cid, afresh] = host.take()?.map(|cell| cell.value);
        host.switch_task(ended != 0, cid, afresh != 0)
    }),
    private("(encode)", |host| translate(host, CodePage::encode)),
    private("(decode)", |host| translate(host, CodePage::decode)),
    private("(refuse)", |host| {
        let error = Diagnostic::error()
            .with_message("this needs a machine: the host has no interruptions and no devices")
            .with_note(
                "it can run neither while loading nor with `--on host`; `--on hercules` runs it",
            );
        Err(host.fail_with(Exception::Unsupported, error))
    }),
];

/// Parses a name, and gives the word that a program without contexts runs for it.
fn target_word(host: &mut Host) -> Outcome<Xt> {
    let word = host.expect_word()?;
    Ok(host.dictionary.words[word].twin.unwrap_or(word))
}

/// Compiles a call of a copy of the word that is named, which `STANDS-FOR` then leaves alone.
fn solo(host: &mut Host) -> Outcome {
    let word = target_word(host)?;
    let word = &host.dictionary.words[word];
    let body = match &word.body {
        Body::Colon(thread) => Body::Colon(thread.clone()),
        &Body::Created(field, does) => Body::Created(field, does),
        _ => return Err(Exception::ArgumentType.into()),
    };
    let name = Name {
        text: word.name.to_string(),
        span: word.span,
    };
    let copy = host.add_word(name, body)?;
    host.compile(Step::Call(copy))
}

fn translate(host: &mut Host, how: fn(CodePage, u8) -> u8) -> Outcome {
    let byte = host.pop()?.value as u8;
    host.push_number(how(CodePage::Cp1047, byte).into())
}

fn keep_in_ram(host: &mut Host, address: Cell) -> Outcome<RegionIndex> {
    let Meaning::Address(region) = address.tag.meaning() else {
        return Err(Exception::ArgumentType.into());
    };
    host.regions.all[region].kind = Some(RegionKind::Common);
    Ok(region)
}
