//! The statements of a random program that hold no other statements.

use super::generator::Kind::{self, Number as N, Pointer as P};
use super::generator::{ARRAYS, Generator, Held, Index, Run, VARIABLES};

const UNARY: &[&str] = &[
    "1+", "1-", "negate", "invert", "abs", "2*", "2/", "0=", "0<", "0>", "0<>", "cells", "cell+",
    "255 and", "1 and",
];
const BINARY: &[&str] = &[
    "+", "+", "-", "-", "*", "and", "or", "xor", "min", "max", "lshift", "rshift", "arshift",
];
const COMPARISONS: &[&str] = &["=", "<>", "<", ">", "u<", "u>"];
/// Each with its inputs and outputs, all numbers.
const WIDE: &[(usize, &str, usize)] = &[
    (2, "m*", 2),
    (2, "um*", 2),
    (2, "m* drop", 1),
    (4, "d+", 2),
    (4, "d-", 2),
    (2, "dnegate", 2),
    (2, "dabs", 2),
    (4, "d<", 1),
    (4, "d=", 1),
    (2, "d2*", 2),
    (2, "d2/", 2),
    (1, "s>d", 2),
    (3, "within", 1),
    (3, "m+", 2),
    (2, "0 swap 1 or um/mod", 2),
    (3, "1 or dup >r 0 swap um/mod drop r> um/mod", 2),
    (2, "1023 and 2 + >r s>d r> fm/mod", 2),
    (2, "255 and 256 */", 1),
    (2, "255 and -257 */mod", 2),
];
const DIVISIONS: &[(usize, &str, usize)] = &[(2, "/", 1), (2, "mod", 1), (2, "/mod", 2)];
const RISKY_DIVISIONS: &[(usize, &str, usize)] = &[
    (3, "um/mod", 2),
    (3, "sm/rem", 2),
    (3, "*/", 1),
    (2, "/ drop", 0),
];
/// Each with the place, from the deepest input, that each output comes from.
const SHUFFLES: &[(usize, &str, &[usize])] = &[
    (1, "dup", &[0, 0]),
    (1, "dup", &[0, 0]),
    (2, "swap", &[1, 0]),
    (2, "over", &[0, 1, 0]),
    (3, "rot", &[1, 2, 0]),
    (3, "-rot", &[2, 0, 1]),
    (2, "nip", &[1]),
    (2, "tuck", &[1, 0, 1]),
    (2, "2dup", &[0, 1, 0, 1]),
    (1, "drop", &[]),
    (4, "2swap", &[2, 3, 0, 1]),
    (4, "2over", &[0, 1, 2, 3, 0, 1]),
    (3, "2 pick", &[0, 1, 2, 0]),
    (4, "3 roll", &[1, 2, 3, 0]),
    (6, "5 pick", &[0, 1, 2, 3, 4, 5, 0]),
    (2, "2>r 2r@ 2r>", &[0, 1, 0, 1]),
];
/// Each with its inputs and outputs. None goes more than eight cells beyond a pointer.
const MEMORY: &[(&[Kind], &str, &[Kind])] = &[
    (&[P], "@", &[N]),
    (&[P], "dup @", &[P, N]),
    (&[P], "cell+ @", &[N]),
    (&[P], "3 + c@", &[N]),
    (&[P], "2 + w@", &[N]),
    (&[P], "l@", &[N]),
    (&[P], "2@", &[N, N]),
    (&[P], "@ drop", &[]),
    (&[N, P], "!", &[]),
    (&[N, P], "+!", &[]),
    (&[N, P], "tuck cell+ !", &[P]),
    (&[N, P], "1+ c!", &[]),
    (&[N, P], "2 + w!", &[]),
    (&[N, P], "4 + l!", &[]),
    (&[N, N, P], "2!", &[]),
    (&[N, P], "swap 7 and cells + @", &[N]),
    (&[N, P], "swap 31 and + c@", &[N]),
    (&[N, N, P], "swap 7 and cells + !", &[]),
    (&[N, N, P], "swap 31 and + c!", &[]),
    (&[P], "7 swap !", &[]),
    (&[P], "-3 swap 5 + c!", &[]),
    (&[N, P], "9 rot fill", &[]),
    (&[P], "2 cells erase", &[]),
    (&[N, P], "swap 31 and 65 fill", &[]),
    (&[P, P], "1+ 11 cmove", &[]),
    (&[P, P], "3 cells move", &[]),
    (&[N, P, P], "rot 31 and move", &[]),
    (&[N, P, P], "rot 15 and tuck compare", &[N]),
    (&[P, P], "=", &[N]),
];

