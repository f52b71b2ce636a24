//! Where a project keeps what a build writes.

pub const STAGE1: &str = "stage1/block0.bin";
pub const STAGE2: &str = "stage2/block0.bin";
pub const SYSTEM: &str = "stage2/system.bin";
pub const IMAGES: [&str; 3] = [STAGE1, STAGE2, SYSTEM];
pub const SUMS: &str = "SHA256SUMS";
/// All that a build writes.
pub const RECORDS: [&str; 4] = [STAGE1, STAGE2, SYSTEM, SUMS];
