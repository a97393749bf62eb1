//! `xforth build`.

use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, ValueHint};
use xforth::build::Built;
use xforth::media::{self, Device, HERCULES_SCRIPT, HerculesSetup, Medium};
use xforth::options::Console;

use super::load::{self, Halt};
use super::options::{Format, ProgramArgs, source_parser};
use super::output::{Outputs, destination, is_stdout, refuse_device_outputs};
use super::terminal::Streams;
use super::{Failure, Status, failure, interrupt};

pub const EXAMPLES: &str = "\
Examples:
  xforth build hello.fs                      writes hello.asm
  xforth build hello.fs --format image -o hello.bin --map hello.map
  xforth build hello.fs --arch s370 --format deck --hercules-config hello.cnf
  xforth build hello.fs --format elf         writes hello.elf, for QEMU or KVM";

#[derive(Args)]
pub struct BuildArgs {
    /// The Forth files, interpreted in order
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath, value_parser = source_parser())]
    files: Vec<PathBuf>,
    /// The file to write, or - for standard output [default: named after the last FILE]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// What to write [default: asm]
    #[arg(long)]
    format: Option<Format>,
    /// The device behind EMIT and KEY [default: sclp for an ELF file, else 3215]
    #[arg(long, value_name = "DEVICE")]
    console: Option<ConsoleDevice>,
    /// Also write the assembler's listing
    #[arg(long, value_name = "FILE")]
    listing: Option<PathBuf>,
    /// Also write each word's address and size, with the ROM and RAM totals
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// Also write a rule for make that names every file read
    #[arg(long, value_name = "FILE")]
    depfile: Option<PathBuf>,
    /// Also write a configuration for `hercules -f`, and beside it a hercules.rc that boots the program
    #[arg(long, value_name = "FILE")]
    hercules_config: Option<PathBuf>,
    /// Add a device to that configuration, as for `xforth run`
    #[arg(
        long = "device",
        value_name = "NUMBER=KIND:FILE",
        requires = "hercules_config"
    )]
    devices: Vec<Device>,
    #[command(flatten)]
    program: ProgramArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum ConsoleDevice {
    /// A 3215 at 0009, as Hercules has
    #[value(name = "3215")]
    Typewriter,
    /// The SCLP ASCII console of QEMU and KVM guests, on s390x
    Sclp,
}

pub fn run(args: BuildArgs) -> Result<Status, Failure> {
    interrupt::watch(None);
    let arch = args.program.arch;
    let options = args.program.options(args.console()?);
    let output = args.output_path();
    let extras = [&args.listing, &args.map, &args.depfile];
    let mut streams = Streams::new();
    if (extras.into_iter().flatten().chain([&output])).any(|path| is_stdout(path)) {
        streams = streams.diverted();
    }
    let product = load::with_host(&options, streams, |host| {
        load::include(host, &args.files)?;
        load::compile(host, &options, args.listing.is_some())
    });
    let product = product.map_err(|halt| match halt {
        Halt::Failed(failure) => failure,
        Halt::Bye(status) => Failure::new(
            Status(status.0.max(1)),
            "the source ran BYE while loading, so nothing was built\n\
             remove it: the machine runs the entry word and stops by itself",
        ),
    })?;

    let built = product.built;
    let mut outputs = Outputs::default();
    match args.format().medium() {
        Some(medium) => outputs.add_medium(&output, medium, &built.image, arch)?,
        None => outputs.add(&output, product.text),
    }
    if let Some(path) = &args.hercules_config {
        refuse_device_outputs(&args.devices, &product.inputs)?;
        args.add_hercules_files(&mut outputs, path, &built)?;
    }
    if let Some(path) = &args.map {
        outputs.add(path, built.map.to_string());
    }
    if let Some((path, listing)) = args.listing.as_ref().zip(built.listing) {
        outputs.add(path, listing);
    }
    if let Some(path) = &args.depfile {
        outputs.add(path, make_rule(&output, &product.inputs));
    }
    outputs.write(&product.inputs)?;
    args.check_extension(&output);
    Ok(Status::SUCCESS)
}

impl BuildArgs {
    fn format(&self) -> Format {
        self.format.unwrap_or(Format::Asm)
    }

