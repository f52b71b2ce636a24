//! The operations of a trace, and the loop that executes them.

use super::{Key, MAX_TRACE, Slot, Traces};
use crate::vm::machine::{Io, Machine, Stop, compute, opcode::*};

/// An index into `Traces::exits`.
pub type ExitId = u16;

/// Operands are in the order of the assembler: z, y, x.
#[derive(Clone, Copy)]
pub enum Op {
    Copy(u8, Slot),
    CopyIfZero(u8, Slot, Slot),
    Add(u8, Slot, Slot),
    Sub(u8, Slot, Slot),
    Mul(u8, Slot, Slot),
    Div(u8, Slot, Slot, ExitId),
    Nand(u8, Slot, Slot),
    Shl(u8, Slot, Slot),
    Shr(u8, Slot, Slot),
    Load(u8, Slot),
    LoadAndAdd(u8, u8, Slot),
    Store(Slot, Slot, ExitId),
    /// The pair "y -= x; the cell at y = z".
    SubAndStore(u8, Slot, Slot, ExitId),
    Input(u8, ExitId),
    Output(Slot, ExitId),
    ExitIfEqual(Slot, Slot, ExitId),
    ExitUnlessEqual(Slot, Slot, ExitId),
    Exit(ExitId),
}

pub struct Exit {
    /// Instructions completed between the start of the trace and here.
    pub steps: u16,
    /// The range of `Traces::writes` that brings the registers up to date.
    pub writes: (u32, u32),
    /// Whether the plain machine must execute the next instruction.
    pub to_plain: bool,
    /// Where this exit led last time.
    pub link: Option<(Key, u32)>,
}

impl Traces {
    /// Runs from trace to trace. Tells whether the plain machine must take the next step.
    pub(super) fn replay<I: Io>(
        &mut self,
        start: u32,
        machine: &mut Machine,
        io: &mut I,
        limit: u64,
    ) -> Result<bool, Stop<I::Error>> {
        let slots = &mut *self.slots;
        slots[..16].copy_from_slice(&machine.registers);
        let cursor = self.cursor.unwrap_or(0) & 15;
        let (ops, watched) = (&self.ops[..], &*self.watched);
        let mut failure = None;
        let mut at = start as usize;
        let to_plain = loop {
            let exit = straight_run(&ops[at..], slots, watched, machine, io, &mut failure);
            let exit = &mut self.exits[usize::from(exit)];
            for &(register, value) in &self.writes[exit.writes.0 as usize..exit.writes.1 as usize] {
                slots[usize::from(register)] = value;
            }
            machine.steps += u64::from(exit.steps);
            if exit.to_plain || limit - machine.steps <= MAX_TRACE {
                break true;
            }
            let key = Key::from(slots[0]) << 16 | Key::from(slots[cursor]);
            at = match exit.link {
                Some((last, next)) if last == key => next,
                _ => match self.starts.get(&key) {
                    Some(&next) => exit.link.insert((key, next)).1,
                    None => break false,
                },
            } as usize;
        };
        machine.registers.copy_from_slice(&slots[..16]);
        failure.map_or(Ok(to_plain), |error| Err(Stop::Io(error)))
    }
}

/// Executes operations until one exits.
#[inline(always)]
fn straight_run<I: Io>(
    ops: &[Op],
    slots: &mut [u16; 1 << 16],
    watched: &[u8; 1 << 16],
    machine: &mut Machine,
    io: &mut I,
    failure: &mut Option<I::Error>,
) -> ExitId {
    let n = usize::from;
    let r = |register: u8| usize::from(register);
    let memory = &mut *machine.memory;
    for op in ops {
        match *op {
            Op::Copy(z, y) => slots[r(z)] = slots[n(y)],
            Op::CopyIfZero(z, y, x) => {
                slots[r(z)] = std::hint::select_unpredictable(slots[n(x)] == 0, slots[n(y)], slots[r(z)]);
            }
            Op::Add(z, y, x) => slots[r(z)] = compute(ADD, slots[n(y)], slots[n(x)]),
            Op::Sub(z, y, x) => slots[r(z)] = compute(SUB, slots[n(y)], slots[n(x)]),
            Op::Mul(z, y, x) => slots[r(z)] = compute(MUL, slots[n(y)], slots[n(x)]),
            Op::Div(_, _, x, exit) if slots[n(x)] == 0 => return exit,
            Op::Div(z, y, x, _) => slots[r(z)] = compute(DIV, slots[n(y)], slots[n(x)]),
            Op::Nand(z, y, x) => slots[r(z)] = compute(NAND, slots[n(y)], slots[n(x)]),
            Op::Shl(z, y, x) => slots[r(z)] = compute(SHL, slots[n(y)], slots[n(x)]),
            Op::Shr(z, y, x) => slots[r(z)] = compute(SHR, slots[n(y)], slots[n(x)]),
            Op::Load(z, y) => slots[r(z)] = load(memory, slots[n(y)]),
            Op::LoadAndAdd(z, y, x) => {
                slots[r(z)] = load(memory, slots[r(y)]);
                slots[r(y)] = slots[r(y)].wrapping_add(slots[n(x)]);
            }
            Op::Store(z, y, exit) => {
                if !store(memory, watched, slots[n(y)], slots[n(z)]) {
                    return exit;
                }
            }
            Op::SubAndStore(y, x, z, exit) => {
                let address = slots[r(y)].wrapping_sub(slots[n(x)]);
                slots[r(y)] = address;
                if !store(memory, watched, address, slots[n(z)]) {
                    return exit;
                }
            }
            Op::Input(x, exit) => match io.input() {
                Ok(byte) => slots[r(x)] = byte.map_or(u16::MAX, u16::from),
                Err(error) => {
                    *failure = Some(error);
                    return exit;
                }
            },
            Op::Output(x, exit) => {
                if let Err(error) = io.output(slots[n(x)] as u8) {
                    *failure = Some(error);
                    return exit;
                }
            }
            Op::ExitIfEqual(y, x, exit) if slots[n(y)] == slots[n(x)] => return exit,
            Op::ExitUnlessEqual(y, x, exit) if slots[n(y)] != slots[n(x)] => return exit,
            Op::ExitIfEqual(..) | Op::ExitUnlessEqual(..) => {}
            Op::Exit(exit) => return exit,
        }
    }
    unreachable!("every trace ends in an exit")
}

#[inline(always)]
fn load(memory: &[u8; 1 << 16], address: u16) -> u16 {
    match memory[usize::from(address)..].first_chunk() {
        Some(&bytes) => u16::from_le_bytes(bytes),
        None => u16::from_le_bytes([memory[0xFFFF], memory[0]]),
    }
}

/// Declines a store that wraps or is watched, which the plain machine then makes.
#[inline(always)]
fn store(memory: &mut [u8; 1 << 16], watched: &[u8; 1 << 16], address: u16, value: u16) -> bool {
    match memory[usize::from(address)..].first_chunk_mut() {
        Some(bytes) if watched[usize::from(address)] == 0 => {
            *bytes = value.to_le_bytes();
            true
        }
        _ => false,
    }
}
