//! Decides which words need their return stack in memory, and gives them frames.
//!
//! A word that can look at its own return address or beyond has an *overreach*: the number of
//! cells that are not its own. Its callers then need frames as well, and those whose own cells do
//! not cover the overreach pass the rest on to theirs.

use cranelift_entity::{EntityRef, SecondaryMap};

use super::return_stack::Depths;
use super::{
    Body, Colon, Discipline, FrameOp, Label, Op, Prim, Program, Reach, Value, Word, WordId,
};
use crate::options::ReturnStack;
use crate::source::Diagnostic;

/// An overreach of this many cells stands for any number.
const UNBOUNDED: i32 = 64;

/// Sets every reached word's [`Discipline`] and makes its frames and leftovers explicit. Returns
/// the errors and warnings about the return stack.
pub fn lower(program: &mut Program, stack: ReturnStack) -> Vec<Diagnostic> {
    let mut plan = Plan::new(program, stack);
    if stack == ReturnStack::Extended && plan.indirect_overreach > 0 && plan.has_catch {
        guard_catches(program);
        plan = Plan::new(program, stack);
    }
    let mut diagnostics = Vec::new();
    for (id, depths) in &plan.words {
        let word = &mut program.words[*id];
        if let (Some(colon), false) = (word.colon(), word.library) {
            diagnostics.extend(super::return_stack_lint::check(word, colon, depths, stack));
        }
        if let Body::Colon(colon) = &mut word.body {
            colon.discipline = plan.disciplines[*id];
            add_frame_ops(colon, depths, stack);
        }
    }
    diagnostics
}

struct Plan {
    words: Vec<(WordId, Depths)>,
    disciplines: SecondaryMap<WordId, Discipline>,
    /// The greatest overreach of a word that `EXECUTE` can run.
    indirect_overreach: i32,
    has_catch: bool,
}

/// A call, with the cells that the caller holds on the return stack meanwhile.
#[derive(Clone, Copy)]
struct Caller {
    word: WordId,
    cover: i32,
}

impl Plan {
    fn new(program: &Program, stack: ReturnStack) -> Self {
        let reach = Reach::of(program);
        let mut plan = Plan {
            words: Vec::new(),
            disciplines: SecondaryMap::new(),
            indirect_overreach: 0,
            has_catch: reach.uses(Prim::Catch),
        };
        let mut callers: SecondaryMap<WordId, Vec<Caller>> = SecondaryMap::new();
        let mut indirect_callers = Vec::new();
        let mut pending = Vec::new();
        for (id, word) in program
            .words
            .iter()
            .filter(|&(id, _)| reach.words.contains(id))
        {
            let Some(colon) = word.colon() else { continue };
            let depths = Depths::of(colon);
            for (index, &op) in colon.ops.iter().enumerate() {
                let Some(cover) = depths.least(index) else {
                    continue;
                };
                let caller = Caller { word: id, cover };
                match op {
                    Op::Call(callee) => callers[callee].push(caller),
                    Op::Prim(Prim::Execute) => indirect_callers.push(caller),
                    _ => {}
                }
            }
            let overreach = own_overreach(colon, &depths, stack);
            if overreach > 0 || !depths.is_static() {
                plan.disciplines[id] = Discipline::Exposed;
            }
            pending.push((id, overreach));
            plan.words.push((id, depths));
        }

        let mut overreaches: SecondaryMap<WordId, i32> = SecondaryMap::new();
        while let Some((id, overreach)) = pending.pop() {
            if overreach <= overreaches[id] {
                continue;
            }
            overreaches[id] = overreach;
            let mut affected = callers[id].clone();
            let ticked = reach.ticked.contains(id) && id != program.start;
            if ticked && overreach > plan.indirect_overreach {
                plan.indirect_overreach = overreach;
                affected.extend(&indirect_callers);
            }
            for Caller { word, cover } in affected {
                plan.disciplines[word] = Discipline::Exposed;
                let rest = if overreach == UNBOUNDED {
                    UNBOUNDED
                } else {
                    overreach - 1 - cover
                };
                pending.push((word, rest.min(UNBOUNDED)));
            }
        }
        plan
    }
}

fn own_overreach(colon: &Colon, depths: &Depths, stack: ReturnStack) -> i32 {
    if depths.dynamic {
        return UNBOUNDED;
    }
    let mut overreach = 0;
    let mut leaves_cells = false;
    for (&op, states) in colon.ops.iter().zip(&depths.states) {
        for state in states {
            overreach = overreach.max(op.return_effect().inputs as i32 - state.depth);
            leaves_cells |= op == Op::Exit && state.depth > 0;
        }
    }
    match stack {
        // Whatever is left on the classic stack is a return address, and may lead anywhere.
        ReturnStack::Classic if overreach > 0 || leaves_cells => UNBOUNDED,
        _ => overreach.min(UNBOUNDED),
    }
}

fn add_frame_ops(colon: &mut Colon, depths: &Depths, stack: ReturnStack) {
    let balanced = colon.discipline == Discipline::Balanced;
    let linked = !balanced && stack == ReturnStack::Extended;
    let framed = linked || colon.locals > 0;
    let prefix = if framed {
        &[Op::Frame(FrameOp::Open)][..]
    } else {
        &[]
    };
    colon.rewrite(prefix, |index, op, ops| {
        let least = depths.least(index).unwrap_or(0);
        match op {
            Op::Exit if linked => ops.push(Op::Frame(FrameOp::Unwind)),
            Op::Exit => {
                if balanced {
                    ops.extend((0..least).map(|_| Op::Prim(Prim::RDrop)));
                }
                ops.extend(framed.then_some(Op::Frame(FrameOp::Close)));
            }
            _ => {}
        }
        ops.push(op);
        let net = op.return_effect().net() as i32;
        let pops_frame = match op {
            Op::Prim(Prim::RpStore | Prim::ResetSp) => true,
            Op::Prim(_) => net < 0 && (depths.dynamic || least + net < 0),
            _ => false,
        };
        ops.extend((linked && pops_frame).then_some(Op::Frame(FrameOp::Follow)));
    });
}

/// Makes every `CATCH` run its word from a colon word, which a backtracking word then leaves in
/// place of the exception frame.
fn guard_catches(program: &mut Program) {
    let guarded_catch = WordId::new(program.words.len() + 1);
    for word in program.words.values_mut() {
        if let Body::Colon(colon) = &mut word.body {
            for op in colon
                .ops
                .iter_mut()
                .filter(|op| **op == Op::Prim(Prim::Catch))
            {
                *op = Op::Call(guarded_catch);
            }
        }
    }
    let guard = define(program, "(guard)", vec![Op::Prim(Prim::Execute), Op::Exit]);
    // A THROW restores the depth that had the user's token on top, so that cell must go.
    let ops = vec![
        Op::Literal(Value::Xt(guard)),
        Op::Prim(Prim::Catch),
        Op::Prim(Prim::Dup),
        Op::JumpIfZero(Label::new(5)),
        Op::Prim(Prim::Nip),
        Op::Exit,
    ];
    define(program, "catch", ops);
}

fn define(program: &mut Program, name: &str, ops: Vec<Op>) -> WordId {
    let span = program.words[program.start].span;
    let spans = vec![span; ops.len()];
    program.words.push(Word {
        name: name.to_owned(),
        span,
        library: true,
        data_field: None,
        stack_comment: None,
        body: Body::Colon(Colon {
            ops,
            spans,
            ..Colon::default()
        }),
    })
}
