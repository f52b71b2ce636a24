//! The hosts that build the kernel.

mod contract;
