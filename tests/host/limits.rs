//! Every limit gives a clear refusal, and nothing deep takes the Rust stack.

use crate::{assert_refused, output};

#[test]
fn nesting_is_limited() {
    assert_refused("include test.fs", "nested more than 1000 deep");
    assert_refused(": f recurse ; f", "-5: return stack overflow");
    assert_refused(": f begin 0 again ; f", "-3: stack overflow");
    assert_refused(
        format!(": f {{: {} :}} ;", "x ".repeat(257)),
        "at most 256 locals",
    );
}

#[test]
fn space_is_limited() {
    assert_refused("300000000 allot", "-8: dictionary overflow");
    assert_refused("300000000 allocate throw", "-59: ALLOCATE failed");
    assert_refused("pad -1 erase", "invalid memory address");
    assert_refused("300000000 allot", "each hold 256 MB");
}

#[test]
fn depth_within_the_limits_works() {
    assert_eq!(
        output(": f dup if 1- recurse 1+ then ; 100000 f ."),
        "100000 "
    );
    let nested = format!(
        ": f {} 7 . {} ; f",
        "1 if ".repeat(5000),
        "then ".repeat(5000)
    );
    assert_eq!(output(nested), "7 ");
    assert_eq!(
        output(": f 5 ['] . 50000 0 do ['] execute loop execute ; f"),
        "5 "
    );
}

#[test]
fn a_long_backtrace_is_abridged() {
    assert_refused(": f dup if 1- recurse then 0 / ; 5000 f", "(5000 times)");
}

#[test]
fn what_is_left_open_is_named() {
    assert_refused("0 [if] 1", "ends before `[THEN]`");
    assert_refused("code f\n NEXT\n", "no line that starts with `END-CODE`");
    assert_refused(": f { a b", "has no `}`");
    assert_refused("variable", "`variable` needs a name");
}
