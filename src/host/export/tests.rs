//! What goes to the target, and in what form.

use crate::host::{Host, MemoryTerminal};
use crate::options::Options;
use crate::program::{Op, Prim, Program, Region, RegionKind, Section, Value};
use crate::source::MemoryLoader;

fn export(source: &str) -> Program {
    let loader = MemoryLoader::default().with("test.fs", source);
    let mut terminal = MemoryTerminal::default();
    let mut host = Host::new(&Options::default(), &loader, &mut terminal).unwrap();
    host.include("test.fs".as_ref()).unwrap();
    host.export().unwrap()
}

fn region<'a>(program: &'a Program, name: &str) -> Option<&'a Region> {
    program.regions.values().find(|region| region.name == name)
}

fn ops<'a>(program: &'a Program, name: &str) -> Option<&'a [Op]> {
    let word = program.words.values().find(|word| word.name == name)?;
    Some(&word.colon()?.ops)
}

#[test]
fn unused_words_and_data_stay_behind() {
    let program = export(
        "variable kept  variable dropped  : helper dropped ;
         : only-in-freed-block ;  8 allocate throw  ' only-in-freed-block over !
         8 allocate throw constant block  free throw
         : main kept block ;",
    );
    assert!(region(&program, "kept").is_some() && region(&program, "heap").is_some());
    assert!(region(&program, "dropped").is_none());
    assert!(ops(&program, "helper").is_none() && ops(&program, "only-in-freed-block").is_none());
}

#[test]
fn regions_have_their_kinds() {
    let program = export(
        "variable own  shared variable common  1 value level  scoped-variable scoped
         create table 1 ,  rom create fixed 2 , ram  8 allocate throw constant block
         : main own common level scoped table fixed block pad here ;",
    );
    for (name, kind) in [
        ("own", RegionKind::Private),
        ("common", RegionKind::Common),
        ("level", RegionKind::Private),
        ("scoped", RegionKind::Scoped),
        ("table", RegionKind::Common),
        ("fixed", RegionKind::Rom),
        ("pad", RegionKind::Transient),
    ] {
        assert_eq!(region(&program, name).unwrap().kind, kind, "{name}");
    }
    let count = |kind| {
        program
            .regions
            .values()
            .filter(|region| region.kind == kind)
            .count()
    };
    assert_eq!(count(RegionKind::Open), 1);
    assert_eq!(program.regions.last().unwrap().1.kind, RegionKind::Heap);
}

#[test]
fn uninitialised_data_has_no_bytes() {
    let program = export("create big 7 c, 100000 allot  : main big ;");
    let big = region(&program, "big").unwrap();
    assert_eq!((big.size, &big.bytes[..]), (100_001, &[7][..]));
}

#[test]
fn reaching_into_the_next_definition_joins_the_two() {
    let program = export("variable a  variable b  variable c  5 a cell+ !  : main a c ;");
    assert_eq!(region(&program, "a").unwrap().size, 16);
    assert_eq!(region(&program, "c").unwrap().size, 8);
}

#[test]
fn a_mask_raises_the_alignment() {
    let program = export("create raw 512 allot  raw 255 + -256 and constant page  : main page ;");
    assert_eq!(region(&program, "raw").unwrap().alignment, 256);
    let [Op::Literal(Value::Address(_, offset)), Op::Exit] = ops(&program, "page").unwrap() else {
        panic!("`page` is not an address");
    };
    assert_eq!(offset % 256, 0);
}

#[test]
fn an_unaligned_address_is_relocated() {
    let program = export("variable x  create odd 3 allot x ,  : main odd ;");
    assert!(matches!(
        region(&program, "odd").unwrap().relocations[..],
        [(3, Value::Address(_, 0))]
    ));
}

#[test]
fn a_deferred_word_that_cannot_change_is_a_call() {
    let program = export(
        "defer fixed  defer changing  : one 1 ;  ' one is fixed
         : main fixed ['] one is changing changing ;",
    );
    assert!(matches!(
        ops(&program, "fixed").unwrap(),
        [Op::Call(_), Op::Exit]
    ));
    assert!(
        ops(&program, "changing")
            .unwrap()
            .contains(&Op::Prim(Prim::Execute))
    );
}

#[test]
fn blocks_and_extra_roots_are_kept() {
    let program = export(
        ": extra ;  cross-compile extra  5 constant five  : main ;
assemble cpuinit
  depends-on five later
         LA    1,5
end-assemble
: later ;",
    );
    let fragment = program.fragments.last().unwrap();
    assert_eq!(fragment.section, Section::CpuInit);
    assert_eq!(fragment.code.lines[0].text, "         LA    1,5");
    assert_eq!(
        fragment.code.depends_on[0],
        ("five".to_owned(), Value::Number(5))
    );
    let is_root = |name| {
        program
            .roots
            .iter()
            .any(|&root| matches!(root, Value::Xt(word) if program.words[word].name == name))
    };
    assert!(is_root("extra") && is_root("later"));
}
