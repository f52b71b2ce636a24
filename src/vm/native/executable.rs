//! Holds generated code, and calls it. This is the project's only `unsafe`.

use super::context::{Address, Context, table_index};
use super::emit::{emit, gateway};
use super::trace::Trace;
use crate::vm::machine::MEMORY_SIZE;
use crate::vm::premises::{Key, Watched};
use dynasmrt::mmap::{ExecutableBuffer, MutableBuffer};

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
}

impl Executable {
    /// Gives `None` where the system refuses executable memory.
    pub fn new() -> Option<Self> {
        let (code, no_trace) = gateway()?;
        let (chunk, start) = append(MutableBuffer::new(code.len()).ok()?, &code)?;
        Some(Self {
            chunks: vec![chunk],
            no_trace: start + no_trace,
            context: Box::new(Context::new(start + no_trace)),
        })
    }

    pub fn is_full(&self) -> bool {
        self.chunks.len() > MAX_CHUNKS
    }

    pub fn clear(&mut self) {
        self.context.table.fill(self.no_trace);
        self.chunks.truncate(1);
    }

    /// Tells whether it could. If not, every trace is gone.
    pub fn add(&mut self, key: Key, trace: Trace) -> bool {
        let address = match emit(trace, key, self.context.table[table_index(key)]) {
            Some(code) => self.place(&code),
            None => None,
        };
        match address {
            Some(address) => self.context.table[table_index(key)] = address,
            None => self.clear(),
        }
        address.is_some()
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

    /// Runs from the trace of `key` on, for about `budget` instructions. Gives the state that the code left.
    #[allow(unsafe_code)]
    pub fn run(
        &mut self,
        key: Key,
        budget: i64,
        registers: [u16; 16],
        memory: &mut [u8; MEMORY_SIZE],
        watched: &Watched,
    ) -> &Context {
        let context = &mut *self.context;
        context.registers = registers.map(u32::from);
        context.budget = budget;
        context.key = key;
        context.onward = 0;
        let first = context.table[table_index(key)];
        // SAFETY: the first chunk starts with `gateway`, which has this signature and saves the registers
        // that the ABI demands. It runs only code from `emit`, reached through the table or a trace's
        // link to an older one, and `clear` empties the table before it unmaps any.
        //
        // That code touches the context at fixed offsets and at an index of `TABLE_BITS` bits. No guest
        // address can leave the 64 KiB. Each is cut to 16 bits before it indexes `memory` or `watched`,
        // and the one cell that would run over, at $FFFF, is loaded by bytes and is marked against stores.
        // The only addresses not cut are within `REACH` of a stack pointer that the trace's first guards
        // hold in its window, and `Stacks::offer` keeps those surroundings inside memory.
        unsafe {
            let gateway = std::mem::transmute::<*const u8, Gateway>(self.chunks[0].as_ptr());
            gateway(context, memory.as_mut_ptr(), watched.as_ptr(), first);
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
