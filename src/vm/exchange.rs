//! A WRITE and a READ of one block that follow each other: a request and its reply.
//! The host may make both in one go, and so need not stop the machine.

use super::memory::MEMORY_SIZE;

/// The operands of the two instructions, and where else the host may store.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Operands {
    pub block: u16,
    pub request: u16,
    pub request_size: u16,
    pub reply: u16,
    pub reply_size: u16,
    /// The first address and the last at which traces know nothing.
    pub free: [u16; 2],
}

pub struct Exchange<'a> {
    pub(super) operands: &'a Operands,
    pub(super) memory: &'a mut [u8; MEMORY_SIZE],
    /// Not 0 where a trace may depend on the byte.
    pub(super) marks: &'a [u8; MEMORY_SIZE + 1],
    /// Where the host has stored.
    pub(super) stored: Option<u16>,
}

impl Exchange<'_> {
    #[inline(always)]
    pub fn block(&self) -> u16 {
        self.operands.block
    }

    #[inline(always)]
    pub fn memory(&self) -> &[u8; MEMORY_SIZE] {
        self.memory
    }

    /// What the WRITE sends, unless that wraps.
    #[inline(always)]
    pub fn request(&self) -> Option<&[u8]> {
        self.memory[self.operands.request.into()..].get(..self.operands.request_size.into())
    }

    /// Ends an exchange with no reply by a store. Tells whether it could.
    #[inline(always)]
    pub fn store<const N: usize>(&mut self, address: u16, bytes: [u8; N]) -> bool {
        let [first, last] = self.operands.free;
        self.stored = Some(address);
        first <= address && usize::from(address) + N - 1 <= last.into() && self.put(address, bytes)
    }

    /// Ends an exchange with a reply that the READ has room for. Tells whether it could.
    #[inline(always)]
    pub fn reply<const N: usize>(&mut self, bytes: [u8; N]) -> bool {
        N <= self.operands.reply_size.into() && self.put(self.operands.reply, bytes)
    }

    #[inline(always)]
    fn put<const N: usize>(&mut self, address: u16, bytes: [u8; N]) -> bool {
        match self.memory[address.into()..].first_chunk_mut() {
            Some(place) if self.marks[address.into()..].first_chunk() == Some(&[0; N]) => {
                *place = bytes;
                true
            }
            _ => false,
        }
    }
}
