//! `xforth build` and the smaller commands: their files, their refusals and their help.

mod support;

use std::process::Command;

use support::sandbox::Sandbox;
use support::{output_with_input, prints, text};
use xforth::arch::Arch;
use xforth::runner::Emulator;

const HELLO: &str = r#": main ." Hello, world!" cr ;"#;

fn hello() -> Sandbox {
    Sandbox::with(&[("hello.fs", HELLO)])
}

#[test]
fn the_output_is_named_after_the_last_file() {
    let sandbox = Sandbox::with(&[
        ("src/a.fs", ": greet 1 . ;"),
        ("src/b.c.fs", ": main greet ;"),
    ]);
    for format in ["asm", "image", "ldipl", "deck", "aws", "elf"] {
        assert_eq!(
            sandbox.succeed(&format!("build src/a.fs src/b.c.fs --format {format}")),
            ""
        );
    }
    let names = [
        "b.c.asm", "b.c.aws", "b.c.bin", "b.c.deck", "b.c.elf", "b.c.ins", "src",
    ];
    assert_eq!(sandbox.names(), names);
}

#[test]
fn standard_output_can_carry_the_product_alone() {
    let sandbox = Sandbox::with(&[("a.fs", ".( loading) : main ;")]);
    assert_eq!(sandbox.succeed("build a.fs"), "loading");
    let output = output_with_input(&mut sandbox.xforth("build a.fs -o -"), b"");
    assert!(output.stdout == sandbox.read("a.asm"));
    assert_eq!(output.stderr, b"loading");
    assert!(
        sandbox
            .fail(2, "build a.fs -o - --format ldipl")
            .contains("two files")
    );
}

#[test]
fn a_failed_build_leaves_the_old_output() {
    let sandbox = Sandbox::with(&[
        ("bad.fs", "\n: main oops ;"),
        ("good.fs", HELLO),
        ("out", "old"),
    ]);
    assert!(
        sandbox
            .fail(1, "build bad.fs -o out")
            .contains("bad.fs:2:8")
    );
    assert!(
        sandbox
            .fail(2, "build good.fs -o out --map missing/map")
            .contains("missing/map")
    );
    assert!(
        sandbox
            .fail(2, "build good.fs -o out --map ./out")
            .contains("two outputs")
    );
    assert_eq!(sandbox.read("out"), b"old");
    assert_eq!(sandbox.names(), ["bad.fs", "good.fs", "out"]);
}

#[test]
fn no_output_replaces_an_input() {
    let sandbox = Sandbox::with(&[("a.asm", "include lib.fs"), ("lib.fs", HELLO)]);
    std::os::unix::fs::symlink("lib.fs", sandbox.path("link")).unwrap();
    for options in ["", "-o ./lib.fs", "-o link", "-o out --listing lib.fs"] {
        assert!(
            sandbox
                .fail(2, &format!("build a.asm {options}"))
                .contains("overwrite")
        );
    }
    assert_eq!(text(&sandbox.read("lib.fs")), HELLO);
}

#[test]
fn a_source_that_says_bye_builds_nothing() {
    let sandbox = Sandbox::with(&[("a.fs", ": main 7 . ; main bye")]);
    assert!(sandbox.fail(1, "build a.fs").contains("BYE"));
    assert_eq!(sandbox.succeed("run a.fs"), "7 ");
}

