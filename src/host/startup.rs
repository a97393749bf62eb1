//! Builds a host: the built-in words, then the base and target name spaces.

use std::sync::atomic::AtomicBool;

use smallvec::smallvec;

use super::cell::{Cell, RegionIndex};
use super::code::CodeSpace;
use super::context::Context;
use super::data_space::Placement;
use super::dictionary::{Body, Dictionary};
use super::fault::Outcome;
use super::input::{Home, Visibility, system};
use super::instruction::Instr;
use super::memory::Memory;
use super::parser::Name;
use super::regions::Regions;
use super::segment::Segment;
use super::{Host, Stop, Terminal, builtins};
use crate::arch::{CellWidth, Feature, IoStyle, PswFormat, Threading};
use crate::options::{Console, Options, ReturnStack};
use crate::program::{Op, Prim, RegionKind};
use crate::source::{Loader, Report, Span};

static NEVER: AtomicBool = AtomicBool::new(false);

/// The regions and variables that both Rust and Forth use.
pub struct Known {
    pub system: RegionIndex,
    pub stacks: RegionIndex,
    pub heap: RegionIndex,
    /// The address of `DP`.
    pub data_pointer: u32,
    pub data_pointer_region: RegionIndex,
    /// The address of `BASE`.
    pub base: u32,
}

impl Known {
    fn new(regions: &mut Regions, memory: &mut Memory, cell: u32) -> Self {
        let mut whole = |name, kind, segment: Segment| {
            regions.add(name, Span::default(), kind, segment.start()..segment.end())
        };
        let data_pointer = Segment::Data.start();
        let known = Known {
            system: whole("the interpreter's buffers", None, Segment::System),
            stacks: whole("the host's stacks", None, Segment::Stacks),
            heap: whole("heap", Some(RegionKind::Heap), Segment::Heap),
            data_pointer,
            data_pointer_region: regions.begin(
                "dp",
                Span::default(),
                RegionKind::Common,
                data_pointer,
            ),
            base: data_pointer + cell,
        };
        memory.reserve(system::TO_IN, (system::LINES - system::TO_IN) as usize);
        memory.reserve(data_pointer, 2 * cell as usize);
        memory.set_cell(
            data_pointer,
            Cell::address(known.data_pointer_region, known.base),
        );
        known
    }
}

impl<'a> Host<'a> {
    /// Starts a system and loads the base and target name spaces.
    pub fn new(
        options: &Options,
        loader: &'a dyn Loader,
        terminal: &'a mut dyn Terminal,
    ) -> Result<Self, Report> {
        let width = options.arch.cell;
        let (mut memory, mut regions) = (Memory::new(width), Regions::default());
        let mut host = Host {
            options: options.clone(),
            width,
            loader,
            terminal,
            interrupt: &NEVER,
            context: Context::new(),
            pending: None,
            code: CodeSpace::new(width),
            checks: Default::default(),
            dictionary: Dictionary::new(),
            compiler: Default::default(),
            markers: Vec::new(),
            cross: Default::default(),
            tests: Default::default(),
            known: Known::new(&mut regions, &mut memory, width.bytes()),
            memory,
            regions,
            derivations: Default::default(),
            placement: Placement::new(),
            scoped: Vec::new(),
            tasks: Default::default(),
            sources: Default::default(),
            files: Default::default(),
            input: Default::default(),
            skipping: None,
            interactive: false,
            resting_place: Span::default(),
            findings: Default::default(),
        };
        match host.load_name_spaces() {
            Err(Stop::Failed(diagnostics)) => Err(Report {
                sources: host.sources,
                diagnostics,
            }),
            _ => Ok(host),
        }
    }

    fn load_name_spaces(&mut self) -> Result<(), Stop> {
        let defined = self.define_builtins();
        self.interpret_sources(defined)?;
        for home in [Home::Base, Home::Targets] {
            let opened = self.open_library(home, "prelude.fs", true);
            self.interpret_sources(opened.unwrap_or(Ok(())))?;
        }
        Ok(())
    }

    fn define_builtins(&mut self) -> Outcome {
        // This is the first text, so the default span means "built in".
        let file = self.add_library_text("<xforth>", "\n");
        self.open_file(file, Home::Base)?;
        let name = |text: &str| Name {
            text: text.to_owned(),
            span: Span::default(),
        };
        for &prim in Prim::ALL {
            let word = self.define(name(prim.name()), Body::Primitive(prim))?;
            self.dictionary.words[word].action = Instr::Op(Op::Prim(prim));
        }
        for entry in builtins::all() {
            self.set_visibility(if entry.private {
                Visibility::Private
            } else {
                Visibility::Public
            });
            let word = self.define(name(entry.name), Body::Builtin)?;
            let word = &mut self.dictionary.words[word];
            word.action = Instr::Builtin(entry.run);
            (word.immediate, word.compile_only) = (entry.immediate, entry.compile_only);
        }
        self.set_visibility(Visibility::Public);
        let dp = Cell::address(self.known.data_pointer_region, self.known.data_pointer);
        self.define(name("dp"), Body::Created(dp, None))?;
        // Closing this source restores `BASE`, so it gets its first value afterwards.
        let base = self.begin_region(
            "base",
            Span::default(),
            RegionKind::Private,
            &[Cell::default()],
        )?;
        self.define(name("base"), Body::Created(base, None))?;
        self.set_visibility(Visibility::Private);
        let heap = Cell::address(self.known.heap, Segment::Heap.start());
        let options = option_constants(&self.options).map(|(text, n)| (text, Cell::number(n)));
        for (text, value) in options.chain([("(heap)", heap)]) {
            self.define(name(text), Body::Constant(smallvec![value]))?;
        }
        self.close_source();
        self.memory.set_cell(self.known.base, Cell::number(10));
        Ok(())
    }
}

/// The options, as library Forth sees them.
fn option_constants(options: &Options) -> impl Iterator<Item = (&'static str, i64)> + use<> {
    let Options {
        arch,
        threading,
        console,
        ..
    } = *options;
    let flags = [
        ("(wide?)", arch.cell == CellWidth::Bits64),
        ("(bc?)", arch.psw == PswFormat::Bc),
        ("(sio?)", arch.io == IoStyle::Sio),
        ("(has-unaligned?)", arch.has(Feature::Unaligned)),
        ("(has-system370?)", arch.has(Feature::System370)),
        ("(has-long-relative?)", arch.has(Feature::LongRelative)),
        ("(indirect?)", threading == Threading::Indirect),
        ("(subroutine?)", threading == Threading::Subroutine),
        ("(token?)", threading == Threading::Token),
        ("(typewriter?)", console == Console::Typewriter),
        ("(sclp?)", console == Console::Sclp),
        ("(run-cards?)", console == Console::RunCards),
        ("(run-sclp?)", console == Console::RunSclp),
        ("(classic?)", options.return_stack == ReturnStack::Classic),
        ("(checked?)", options.checked),
        ("(secure?)", options.secure_tasks),
    ];
    let flags = flags.map(|(name, truth)| (name, Cell::flag(truth).value));
    flags
        .into_iter()
        .chain([("(key-page)", arch.key_page.into())])
}
