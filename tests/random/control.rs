//! The control structures of a random program. Every loop and recursion has a small bound.

use super::generator::Index::{self, Any, Small};
use super::generator::Kind::{self, Number as N, Pointer as P};
use super::generator::{ARRAYS, Generator, Held, Run};

/// What starts a `DO` loop from a number, what ends it, and where its index lies.
const COUNTED: &[(&str, &str, Index)] = &[
    ("drop 8 0 do", "loop", Small),
    ("drop 3 0 do", "loop", Small),
    ("7 and 0 ?do", "loop", Small),
    ("3 and 8 swap do", "loop", Small),
    ("7 and 0 swap do", "-1 +loop", Small),
    ("3 and 8 swap do", "2 +loop", Small),
    ("3 and 8 swap do", "3 +loop", Small),
    ("drop 1 7 do", "-3 +loop", Small),
    ("3 and 8 swap do", "i 3 and 1+ +loop", Small),
    ("7 and 0 swap do", "digest @ 1 and invert +loop", Small),
    ("dup 5 + swap do", "loop", Any),
    ("dup 6 - swap do", "-2 +loop", Any),
    ("dup 17 + swap ?do", "4 +loop", Any),
    ("3 and max-int swap - min-int 2 + swap do", "loop", Any),
    ("3 and negate 3 swap do", "loop", Any),
    ("0 swap do", "max-int 2/ 1+ +loop", Any),
    ("max-int swap do", "min-int 2/ +loop", Any),
];

/// What starts a `DO` loop over up to eight cells of an array from a number, and what ends it.
const ADDRESSED: &[(&str, &str)] = &[
    ("7 and cells ARRAY swap bounds ?do", "1 cells +loop"),
    ("drop ARRAY 7 cells bounds do", "3 cells +loop"),
    (
        "drop ARRAY 8 cells bounds do",
        "digest @ 1 and 1+ cells +loop",
    ),
    ("7 and cells ARRAY tuck + do", "-1 cells +loop"),
    (
        "7 and cells ARRAY tuck + do",
        "digest @ 1 and invert cells +loop",
    ),
];

impl Generator {
    pub fn structure(&mut self) {
        match self.rng.u8(..20) {
            0..6 => self.conditional(),
            6..10 => self.counted_loop(),
            10 => self.pointer_loop(),
            11 | 12 => self.indefinite_loop(),
            13 => self.case(),
            14 | 15 => self.hold(),
            16 => self.two_way_loop(),
            _ => self.way_out(),
        }
    }

    /// Statements after which the stack is `after`.
    fn arm(&mut self, after: &[Kind]) {
        self.statements(6);
        self.settle(after);
    }

    fn branch(&mut self, word: &str) {
        self.flag();
        self.apply(&[N], word, &[]);
    }

    fn conditional(&mut self) {
        self.branch("if");
        let before = self.stack.clone();
        if self.one_in(2) {
            self.arm(&before);
        } else {
            self.statements(6);
            let after = std::mem::replace(&mut self.stack, before);
            self.say("else");
            self.arm(&after);
        }
        self.say("then");
    }

    fn case(&mut self) {
        let (count, spacing) = self.pick(&[(2, 1), (6, 1), (7, 50), (20, 1), (18, 2)]);
        let first = self.pick(&[0, 0, -3, 250]);
        self.apply(
            &[N],
            format_args!("31 and {count} 2 + mod {spacing} * {first} + 1- case"),
            &[],
        );
        let before = self.stack.clone();
        for index in 0..count {
            if !self.one_in(8) {
                self.say(format_args!("{} of", first + index * spacing));
                self.phrase();
                self.settle(&before);
                self.say("endof");
            }
        }
        self.say("dup mix endcase");
    }

    /// The body of a loop that holds `held` and turns up to `turns` times.
    fn body(&mut self, held: Held, turns: u64, index: Index) {
        let before = self.stack.clone();
        self.returns.push(held);
        self.repeats *= turns;
        let outer = std::mem::replace(&mut self.index, index);
        self.arm(&before);
        if matches!(held, Held::Loop(_)) && self.one_in(4) {
            self.flag();
            self.apply(&[N], "if", &[]);
            let inside = self.stack.clone();
            self.settle(&before);
            self.say("leave then");
            self.stack = inside;
            self.arm(&before);
        }
        self.index = outer;
        self.repeats /= turns;
        self.returns.pop();
    }

