//! What to suggest for a name that is not defined.

use crate::spelling::nearest;

/// Word sets that xforth lacks, with their words.
const MISSING_SETS: &[(&str, &str)] = &[
    (
        "Floating-Point",
        "f! f* f** f+ f- f. f/ f0< f0= f< f> f= f<= f>= f<> f>d f>s f@ f, f~ fabs facos falign faligned fasin fatan \
         fatan2 fconstant fcos fcosh fdepth fdrop fdup fe. fexp ffield: fliteral fln float+ floats flog floor fmax fmin \
         fnegate fnip fover frot fround fs. fsin fsincos fsinh fsqrt fswap ftan ftanh ftrunc fvalue fvariable d>f s>f \
         >float df! df@ dfloats sf! sf@ sfloats precision set-precision represent",
    ),
    (
        "File-Access",
        "bin close-file create-file delete-file emit-file file-position file-size file-status flush-file include-file \
         open-file r/o r/w read-file read-line rename-file reposition-file resize-file slurp-file stderr stdin stdout \
         w/o write-file write-line",
    ),
    (
        "Extended-Character",
        "x-size x-width xc!+ xc!+? xc, xc-size xc-width xc@+ xchar+ xchar- xemit xhold xkey xkey?",
    ),
    ("Facility Extension", "ekey ekey? ekey>char ekey>fkey"),
];

/// Words that gforth has, or the standard once had, and xforth lacks.
const OTHERS: &str = "[do] [?do] [i] [loop] [+loop] [begin] [until] [while] [repeat] [again] try endtry iferror \
    restore nothrow user ~~ form dpl table argc argv arg next-arg getenv system forget expect query tib #tib \
    span convert ;code assembler editor <builds";

/// Libraries that must be asked for, with their best-known words.
const LIBRARIES: &[(&str, &str)] = &[
    (
        "blocks",
        "blk block block-device buffer empty-buffers flush list load save-buffers scr thru update",
    ),
    (
        "devices",
        "device do-io run-io channel-program read-card punch-card print-line read-tape write-tape \
     read-sectors write-sectors >ebcdic >ascii ascii>ebcdic ebcdic>ascii",
    ),
];

/// A note for the undefined `name`, given the names that could be found.
pub fn for_undefined(name: &str, known: &[String]) -> Option<String> {
    let name = name.to_ascii_lowercase();
    let has = |words: &str| words.split_whitespace().any(|word| word == name);
    if let Some((library, _)) = LIBRARIES.iter().find(|(_, words)| has(words)) {
        return Some(format!("`{name}` comes with `REQUIRE xforth/{library}.fs`"));
    }
    if has("t{ }t") {
        return Some(format!("`{name}` is for `xforth test`"));
    }
    if let Some((set, _)) = MISSING_SETS.iter().find(|(_, words)| has(words)) {
        return Some(format!(
            "`{name}` belongs to the {set} word set, which xforth does not have"
        ));
    }
    if has(OTHERS) {
        return Some(format!(
            "some other systems have `{name}`, but xforth does not"
        ));
    }
    if is_float(&name) {
        return Some(
            "this is a number of the Floating-Point word set, which xforth does not have"
                .to_owned(),
        );
    }
    if name.contains([
        '\u{201C}', '\u{201D}', '\u{2018}', '\u{2019}', '\u{2013}', '\u{2212}',
    ]) {
        return Some("it holds a typographic quote or dash; Forth needs the plain ones".to_owned());
    }
    let prefixes = [".\"", "s\"", "c\"", "abort\"", ".(", "(", "\\", ":"];
    if let Some(prefix) = prefixes.iter().find(|prefix| name.starts_with(**prefix)) {
        return Some(format!("`{prefix}` is a word, and needs a space after it"));
    }
    let is_known = |stem: &&str| known.iter().any(|word| word.eq_ignore_ascii_case(stem));
    if name.strip_suffix(';').filter(is_known).is_some() {
        return Some("`;` is a word, and needs a space before it".to_owned());
    }
    nearest(&name, known.iter().map(String::as_str)).map(|near| format!("did you mean `{near}`?"))
}

fn is_float(name: &str) -> bool {
    let starts_with_digit = name
        .trim_start_matches(['-', '+'])
        .starts_with(|c: char| c.is_ascii_digit());
    starts_with_digit && name.contains('e') && format!("{name}0").parse::<f64>().is_ok()
}
