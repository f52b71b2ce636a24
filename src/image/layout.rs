//! The ways in which an image can be laid out, and what the tools can tell of each.

use super::book;
use super::outline::InferredLayout;
use super::registers::Role;
use std::ops::Range;

#[derive(Clone)]
pub enum Layout {
    /// The format of `docs/image-format.md`: a descriptor, the buckets of a hash table, and then headers with threads.
    Described { buckets: Range<usize> },
    /// [The book's layout](book): boot code, and then headers with machine code.
    Book { boot_code_end: usize },
    /// Any other design, as far as watching its build has shown it.
    Inferred(InferredLayout),
    /// Machine code with no words, such as `asm` writes.
    Bare,
}

impl Layout {
    /// Returns where the descriptor or the boot code ends. No word lies below that.
    pub fn preamble_end(&self) -> usize {
        match self {
            Self::Described { buckets } => buckets.end,
            Self::Book { boot_code_end } => *boot_code_end,
            Self::Inferred(_) | Self::Bare => 0,
        }
    }

    pub(super) fn bucket_count(&self) -> usize {
        if let Self::Described { buckets } = self { buckets.len() / 2 } else { 0 }
    }

    pub fn inferred(&self) -> Option<&InferredLayout> {
        if let Self::Inferred(inferred) = self { Some(inferred) } else { None }
    }

    /// Whether its colon definitions are threads that the tools can read, with `ip` pointing into the running one.
    pub fn has_threads(&self) -> bool {
        matches!(self, Self::Described { .. })
    }

    /// Whether a call is machine code, so that a return address may point anywhere into any word.
    pub fn has_subroutines(&self) -> bool {
        matches!(self, Self::Book { .. })
    }

    /// Whether the tools know the words but not how they run: where the stacks are, and what a word of a usual name does.
    pub fn has_unknown_runtime(&self) -> bool {
        self.inferred().is_some()
    }

    /// Returns how far into a call the address of its word lies.
    pub(super) fn callee_offset(&self) -> usize {
        if self.has_subroutines() { book::CALL.len() } else { 0 }
    }

    /// Returns the base of a stack and the distance between its items, if the layout itself fixes them.
    pub fn fixed_stack(&self, pointer: Role) -> Option<(u16, u16)> {
        let base = if pointer == Role::Data { book::DATA_BASE } else { book::RETURN_BASE };
        self.has_subroutines().then_some((base, book::STACK_STEP))
    }
}
