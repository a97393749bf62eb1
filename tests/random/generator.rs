//! Writes a random program that is valid, ends soon, and prints nothing that depends on where its
//! data lies. It keeps track of what each cell on the stacks is.

use std::fmt::{Display, Write};
use std::ops::Range;

use fastrand::Rng;

/// What all programs of a batch share.
const PRELUDE: &str = r"variable digest   variable chosen   variable far
: mix ( x -- )  digest @ 33 * over 13 rshift + xor digest ! ;
: mix-cells ( a-addr n -- )  0 do  dup i cells + @ mix  loop drop ;
-1 1 rshift constant max-int   max-int invert constant min-int   8 cells constant bits
: ?leave-caller ( flag -- )  if r> drop then ;
: table ( n -- )  create cells allot  does> ( i -- a-addr ) swap 7 and cells + ;
: scale ( n -- )  create ,  does> ( x -- x' ) @ * ;
";

/// The numbers at which arithmetic wraps, or an instruction's field is full.
const EDGES: &str = "max-int min-int bits 127 128 255 256 -128 -129 4095 4096 32767 32768 -32768 \
    65535 524287 16777215 16777216 2147483647 -2147483648 $FFFFFFFF $FF00 -256";

/// The cells of each array. A pointer has at least half as many after it.
pub const ARRAY_CELLS: usize = 16;
pub const ARRAYS: usize = 2;
pub const VARIABLES: usize = 4;
/// Roughly the most steps that one word may take.
const STEP_LIMIT: u64 = 3000;

/// What the programs of a batch may use. Some of it changes how the whole batch is compiled.
#[derive(Clone, Copy)]
pub struct Style {
    pub exceptions: bool,
    /// Backtracking and, unless the run is checked, leftovers on the return stack.
    pub unbalanced: bool,
    /// A second task, so that variables are found from the context and may change at any call.
    pub tasks: bool,
    /// Whether any word may go to `EXECUTE`, and not only those of one stack effect.
    pub mixed_tokens: bool,
    pub run: Run,
}

/// Whether a batch runs with `--checked`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Run {
    Plain,
    Checked,
}

impl Style {
    pub fn of_batch(batch: u64, run: Run) -> Self {
        Style {
            exceptions: batch % 2 == 1,
            unbalanced: batch % 8 >= 6,
            tasks: batch % 3 == 2,
            mixed_tokens: batch % 5 != 4,
            run,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    /// An aligned address in an array.
    Pointer,
}

/// Where the index of a loop lies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Index {
    /// From 0 to 7.
    Small,
    Any,
}

/// What lies on the return stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Held {
    Cell(Kind),
    /// The two cells of a loop, and what its index is.
    Loop(Kind),
    /// A number that must stay as it is.
    Counter,
}

/// A word that has been written.
#[derive(Clone)]
pub struct Word {
    pub name: String,
    pub inputs: Vec<Kind>,
    pub outputs: Vec<Kind>,
    pub steps: u64,
}

pub struct Generator {
    pub rng: Rng,
    pub style: Style,
    /// What makes this program's names its own.
    pub tag: u64,
    pub words: Vec<Word>,
    pub stack: Vec<Kind>,
    pub returns: Vec<Held>,
    pub locals: Vec<Kind>,
    /// What the word being written must leave.
    pub outputs: Vec<Kind>,
    /// How often the place being written runs for each run of the word.
    pub repeats: u64,
    pub steps: u64,
    pub nesting: u32,
    /// That of the innermost loop.
    pub index: Index,
    text: String,
}

/// A source file that runs the program of each seed, and prints a line for each.
pub fn batch(seeds: Range<u64>, style: Style) -> String {
    let (mut text, mut main) = (PRELUDE.to_owned(), String::new());
    if style.tasks {
        text += "task helper   : idle ( -- ) ;\n";
        main += "  ['] idle helper restart pause\n";
    }
    for seed in seeds {
        text += &program(seed, style);
        writeln!(main, "  {seed} . program-{seed} cr").unwrap();
    }
    format!("{text}: main ( -- )\n{main};\n")
}

