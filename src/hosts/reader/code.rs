//! The machine code that the reader lays down. Definitions are subroutine-threaded.

use crate::vm::opcode::*;

pub const PC: u8 = 0;
pub const ZERO: u8 = 1;
pub const ONE: u8 = 2;
pub const TWO: u8 = 3;
pub const TOS: u8 = 4;
pub const X: u8 = 9;
pub const Y: u8 = 10;
const Z: u8 = 11;
/// Holds the address of the calling jump on the way into a definition.
pub const LINK: u8 = 12;
pub const DATA: u8 = 13;
pub const RETURN: u8 = 14;

pub const JUMP_SIZE: u16 = 4;
const SIGN_SHIFT: u16 = 15;

pub type Code = Vec<u8>;

pub fn op(opcode: u8, z: u8, y: u8, x: u8) -> Code {
    encode(opcode, z, y, x)[..length(opcode).into()].into()
}

fn load_value(register: u8, value: u16) -> Code {
    [op(LD, register, PC, TWO), value.to_le_bytes().into()].concat()
}

pub fn push(register: u8, stack: u8) -> Code {
    [op(SUB, stack, stack, TWO), op(ST, register, stack, ZERO)].concat()
}

pub fn pop(register: u8, stack: u8) -> Code {
    op(LD, register, stack, TWO)
}

pub fn copy(to: u8, from: u8) -> Code {
    op(CP, to, from, ZERO)
}

pub fn literal(value: u16) -> Code {
    [push(TOS, DATA), load_value(TOS, value)].concat()
}

/// Returns a jump. The target stands in the last cell.
pub fn jump(target: u16) -> Code {
    [op(LD, PC, PC, ZERO), target.to_le_bytes().into()].concat()
}

pub fn call(target: u16) -> Code {
    [copy(LINK, PC), jump(target)].concat()
}

/// Saves the address after the calling jump.
pub fn enter() -> Code {
    [op(ADD, LINK, LINK, TWO), op(ADD, LINK, LINK, TWO), push(LINK, RETURN)].concat()
}

pub fn exit() -> Code {
    [pop(X, RETURN), copy(PC, X)].concat()
}

pub fn callable(body: &[u8]) -> Code {
    [&enter(), body, &exit()].concat()
}

/// Jumps if X is zero. The target stands in the last cell but one.
pub fn jump_on_zero(target: u16) -> Code {
    [load_value(Y, target), op(CP, PC, Y, X)].concat()
}

/// Takes a flag, and jumps if it is false.
pub fn jump_unless(target: u16) -> Code {
    [copy(X, TOS), pop(TOS, DATA), jump_on_zero(target)].concat()
}

/// Moves a loop's limit to the return stack, under its index less that limit.
/// Leaves that difference in X.
pub fn start_loop() -> Code {
    [pop(Y, DATA), push(Y, RETURN), op(SUB, X, TOS, Y), push(X, RETURN), pop(TOS, DATA)].concat()
}

/// Takes a step, and goes back unless the difference crosses from -1 to 0.
pub fn step_loop(start: u16) -> Code {
    let sign = |register| op(SHR, register, register, Z);
    let advance = [op(LD, Y, RETURN, ZERO), op(ADD, X, Y, TOS), op(ST, X, RETURN, ZERO)];
    let signs = [load_value(Z, SIGN_SHIFT), sign(X), sign(Y), sign(TOS)];
    let crossed = [op(SUB, X, X, Y), op(SUB, Y, TOS, Y), op(MUL, X, X, Y), pop(TOS, DATA)];
    [advance.concat(), signs.concat(), crossed.concat(), jump_on_zero(start)].concat()
}
