//! x86-64 for a whole trace: its steps in a straight line, and then its exits.

use super::compute::{Assembly, Computer, Holding, x64};
use super::context::*;
use super::schedule::{Scheduled, schedule};
use super::trace::{NativeExit, Onward, Trace, TraceStep};
use super::values::{Id, Relation, Value, Width};
use crate::vm::assumptions::{Key, SPREAD};
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

/// The code through which Rust calls a trace. Returns the offset at which a key has no trace, too.
pub fn gateway() -> Option<(Vec<u8>, usize)> {
    let mut code = Assembly::new(0);
    x64!(code
        ; push rbx; push rbp; push r12; push r13; push r14; push r15
        ; mov r14, rdx; mov r15, [rdi + BUDGET]; mov eax, [rdi + KEY]
        ; call rcx
        ; mov [rdi + BUDGET], r15; mov [rdi + KEY], eax
        ; pop r15; pop r14; pop r13; pop r12; pop rbp; pop rbx
    );
    let no_trace = code.offset().0;
    x64!(code; ret);
    Some((code.finalize().ok()?, no_trace))
}

struct Emitter<'a> {
    computer: Computer<'a>,
    key: Key,
    /// Where the trace starts once its key is checked, and where it returns to Rust.
    start: DynamicLabel,
    leave: DynamicLabel,
    /// Each node with each step that needs it in a register, in order.
    uses: Vec<(Id, usize)>,
    /// For each node, the last step that needs it at all.
    last_use: Vec<usize>,
}

/// Returns the machine code of a trace.
/// The code holds no address of itself, so it can lie anywhere. Any other key goes on by the link of its number.
pub fn emit(mut trace: Trace, key: Key, number: usize) -> Option<Vec<u8>> {
    let steps = schedule(&mut trace);
    let nodes = &trace.graph.nodes;
    let mut code = Assembly::new(0);
    let mut uses = Vec::new();
    let mut last_use = vec![0; nodes.len()];
    for (index, (step, left)) in steps.iter().enumerate() {
        step.for_each_operand(&trace.graph, |id| {
            uses.push((id, index));
            last_use[usize::from(id)] = index;
        });
        let of_exit = step.exit().into_iter().flat_map(NativeExit::nodes);
        let of_left = left.iter().flat_map(|&id| nodes[usize::from(id)].operands());
        for id in of_exit.chain(of_left) {
            last_use[usize::from(id)] = index;
        }
    }
    uses.sort_unstable();
    let start = code.new_dynamic_label();
    let leave = code.new_dynamic_label();
    let other_key = code.new_dynamic_label();
    x64!(code; cmp eax, key as i32; jne =>other_key; =>start);
    let computer =
        Computer { code, holding: [None; _], nodes, bases: &trace.bases, wrapping_loads: Vec::new() };
    let mut emitter = Emitter { computer, key, start, leave, uses, last_use };
    emitter.steps(&steps);

    let mut code = emitter.computer.code;
    x64!(code; =>other_key; jmp QWORD [rdi + link_slot(number)]; =>leave; ret);
    if nodes.len() > MAX_NODES {
        return None;
    }
    code.finalize().ok()
}

