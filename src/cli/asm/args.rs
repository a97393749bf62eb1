//! The options of `xforth asm`, most of them ASMA's.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, ValueHint};
use xforth::assembler::{self, CcwFormat, Options, PswFormat};
use xforth::ebcdic::CodePage;

use super::format::Format;
use super::system;
use super::target::Target;
use crate::cli::Failure;
use crate::cli::options::search_path;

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
    #[arg(short = 't', long, visible_alias = "target", default_value = "s390x")]
    pub arch: Target,
    /// Define a global character variable for macros
    #[arg(short = 'D', value_name = "NAME[=VALUE]", value_parser = parse_define)]
    defines: Vec<(String, String)>,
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
    #[arg(long, value_name = "DEPTH", default_value_t = Options::default().nesting as u16,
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
enum Page {
    /// ASMA's own; what it lacks comes from 1047, with a warning
    #[value(name = "94C")]
    Asma,
    #[value(name = "037", alias = "cp037")]
    Cp037,
    #[value(name = "1047", alias = "cp1047")]
    Cp1047,
}

fn parse_define(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').unwrap_or((text, ""));
    match name.trim_start_matches('&') {
        name if assembler::is_name(name) => Ok((name.into(), value.into())),
        name => Err(format!("`{name}` cannot be the name of a variable")),
    }
}

impl AsmArgs {
    /// Each file to write.
    pub fn wanted(&self) -> Vec<(Format, PathBuf)> {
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

    /// The source as it is named, or else in the folders of `ASMPATH`.
    pub fn source_path(&self) -> PathBuf {
        let elsewhere = search_path("ASMPATH", &[])
            .into_iter()
            .map(|f| f.join(&self.file));
        let mut candidates = std::iter::once(self.file.clone()).chain(elsewhere);
        (candidates.find(|path| path.exists())).unwrap_or_else(|| self.file.clone())
    }

    pub fn options(&self, source: &Path) -> Result<Options, Failure> {
        let beside = Vec::from_iter(source.parent().map(Path::to_owned));
        let mut options = Options {
            macro_folders: search_path("MACLIB", &beside),
            copy_folders: search_path("ASMPATH", &beside),
            defines: self.defines.clone(),
            system_variables: system::variables(source),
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
            ..self.arch.options()
        };
        if let Some(name) = &self.psw {
            options.psw = PswFormat::setting(name).map_err(Failure::usage)?;
        }
        if let Some(name) = &self.ccw {
            options.ccw = CcwFormat::setting(name).map_err(Failure::usage)?;
        }
        if self.czam {
            options.defines.push(("SYSCZAM".into(), "1".into()));
        }
        Ok(options)
    }
}
