//! Files as people save them give the clean file's result.

use xforth::ebcdic::CodePage;

use crate::{assert_refused, output};

const CLEAN: &str = "\\ für alle\n: greet\n  [char] ^ emit .\" café \" ;\ngreet 6 7 * .\n";
const RESULT: &str = "^café 42 ";

#[test]
fn line_ends_and_blanks() {
    for text in [
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.trim_end().to_owned(),
        CLEAN.replace("greet ", "GREET\t\x0C"),
        CLEAN
            .replace("6 7 ", "6\u{A0}7\u{202F}")
            .replace(".\" ", ".\"\u{A0}")
            .replace("\\ ", "\\\u{A0}"),
        format!("\u{FEFF}{CLEAN}"),
        format!("{CLEAN}\x1A"),
        format!("#!/usr/bin/env xforth\n{CLEAN}"),
    ] {
        assert_eq!(output(&text), RESULT, "{text:?}");
    }
}

#[test]
fn a_no_break_space_stays_in_a_string() {
    assert_eq!(output(".\" 5\u{A0}km\""), "5\u{A0}km");
}

#[test]
fn unicode_forms_and_latin_1() {
    for text in [CLEAN.to_owned(), format!("\u{FEFF}{CLEAN}")] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(
                output(text.encode_utf16().flat_map(order).collect::<Vec<_>>()),
                RESULT
            );
        }
    }
    let utf32 = format!("\u{FEFF}{CLEAN}");
    assert_eq!(
        output(
            utf32
                .chars()
                .flat_map(|c| (c as u32).to_le_bytes())
                .collect::<Vec<_>>()
        ),
        RESULT
    );
    assert_eq!(
        output(CLEAN.chars().map(|c| c as u8).collect::<Vec<_>>()),
        RESULT
    );
    assert_eq!(output(b".\" 5 \x80\""), "5 €");
}

#[test]
fn cards_and_ebcdic() {
    let card = |(line, number): (&str, u32)| format!("{line:72}TEST{number:04}");
    let cards: Vec<String> = CLEAN.lines().zip(1..).map(card).collect();
    assert_eq!(output(cards.join("\n")), RESULT);
    for page in [CodePage::Cp037, CodePage::Cp1047] {
        for text in [
            CLEAN.to_owned(),
            CLEAN.replace('\n', "\u{85}"),
            cards.concat(),
        ] {
            assert_eq!(
                output(
                    text.chars()
                        .map(|c| page.encode(c as u8))
                        .collect::<Vec<_>>()
                ),
                RESULT
            );
        }
    }
}

#[test]
fn what_is_not_text_is_refused() {
    assert_refused(b"1 2\n\x7FELF\0\0\x02", "line 2 holds a zero byte");
    assert_refused(b"\xFF\xFE1\0 ", "UTF-16, but is cut short");
}

#[test]
fn records_without_line_ends() {
    for length in [64, 80] {
        let records = CLEAN.lines().map(|line| format!("{line:length$}"));
        assert_eq!(output(records.collect::<String>()), RESULT, "{length}");
    }
    // One long line stays one, whatever its length.
    assert_eq!(
        output(format!(".\" {}\"", "a ".repeat(78))),
        "a ".repeat(78)
    );
}

#[test]
fn a_line_added_to_numbered_source() {
    let card = |(line, number): (&str, u32)| format!("{line:72}{number:08}\n");
    let cards: String = CLEAN.lines().zip(1..).map(card).collect();
    assert_eq!(output(cards + "depth .\n"), format!("{RESULT}0 "));
}