    fn counted_loop(&mut self) {
        let (start, end, index) = self.pick(COUNTED);
        self.apply(&[N], start, &[]);
        self.body(Held::Loop(N), 8, index);
        self.say(end);
    }

    fn pointer_loop(&mut self) {
        let (start, end) = self.pick(ADDRESSED);
        let array = if self.one_in(3) {
            "pad".to_owned()
        } else {
            self.any("a", ARRAYS)
        };
        self.apply(&[N], start.replace("ARRAY", &array), &[]);
        self.body(Held::Loop(P), 8, Any);
        self.say(end);
    }

    fn indefinite_loop(&mut self) {
        let (start, end) = self.pick(&[
            ("3 and 1+ >r begin", "r> 1- dup >r 0= until"),
            ("3 and >r begin r@ while", "r> 1- >r repeat"),
            ("3 and >r begin r@ 5 < while", "r> 1+ >r repeat"),
            (
                "3 and >r begin r@ 0> while digest @ 7 and while",
                "r> 1- >r repeat then",
            ),
        ]);
        self.apply(&[N], start, &[]);
        self.body(Held::Counter, 5, Any);
        self.say(format_args!("{end} r> mix"));
    }

    /// A loop that can also be entered in the middle.
    fn two_way_loop(&mut self) {
        self.apply(&[N, N], "3 and 1+ >r 1 and if begin", &[]);
        self.body(Held::Counter, 4, Any);
        self.say("[ 1 cs-roll ] then");
        self.body(Held::Counter, 4, Any);
        self.say("r> 1- dup >r 0= until rdrop");
    }

    fn hold(&mut self) {
        let kind = self.stack.last().copied().unwrap_or(N);
        self.apply(&[kind], ">r", &[]);
        self.returns.push(Held::Cell(kind));
        self.statements(6);
        self.returns.pop();
        self.apply(&[], "r>", &[kind]);
    }

    /// Leaves the word early, in one way or another.
    fn way_out(&mut self) {
        self.flag();
        if self.style.exceptions && self.one_in(3) {
            let code = self.pick(&["if 77 throw then", "1 and 5 * throw", "0= abort\" stop\""]);
            return self.apply(&[N], code, &[]);
        }
        self.apply(&[N], "if", &[]);
        let before = self.stack.clone();
        self.settle(&self.outputs.clone());
        let careless = self.style.unbalanced && self.style.run == Run::Plain && self.one_in(2);
        for held in self.returns.clone().iter().rev().filter(|_| !careless) {
            self.say(if matches!(held, Held::Loop(_)) {
                "unloop"
            } else {
                "rdrop"
            });
        }
        let backtracks = self.style.unbalanced && self.one_in(4);
        self.say(if backtracks {
            "digest @ 1 and ?leave-caller 1 mix exit then"
        } else {
            "exit then"
        });
        self.stack = before;
    }

    /// A body that calls itself once or twice, until the number on top of its inputs runs out.
    pub fn recursion(&mut self, inputs: &[Kind]) {
        let (rest, outputs) = (&inputs[..inputs.len() - 1], self.outputs.clone());
        let calls = self.rng.u64(1..3);
        self.repeats = if calls == 1 { 4 } else { 15 };
        self.apply(&[N], "3 and dup 0= if drop", &[]);
        self.arm(&outputs);
        self.say("exit then >r");
        self.stack = rest.to_vec();
        self.returns.push(Held::Counter);
        for call in 1..=calls {
            self.statements(4);
            if call == calls && self.one_in(2) {
                self.settle(rest);
                self.apply(rest, "r> 1- recurse", &outputs);
                self.returns.clear();
                break;
            }
            self.apply(rest, "r@ 1- recurse", &outputs);
        }
        if self.returns.pop().is_some() {
            self.apply(&[], "r>", &[N]);
            self.settle(&outputs);
        }
        self.repeats = 1;
    }
}
