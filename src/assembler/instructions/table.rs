//! Reads `table.txt`, whose head explains its notation. A row is parsed only when it is used.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::operands::{Bits, Displacement, Echo, Field, Kind, Operand};
use super::set::{InstructionSet, NAMES};

#[derive(Debug)]
pub struct Instruction {
    pub name: &'static str,
    /// The fixed bits, at the left of 48.
    pub opcode: u64,
    pub length: u8,
    pub operands: Vec<Operand>,
    /// Whether it is another name for an instruction, perhaps with an operand filled in.
    pub extended: bool,
    /// The fixed bits that ASMA gives it, where those are wrong.
    pub asma_opcode: Option<u64>,
    /// The operands as ASMA encodes them, where that is wrong.
    pub asma_operands: Option<Vec<Operand>>,
    targets: &'static str,
}

/// For each mnemonic, its group's operands and the rest of its row.
type Rows = FxHashMap<&'static str, (&'static str, &'static str)>;

static ROWS: LazyLock<Rows> = LazyLock::new(|| {
    let mut rows = Rows::with_capacity_and_hasher(2400, FxBuildHasher);
    let mut operands = "";
    for line in include_str!("table.txt").lines() {
        match line.split_once(' ') {
            Some(("=", heading)) => operands = heading,
            Some(("#", _)) | None => {}
            Some((name, rest)) => drop(rows.insert(name, (operands, rest))),
        }
    }
    rows
});

impl Instruction {
    /// The instruction with this upper-case mnemonic, on whatever target.
    pub fn named(name: &str) -> Option<Instruction> {
        let (name, (operands, row)) = ROWS.get_key_value(name)?;
        let mut columns = row.split_ascii_whitespace();
        let (opcode, targets) = (columns.next()?, columns.next()?);
        let mut instruction = Instruction {
            name,
            opcode: parse_opcode(opcode)?,
            length: opcode.len() as u8 / 2,
            operands: parse_operands(operands)?,
            extended: false,
            asma_opcode: None,
            asma_operands: None,
            targets,
        };
        for remark in columns {
            match remark.split_once('=') {
                Some(("asma", opcode)) => instruction.asma_opcode = parse_opcode(opcode),
                Some(("asma-operands", text)) => instruction.asma_operands = parse_operands(text),
                _ => instruction.extended = remark == "extended",
            }
        }
        Some(instruction)
    }

    /// The mnemonics of `target`, in order.
    pub fn mnemonics(target: InstructionSet) -> &'static [&'static str] {
        static LISTS: [OnceLock<Vec<&str>>; NAMES.len()] = [const { OnceLock::new() }; NAMES.len()];
        LISTS[target as usize].get_or_init(|| {
            let has =
                |name: &&str| Instruction::named(name).is_some_and(|row| row.exists_on(target));
            let mut names: Vec<&str> = ROWS.keys().copied().filter(has).collect();
            names.sort_unstable();
            names
        })
    }

    pub fn exists_on(&self, target: InstructionSet) -> bool {
        let covers = |entry: &str| match entry.strip_suffix('+') {
            Some(name) => {
                (name.parse()).is_ok_and(|first| (first..=InstructionSet::S390x).contains(&target))
            }
            None => entry.parse().is_ok_and(|only| target == only),
        };
        target >= InstructionSet::All24 || self.targets.split(',').any(covers)
    }

    /// The names of the machines that have it.
    pub fn targets(&self) -> String {
        let machines = NAMES[..InstructionSet::All24 as usize].iter();
        let having = machines.filter(|(_, target)| self.exists_on(*target));
        let names: Vec<&str> = having.map(|(name, _)| *name).collect();
        names.join(", ")
    }
}

fn parse_opcode(digits: &str) -> Option<u64> {
    Some(u64::from_str_radix(digits, 16).ok()? << (48 - 4 * digits.len()))
}

fn parse_operands(text: &str) -> Option<Vec<Operand>> {
    let operands = text.split(',').filter(|&operand| operand != "none");
    operands.map(parse_operand).collect()
}

fn parse_operand(text: &str) -> Option<Operand> {
    let (text, optional) = text.strip_suffix('?').map_or((text, false), |t| (t, true));
    let (text, echo) = match text.split_once('&') {
        Some((text, echo)) => (text, Some(parse_echo(echo)?)),
        None => (text, None),
    };
    let (text, inner) = match text.split_once('(') {
        Some((text, inner)) => (text, Some(parse_field(inner.strip_suffix(')')?)?)),
        None => (text, None),
    };
    Some(Operand {
        field: parse_field(text)?,
        inner,
        echo,
        optional,
    })
}

fn parse_echo(text: &str) -> Option<Echo> {
    let (first, from) = match text.split_once('~') {
        Some((first, from)) => (first, Some(from.parse().ok()?)),
        None => (text, None),
    };
    let first = first.parse().ok()?;
    Some(Echo { first, from })
}

fn parse_field(text: &str) -> Option<Field> {
    let (letter, place) = text.split_at_checked(1)?;
    let (first, width) = place.split_once(':').unwrap_or((place, "4"));
    let kind = match letter {
        "R" => Kind::Register,
        "X" => Kind::Index,
        "V" => Kind::Vector,
        "U" => Kind::Unsigned,
        "W" => Kind::UnsignedAsSigned,
        "S" => Kind::Signed,
        "P" => Kind::Relative,
        "L" => Kind::Length,
        "D" => Kind::Storage(Displacement::Short),
        "Y" => Kind::Storage(Displacement::Long),
        _ => return None,
    };
    let (first, width) = (first.parse().ok()?, width.parse().ok()?);
    let bits = Bits { first, width };
    Some(Field { kind, bits })
}
