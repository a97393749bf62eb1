//! Large programs, made up from phrases that real ones are full of.

use std::fmt::Write;

const PRELUDE: &str = "\
variable total   variable count-of   0 value level
create table  64 cells allot   table 64 cells erase
create bytes  256 allot        bytes 256 erase
: slot ( n -- addr )  63 and cells table + ;
: clip ( n -- u )  32767 and ;
: record ( n -- )  total @ 31 * +  $FFFFFF and total !  1 count-of +! ;
";

/// Each has the effect `( n -- n' )` and gives the same at both cell widths; `#` is a number.
const PHRASES: [&str; 14] = [
    "# + clip",
    "# * clip",
    "dup # > if # - else # + then clip",
    "dup slot @ + clip",
    "dup # slot !",
    "dup record",
    "dup 255 and bytes + c@ xor",
    "dup over 255 and bytes + c!",
    "3 0 do i + 2* clip loop",
    "begin dup # > while 2/ repeat",
    "dup >r # xor r> max",
    "level + clip dup to level",
    "dup 3 and case 0 of 1+ endof 1 of 2* endof endcase clip",
    "# /mod swap # * + clip",
];

/// A program of `words` colon words, all of which run, that prints a checksum.
pub fn program(words: usize) -> String {
    let mut random = fastrand::Rng::with_seed(words as u64);
    let mut text = PRELUDE.to_owned();
    // The calls form a tree; each inner word also calls some leaf.
    for word in (0..words).rev() {
        write!(text, ": step-{word} ( n -- n' )").unwrap();
        let mut callees: Vec<usize> = (2 * word + 1..words).take(2).collect();
        if !callees.is_empty() {
            callees.push(random.usize(words / 2..words));
        }
        for _ in 0..random.usize(1..4) {
            for piece in PHRASES[random.usize(..PHRASES.len())].split(' ') {
                match piece {
                    "#" => write!(text, " {}", random.u32(1..200)).unwrap(),
                    _ => write!(text, " {piece}").unwrap(),
                }
            }
        }
        for callee in callees {
            write!(text, " step-{callee}").unwrap();
        }
        text += " ;\n";
    }
    text + ": main ( -- )  12345 step-0 .  total @ .  count-of @ . ;\n"
}