impl Generator {
    pub fn phrase(&mut self) {
        match self.rng.u8(..34) {
            0..3 => self.produce(N),
            3..5 => {
                let word = self.pick(UNARY);
                self.apply(&[N], word, &[N]);
            }
            5..9 => self.operator(BINARY),
            9 => self.operator(COMPARISONS),
            10 => self.numeric(WIDE),
            11 => self.divide(),
            12..17 => self.shuffle(),
            17..20 => {
                let (inputs, text, outputs) = self.pick(MEMORY);
                self.apply(inputs, text, outputs);
            }
            20..23 => self.named_data(),
            23..25 => self.indexed(),
            25..27 => self.return_stack_or_local(),
            27..30 => self.call_any(),
            30 => self.varying(),
            31 => self.stray_address(),
            32 => self.masked_fetch(),
            _ => self.produce(P),
        }
    }

    /// Leaves a flag, or any number in place of one.
    pub fn flag(&mut self) {
        if self.stack.ends_with(&[N]) && !self.one_in(3) {
            self.apply(&[N], "dup", &[N, N]);
        }
        match self.rng.u8(..8) {
            0 => self.want(&[N]),
            1 | 2 => {
                let test = self.pick(&["0=", "0<", "0>", "1 and", "3 and 0=", "4 mod"]);
                self.apply(&[N], test, &[N]);
            }
            3 => {
                self.operator(COMPARISONS);
                self.produce(N);
                self.flag_from_top();
                let join = self.pick(&["and", "or", "and 0=", "or invert"]);
                self.apply(&[N, N], join, &[N]);
            }
            _ => self.operator(COMPARISONS),
        }
    }

    fn flag_from_top(&mut self) {
        let (number, comparison) = (self.number(), self.pick(COMPARISONS));
        self.apply(&[N], format_args!("{number} {comparison}"), &[N]);
    }

    fn operator(&mut self, operators: &[&str]) {
        let operator = self.pick(operators);
        if self.one_in(2) {
            let number = self.number();
            self.apply(&[N], format_args!("{number} {operator}"), &[N]);
        } else {
            self.apply(&[N, N], operator, &[N]);
        }
    }

    fn numeric(&mut self, table: &[(usize, &str, usize)]) {
        let (inputs, text, outputs) = self.pick(table);
        self.apply(&vec![N; inputs], text, &vec![N; outputs]);
    }

    fn divide(&mut self) {
        let risky = self.style.exceptions && self.one_in(6);
        if risky && self.one_in(2) {
            return self.numeric(RISKY_DIVISIONS);
        }
        if self.one_in(2) {
            let divisor = self.pick(&[1, 2, 3, 4, 8, 10, 256, 1000, -2, -7, 65536]);
            self.apply(&[N], divisor, &[N, N]);
        } else if !risky {
            self.apply(&[N, N], "1023 and 1+", &[N, N]);
        }
        self.numeric(DIVISIONS);
    }

    fn shuffle(&mut self) {
        let (inputs, text, order) = self.pick(SHUFFLES);
        while self.stack.len() < inputs {
            self.produce(N);
        }
        let taken = self.stack[self.stack.len() - inputs..].to_vec();
        self.apply(
            &taken,
            text,
            &order.iter().map(|&from| taken[from]).collect::<Vec<_>>(),
        );
    }

    fn named_data(&mut self) {
        let (variable, value) = (self.any("v", VARIABLES), self.any("u", VARIABLES));
        let (pointer, table, scale) = (self.any("p", ARRAYS), self.any("t", 1), self.any("s", 1));
        // The first variable alone is also reached through a pointer.
        let first = self.any("v", 1);
        match self.rng.u8(..12) {
            0 | 1 => self.apply(&[N], format_args!("{variable} !"), &[]),
            2 | 3 => self.apply(&[N], format_args!("{variable} +!"), &[]),
            4 => self.apply(&[], format_args!("1 {variable} +!"), &[]),
            5 | 6 => self.apply(&[N], format_args!("to {value}"), &[]),
            7 => self.apply(&[P], format_args!("{pointer} !"), &[]),
            8 => self.apply(&[N], format_args!("{table} @"), &[N]),
            9 => self.apply(&[N, N], format_args!("{table} +!"), &[]),
            10 => self.apply(&[N], scale, &[N]),
            _ => self.apply(
                &[N, N],
                format_args!("1 and if {first} else 0 {table} then +!"),
                &[],
            ),
        }
    }

    /// Takes an address far outside its data, and back again.
    fn stray_address(&mut self) {
        let (variable, array) = (self.any("v", 1), self.any("a", ARRAYS));
        let (start, distance) = (self.pick(&["pad", &variable, &array]), self.number());

        self.apply(
            &[],
            format_args!("{start} {distance} + far ! 0 mix far @ {start} -"),
            &[N],
        );
    }

