//! `xforth asm`: its search for files, its outputs, and the forms in which sources come.

use libtest_mimic::Trial;

use crate::support::sandbox::Sandbox;
use crate::support::succeed;
use crate::{hex, trial};

pub fn trials() -> Vec<Trial> {
    let tests: [(&str, fn()); 12] = [
        ("libraries and copies are found", libraries_and_copies),
        ("a code word calls a library macro", code_word),
        ("an error shows the chain of calls", chain_of_calls),
        ("ASMA's outputs", outputs),
        ("a boot medium holds storage from 0", boot_medium),
        ("the listing", listing),
        ("an input is never overwritten", input_is_kept),
        ("faults in the command line", usage),
        ("formats of PSW and CCW", control_word_formats),
        ("code pages", code_pages),
        ("the date and the file's name", system_variables),
        ("sources as people save them", saved_forms),
    ];
    Vec::from(tests.map(|(name, test)| trial(format!("command/{name}"), test)))
}

fn byte_macro(name: &str, value: u8) -> String {
    format!(" MACRO\n {name}\n DC AL1({value})\n MEND\n")
}

fn libraries_and_copies() {
    let sandbox = Sandbox::with(&[
        (
            "code/main.asm",
            " ONE\n two\n THREE\n XFORTH\n COPY 'far.asm'\n COPY 'near.asm'\n",
        ),
        ("code/near.asm", " DC X'06'\n"),
        ("copies/far.asm", " DC X'05'\n"),
        ("first/ONE.mac", &byte_macro("ONE", 1)),
        ("second/ONE.mac", &byte_macro("ONE", 99)),
        (
            "second/two.mac",
            &(byte_macro("TWO", 2) + &byte_macro("THREE", 3)),
        ),
        ("second/XFORTH.mac", &byte_macro("XFORTH", 4)),
    ]);
    let mut command = sandbox.xforth("asm main.asm -o -");
    (command.env("MACLIB", "first:second")).env("ASMPATH", "code:copies");
    assert_eq!(succeed(&mut command), [1, 2, 3, 4, 5, 6]);
}

fn code_word() {
    let program = |operand| format!("code more\n PLUS {operand}\nend-code\n: main 40 more . ;\n");
    let sandbox = Sandbox::with(&[
        ("good.fs", &program("2")),
        ("bad.fs", &program("5000")),
        (
            "macros/PLUS.mac",
            " MACRO\n PLUS &N\n LA TOS,&N.(,TOS)\n MEND\n",
        ),
    ]);
    assert_eq!(
        succeed(sandbox.xforth("run good.fs").env("MACLIB", "macros")),
        b"42 "
    );
    let stderr = sandbox.fail(1, "build bad.fs -I macros");
    assert!(
        stderr.contains("bad.fs:2:") && stderr.contains("PLUS.mac:3:"),
        "{stderr}"
    );
}

fn chain_of_calls() {
    let sandbox = Sandbox::with(&[
        ("main.asm", " DC X'01'\n OUTER NOWHERE\n LR 1\n"),
        ("OUTER.mac", " MACRO\n OUTER &A\n INNER &A\n MEND\n"),
        (
            "INNER.mac",
            " MACRO\n INNER &A\n DS 0H\n LARL 1,&A\n MEND\n",
        ),
    ]);
    let stderr = sandbox.fail(1, "asm main.asm");
    let (_, second) = stderr.split_once("undefined symbol `NOWHERE`").unwrap();
    let places = ["main.asm:2:", "OUTER.mac:3:", "INNER.mac:4:"].map(|place| second.find(place));
    assert!(places[0].is_some() && places.is_sorted(), "{stderr}");
    assert!(stderr.contains("main.asm:3:"), "{stderr}");
}

const TWO_REGIONS: &str = "\
A        START X'100',Low
         DC    X'01'
GO       DC    9H'2'
B        START X'2000',HIGH
         DS    XL2
         END   GO
";

