//! `xforth asm`.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use clap::{Args, ValueEnum, ValueHint};
use xforth::arch::{self, Arch};
use xforth::assembler::{self, Assembly, CcwFormat, InstructionSet, Options, PswFormat, Script};
use xforth::ebcdic::CodePage;
use xforth::media::Medium;
use xforth::source::{self, DiskLoader, Loader, Report, SourceMap};

use super::failure::show;
use super::options::search_path;
use super::output::{Outputs, is_stdout};
use super::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  xforth asm hello.asm                       writes the image hello.bin
  xforth asm hello.asm --arch s370 -o hello.img -l hello.lst
  xforth asm hello.asm --format deck         writes a card deck that boots
  MACLIB=macros xforth asm -D DEBUG=1 -g ipl/hello.txt hello.asm

Environment:
  MACLIB                                     the folders of NAME.mac files
  ASMPATH                                    the folders of FILE and of what COPY reads";

#[derive(Args)]
pub struct AsmArgs {
    /// The source, in the language of ASMA
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The file to write, or - for standard output [default: named after FILE, unless another output is named]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// What to write to OUT [default: image]
    #[arg(long)]
    format: Option<Format>,
    /// The machine: one that `xforth targets` lists, or ASMA's s380, e370, 24, 31 or 64
    #[arg(short = 't', long, visible_alias = "target", default_value = "s390x", value_parser = parse_target)]
    arch: Target,
    /// Define a global character variable for macros
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    defines: Vec<String>,
    /// What plain PSW means at first: S, 360, 67, BC, EC, 380, XA, E370, E390, Z, ZS or none
    #[arg(long, value_name = "FORMAT")]
    psw: Option<String>,
    /// What plain CCW means at first: 0, 1 or none
    #[arg(long, value_name = "FORMAT")]
    ccw: Option<String>,
    /// The code page of character constants
    #[arg(long, value_name = "PAGE", default_value = "94C", ignore_case = true)]
    cp: Page,
    /// Let case tell symbols apart
    #[arg(long)]
    case: bool,
    /// Read lines of 80 characters as cards, continued by column 72
    #[arg(long)]
    seq: bool,
    /// Set &SYSCZAM, for a machine that starts in z/Architecture mode
    #[arg(long)]
    czam: bool,
    /// How many macro calls and files may be open at once
    #[arg(long, value_name = "DEPTH", default_value_t = 20,
        value_parser = clap::value_parser!(u16).range(1..=assembler::MAX_NESTING as i64))]
    nest: u16,
    /// Give ASMA's bytes even where they are wrong
    #[arg(long)]
    mimic: bool,
    #[command(flatten)]
    more: MoreOutputs,
    // Accepted without effect, so that ASMA's command lines work.
    #[arg(short, long, hide = true)]
    error: Option<u8>,
    #[arg(short, long, hide = true)]
    addr: Option<u8>,
    #[arg(long, hide = true)]
    stats: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Outputs, as in ASMA")]
struct MoreOutputs {
    /// Write the image
    #[arg(short, long, value_name = "FILE")]
    image: Option<PathBuf>,
    /// Write a list-directed IPL
    #[arg(short, long, value_name = "FILE")]
    gldipl: Option<PathBuf>,
    /// Write an object deck
    #[arg(long, value_name = "FILE")]
    object: Option<PathBuf>,
    /// Write a Hercules script
    #[arg(short, long, value_name = "FILE")]
    rc: Option<PathBuf>,
    /// Write STORE commands
    #[arg(short, long, value_name = "FILE")]
    store: Option<PathBuf>,
    /// Write CP STORE commands
    #[arg(short, long, value_name = "FILE")]
    vmc: Option<PathBuf>,
    /// Write a listing
    #[arg(short, long, value_name = "FILE")]
    listing: Option<PathBuf>,
    /// List the macro calls that macros make
    #[arg(short, long)]
    mcall: bool,
    /// End the listing with a dump of storage
    #[arg(short, long)]
    dump: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// The regions end to end, as ASMA writes them
    Image,
    /// A list-directed IPL: a list, and a file for each region beside it
    Ldipl,
    /// A deck of cards that loads itself
    Deck,
    /// A tape in AWS format
    Aws,
    /// An ELF executable for s390x
    Elf,
    /// An object deck of TXT cards
    Object,
    /// A Hercules script that puts the program in storage
    Rc,
    /// STORE commands
    Store,
    /// CP STORE commands
    Vmc,
    /// The listing
    Listing,
}

