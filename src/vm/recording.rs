//! What the traces of the fast and native engines have in common.

use super::assumptions::Assumptions;
use super::exchange::{Exchange, Operands};
use super::machine::{Io, Machine, Stop, opcode::*};

/// No trace is longer, so the step limit needs one check for each.
pub const MAX_TRACE: u16 = 500;
pub const EXCHANGE_STEPS: u16 = 2;

/// A result, or why the machine stopped.
pub type EngineResult<T, I> = Result<T, Stop<<I as Io>::Error>>;

/// What must come when traces have run as far as they can.
pub enum Next {
    /// The trace that starts there, if there is one.
    Trace,
    /// The plain machine, for one instruction.
    Plain,
    /// The place is reached so often that it deserves generated code. A whole trace fits within the limit.
    Promote,
}

/// The instruction that a recorder is about to translate.
pub struct Fetched {
    pub pc: u16,
    pub opcode: u8,
    /// x, y and z.
    pub fields: [usize; 3],
    /// The registers as the instruction sees them, with the program counter past it.
    pub now: [u16; 16],
}

/// Watches the next instruction. Returns `None` if only the plain machine can execute it.
#[inline(always)]
pub fn fetch(assumptions: &mut Assumptions, machine: &Machine) -> Option<Fetched> {
    let pc = machine.registers[0];
    let (opcode, fields) = decode(machine.cell(pc));
    let mut now = machine.registers;
    now[0] = pc.wrapping_add(2);
    assumptions.watch(pc);
    let needs_plain = matches!(opcode, HALT | IN..) || (opcode == DIV && now[fields[0]] == 0);
    (!needs_plain).then_some(Fetched { pc, opcode, fields, now })
}

/// An exchange that the host has made.
#[cfg_attr(not(all(feature = "native", target_arch = "x86_64")), allow(dead_code))]
pub struct Exchanged {
    /// The registers that held the block, the request, its size, the reply and its size.
    pub registers: [usize; 5],
    /// Where the host has stored.
    pub stored: Option<u16>,
}

/// Executes the next two instructions, if they are an exchange that the host can make in one go.
#[inline(always)]
pub fn exchange<I: Io>(assumptions: &Assumptions, machine: &mut Machine, io: &mut I) -> Option<Exchanged> {
    let pc = machine.registers[0];
    let (WRITE, [request_size, request, block]) = decode(machine.cell(pc)) else { return None };
    let (READ, [reply_size, reply, same_block]) = decode(machine.cell(pc.wrapping_add(2))) else {
        return None;
    };
    let registers = [block, request, request_size, reply, reply_size];
    if block != same_block || registers.contains(&0) {
        return None;
    }
    let [block, request, request_size, reply, reply_size] = registers.map(|n| machine.registers[n]);
    let operands = &Operands { block, request, request_size, reply, reply_size, free: [0, u16::MAX] };
    let mut exchange =
        Exchange { operands, memory: &mut machine.memory, marks: &assumptions.watched, stored: None };
    if !io.exchange(&mut exchange) {
        return None;
    }
    let stored = exchange.stored;
    machine.registers[0] = pc.wrapping_add(2 * EXCHANGE_STEPS);
    machine.steps += u64::from(EXCHANGE_STEPS);
    Some(Exchanged { registers, stored })
}