impl Emitter<'_> {
    fn steps(&mut self, steps: &[Scheduled]) {
        let mut side_exits: Vec<(DynamicLabel, Holding, &NativeExit, &[Id])> = Vec::new();
        for (index, (step, left)) in steps.iter().enumerate() {
            let label = self.computer.code.new_dynamic_label();
            match step {
                TraceStep::Define(id) => self.define(*id, index),
                TraceStep::Store { address, value, width, exit } => {
                    self.store(*address, *value, *width, exit.is_some().then_some(label))
                }
                TraceStep::Guard { test, outcome, .. } => {
                    self.computer.compare(*test);
                    self.jump_if(test.1, !outcome, label);
                }
                TraceStep::Exchange { operands, .. } => self.exchange(operands, index, label),
                TraceStep::Leave(exit) => self.exit(exit),
            }
            if !matches!(step, TraceStep::Leave(_))
                && let Some(exit) = step.exit()
            {
                side_exits.push((label, self.computer.holding, exit, left));
            }
        }
        for (label, holding, exit, left) in side_exits {
            x64!(self.computer.code; =>label);
            self.computer.holding = holding;
            for &id in left {
                self.computer.compute(id, RAX);
                x64!(self.computer.code; mov [rdi + spill_slot(id)], eax);
            }
            self.exit(exit);
        }
        self.computer.finish_wrapping_loads();
    }

    /// Takes a free register, or else the one whose value the straight line needs last.
    fn define(&mut self, id: Id, index: usize) {
        let is_alive = |held: &Id| self.last_use[usize::from(*held)] > index;
        let holding = self.computer.holding.map(|held| held.filter(is_alive));
        let next_use = |held: Id| {
            let later = self.uses.get(self.uses.partition_point(|&each| each <= (held, index)));
            later.filter(|(id, _)| *id == held).map_or(usize::MAX, |&(_, at)| at)
        };
        let needed_last = || (0..HOLDERS.len()).max_by_key(|&place| holding[place].map(next_use));
        let place = holding.iter().position(Option::is_none).or_else(needed_last).unwrap_or(0);
        if let Some(evicted) = holding[place] {
            x64!(self.computer.code; mov [rdi + spill_slot(evicted)], Rd(HOLDERS[place]));
        }
        self.computer.compute(id, HOLDERS[place]);
        self.computer.holding[place] = Some(id);
    }

    fn store(&mut self, address: Value, value: Value, width: Width, watched: Option<DynamicLabel>) {
        let computer = &mut self.computer;
        let (base, offset) = computer.place(address);
        // A byte stands for two stores of cells.
        match (watched, width) {
            (Some(watched), Width::Byte) => {
                x64!(computer.code; cmp WORD [r14 + Rq(base) + offset], BYTE 0; jne =>watched)
            }
            (Some(watched), Width::Cell) => {
                x64!(computer.code; cmp BYTE [r14 + Rq(base) + offset], 0; jne =>watched)
            }
            (None, _) => {}
        }
        let value = computer.operand(value, RCX);
        match width {
            Width::Byte => x64!(computer.code; mov [rsi + Rq(base) + offset], Rb(value)),
            Width::Cell => x64!(computer.code; mov [rsi + Rq(base) + offset], Rw(value)),
        }
    }

    fn exchange(&mut self, operands: &[Value], index: usize, declined: DynamicLabel) {
        let computer = &mut self.computer;
        // Two cells at a time, where both are known.
        for (pair, place) in operands.chunks(2).zip((OPERANDS..).step_by(2 * size_of::<u16>())) {
            if let [Value { node: None, offset: low }, Value { node: None, offset: high }] = *pair {
                x64!(computer.code; mov DWORD [rdi + place], i32::from(high) << u16::BITS | i32::from(low));
                continue;
            }
            for (&value, place) in pair.iter().zip((place..).step_by(size_of::<u16>())) {
                let value = computer.operand(value, RAX);
                x64!(computer.code; mov [rdi + place], Rw(value));
            }
        }
        let is_alive = |held: Option<Id>| held.is_some_and(|id| self.last_use[usize::from(id)] >= index);
        let held = HOLDERS.into_iter().zip(computer.holding).filter(|&(_, held)| is_alive(held));
        let mut saved: Vec<u8> =
            held.map(|(register, _)| register).filter(|each| CALL_MAY_CHANGE.contains(each)).collect();
        saved.extend([RSI, RDI]);
        // A call needs the stack aligned to two registers.
        if saved.len() % 2 == 1 {
            saved.push(RSI);
        }
        for &register in &saved {
            x64!(computer.code; push Rq(register));
        }
        x64!(computer.code; mov rax, rdi; lea rsi, [rdi + OPERANDS]; mov rdi, [rdi + PORT]; call QWORD [rax + EXCHANGE]);
        for &register in saved.iter().rev() {
            x64!(computer.code; pop Rq(register));
        }
        x64!(computer.code; test al, al; jz =>declined);
    }

    fn jump_if(&mut self, relation: Relation, outcome: bool, label: DynamicLabel) {
        let code = &mut self.computer.code;
        match (relation, outcome) {
            (Relation::Equal, true) => x64!(code; je =>label),
            (Relation::Equal, false) => x64!(code; jne =>label),
            (Relation::Less, true) => x64!(code; jl =>label),
            (Relation::Less, false) => x64!(code; jge =>label),
            (Relation::Below, true) => x64!(code; jb =>label),
            (Relation::Below, false) => x64!(code; jae =>label),
        }
    }

    fn exit(&mut self, exit: &NativeExit) {
        let computer = &mut self.computer;
        for &(register, value) in &exit.writes {
            if let Some(constant) = value.known() {
                x64!(computer.code; mov DWORD [rdi + register_slot(register)], constant.into());
            } else {
                let value = computer.operand(value, RAX);
                x64!(computer.code; mov [rdi + register_slot(register)], Rd(value));
            }
        }
        let key = exit
            .pc
            .known()
            .zip(exit.cursor.known())
            .map(|(pc, cursor)| Key::from(pc) << 16 | Key::from(cursor));
        if let Some(key) = key {
            x64!(computer.code; mov eax, key as i32);
        } else {
            computer.fetch_clean(exit.cursor, RCX);
            computer.fetch(exit.pc, RAX);
            x64!(computer.code; shl eax, 16; or eax, ecx);
        }
        let code = &mut computer.code;
        let hash_shift = (Key::BITS - TABLE_BITS) as i8;
        x64!(code; sub r15, exit.steps.into());
        match (exit.onward, key) {
            (Onward::Trace, Some(key)) if key == self.key => x64!(code; jns =>self.start; ret),
            (Onward::Trace, Some(key)) => {
                let entry = TABLE + (table_index(key) * size_of::<Address>()) as i32;
                x64!(code; js =>self.leave; jmp QWORD [rdi + entry]);
            }
            (Onward::Trace, None) => x64!(code
                ; js =>self.leave
                ; imul ecx, eax, SPREAD as i32; shr ecx, hash_shift; jmp QWORD [rdi + rcx * 8 + TABLE]
            ),
            (onward, _) => x64!(code; mov DWORD [rdi + ONWARD], onward as i32; ret),
        }
    }
}