/// The text of the program `program-SEED`.
fn program(seed: u64, style: Style) -> String {
    let mut generator = Generator {
        rng: Rng::with_seed(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15)),
        style,
        tag: seed,
        words: Vec::new(),
        stack: Vec::new(),
        returns: Vec::new(),
        locals: Vec::new(),
        outputs: Vec::new(),
        repeats: 1,
        steps: 0,
        nesting: 0,
        index: Index::Any,
        text: String::new(),
    };
    generator.data();
    for _ in 0..generator.rng.usize(1..7) {
        generator.word();
    }
    generator.driver();
    generator.text
}

impl Generator {
    pub fn say(&mut self, text: impl Display) {
        write!(self.text, "{text} ").unwrap();
    }

    pub fn new_line(&mut self) {
        write!(self.text, "\n{:1$}", "", 2 + 2 * self.nesting as usize).unwrap();
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    pub fn one_in(&mut self, odds: u32) -> bool {
        self.rng.u32(..odds) == 0
    }

    /// The name of one of the `count` things called `stem`.
    pub fn any(&mut self, stem: &str, count: usize) -> String {
        format!("{stem}{}-{}", self.rng.usize(..count), self.tag)
    }

    pub fn can_afford(&self, steps: u64) -> bool {
        self.steps + steps * self.repeats <= STEP_LIMIT
    }

    fn data(&mut self) {
        let tag = self.tag;
        for index in 0..VARIABLES {
            let (first, second) = (self.number(), self.number());
            self.say(format_args!(
                "variable v{index}-{tag} {first} v{index}-{tag} ! {second} value u{index}-{tag}\n"
            ));
        }
        for index in 0..ARRAYS {
            self.say(format_args!("create a{index}-{tag}"));
            for _ in 0..ARRAY_CELLS {
                let number = self.number();
                self.say(format_args!("{number} ,"));
            }
            self.say(format_args!(
                "\nvariable p{index}-{tag} a{index}-{tag} p{index}-{tag} !\n"
            ));
        }
        let factor = self.number();
        self.say(format_args!(
            "8 table t0-{tag} 0 t0-{tag} 8 cells erase {factor} scale s0-{tag}"
        ));
        self.say(format_args!("defer d0-{tag} ' negate is d0-{tag}\n"));
    }

    pub fn kinds(&mut self, most: usize) -> Vec<Kind> {
        let count = self.rng.usize(..=most);
        (0..count)
            .map(|_| {
                if self.one_in(6) {
                    Kind::Pointer
                } else {
                    Kind::Number
                }
            })
            .collect()
    }

    fn word(&mut self) {
        let name = format!("w{}-{}", self.words.len(), self.tag);
        let most = self.pick(&[1, 2, 3, 3, 4, 8]);
        let (mut inputs, outputs) = (self.kinds(most), self.kinds(most));
        let recursive = self.one_in(6);
        inputs.extend(recursive.then_some(Kind::Number));
        self.say(format_args!(": {name} ( ... )"));
        (self.stack, self.outputs, self.steps) = (inputs.clone(), outputs.clone(), 0);
        self.locals.clear();
        if recursive {
            self.recursion(&inputs);
        } else {
            if self.one_in(4) {
                self.declare_locals();
            }
            let length = self.pick(&[2, 5, 10, 25]);
            self.statements(length);
            self.settle(&outputs);
        }
        self.say(";\n");
        self.words.push(Word {
            name,
            inputs,
            outputs,
            steps: self.steps + 1,
        });
    }

    fn declare_locals(&mut self) {
        self.locals = self.stack.split_off(self.rng.usize(..=self.stack.len()));
        self.say("{:");
        (0..self.locals.len()).for_each(|index| self.say(format_args!("x{index}")));
        self.say("|");
        for _ in 0..self.pick(&[0, 1, 2, 12]) {
            self.say(format_args!("x{}", self.locals.len()));
            self.locals.push(Kind::Number);
        }
        self.say(":}");
    }

    /// Runs the last words on fresh arguments, then prints a digest of all that they left.
    fn driver(&mut self) {
        let tag = self.tag;
        self.say(format_args!(": body-{tag} ( -- )"));
        self.stack.clear();
        self.locals.clear();
        for word in self.words.clone().iter().rev().take(3) {
            for _ in 0..self.rng.usize(1..3) {
                word.inputs.iter().for_each(|&kind| self.produce(kind));
                self.call(word);
                while !self.stack.is_empty() {
                    self.consume();
                }
            }
        }
        self.say(format_args!(";\n: program-{tag} ( -- ) 0 digest !"));
        self.say(format_args!("pad {ARRAY_CELLS} cells erase"));
        self.say(if self.style.exceptions {
            format!("['] body-{tag} catch .")
        } else {
            format!("body-{tag}")
        });
        (0..VARIABLES)
            .for_each(|index| self.say(format_args!("v{index}-{tag} @ mix u{index}-{tag} mix")));
        (0..ARRAYS)
            .for_each(|index| self.say(format_args!("a{index}-{tag} {ARRAY_CELLS} mix-cells")));
        self.say(format_args!(
            "pad {ARRAY_CELLS} mix-cells 0 t0-{tag} 8 mix-cells digest @ . depth . ;\n\n"
        ));
    }

    /// A number, most often one at which something changes.
    pub fn number(&mut self) -> String {
        match self.rng.u8(..10) {
            0..3 => self.pick(&[0, 1, -1, 2]).to_string(),
            3..6 => self.rng.i32(-20..70).to_string(),
            6..8 => self
                .rng
                .choice(EDGES.split(' ').collect::<Vec<_>>())
                .unwrap()
                .to_owned(),
            8 => (1u32 << self.rng.u32(..31)).to_string(),
            _ => self.rng.i32(..).to_string(),
        }
    }

    /// Pushes a new cell.
    pub fn produce(&mut self, kind: Kind) {
        let text = match (kind, self.rng.u8(..6)) {
            (Kind::Number, 0 | 1) => self.number(),
            (Kind::Number, 2) => self.any("u", VARIABLES),
            (Kind::Number, 3) => self.any("v", VARIABLES) + " @",
            (Kind::Number, _) => format!(
                "{} {} cells + @",
                self.any("a", ARRAYS),
                self.rng.usize(..ARRAY_CELLS)
            ),
            (Kind::Pointer, 0 | 1) => self.any("p", ARRAYS) + " @",
            (Kind::Pointer, _) => format!(
                "{} {} cells +",
                self.any("a", ARRAYS),
                self.rng.usize(..ARRAY_CELLS / 2)
            ),
        };
        self.say(text);
        self.stack.push(kind);
    }

    /// Takes the top cell, in a way that the digest shows.
    pub fn consume(&mut self) {
        if self.stack.pop() == Some(Kind::Pointer) {
            self.say("@");
        }
        self.say("mix");
    }

    /// Makes the top cells `kinds`, with what is there if it will do.
    pub fn want(&mut self, kinds: &[Kind]) {
        let present = (0..=kinds.len())
            .rev()
            .find(|&count| self.stack.ends_with(&kinds[..count]));
        kinds[present.unwrap_or(0)..]
            .iter()
            .for_each(|&kind| self.produce(kind));
    }

    /// Takes `inputs` by saying `text`, which leaves `outputs`.
    pub fn apply(&mut self, inputs: &[Kind], text: impl Display, outputs: &[Kind]) {
        self.want(inputs);
        self.say(text);
        self.stack.truncate(self.stack.len() - inputs.len());
        self.stack.extend(outputs);
    }

    /// Makes the whole stack `kinds`.
    pub fn settle(&mut self, kinds: &[Kind]) {
        while !kinds.starts_with(&self.stack) {
            if self.stack.ends_with(&[Kind::Number; 2]) && !self.one_in(4) {
                let operator = self.pick(&["+", "xor", "-"]);
                self.apply(&[Kind::Number; 2], operator, &[Kind::Number]);
            } else {
                self.consume();
            }
        }
        kinds[self.stack.len()..]
            .iter()
            .for_each(|&kind| self.produce(kind));
    }

    pub fn call(&mut self, word: &Word) {
        self.steps += word.steps * self.repeats;
        self.apply(&word.inputs, &word.name, &word.outputs);
    }

    /// Up to `most` statements, which leave the return stack as it was.
    pub fn statements(&mut self, most: usize) {
        for _ in 0..self.rng.usize(1..=most) {
            self.steps += self.repeats;
            if self.stack.len() > 14 {
                self.consume();
            } else if self.nesting < 4 && self.can_afford(20) && self.one_in(5) {
                self.nesting += 1;
                self.new_line();
                self.structure();
                self.nesting -= 1;
                self.new_line();
            } else {
                self.phrase();
            }
        }
    }
}
