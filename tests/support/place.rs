//! The places where a program can run, and how some of them are chosen.

use std::fmt;
use std::process::Command;

use xforth::arch::{Arch, Threading};

/// What runs the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum On {
    Host,
    Hercules,
    Qemu,
}

/// One way to build and run a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub on: On,
    pub arch: Arch,
    pub threading: Threading,
    pub optimised: bool,
}

/// The architecture called `name`.
pub fn arch(name: &str) -> Arch {
    name.parse().expect("a known architecture")
}

impl Place {
    pub fn new(on: On, arch: Arch, threading: Threading) -> Self {
        Place {
            on,
            arch,
            threading,
            optimised: true,
        }
    }

    /// The host at both cell widths; Hercules in every model on every architecture, and with
    /// `-O0` on three; QEMU in every model.
    pub fn all() -> Vec<Place> {
        let plain = |on, name| Place::new(on, arch(name), Threading::Subroutine);
        let models = |on, arch| Threading::ALL.map(|model| Place::new(on, arch, model));
        let mut places = vec![plain(On::Host, "s390x"), plain(On::Host, "s370")];
        places.extend(Arch::all().flat_map(|arch| models(On::Hercules, arch)));
        places.extend(["s360", "s390", "s390x"].map(|name| Place {
            optimised: false,
            ..plain(On::Hercules, name)
        }));
        places.extend(models(On::Qemu, arch("s390x")));
        places
    }

    /// The places that `XFORTH_ONLY` admits.
    pub fn chosen() -> Vec<Place> {
        Selection::from_environment("XFORTH_ONLY", "").places()
    }

    /// Those of them that `selection` admits too.
    pub fn chosen_among(selection: &str) -> Vec<Place> {
        let selection = Selection::parse(selection).expect("its tags are known");
        let chosen = Place::chosen().into_iter();
        chosen.filter(|place| selection.admits(place)).collect()
    }

    /// Whether programs run here a second time, with `--checked`.
    pub fn tries_checked(&self) -> bool {
        let usual = "host 64-bit, hercules s390x subroutine !O0, hercules s370 direct";
        Selection::from_environment("XFORTH_CHECKED", usual).admits(self)
    }

    fn build_options(&self) -> Vec<String> {
        let mut options = vec![format!("--arch={}", self.arch)];
        if self.on != On::Host {
            options.push(format!("--threading={}", self.threading));
        }
        if !self.optimised {
            options.push("-O0".into());
        }
        options
    }

    /// `xforth run` for this place, still without its files.
    pub fn run(&self) -> Command {
        self.command("run")
    }

    /// A subcommand that takes `--on`, for this place.
    pub fn command(&self, subcommand: &str) -> Command {
        let mut command = super::xforth();
        command.args([subcommand, "--on", self.on.name()]);
        command.args(self.build_options());
        command
    }

    /// `xforth build` for this place, still without its files.
    pub fn build(&self) -> Command {
        let mut command = super::xforth();
        command.arg("build").args(self.build_options());
        command.args((self.on == On::Qemu).then_some("--console=sclp"));
        command
    }

    fn tags(&self) -> Vec<String> {
        let mut tags = vec![
            self.on.name().into(),
            format!("{}-bit", self.arch.cell.bits()),
        ];
        if self.on != On::Host {
            tags.extend([self.arch.to_string(), self.threading.to_string()]);
            tags.push("target".into());
        }
        if !self.optimised {
            tags.push("O0".into());
        }
        tags
    }
}

impl On {
    pub fn name(self) -> &'static str {
        match self {
            On::Host => "host",
            On::Hercules => "hercules",
            On::Qemu => "qemu",
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = if self.optimised { "" } else { "-O0" };
        match self.on {
            On::Host => write!(f, "host-{}", self.arch.cell.bits()),
            on => write!(f, "{}-{}-{}{level}", on.name(), self.arch, self.threading),
        }
    }
}

/// Alternatives, separated by commas, of tags that must all hold; `!tag` must not.
#[derive(Clone, Debug, Default)]
pub struct Selection(Vec<Vec<(bool, String)>>);

impl Selection {
    pub fn parse(text: &str) -> Result<Self, String> {
        let known: Vec<String> = Place::all().iter().flat_map(Place::tags).collect();
        let condition = |word: &str| {
            let tag = word.trim_start_matches('!').to_owned();
            match known.contains(&tag) {
                true => Ok((!word.starts_with('!'), tag)),
                false => Err(format!("no place has the tag `{tag}`")),
            }
        };
        let alternatives = text.split(',').filter(|part| !part.trim().is_empty());
        let parsed = alternatives.map(|part| part.split_whitespace().map(condition).collect());
        parsed.collect::<Result<_, _>>().map(Selection)
    }

    fn from_environment(variable: &str, usual: &str) -> Self {
        let text = std::env::var(variable).unwrap_or(usual.into());
        Selection::parse(&text).unwrap_or_else(|error| panic!("{variable}: {error}"))
    }

    /// Whether `place` is among those selected. An empty selection admits all.
    pub fn admits(&self, place: &Place) -> bool {
        let tags = place.tags();
        let holds = |(wanted, tag): &(bool, String)| tags.contains(tag) == *wanted;
        self.0.is_empty() || self.0.iter().any(|conditions| conditions.iter().all(holds))
    }

    /// Every place that it admits.
    pub fn places(&self) -> Vec<Place> {
        let all = Place::all().into_iter();
        all.filter(|place| self.admits(place)).collect()
    }
}