#[derive(Clone, Copy, ValueEnum)]
enum Page {
    /// ASMA's own; what it lacks comes from 1047, with a warning
    #[value(name = "94C")]
    Asma,
    #[value(name = "037", alias = "cp037")]
    Cp037,
    #[value(name = "1047", alias = "cp1047")]
    Cp1047,
}

/// An instruction set, and the architecture that was named for it, if one was.
#[derive(Clone, Copy)]
struct Target(InstructionSet, Option<Arch>);

fn parse_target(name: &str) -> Result<Target, assembler::UnknownName> {
    let arch = name.parse::<Arch>().ok();
    let set = arch.as_ref().map_or(name, |arch| &arch.assembler).parse()?;
    Ok(Target(set, arch))
}

pub fn run(args: AsmArgs) -> Result<Status, Failure> {
    let wanted = args.wanted();
    let path = args.source_path();
    let mut options = args.options(&path)?;
    options.listing = (wanted.iter()).any(|(format, _)| matches!(format, Format::Listing));

    let cannot_read =
        |why: &dyn ToString| format!("cannot read `{}`: {}", path.display(), why.to_string());
    let bytes = (DiskLoader.read(&path)).map_err(|error| Failure::usage(cannot_read(&error)))?;
    let text =
        (source::decode(&bytes)).map_err(|e| Failure::new(Status::ERROR, cannot_read(&e)))?;
    let mut sources = SourceMap::default();
    let main = sources.add(path.display().to_string(), text);
    let outcome = assembler::assemble(&mut sources, main, &options, &DiskLoader);
    let report = |diagnostics| Report {
        sources: sources.clone(),
        diagnostics,
    };
    let mut assembly = outcome.map_err(report)?;
    show(&report(std::mem::take(&mut assembly.warnings)));

    let mut outputs = Outputs::default();
    for (format, path) in wanted {
        format.add(&mut outputs, &path, &assembly, args.arch)?;
    }
    assembly.files.push(path);
    outputs.write(&assembly.files)?;
    Ok(Status::SUCCESS)
}

impl Format {
    fn extension(self) -> &'static str {
        match self {
            Format::Image => Medium::Image.extension(),
            Format::Ldipl => Medium::ListDirected.extension(),
            Format::Deck => Medium::Deck.extension(),
            Format::Aws => Medium::Tape.extension(),
            Format::Elf => Medium::Elf.extension(),
            Format::Object => "obj",
            Format::Rc => "rc",
            Format::Store => "store",
            Format::Vmc => "vmc",
            Format::Listing => "lst",
        }
    }

    fn add(
        self,
        outputs: &mut Outputs,
        path: &Path,
        assembly: &Assembly,
        Target(set, arch): Target,
    ) -> Result<(), Failure> {
        let out_of_reach = |error| Failure::new(Status::ERROR, error);
        let mut boot = |medium: Medium| {
            if medium == Medium::Elf && arch.is_none() && set != InstructionSet::All64 {
                return Err(Failure::usage(format!(
                    "ELF files are for s390x, not {set}"
                )));
            }
            let storage = assembly.storage().map_err(out_of_reach)?;
            outputs.add_medium(path, medium, &storage, arch.unwrap_or_default())
        };
        let contents = match self {
            Format::Deck => return boot(Medium::Deck),
            Format::Aws => return boot(Medium::Tape),
            Format::Elf => return boot(Medium::Elf),
            Format::Image => assembly.image(),
            Format::Object => assembly.object_deck().map_err(out_of_reach)?,
            Format::Rc => assembly.script(Script::Hercules).into(),
            Format::Store => assembly.script(Script::Store).into(),
            Format::Vmc => assembly.script(Script::VirtualMachine).into(),
            Format::Listing => assembly.listing.clone().unwrap_or_default().into(),
            Format::Ldipl if is_stdout(path) => {
                let message = "this format is several files, so it cannot go to standard output";
                return Err(Failure::usage(message));
            }
            Format::Ldipl => {
                let (list, files) = assembly.list_directed();
                for (name, bytes) in files {
                    outputs.add(path.with_file_name(name), bytes);
                }
                list.into()
            }
        };
        outputs.add(path, contents);
        Ok(())
    }
}

