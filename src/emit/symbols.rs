//! The labels by which the assembly text knows words and regions.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use std::fmt::Display;

use super::{Form, Variant};
use crate::arch::CellWidth;
use crate::program::{Program, RegionId, Value, WordId};

/// ASMA folds long generated lines wrongly, so a label keeps only this much of a name.
const STEM_LIMIT: usize = 24;
/// No label of a region lies below this address.
const LOWEST_REGION: i64 = 128;

/// A unique label for every word and region: `F_name` and `D_name`.
#[derive(Clone, Debug)]
pub struct Symbols {
    cell: CellWidth,
    words: SecondaryMap<WordId, String>,
    regions: SecondaryMap<RegionId, String>,
}

impl Symbols {
    /// Names everything in `program`. Where names clash, the user's words get the plain label.
    pub fn new(program: &Program) -> Self {
        let mut uses = FxHashMap::<String, u32>::default();
        let mut unique = |prefix: &str, name: &str| {
            let label = format!("{prefix}{}", stem(name));
            let count = uses.entry(label.clone()).or_default();
            *count += 1;
            match *count {
                1 => label,
                count => format!("{label}@{count}"),
            }
        };
        let mut words = SecondaryMap::new();
        for library in [false, true] {
            for (id, word) in program.words.iter().filter(|(_, w)| w.library == library) {
                words[id] = unique("F_", &word.name);
            }
        }
        let mut regions = SecondaryMap::new();
        for (id, region) in &program.regions {
            regions[id] = unique("D_", &region.name);
        }
        Symbols {
            cell: program.cell,
            words,
            regions,
        }
    }

    /// The label of a word's generic entry, which is also its execution token.
    pub fn word(&self, word: WordId) -> &str {
        &self.words[word]
    }

    /// A further label that belongs to `word`. Suffixes must differ in more than case.
    pub fn derived(&self, word: WordId, suffix: impl Display) -> String {
        format!("{}#{suffix}", self.words[word])
    }

    /// The label of one variant of a word.
    pub fn variant(&self, variant: Variant) -> String {
        let cell = self.cell.bytes() as u8;
        let forms = [variant.value, variant.target];
        if forms.iter().flatten().all(|form| form.bytes == cell) {
            return self.words[variant.word].clone();
        }
        let spell = |form: &Form| format!("{}{}", ["P", "N"][form.negative as usize], form.bytes);
        let suffix: String = forms.iter().flatten().map(spell).collect();
        self.derived(variant.word, suffix)
    }

    /// The label of a region's first byte; in a task's own regions, of the system's copy.
    pub fn region(&self, region: RegionId) -> &str {
        &self.regions[region]
    }

    /// An assembler expression for `value`. Only [`Symbols::constant`] is safe for every value.
    pub fn expression(&self, value: Value) -> String {
        match value {
            Value::Number(number) => number.to_string(),
            Value::Address(region, 0) => self.regions[region].clone(),
            Value::Address(region, offset) => format!("{}{offset:+}", self.regions[region]),
            Value::Xt(word) => self.words[word].clone(),
        }
    }

    /// The operand of a `DC` for an aligned cell that holds `value`.
    pub fn constant(&self, value: Value) -> String {
        match self.cell {
            CellWidth::Bits32 => self.typed(value, "F", "A"),
            CellWidth::Bits64 => self.typed(value, "FD", "AD"),
        }
    }

    /// The operand of a `DC` for an aligned cell that holds the address `label`.
    pub fn address_constant(&self, label: &str) -> String {
        match self.cell {
            CellWidth::Bits32 => format!("A({label})"),
            CellWidth::Bits64 => format!("AD({label})"),
        }
    }

    /// The operand of a `DC` for a cell that holds `value` and forces no alignment.
    pub fn unaligned_constant(&self, value: Value) -> String {
        match self.cell {
            CellWidth::Bits32 => self.typed(value, "FL4", "AL4"),
            CellWidth::Bits64 => self.typed(value, "FDL8", "ADL8"),
        }
    }

    fn typed(&self, value: Value, number_type: &str, address_type: &str) -> String {
        match value {
            Value::Number(number) => format!("{number_type}'{number}'"),
            // ASMA has no negative addresses, so this one is worked out as a number.
            Value::Address(region, offset) if !(-LOWEST_REGION..1 << 24).contains(&offset) => {
                let number = format!("({}-CONTROL{offset:+})", self.regions[region]);
                format!("{address_type}({number}-{number}/XFWRAP*XFWRAP)")
            }
            _ => format!("{address_type}({})", self.expression(value)),
        }
    }
}

/// Spells a Forth name in upper-case letters, digits and underscores.
fn stem(name: &str) -> String {
    let mut parts = Vec::new();
    let mut letters = String::new();
    let inner = |index: usize| index > 0 && index + 1 < name.len();
    for (index, c) in name.char_indices() {
        if c.is_ascii_alphanumeric() {
            letters.push(c.to_ascii_uppercase());
            continue;
        }
        parts.push(std::mem::take(&mut letters));
        if !(matches!(c, '-' | ',') && inner(index)) {
            parts.push(spoken(c).to_owned());
        }
    }
    parts.push(letters);
    parts.retain(|part| !part.is_empty());
    let mut stem = parts.join("_");
    stem.truncate(STEM_LIMIT);
    if stem.is_empty() { "X".into() } else { stem }
}

fn spoken(c: char) -> &'static str {
    match c {
        '!' => "STORE",
        '"' => "QUOTE",
        '#' => "NUM",
        '$' => "STR",
        '\'' => "TICK",
        '*' => "STAR",
        '+' => "PLUS",
        ',' => "COMMA",
        '-' => "MINUS",
        '.' => "DOT",
        '/' => "SLASH",
        '<' => "LT",
        '=' => "EQ",
        '>' => "GT",
        '?' => "Q",
        '@' => "FETCH",
        _ => "",
    }
}

#[cfg(test)]
mod tests {
    use super::stem;

    #[test]
    fn names_are_spelled_with_label_characters() {
        assert_eq!(stem("c@"), "C_FETCH");
        assert_eq!(stem("(set-keys)"), "SET_KEYS");
        assert_eq!(stem("-rot"), "MINUS_ROT");
        assert_eq!(stem("größe"), "GR_E");
        assert_eq!(stem("[]"), "X");
    }
}