    /// Warns if the output's name suggests a format that nobody has asked for.
    fn check_extension(&self, output: &Path) {
        let is_suggested = |format: &&Format| {
            format
                .medium()
                .is_some_and(|medium| output.extension() == Some(medium.extension().as_ref()))
        };
        let suggested = Format::value_variants().iter().find(is_suggested);
        if let (None, Some(format)) = (self.format, suggested.and_then(Format::to_possible_value)) {
            failure::warn(&format!(
                "`{}` gets assembly text\n`--format {}` writes what its name suggests",
                output.display(),
                format.get_name()
            ));
        }
    }

    fn console(&self) -> Result<Console, Failure> {
        let arch = self.program.arch;
        let has_sclp = Medium::Elf.suits(arch);
        match (self.console, self.format()) {
            (_, Format::Elf) if !has_sclp => Err(media::Error::ElfArchitecture(arch).into()),
            (Some(ConsoleDevice::Sclp), _) if !has_sclp => Err(Failure::usage(format!(
                "the SCLP console is for s390x, not {arch}"
            ))),
            (Some(ConsoleDevice::Sclp), _) | (None, Format::Elf) => Ok(Console::Sclp),
            (Some(ConsoleDevice::Typewriter) | None, _) => Ok(Console::Typewriter),
        }
    }

    fn output_path(&self) -> PathBuf {
        self.output.clone().unwrap_or_else(|| {
            let name = self.files.last().and_then(|file| file.file_name());
            let extension = self.format().medium().map_or("asm", Medium::extension);
            Path::new(name.unwrap_or_default()).with_extension(extension)
        })
    }

    /// Adds the configuration at `path`, its script, and a list-directed IPL unless the output is cards or tape.
    fn add_hercules_files(
        &self,
        outputs: &mut Outputs,
        path: &Path,
        built: &Built,
    ) -> Result<(), Failure> {
        if is_stdout(path) {
            return Err(Failure::usage(
                "a Hercules configuration needs a folder, so it cannot go to standard output",
            ));
        }
        let arch = self.program.arch;
        let (medium, file) = match (self.format().medium(), self.output_path()) {
            (Some(medium @ (Medium::Deck | Medium::Tape)), file) if !is_stdout(&file) => {
                (medium, file)
            }
            _ => {
                // The `ipl` command of Hercules 3 takes no quoted name.
                let list =
                    path.with_file_name(media::plain_name(path, Medium::ListDirected.extension()));
                outputs.add_medium(&list, Medium::ListDirected, &built.image, arch)?;
                (Medium::ListDirected, list)
            }
        };
        let folder = destination(path).with_file_name("");
        let from_folder = |file: &Path| {
            let file = destination(file);
            file.strip_prefix(&folder).unwrap_or(&file).to_owned()
        };
        let relocate = |device: &Device| Device {
            file: device.file.as_deref().map(from_folder),
            ..*device
        };
        let devices: Vec<Device> = self.devices.iter().map(relocate).collect();
        let storage = built.map.ample_storage;
        let setup = media::hercules_setup(arch, storage, medium, &from_folder(&file), &devices)?;

        let script = path.with_file_name(HERCULES_SCRIPT);
        if std::fs::read(&script)
            .is_ok_and(|old| !old.starts_with(HerculesSetup::SIGNATURE.as_bytes()))
        {
            return Err(Failure::usage(format!(
                "`{}` was not written by xforth, and would be replaced\nput the configuration in another folder",
                script.display()
            )));
        }
        outputs.add(path, setup.configuration);
        outputs.add(script, setup.script);
        Ok(())
    }
}

/// `target: inputs`, and an empty rule for each input so that make survives its removal.
fn make_rule(target: &Path, inputs: &[PathBuf]) -> Vec<u8> {
    let escaped = |path: &Path| -> Vec<u8> {
        let escape = |&byte: &u8| match byte {
            b' ' | b'#' | b':' => vec![b'\\', byte],
            b'$' => vec![byte, byte],
            _ => vec![byte],
        };
        path.as_os_str()
            .as_bytes()
            .iter()
            .flat_map(escape)
            .collect()
    };
    let inputs: Vec<Vec<u8>> = inputs.iter().map(|input| escaped(input)).collect();
    let mut rule = [
        escaped(target),
        b": ".into(),
        inputs.join(&b' '),
        b"\n".into(),
    ]
    .concat();
    for input in inputs {
        rule.extend([&b"\n"[..], &input, b":\n"].concat());
    }
    rule
}
