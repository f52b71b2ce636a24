//! Holds generated code, and calls it. This is the project's only `unsafe`.

use super::context::{Address, Context, MAX_TRACES, table_index};
use super::emit::{emit, gateway};
use super::trace::Trace;
use crate::vm::assumptions::{Key, Multiply, Watched};
use crate::vm::exchange::{Exchange, Operands};
use crate::vm::machine::{Io, MEMORY_SIZE, Machine};
use dynasmrt::mmap::{ExecutableBuffer, MutableBuffer};
use std::collections::HashMap;

/// Adding a trace changes the protection of one chunk, which is quick while that is small.
const CHUNK: usize = 1 << 16;
/// Bounds the memory that code takes.
const MAX_CHUNKS: usize = 128;
const ALIGNMENT: usize = 32;

type Gateway = unsafe extern "sysv64" fn(*mut Context, *mut u8, *const u8, Address);

pub struct Executable {
    /// The first holds the gateway alone. No chunk is ever writable and executable at once.
    chunks: Vec<ExecutableBuffer>,
    no_trace: Address,
    context: Box<Context>,
    /// The number and the address of each trace that is still in use.
    traces: HashMap<Key, (usize, Address), Multiply>,
    /// How many have been added since the chunks were last cleared.
    count: usize,
}

/// The way from generated code to the host.
struct IoPort<'a, I> {
    io: &'a mut I,
    memory: *mut [u8; MEMORY_SIZE],
    watched: &'a Watched,
}

#[allow(unsafe_code)]
extern "sysv64" fn exchange<I: Io>(port: &mut IoPort<I>, operands: &Operands) -> bool {
    // SAFETY: only generated code calls this, within `Executable::run`. That holds the one borrow of the memory,
    // and touches it through no other pointer until the code has returned.
    let memory = unsafe { &mut *port.memory };
    port.io.exchange(&mut Exchange { operands, memory, marks: port.watched, stored: None })
}

impl Executable {
    /// Returns `None` where the system refuses executable memory.
    pub fn new() -> Option<Self> {
        let (code, no_trace) = gateway()?;
        let (chunk, start) = append(MutableBuffer::new(code.len()).ok()?, &code)?;
        Some(Self {
            chunks: vec![chunk],
            no_trace: start + no_trace,
            context: Box::new(Context::new(start + no_trace)),
            traces: HashMap::default(),
            count: 0,
        })
    }

    pub fn has(&self, key: Key) -> bool {
        self.traces.contains_key(&key)
    }

    pub fn is_full(&self) -> bool {
        self.chunks.len() > MAX_CHUNKS || self.count == MAX_TRACES
    }

    pub fn clear(&mut self) {
        self.unlink_all();
        self.traces.clear();
        self.count = 0;
        self.chunks.truncate(1);
    }

    pub fn forget(&mut self, keys: &[Key]) {
        if !keys.iter().any(|&key| self.has(key)) {
            return;
        }
        self.unlink_all();
        for key in keys {
            self.traces.remove(key);
        }
        for (&key, &(number, address)) in &self.traces {
            self.context.link(key, number, address);
        }
    }

    fn unlink_all(&mut self) {
        for &key in self.traces.keys() {
            self.context.table[table_index(key)] = self.no_trace;
        }
    }

    /// Tells whether it could. If not, every trace is gone.
    pub fn add(&mut self, key: Key, trace: Trace) -> bool {
        let number = self.count;
        let address = match emit(trace, key, number) {
            Some(code) if number < MAX_TRACES => self.place(&code),
            _ => None,
        };
        let Some(address) = address else {
            self.clear();
            return false;
        };
        self.context.link(key, number, address);
        self.traces.insert(key, (number, address));
        self.count += 1;
        true
    }

    fn place(&mut self, code: &[u8]) -> Option<Address> {
        let has_room = |chunk: &mut ExecutableBuffer| chunk.len() + ALIGNMENT + code.len() <= chunk.size();
        let last = if self.chunks.len() > 1 { self.chunks.pop_if(has_room) } else { None };
        let chunk = match last {
            Some(chunk) => chunk.make_mut(),
            None => MutableBuffer::new(CHUNK.max(code.len())),
        };
        let (chunk, address) = append(chunk.ok()?, code)?;
        self.chunks.push(chunk);
        Some(address)
    }

    /// Runs from the trace of `key` on, for about `budget` instructions. Returns the state that the code left.
    #[allow(unsafe_code)]
    pub fn run<I: Io>(
        &mut self,
        key: Key,
        budget: i64,
        machine: &mut Machine,
        watched: &Watched,
        io: &mut I,
    ) -> &Context {
        let memory = &raw mut *machine.memory;
        let mut port = IoPort { io, memory, watched };
        let context = &mut *self.context;
        context.exchange = exchange::<I> as *const () as Address;
        context.port = (&raw mut port).expose_provenance();
        context.registers = machine.registers.map(u32::from);
        context.budget = budget;
        context.key = key;
        context.onward = 0;
        let first = context.table[table_index(key)];
        // SAFETY: the first chunk starts with `gateway`, which has this signature and saves the registers
        // that the ABI demands. It runs only code from `emit`, reached through the table or a trace's
        // link, which is set before the trace can be reached. `clear` empties the table before it unmaps any.
        // The code calls only `exchange`, by the ABI, with the port above and the operands in the context.
        //
        // That code touches the context at fixed offsets and at an index of `TABLE_BITS` bits. No guest
        // address can leave the 64 KiB. Each is cut to 16 bits before it indexes `memory` or `watched`,
        // and the one cell that would run over, at $FFFF, is loaded by bytes and is marked against stores.
        // The only addresses not cut are within `REACH` of a stack pointer that the trace's first guards
        // hold in its window, and `Stacks::offer` keeps those surroundings inside memory; or else they are
        // offsets that a `Confinement` has admitted, whose guard comes first and holds them inside its gap.
        unsafe {
            let gateway = std::mem::transmute::<*const u8, Gateway>(self.chunks[0].as_ptr());
            gateway(context, memory.cast(), watched.as_ptr(), first);
        }
        context
    }
}

fn append(mut chunk: MutableBuffer, code: &[u8]) -> Option<(ExecutableBuffer, Address)> {
    let start = chunk.len().next_multiple_of(ALIGNMENT);
    chunk.set_len(start + code.len());
    chunk[start..].copy_from_slice(code);
    let chunk = chunk.make_exec().ok()?;
    let address = chunk[start..].as_ptr() as Address;
    Some((chunk, address))
}
