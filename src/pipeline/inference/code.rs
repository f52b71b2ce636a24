//! Tells the instructions of an inferred image from its data.

use super::partition::Partition;
use crate::hosts::ByteSources;
use crate::image::format::cell;
use crate::image::{Byte, Dictionary, Instruction, Registers};
use std::collections::HashSet;

/// An instruction's first two bytes tell all but its inline cell.
const IDENTIFYING_BYTES: usize = 2;

pub fn opcodes(kinds: &[Byte]) -> Vec<bool> {
    kinds.iter().map(|&kind| kind == Byte::Opcode).collect()
}

/// Marks a kernel's instructions.
/// Code is what the assembler laid. Where that has other names for the instructions, all but text may be.
pub fn mark_assembled(
    image: &[u8],
    byte_sources: &ByteSources,
    registers: &Registers,
    partition: &mut Partition,
) {
    let has_assembler = byte_sources.is_assembled.contains(&true);
    for body in partition.bodies() {
        let mut at = body.start;
        while let Some(instruction) = Instruction::decode(&image[at..body.end], registers) {
            if byte_sources.is_assembled[at] || !has_assembler && partition.kinds[at] != Byte::Text {
                partition.kinds[at..at + instruction.length].fill(Byte::Data);
                partition.kinds[at] = Byte::Opcode;
                at += instruction.length;
            } else {
                at += 1;
            }
        }
    }
}

/// Marks a system's instructions.
/// No assembler is watched in a system. Its code is each word's first run of instructions that the kernel has too.
pub fn mark_familiar(image: &[u8], kernel: &Dictionary, partition: &mut Partition) {
    let decode = |bytes: &[u8]| Instruction::decode(bytes, &kernel.registers);
    let identifying_bytes =
        |bytes: &[u8]| Some(bytes[..decode(bytes)?.length.min(IDENTIFYING_BYTES)].to_vec());
    let starts = (0..kernel.end).filter(|&at| kernel.byte_at(at) == Some(Byte::Opcode));
    let familiar: HashSet<Vec<u8>> =
        starts.filter_map(|at| identifying_bytes(kernel.bytes_from(at))).collect();
    let entries: HashSet<usize> = kernel
        .words
        .iter()
        .map(|word| word.xt)
        .chain(partition.outlines.iter().map(|outline| outline.entry))
        .collect();
    for body in partition.bodies() {
        let mut at = body.start;
        let mut may_skip_operand = false;
        while let Some(instruction) = decode(&image[at..body.end]) {
            let is_thread = at > body.start && entries.contains(&cell(image, at).into());
            if !is_thread
                && identifying_bytes(&image[at..body.end]).is_some_and(|bytes| familiar.contains(&bytes))
            {
                partition.kinds[at] = Byte::Opcode;
                at += instruction.length;
                may_skip_operand = instruction.is_jump();
            } else if may_skip_operand && !is_thread {
                at = body.end.min(at + 2);
                may_skip_operand = false;
            } else {
                break;
            }
        }
    }
}