impl AsmArgs {
    /// Each file to write.
    fn wanted(&self) -> Vec<(Format, PathBuf)> {
        let more = &self.more;
        let named = [
            (Format::Image, &more.image),
            (Format::Ldipl, &more.gldipl),
            (Format::Object, &more.object),
            (Format::Rc, &more.rc),
            (Format::Store, &more.store),
            (Format::Vmc, &more.vmc),
            (Format::Listing, &more.listing),
        ];
        let mut wanted: Vec<_> = (named.into_iter())
            .filter_map(|(format, path)| Some((format, path.clone()?)))
            .collect();
        if wanted.is_empty() || self.output.is_some() || self.format.is_some() {
            let format = self.format.unwrap_or(Format::Image);
            let name = Path::new(self.file.file_name().unwrap_or_default());
            let default = || name.with_extension(format.extension());
            wanted.push((format, self.output.clone().unwrap_or_else(default)));
        }
        wanted
    }

    fn source_path(&self) -> PathBuf {
        let elsewhere = search_path("ASMPATH", &[])
            .into_iter()
            .map(|f| f.join(&self.file));
        let mut candidates = std::iter::once(self.file.clone()).chain(elsewhere);
        (candidates.find(|path| path.exists())).unwrap_or_else(|| self.file.clone())
    }

    fn options(&self, source: &Path) -> Result<Options, Failure> {
        let Target(set, arch) = self.arch;
        let beside = Vec::from_iter(source.parent().map(Path::to_owned));
        let mut options = Options {
            macro_folders: search_path("MACLIB", &beside),
            copy_folders: search_path("ASMPATH", &beside),
            defines: system_variables(source),
            case_sensitive: self.case,
            cards: self.seq,
            code_page: match self.cp {
                Page::Asma => None,
                Page::Cp037 => Some(CodePage::Cp037),
                Page::Cp1047 => Some(CodePage::Cp1047),
            },
            nesting: self.nest.into(),
            mimic: self.mimic,
            list_inner_calls: self.more.mcall,
            list_dump: self.more.dump,
            ..Options::new(set)
        };
        if set == InstructionSet::S370 && arch.is_some_and(|arch| arch.psw == arch::PswFormat::Bc) {
            options.psw = Some(PswFormat::Bc);
        }
        if let Some(name) = &self.psw {
            options.psw = PswFormat::setting(name).map_err(Failure::usage)?;
        }
        if let Some(name) = &self.ccw {
            options.ccw = CcwFormat::setting(name).map_err(Failure::usage)?;
        }
        let czam = self.czam.then_some("SYSCZAM=1");
        for define in self.defines.iter().map(String::as_str).chain(czam) {
            let (name, value) = define.split_once('=').unwrap_or((define, ""));
            let name = name.trim_start_matches('&');
            options.defines.push((name.into(), value.into()));
        }
        Ok(options)
    }
}

/// The source's name and the time, as macros see them. `SOURCE_DATE_EPOCH` fixes the time.
fn system_variables(source: &Path) -> Vec<(String, String)> {
    let path = std::path::absolute(source).unwrap_or_else(|_| source.to_owned());
    let text = |part: Option<&std::ffi::OsStr>| part.unwrap_or_default().display().to_string();
    let fixed = std::env::var("SOURCE_DATE_EPOCH").ok();
    let fixed = fixed.and_then(|seconds| seconds.parse().ok().map(Duration::from_secs));
    let now = fixed.unwrap_or_else(|| SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default());
    let time = |pattern| format_time(now, pattern, fixed.is_none());
    let clock = format_time(now, c"%Y-%m-%d %H:%M:%S", false);
    let variables = [
        ("SYSPATH", text(Some(path.as_os_str()))),
        ("SYSDIR", text(path.parent().map(Path::as_os_str))),
        ("SYSFNAME", text(path.file_name())),
        ("SYSFNAM", text(path.file_stem())),
        ("SYSEXT", text(path.extension())),
        ("SYSCLOCK", format!("{clock}.{:06}", now.subsec_micros())),
        ("SYSDATC", time(c"%Y%m%d")),
        ("SYSDATE", time(c"%m/%d/%y")),
        ("SYSTIME", time(c"%H.%M")),
    ];
    Vec::from(variables.map(|(name, value)| (name.to_owned(), value)))
}

fn format_time(since_epoch: Duration, pattern: &std::ffi::CStr, local: bool) -> String {
    let seconds = since_epoch.as_secs() as libc::time_t;
    let split = if local {
        libc::localtime_r
    } else {
        libc::gmtime_r
    };
    let mut text = [0u8; 64];
    // SAFETY: all zeros is a valid `tm`, and `strftime` is told the size of `text`.
    let length = unsafe {
        let mut parts: libc::tm = std::mem::zeroed();
        split(&seconds, &mut parts);
        libc::strftime(
            text.as_mut_ptr().cast(),
            text.len(),
            pattern.as_ptr(),
            &parts,
        )
    };
    String::from_utf8_lossy(&text[..length]).into_owned()
}
