use super::{HALT, Lc3, Lc3Stop, ORIGIN};
use crate::hosts::build_io::BuildIo;

fn run(program: &[u16], input: &[u8]) -> (Lc3, String) {
    let mut lc3 = Lc3::boot(program);
    let mut io = BuildIo::new(input);
    assert!(matches!(lc3.run(&mut io, 100), Lc3Stop::Halt));
    (lc3, String::from_utf8(io.output).unwrap())
}

#[test]
fn operate_instructions_set_the_condition_codes() {
    // ADD R1,R1,#-3; ADD R2,R1,R1; AND R3,R2,#12; NOT R4,R3; BRn +1; ADD R5,R5,#1; BRzp +1; ADD R6,R6,#1
    let (lc3, _) = run(&[0x127D, 0x1441, 0x56AC, 0x98FF, 0x0801, 0x1B61, 0x0601, 0x1DA1, HALT], b"");
    assert_eq!(lc3.registers[1..7], [0xFFFD, 0xFFFA, 8, 0xFFF7, 0, 1]);
}

#[test]
fn loads_and_stores_use_each_addressing_mode() {
    // LD R1,a; LDI R2,a; LEA R3,a; LDR R4,R3,#1; ST R1,c; STI R3,a; STR R4,R3,#-1 (over the spare word)
    let program = [0x2208, 0xA407, 0xE606, 0x68C1, 0x3206, 0xB603, 0x78FF, HALT, 0, ORIGIN + 10, 77, 0];
    let (lc3, _) = run(&program, b"");
    assert_eq!(lc3.registers[1..5], [ORIGIN + 10, 77, ORIGIN + 9, 77]);
    assert_eq!([8, 10, 11].map(|offset| lc3.load(ORIGIN + offset)), [77, ORIGIN + 9, ORIGIN + 10]);
}

#[test]
fn jsr_reaches_1023_words_and_jsrr_takes_a_register() {
    let mut program = vec![HALT; 1026];
    program[0] = 0x4BFF; // JSR +1023
    program[1024] = 0x41C0; // JSRR R7
    let (lc3, _) = run(&program, b"");
    assert_eq!((lc3.registers[7], lc3.pc), (ORIGIN + 1025, ORIGIN + 2));
}

#[test]
fn the_traps_reach_the_console() {
    // GETC; OUT; IN; LEA R0,s; PUTS; LEA R0,p; PUTSP
    let program = [0xF020, 0xF021, 0xF023, 0xE004, 0xF022, 0xE004, 0xF024, HALT, 0x73, 0, 0x6261, 0x63, 0];
    assert_eq!(run(&program, b"xy").1, "xInput a character> ysabc");
}

#[test]
fn privileged_and_reserved_instructions_stop_the_machine() {
    for instruction in [0x8000, 0xD000, 0xF026] {
        let stop = Lc3::boot(&[instruction]).run(&mut BuildIo::new(&[]), 9);
        assert!(matches!(stop, Lc3Stop::Illegal { address: ORIGIN, .. }));
    }
}