    /// A fetch whose value may not matter, and that sometimes fails where that can be caught.
    fn masked_fetch(&mut self) {
        let may_fail = self.style.exceptions && self.style.run == Run::Plain && self.one_in(4);
        let fetch = if may_fail {
            "digest @ 3 and 0= if drop -8 then @"
        } else {
            "@"
        };
        let user = self.pick(&[
            "swap 0> and +",
            "swap 0< or +",
            "nip 0 and +",
            "swap 0= and -",
        ]);
        self.apply(&[N, N, P], format_args!("{fetch} {user}"), &[N]);
    }

    /// Addresses an array by the index of a loop, or by any number.
    fn indexed(&mut self) {
        let array = self.any("a", ARRAYS);
        if self.returns.last() != Some(&Held::Loop(N)) || self.index != Index::Small {
            return self.apply(&[N], format_args!("7 and cells {array} +"), &[P]);
        }
        let index = self.pick(&["i", "i", "7 i -", "i 2/"]);
        match self.rng.u8(..4) {
            0 => self.apply(&[], format_args!("{index} cells {array} +"), &[P]),
            1 => self.apply(&[P], format_args!("dup {index} cells + @"), &[P, N]),
            2 => self.apply(&[N], format_args!("{array} {index} 3 * + 1+ c!"), &[]),
            _ => self.apply(&[N], format_args!("{index} 1+ cells {array} + +!"), &[]),
        }
    }

    fn return_stack_or_local(&mut self) {
        if !self.locals.is_empty() && self.one_in(2) {
            let index = self.rng.usize(..self.locals.len());
            let kind = self.locals[index];
            return match self.rng.bool() {
                true => self.apply(&[], format_args!("x{index}"), &[kind]),
                false => self.apply(&[kind], format_args!("to x{index}"), &[]),
            };
        }
        match *self.returns.clone().as_slice() {
            [.., Held::Loop(kind), Held::Loop(_)] if self.one_in(3) => {
                self.apply(&[], "j", &[kind])
            }
            [.., Held::Loop(kind)] => self.apply(&[], "i", &[kind]),
            [.., Held::Cell(N)] if self.one_in(3) => self.apply(&[N], "r> + >r", &[]),
            [.., Held::Cell(kind)] => self.apply(&[], "r@", &[kind]),
            [.., Held::Counter] => self.apply(&[], "r@", &[N]),
            _ => self.produce(N),
        }
    }

    fn call_any(&mut self) {
        let word = self
            .rng
            .choice(&self.words)
            .filter(|word| self.can_afford(word.steps))
            .cloned();
        let Some(mut word) = word else {
            return self.numeric(WIDE);
        };
        let name = word.name.clone();
        match self.rng.u8(..8) {
            0 if self.style.mixed_tokens => word.name = format!("['] {name} execute"),
            1 if self.style.mixed_tokens => {
                word.name = format!("['] {name} chosen ! chosen @ execute")
            }
            2 | 3 if self.style.exceptions => {
                // What a THROW leaves in place of the inputs is undefined.
                let drops = "drop ".repeat(word.inputs.len());
                let fresh = |kind: &Kind| {
                    if *kind == P {
                        format!("a0-{} ", self.tag)
                    } else {
                        "5 ".to_owned()
                    }
                };
                let fresh: String = word.outputs.iter().map(fresh).collect();
                word.name = format!("['] {name} catch ?dup if mix {drops}{fresh}then");
            }
            _ => {}
        }
        self.call(&word);
    }

    /// Statements whose stack effect the compiler cannot know, or that it must work out.
    fn varying(&mut self) {
        let deferred = self.any("d", 1);
        match self.rng.u8(..8) {
            0 => self.apply(&[N], "?dup if mix then", &[]),
            1 => self.apply(&[N], "?dup 0= if 9 then", &[N]),
            2 => self.apply(
                &[N],
                "3 and dup >r 0 ?do i 3 * loop 1 r> 0 ?do + loop",
                &[N],
            ),
            3 => self.apply(&[N, N, N], "1 and pick", &[N, N, N]),
            4 => self.apply(&[N, N, N, N], "1 and 1+ roll", &[N, N, N]),
            5 => self.apply(
                &[N],
                "depth >r dup 0< if dup then depth r> - if xor then",
                &[N],
            ),
            6 => self.apply(&[N], deferred, &[N]),
            _ => {
                let word = self.pick(&["1+", "invert", "2*"]);
                self.apply(&[], format_args!("['] {word} is {deferred}"), &[]);
            }
        }
    }
}
