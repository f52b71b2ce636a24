//! What the generated code shares with Rust, and how it uses the host's registers.
//!
//! | register | holds |
//! | --- | --- |
//! | rdi, rsi, r14 | the addresses of the context, the machine's memory and the marks of watched bytes |
//! | r15 | the instructions that may still be executed |
//! | eax | between traces, the key of the next |
//! | eax, ecx, edx | within a trace, scratch |
//! | `HOLDERS` | values; bits above the low 16 may be anything |

use crate::vm::assumptions::{Key, SPREAD};
use crate::vm::exchange::Operands;
use std::mem::offset_of;

pub const RAX: u8 = 0;
pub const RCX: u8 = 1;
pub const RDX: u8 = 2;
pub const RSI: u8 = 6;
pub const RDI: u8 = 7;
/// rbx, rbp, and r8 to r13.
pub const HOLDERS: [u8; 8] = [3, 5, 8, 9, 10, 11, 12, 13];
/// Those of them that a function need not keep.
pub const CALL_MAY_CHANGE: [u8; 4] = [8, 9, 10, 11];

pub const TABLE_BITS: u32 = 13;
/// A trace with more nodes is not compiled.
pub const MAX_NODES: usize = 4096;
/// Bounds the memory that code takes.
pub const MAX_TRACES: usize = 2048;

/// The address of generated code.
pub type Address = usize;

#[repr(C)]
pub struct Context {
    /// The machine's registers, in their low 16 bits.
    pub registers: [u32; 16],
    /// The instructions that may still be executed, less the length of the longest trace.
    pub budget: i64,
    /// Where the machine is when the code returns, and an `Onward`.
    pub key: Key,
    pub onward: u32,
    /// The function that makes an exchange with the host, and its two arguments.
    pub exchange: Address,
    pub port: Address,
    operands: Operands,
    /// For each node, its value while no register holds it.
    spills: [u32; MAX_NODES],
    /// For each hash of a key, the newest trace with it. One with another key passes on to the one before.
    pub table: [Address; 1 << TABLE_BITS],
    /// For each trace, that one before it.
    pub links: [Address; MAX_TRACES],
}

pub const BUDGET: i32 = offset_of!(Context, budget) as i32;
pub const KEY: i32 = offset_of!(Context, key) as i32;
pub const ONWARD: i32 = offset_of!(Context, onward) as i32;
pub const EXCHANGE: i32 = offset_of!(Context, exchange) as i32;
pub const OPERANDS: i32 = offset_of!(Context, operands) as i32;
pub const PORT: i32 = offset_of!(Context, port) as i32;
pub const TABLE: i32 = offset_of!(Context, table) as i32;

impl Context {
    pub fn new(no_trace: Address) -> Self {
        Self {
            registers: [0; _],
            budget: 0,
            key: 0,
            onward: 0,
            exchange: 0,
            port: 0,
            operands: Operands::default(),
            spills: [0; _],
            table: [no_trace; _],
            links: [no_trace; _],
        }
    }

    /// Makes a trace the first that is tried for its key.
    pub fn link(&mut self, key: Key, number: usize, address: Address) {
        self.links[number] = std::mem::replace(&mut self.table[table_index(key)], address);
    }
}

pub fn register_slot(register: usize) -> i32 {
    (offset_of!(Context, registers) + register % 16 * size_of::<u32>()) as i32
}

pub fn spill_slot(node: u16) -> i32 {
    (offset_of!(Context, spills) + usize::from(node) % MAX_NODES * size_of::<u32>()) as i32
}

pub fn link_slot(trace: usize) -> i32 {
    (offset_of!(Context, links) + trace % MAX_TRACES * size_of::<Address>()) as i32
}

pub fn table_index(key: Key) -> usize {
    (key.wrapping_mul(SPREAD) >> (Key::BITS - TABLE_BITS)) as usize
}
