//! Puts the whole assembly text together, section by section.

use super::code::{self, Origin};
use super::contexts;
use super::item::Item;
use super::layout::KERNEL_FIELDS;
use super::{ContextField, FINISH, Text, UNCAUGHT, Unit, Words, data, runtime_word, storage};
use crate::arch::{Feature, PswFormat, Threading};
use crate::program::{Body, Code, Op, Prim, RegionKind, Section, WordId};
use crate::source::Span;

/// z/Architecture stores status up to this address.
const STATUS_AREAS_END: u64 = 0x1400;

/// What leads back from a program's assembly text to Forth.
#[derive(Clone, Debug)]
pub struct Source {
    /// What its labels stand for.
    pub items: Vec<Item>,
    origins: Vec<Origin>,
}

impl Source {
    /// The Forth text from which the byte at `offset` was made, if it is assembly language.
    pub fn origin(&self, offset: usize) -> Option<Span> {
        // A line comes before the word that holds it.
        let found = self
            .origins
            .iter()
            .find(|(range, _)| range.contains(&offset));
        found.map(|&(_, span)| span)
    }
}

/// Writes the program that `words` and the reached data make up.
pub fn write(unit: &Unit, words: &Words) -> (String, Source) {
    let mut writer = Writer {
        unit,
        text: Text::default(),
        items: Vec::new(),
        origins: Vec::new(),
        section: Section::Control,
    };
    let mut ram_image = Text::default();
    let runs = data::ram_image(unit, &mut ram_image);
    let has_frames = has_frames(unit);

    writer.heading(has_frames);
    writer.text.op("XFCONTROL", "");
    writer.fragments();
    writer.cpu_init(runs);
    writer.forth_vm(words);
    writer.definitions(Section::Cads, contexts::context_definitions);
    writer.definitions(Section::Iods, contexts::device_definitions);
    writer.code(words);
    writer.data(words, &ram_image.finish());
    writer.text.comment("");
    writer.text.comment("What lies beyond the image");
    storage::equates(unit, has_frames, &mut writer.text);
    writer.text.op("END", "");

    let Writer {
        text,
        items,
        origins,
        ..
    } = writer;
    (text.finish(), Source { items, origins })
}

/// Whether the program needs a subroutine stack.
fn has_frames(unit: &Unit) -> bool {
    let opens = |code: &Code| {
        let mut fields = code
            .lines
            .iter()
            .flat_map(|line| line.text.split_whitespace());
        fields.any(|field| field.eq_ignore_ascii_case("$OPEN"))
    };
    let mut reached = unit.reach.words.iter().map(|id| &unit.program.words[id]);
    unit.program.concurrent
        || unit
            .program
            .fragments
            .iter()
            .any(|fragment| opens(&fragment.code))
        || reached.any(|word| match &word.body {
            Body::Colon(colon) => matches!(colon.ops[0], Op::Frame(_)),
            Body::Code(code) => opens(code),
        })
}

struct Writer<'a> {
    unit: &'a Unit<'a>,
    text: Text,
    items: Vec<Item>,
    origins: Vec<Origin>,
    section: Section,
}

