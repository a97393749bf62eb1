//! The value of `--arch`, which is a name of xforth's or of ASMA's.

use std::str::FromStr;

use xforth::arch::{self, Arch};
use xforth::assembler::{InstructionSet, Options, PswFormat, UnknownName};

#[derive(Clone, Copy)]
pub struct Target {
    pub set: InstructionSet,
    /// The architecture of that name, if xforth has one.
    pub arch: Option<Arch>,
}

impl Target {
    /// The assembler's defaults for it.
    pub fn options(self) -> Options {
        let mut options = Options::new(self.set);
        // ASMA has no target for a System/370 in basic-control mode.
        let is_basic = self
            .arch
            .is_some_and(|arch| arch.psw == arch::PswFormat::Bc);
        if self.set == InstructionSet::S370 && is_basic {
            options.psw = Some(PswFormat::Bc);
        }
        options
    }
}

impl FromStr for Target {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let arch = name.parse::<Arch>().ok();
        let set = arch.as_ref().map_or(name, |arch| &arch.assembler).parse()?;
        Ok(Target { set, arch })
    }
}