/// What is expected here is what ASMA writes.
fn outputs() {
    let sandbox = Sandbox::with(&[("a.asm", TWO_REGIONS)]);
    sandbox.succeed("asm a.asm -i image -g list --object deck -r rc -s store -v vmc");
    let lines = |verb: &str, gap: char| {
        let eight = "0002".repeat(8);
        let rows = [
            ("100", "01"),
            ("102", &eight),
            ("112", "0002"),
            ("2000", "0000"),
        ];
        rows.map(|(address, bytes)| format!("{verb}{address}{gap}{bytes}\n"))
            .concat()
    };
    assert_eq!(sandbox.read("rc"), lines("r ", '=').as_bytes());
    assert_eq!(sandbox.read("store"), lines("STORE RS", ' ').as_bytes());
    assert_eq!(sandbox.read("vmc"), lines("CP STORE RS", ' ').as_bytes());
    assert_eq!(sandbox.read("list"), b"LOW.bin 0x100\nHIGH.bin 0x2000\n");
    let low = format!("0100{}", "0002".repeat(9));
    assert_eq!(hex(&sandbox.read("LOW.bin")), low);
    assert_eq!(hex(&sandbox.read("HIGH.bin")), "0000");
    assert_eq!(hex(&sandbox.read("image")), low + "00000000");
    let card = |head: &str, number: u8| {
        let blanks = "40".repeat(72 - head.len() / 2);
        format!("{head}{blanks}F0F0F0F0F0F0F0F{number}")
    };
    let deck = [
        card("02E3E7E340000100404000014040000001", 1),
        card(
            &format!("02E3E7E3400001024040001240400000{}", "0002".repeat(9)),
            2,
        ),
        card("02E3E7E34000200040400002404000000000", 3),
        card("02C5D5C4400001024040404040400000", 4),
    ];
    assert_eq!(hex(&sandbox.read("deck")), deck.concat());
    assert!(!sandbox.path("a.bin").exists());
}

fn boot_medium() {
    let regions = "A START 0,LOW\n PSWE390 0,0,2,0,8\nB START 64,HIGH\n DC C'END'\n";
    let flat = "A START 0\n PSWE390 0,0,2,0,8\n ORG A+64\n DC C'END'\n";
    let far = "A START X'80000000'\n DC C'END'\n";
    let sandbox = Sandbox::with(&[("a.asm", regions), ("b.asm", flat), ("far.asm", far)]);
    for format in ["deck", "aws", "elf"] {
        sandbox.succeed(&format!("asm a.asm --format {format}"));
        sandbox.succeed(&format!("asm b.asm --format {format}"));
        let [a, b] = ["a", "b"].map(|name| sandbox.read(&format!("{name}.{format}")));
        assert!(a == b && hex(&a).contains("C5D5C4"), "{format}");
    }
    for format in ["deck", "object"] {
        let stderr = sandbox.fail(1, &format!("asm far.asm --format {format}"));
        assert!(stderr.contains("reaches X'80000003'"), "{stderr}");
    }
}

fn listing() {
    let source = "\
T        START 0
         USING *,1
         MACRO
         TWICE &R
         AR    &R,&R   doubled
         MEND
GO       L     2,=F'1'
         TWICE 2
         PRINT OFF
HIDDEN   EQU   5
         PRINT ON,DATA
         DC    CL10'A'
         END   GO
";
    let listing = Sandbox::with(&[("a.asm", source)]).succeed("asm a.asm -l -");
    let lines: Vec<String> = (listing.lines())
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    for line in [
        "000000 5820 1010 000010 7 GO L 2,=F'1'",
        "000004 1A22 9+ AR 2,2 doubled",
        "000006 C1404040 40404040 13 DC CL10'A'",
        "00000E 4040",
        "000010 0000 0001 15 =F'1'",
        "GO I 000000 4 7 14",
        "CSECT T 000000 20",
    ] {
        assert!(
            lines.iter().any(|found| found == line),
            "no {line:?} in\n{listing}"
        );
    }
    assert!(!listing.contains("EQU"));
}