impl Writer<'_> {
    fn heading(&mut self, has_frames: bool) {
        let Unit {
            program,
            options,
            layout,
            reach,
            ..
        } = *self.unit;
        let (arch, threading, text) = (options.arch, options.threading, &mut self.text);
        text.comment(&format!(
            "Made by xforth for {}, with {threading} threading.",
            arch.title
        ));
        text.comment(&format!(
            "Assemble with ASMA's target {}, and the macros of `xforth maclib`.",
            arch.assembler
        ));
        text.statement("CONTROL", "START", 0, "");
        let has = |feature| u8::from(arch.has(feature));
        let catches = reach
            .words
            .contains(runtime_word(program, Prim::Catch.name()));
        let mut keywords = vec![
            format!("MODEL={threading}"),
            format!("CELL={}", program.cell.bytes()),
            format!("PSW={:?}", arch.psw),
            format!("PAGE={}", arch.key_page),
            format!("S370={}", has(Feature::System370)),
            format!("RELATIVE={}", has(Feature::Relative)),
            format!("LONG={}", has(Feature::LongRelative)),
            format!(
                "GUARD={}",
                if storage::guards_by_translation(options) {
                    "DAT"
                } else {
                    "KEYS"
                }
            ),
            format!("CATCH={}", u8::from(catches)),
            format!("FRAMES={}", u8::from(has_frames)),
            format!("SCOPED={}", layout.scoped.end - layout.scoped.start),
        ];
        keywords.extend(program.concurrent.then(|| "TASKS=1".to_owned()));
        text.op("XFORTH", keywords.join(",").to_ascii_uppercase());
        for field in ContextField::ALL {
            text.equate(field.symbol(), field.offset(program.cell));
        }
        let mut cells = ContextField::ALL.len() as u64;
        for (symbol, length) in KERNEL_FIELDS.iter().filter(|_| program.concurrent) {
            text.equate(symbol, cells * u64::from(program.cell.bytes()));
            cells += length;
        }
        text.equate("CTXSCOPE", layout.scoped.start);
        text.equate("CTXSIZE", layout.context_size);
    }

    /// `runs` counts the stretches of RAM to set up.
    fn cpu_init(&mut self, runs: usize) {
        let Unit {
            program, symbols, ..
        } = *self.unit;
        self.open(Section::CpuInit);
        self.text.op("XFCPUINIT", format_args!("RUNS={runs}"));
        self.fragments();
        let [start, finish] =
            [program.start, runtime_word(program, FINISH)].map(|word| symbols.word(word));
        self.text.op("XFGO", format_args!("{start},{finish}"));
    }

    fn forth_vm(&mut self, words: &Words) {
        let Unit {
            program,
            symbols,
            options,
            ..
        } = *self.unit;
        self.open(Section::ForthVm);
        self.text
            .op("XFVM", symbols.word(runtime_word(program, UNCAUGHT)));
        self.text.append(&words.low_tables);
        if options.arch.psw == PswFormat::Z {
            let end = format!("FORTHVM+{STATUS_AREAS_END}-XFAT_FORTHVM");
            self.text.statement("", "ORG", end, "past the status areas");
        }
        self.fragments();
    }

    fn code(&mut self, words: &Words) {
        self.open(Section::Code);
        self.fragments();
        self.code_words(words);
        if self.unit.options.threading == Threading::Subroutine {
            self.routines(words);
        }
    }

    fn data(&mut self, words: &Words, ram_image: &str) {
        self.open(Section::Data);
        if self.unit.options.threading != Threading::Subroutine {
            self.routines(words);
        }
        self.mark("XFWORDEND");
        self.text.append(&words.tables);
        self.fragments();
        self.regions();
        self.text.comment("");
        self.text.comment("The initial contents of RAM");
        self.text.append(ram_image);
    }

    fn open(&mut self, section: Section) {
        self.text.comment("");
        (self.text).statement(section.name(), "XFSECTION", self.section.name(), "");
        self.section = section;
    }

    /// Writes a section that only the kernel and the user's assembly lines need.
    fn definitions(&mut self, section: Section, define: fn(&Unit, &mut Text)) {
        let program = self.unit.program;
        let mut fragments = program.fragments.iter();
        if program.concurrent || fragments.any(|fragment| fragment.section == section) {
            self.open(section);
            if program.concurrent {
                define(self.unit, &mut self.text);
            }
            self.fragments();
        }
    }

    /// Ends the last word, for the map.
    fn mark(&mut self, label: &str) {
        self.text.equate(label, "*");
        self.items.push(Item::boundary(label));
    }

    fn fragments(&mut self) {
        let fragments = self.unit.program.fragments.iter();
        for fragment in fragments.filter(|fragment| fragment.section == self.section) {
            self.text.comment("");
            code::fragment(self.unit, fragment, &mut self.text, &mut self.origins);
            self.text.statement(self.section.name(), "CSECT", "", "");
            self.text.op("ORG", ",");
        }
    }

    fn code_words(&mut self, words: &Words) {
        for &variant in &words.code {
            if let Body::Code(code) = &self.unit.program.words[variant.word].body {
                self.introduce(variant.word, self.unit.symbols.variant(variant));
                code::word(self.unit, variant, code, &mut self.text, &mut self.origins);
            }
        }
    }

    fn routines(&mut self, words: &Words) {
        for routine in &words.routines {
            self.introduce(
                routine.word,
                self.unit.symbols.word(routine.word).to_owned(),
            );
            self.text.append(&routine.text);
        }
    }

    /// Writes what comes before a word's entry.
    fn introduce(&mut self, id: WordId, label: String) {
        let Unit {
            program, sources, ..
        } = *self.unit;
        let word = &program.words[id];
        self.text.comment("");
        self.text.comment(&match word.library {
            true => word.name.clone(),
            false => format!("{}  ({})", word.name, sources.place(word.span)),
        });
        if let Some(field) = word
            .data_field
            .filter(|_| self.unit.reach.ticked.contains(id))
        {
            (self.text).statement("", "DC", self.unit.symbols.constant(field), "for >BODY");
        }
        self.items.push(Item::word(label, id, word));
    }

    fn regions(&mut self) {
        let Unit {
            program,
            reach,
            symbols,
            ..
        } = *self.unit;
        for (id, region) in program
            .regions
            .iter()
            .filter(|&(id, _)| reach.regions.contains(id))
        {
            self.items.push(Item::region(symbols.region(id), region));
            if region.kind == RegionKind::Rom {
                data::rom(self.unit, id, &mut self.text);
            }
        }
    }
}
