//! The files that can be made of an assembly.

use std::path::Path;

use clap::ValueEnum;
use xforth::assembler::{Assembly, InstructionSet, Script};
use xforth::media::Medium;

use super::target::Target;
use crate::cli::output::{Outputs, is_stdout};
use crate::cli::{Failure, Status};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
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

impl Format {
    pub fn extension(self) -> &'static str {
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

    /// Adds the file at `path`, and any that go beside it.
    pub fn add(
        self,
        outputs: &mut Outputs,
        path: &Path,
        assembly: &Assembly,
        Target { set, arch }: Target,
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