#[test]
fn a_listing_a_map_and_a_rule_for_make_can_be_written() {
    let sandbox = Sandbox::with(&[("a.fs", r#"s" my $.fs" included"#), ("lib/my $.fs", HELLO)]);
    sandbox
        .succeed("build a.fs -I lib --threading direct --listing a.lst --map a.map --depfile a.d");
    let [listing, map, rule] = ["a.lst", "a.map", "a.d"].map(|name| text(&sandbox.read(name)));
    assert!(
        listing.contains("OBJECT CODE") && listing.contains("F_MAIN"),
        "{listing}"
    );
    assert!(
        ["main", "ROM", "RAM"].iter().all(|part| map.contains(part)),
        "{map}"
    );
    assert_eq!(
        rule,
        "a.asm: a.fs lib/my\\ $$.fs\n\na.fs:\n\nlib/my\\ $$.fs:\n"
    );
}

#[test]
fn hello_world_fits_the_smallest_machine() {
    let sandbox = hello();
    let options = "hello.fs --arch s360 --threading token --storage 16K";
    sandbox.succeed(&format!("build {options} --format image"));
    assert!(sandbox.read("hello.bin").len() <= 2048);
    assert_eq!(
        sandbox.succeed(&format!("run {options}")),
        "Hello, world!\n"
    );
    assert!(
        sandbox
            .fail(1, "build hello.fs --storage 1K")
            .contains("storage")
    );
}

#[test]
fn hercules_boots_each_format_from_the_configuration() {
    let formats = ["asm", "image", "ldipl", "deck", "aws"].iter().cycle();
    for (arch, format) in Arch::all().zip(formats) {
        let sandbox = Sandbox::with(&[("my café.fs", HELLO), ("out/.keep", "")]);
        let mut build = sandbox.xforth(&format!("build --arch {arch} --format {format}"));
        support::succeed(build.args(["my café.fs", "--hercules-config", "out/my café.cnf"]));
        let mut hercules = Command::new(Emulator::Hercules.default_program());
        hercules
            .current_dir(sandbox.path("out"))
            .args(["-d", "-f", "my café.cnf"]);
        assert!(prints(&mut hercules, "Hello, world!"), "{format} on {arch}");
    }
}

#[test]
fn a_script_of_the_users_is_not_replaced() {
    let sandbox = Sandbox::with(&[("hello.fs", HELLO), ("hercules.rc", "ipl 148")]);
    assert!(
        sandbox
            .fail(2, "build hello.fs --hercules-config h.cnf")
            .contains("hercules.rc")
    );
    assert_eq!(sandbox.read("hercules.rc"), b"ipl 148");
}

#[test]
fn qemu_boots_an_elf_file_to_its_console() {
    let sandbox = hello();
    sandbox.succeed("build hello.fs --format elf");
    let mut qemu = Command::new(Emulator::Qemu.default_program());
    qemu.current_dir(sandbox.path(""))
        .args(["-nographic", "-nic", "none", "-kernel", "hello.elf"]);
    assert!(prints(&mut qemu, "Hello, world!"));
}

#[test]
fn bad_arguments_are_usage_errors() {
    let sandbox = hello();
    for (arguments, complaint) in [
        ("build", "<FILE>"),
        ("build missing.fs", "missing.fs"),
        ("build .", "directory"),
        ("build hello.fs --arch s380", "s390x"),
        ("build hello.fs --storage lots", "K, M or G"),
        ("build hello.fs --arch s370 --format elf", "s390x"),
        ("build hello.fs --arch s370 --console sclp", "s390x"),
        ("run hello.fs --timeout=-1", "seconds"),
        ("run hello.fs --device reader", "NUMBER=KIND:FILE"),
        ("run hello.fs --device 12345=tape:t", "device number"),
        ("run hello.fs --device C=drum:d", "printer"),
        ("run hello.fs --device C=reader", "needs a file"),
    ] {
        let stderr = sandbox.fail(2, arguments);
        assert!(stderr.contains(complaint), "{arguments}: {stderr}");
    }
    assert_eq!(sandbox.names(), ["hello.fs"]);
}

#[test]
fn colour_is_for_those_who_want_it() {
    let sandbox = hello();
    let is_coloured = |variables: &[&str]| {
        let mut build = sandbox.xforth("build missing.fs");
        build
            .env_remove("NO_COLOR")
            .envs(variables.iter().map(|name| (name, "1")));
        output_with_input(&mut build, b"").stderr.contains(&0x1B)
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn the_macro_library_is_written_whole() {
    let sandbox = hello();
    sandbox.succeed("maclib new/folder");
    let macros = support::files_under(&support::repository("maclib"), "mac");
    assert!(!macros.is_empty());
    for file in macros {
        let name = format!("new/folder/{}", file.file_name().unwrap().display());
        assert!(
            sandbox.read(&name) == std::fs::read(file).unwrap(),
            "{name}"
        );
    }
}

#[test]
fn the_command_describes_itself() {
    let sandbox = hello();
    assert_eq!(
        sandbox.succeed("--version"),
        format!("xforth {}\n", env!("CARGO_PKG_VERSION"))
    );
    assert!(
        sandbox
            .succeed("run --help")
            .contains("xforth run hello.fs")
    );
    assert!(sandbox.succeed("completions bash").contains("--threading"));
    assert!(sandbox.succeed("man").contains(".SH \"XFORTH BUILD\""));
    let targets = sandbox.succeed("targets");
    assert!(
        Arch::all().all(|arch| targets.contains(&format!("\n{arch} "))),
        "{targets}"
    );
}

#[test]
fn the_manual_names_every_option() {
    let manual = std::fs::read_to_string(support::repository("docs/command-line.md")).unwrap();
    let help = hello().succeed("build -h") + &hello().succeed("run -h");
    let words = help.split(|c: char| !c.is_alphanumeric() && c != '-');
    for option in words.filter(|word| word.starts_with("--")) {
        assert!(manual.contains(option), "{option}");
    }
}

#[test]
fn a_source_that_never_ends_is_refused() {
    let sandbox = Sandbox::with(&[]);
    assert!(sandbox.fail(1, "build /dev/zero").contains("at most 64 MB"));
}

#[test]
fn the_source_can_come_from_standard_input() {
    let output = output_with_input(&mut hello().xforth("run - --on host"), HELLO.as_bytes());
    assert_eq!(text(&output.stdout), "Hello, world!\n");
}

#[test]
fn a_likely_slip_in_the_command_gets_a_hint() {
    let sandbox = Sandbox::with(&[
        ("a.fs", HELLO),
        ("script.fs", ": main ; main bye"),
        ("b.asm", "* A comment"),
    ]);
    for (command, status, hint) in [
        ("a.fs", 2, "xforth run a.fs"),
        ("build a.fs -o a.deck", 0, "`--format deck`"),
        ("run script.fs", 0, "no machine was started"),
        ("build b.asm", 1, "`xforth asm`"),
        ("build a.fs --storage 1K", 1, "--storage gives 1024"),
        ("test a.fs --secure-tasks", 2, "needs a machine"),
    ] {
        assert!(sandbox.fail(status, command).contains(hint), "{command}");
    }
}

#[test]
fn an_output_keeps_its_permissions() {
    use std::os::unix::fs::PermissionsExt;

    let sandbox = Sandbox::with(&[("a.fs", HELLO), ("a.asm", "")]);
    std::fs::set_permissions(sandbox.path("a.asm"), PermissionsExt::from_mode(0o600)).unwrap();
    sandbox.succeed("build a.fs");
    let found = std::fs::metadata(sandbox.path("a.asm")).unwrap();
    assert_eq!(found.permissions().mode() & 0o777, 0o600);
}

#[test]
fn no_way_leads_over_another_file() {
    let sandbox = Sandbox::with(&[("a.fs", HELLO), ("d/other", "")]);
    let twice = sandbox.fail(2, "build a.fs -o out --map d/../out");
    assert!(twice.contains("two outputs"), "{twice}");
    let printer = sandbox.fail(
        2,
        "build a.fs --hercules-config a.cnf --device 00E=printer:a.fs",
    );
    assert!(printer.contains("overwrite the input"), "{printer}");
    assert_eq!(sandbox.names(), ["a.fs", "d"]);
}