fn input_is_kept() {
    let sandbox = Sandbox::with(&[
        ("a.asm", " COPY 'b.asm'\nA START 8,PART\n ONE\n"),
        ("b.asm", " DC X'01'\n"),
        ("ONE.mac", &byte_macro("ONE", 1)),
    ]);
    std::os::unix::fs::symlink("ONE.mac", sandbox.path("link")).unwrap();
    std::fs::hard_link(sandbox.path("b.asm"), sandbox.path("PART.bin")).unwrap();
    let names = sandbox.names();
    for output in [
        "-o a.asm",
        "-o b.asm",
        "-i new -l ONE.mac",
        "-r link",
        "-g list",
    ] {
        let stderr = sandbox.fail(2, &format!("asm a.asm {output}"));
        assert!(stderr.contains("would overwrite"), "{stderr}");
        assert_eq!(sandbox.names(), names);
    }
}

fn usage() {
    let sandbox = Sandbox::with(&[("a.asm", " DC X'01'\n")]);
    for (arguments, cause) in [
        ("absent.asm", "cannot read `absent.asm`"),
        ("a.asm -D DEBUG:1", "`DEBUG:1` cannot be the name"),
        ("a.asm --psw Q", "unknown format `Q`"),
    ] {
        let stderr = sandbox.fail(2, &format!("asm {arguments}"));
        assert!(stderr.contains(cause), "{stderr}");
    }
    let stderr = Sandbox::with(&[("a.fs", ": main ;")]).fail(1, "asm a.fs");
    assert!(stderr.contains("use `xforth build`"), "{stderr}");
}

fn control_word_formats() {
    let sandbox = Sandbox::with(&[("a.asm", " PSW 0,0,2,0,8\n CCW 1,8,0,80\n")]);
    for options in ["--psw BC --ccw 0", "--arch s370bc"] {
        sandbox.succeed(&format!("asm a.asm {options}"));
        assert_eq!(
            hex(&sandbox.read("a.bin")),
            "00020000000000080100000800000050"
        );
    }
}

fn code_pages() {
    let sandbox = Sandbox::with(&[("a.asm", " DC C'[^é'\n")]);
    for (page, bytes) in [("037", "BAB051"), ("1047", "AD5F51")] {
        assert_eq!(sandbox.warnings(&format!("asm a.asm --cp {page}")), "");
        assert_eq!(hex(&sandbox.read("a.bin")), bytes);
    }
}

fn system_variables() {
    let source = " MACRO\n STAMP\n DC CA'&SYSFNAME &SYSDATC &SYSTIME'\n MEND\n STAMP\n";
    let sandbox = Sandbox::with(&[("a.asm", source)]);
    let mut command = sandbox.xforth("asm a.asm -o -");
    command.env("SOURCE_DATE_EPOCH", "90061");
    assert_eq!(succeed(&mut command), b"a.asm 19700102 01.01");
}

fn saved_forms() {
    let clean = "\
* A comment
         MACRO
&L       PUT   &A,&B
         AIF   ('&A' EQ '1' AND '&B' NE '').GO
         MEXIT
.GO      ANOP
&L       DC    AL1(&A,&B)     it's a remark
         MEND
HERE     PUT   1,                                                      \\
               2
         LR    1,2
         DC    X'0A',AL1(L'HERE)
         END
";
    let card =
        |(number, line): (usize, &str)| format!("{:72}XF{number:06}\n", line.replace('\\', "X"));
    let forms = [
        clean.to_owned(),
        clean.to_lowercase(),
        clean.replace("        ", "\t").replace("   ", "\t"),
        clean.replace(' ', "\u{a0}"),
        clean.replace("\nHERE", "\n\x0c\n\x0cHERE"),
        clean.replace('\n', "  \r\n") + "\r\n",
        clean.trim_end().to_owned(),
        format!("#!/usr/bin/env -S xforth asm\n{clean}"),
        clean.lines().enumerate().map(card).collect(),
    ];
    for form in forms {
        let sandbox = Sandbox::with(&[("a.asm", &form)]);
        assert_eq!(sandbox.warnings("asm a.asm"), "", "{form}");
        assert_eq!(hex(&sandbox.read("a.bin")), "010218120A01", "{form}");
    }
}
