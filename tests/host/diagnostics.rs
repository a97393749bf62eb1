//! Errors name the slip that is likely to lie behind them.

use crate::{assert_refused, loaded, rendered};

fn errors(source: &str) -> String {
    loaded(source.as_bytes(), |_| ()).unwrap_err()
}

/// The errors of a source that loads but cannot go to the target.
fn export_errors(source: &str) -> String {
    let export = |host: &mut xforth::host::Host| match host.export() {
        Err(xforth::host::Stop::Failed(errors)) => rendered(host, errors),
        _ => panic!("{source} is exported"),
    };
    loaded(source.as_bytes(), export).unwrap().0
}

fn warnings(source: &str) -> String {
    let warn = |host: &mut xforth::host::Host| {
        let found = [host.take_warnings(), host.lint()].concat();
        rendered(host, found)
    };
    loaded(source.as_bytes(), warn).unwrap().0
}

#[test]
fn an_undefined_word_gets_advice() {
    for (source, advice) in [
        (": foo 1 2 +\n: bar foo . ;", "this has no `;`"),
        (": main char a emit ;", "write `[CHAR] a`"),
        (": main 5 constant five ;", "define `five` before it"),
        (": main helper ;\n: helper ;", "it is defined here"),
        (": main ff . ;", "written `$ff`"),
        (": main [do] ;", "some other systems have `[do]`"),
        ("T{ -> }T", "`xforth test`"),
        (
            "wordlist set-current : hidden ; hidden",
            "not in the search order",
        ),
        (
            "require xforth/device.fs",
            "xforth/devices.fs, xforth/fig.fs",
        ),
        ("create table ] dup [", "write `' dup ,`"),
    ] {
        assert_refused(source, advice);
    }
}

#[test]
fn each_definition_can_have_its_error() {
    let found =
        errors(": a if ;\n: b 3 sqaure . 4 cueb . ;\n: c begin 1 while 2 until ;\n: d loop then ;");
    for expected in [
        "ends while `if` is open",
        "`sqaure`",
        "`cueb`",
        "needs `REPEAT` or `THEN`",
        "`loop` has nothing to match",
    ] {
        assert!(found.contains(expected), "{expected}: {found}");
    }
    assert_eq!(found.matches("error: ").count(), 5, "{found}");
}

#[test]
fn text_that_an_unknown_word_might_parse_is_no_error() {
    for source in [": a say\" good day to you\" ;", ": a varaible count1 ;"] {
        assert_eq!(errors(source).matches("error: ").count(), 1, "{source}");
    }
}

#[test]
fn a_long_line_is_shown_in_part() {
    let found = errors(&format!("{0} oops {0}", "1 drop ".repeat(10_000)));
    assert!(found.contains("test.fs:1:70002") && found.contains("oops"));
    assert!(found.len() < 1500, "{found}");
}

#[test]
fn data_in_a_thread_is_refused() {
    let source = ": lit, r> dup cell+ >r @ ;  : t lit, [ 42 , ] . ;";
    assert_refused(source, "`t` lays data into its own code");
}

#[test]
fn the_export_says_what_would_work() {
    for (source, advice) in [
        (
            ": main 3 0 do ['] i execute . loop ;",
            "`i` cannot be run by its execution token",
        ),
        (
            "defer index  ' i is index  : main index ;",
            "`i` cannot be run",
        ),
        ("create words ' >r ,  : main words ;", "`>r` cannot be run"),
        (": mian ;", "is this meant to be it?"),
        (": main ' dup execute ;", "`['] name`"),
        (": main pad 0 evaluate ;", "xforth/resident.fs"),
        (
            "7 constant seven  : main ['] seven >body @ ;",
            "`seven` is not a word with a data field",
        ),
    ] {
        let found = export_errors(source);
        assert!(found.contains(advice), "{source}: {found}");
    }
}

#[test]
fn likely_slips_are_warned_of() {
    for (source, warning) in [
        (
            ": main 18446744073709551616 ;",
            "does not fit a cell of 64 bits",
        ),
        (
            ": main -9223372036854775809 ;",
            "does not fit a cell of 64 bits",
        ),
        (
            ": show i . ;  : main 3 0 do show loop ;",
            "`show` has no loop for `I`",
        ),
        (": main 3 0 do j . loop ;", "`main` has no loop for `J`"),
    ] {
        let found = warnings(source);
        assert!(found.contains(warning), "{source}: {found}");
    }
}

#[test]
fn sound_code_is_not() {
    for source in [
        ": main 18446744073709551615 -9223372036854775808 ;",
        ": main 5 >r i r> ;",
        "-300 constant oops  : f if 1 2 else oops throw then ;  : main ;",
    ] {
        assert_eq!(warnings(source), "", "{source}");
    }
}
