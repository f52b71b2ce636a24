//! The machine code that the reader lays down. Definitions are subroutine-threaded.

use crate::vm::opcode::*;

pub const PC: u8 = 0;
const ZERO: u8 = 1;
const ONE: u8 = 2;
const TWO: u8 = 3;
pub const TOS: u8 = 4;
const X: u8 = 9;
const Y: u8 = 10;
const Z: u8 = 11;
/// Holds the address of the calling jump on the way into a definition.
const LINK: u8 = 12;
pub const DATA: u8 = 13;
pub const RETURN: u8 = 14;

/// The registers that keep one value, and that value.
pub const CONSTANTS: [(u8, u16); 2] = [(ONE, 1), (TWO, 2)];

pub type Code = Vec<u8>;

fn op(opcode: u8, z: u8, y: u8, x: u8) -> Code {
    vec![opcode << 4 | x, y << 4 | z]
}

fn load_value(register: u8, value: u16) -> Code {
    [op(LD, register, PC, TWO), value.to_le_bytes().into()].concat()
}

fn push(register: u8, stack: u8) -> Code {
    [op(SUB, stack, stack, TWO), op(ST, register, stack, ZERO)].concat()
}

fn pop(register: u8, stack: u8) -> Code {
    op(LD, register, stack, TWO)
}

fn copy(to: u8, from: u8) -> Code {
    op(CP, to, from, ZERO)
}

pub fn halt() -> Code {
    vec![HALT << 4 | ZERO]
}

pub fn literal(value: u16) -> Code {
    [push(TOS, DATA), load_value(TOS, value)].concat()
}

pub fn jump(target: u16) -> Code {
    [op(LD, PC, PC, ZERO), target.to_le_bytes().into()].concat()
}

pub fn call(target: u16) -> Code {
    [copy(LINK, PC), jump(target)].concat()
}

pub fn enter() -> Code {
    [op(ADD, LINK, LINK, TWO), op(ADD, LINK, LINK, TWO), push(LINK, RETURN)].concat()
}

pub fn exit() -> Code {
    [pop(X, RETURN), copy(PC, X)].concat()
}

/// Jumps if X is zero. The target stands in the last cell but one.
fn jump_on_zero(target: u16) -> Code {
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

pub fn skip_empty_loop() -> Code {
    jump_on_zero(0)
}

/// Takes a step, and goes back unless the difference crosses from -1 to 0.
pub fn step_loop(start: u16) -> Code {
    let sign = |register| op(SHR, register, register, Z);
    let advance = [op(LD, Y, RETURN, ZERO), op(ADD, X, Y, TOS), op(ST, X, RETURN, ZERO)];
    let signs = [load_value(Z, 15), sign(X), sign(Y), sign(TOS)];
    let crossed = [op(SUB, X, X, Y), op(SUB, Y, TOS, Y), op(MUL, X, X, Y), pop(TOS, DATA)];
    [advance.concat(), signs.concat(), crossed.concat(), jump_on_zero(start)].concat()
}

pub fn end_loop() -> Code {
    [pop(X, RETURN), pop(X, RETURN)].concat()
}

/// Words that are copied into a definition, and whether they work outside one too.
pub fn primitives() -> Vec<(&'static str, Code, bool)> {
    let binary = |opcode| [pop(X, DATA), op(opcode, TOS, X, TOS)].concat();
    let (save, refill) = (push(TOS, DATA), pop(TOS, DATA));
    let fetch = op(LD, TOS, TOS, ZERO);
    let low_byte = [load_value(X, 8), op(SHL, TOS, TOS, X), op(SHR, TOS, TOS, X)].concat();
    let store = [pop(X, DATA), op(ST, X, TOS, ZERO), refill.clone()].concat();
    let keep_next = [op(ADD, Y, TOS, ONE), op(LD, Z, Y, ZERO)].concat();
    let index = [copy(X, RETURN), pop(Y, X), pop(TOS, X), op(ADD, TOS, TOS, Y)].concat();
    let is_zero = [op(SUB, X, ZERO, ONE), copy(Y, ZERO), op(CP, Y, X, TOS), copy(TOS, Y)];
    vec![
        ("dup", save.clone(), true),
        ("drop", refill.clone(), true),
        ("swap", [op(LD, X, DATA, ZERO), op(ST, TOS, DATA, ZERO), copy(TOS, X)].concat(), true),
        ("over", [op(LD, X, DATA, ZERO), save.clone(), copy(TOS, X)].concat(), true),
        ("+", binary(ADD), true),
        ("-", binary(SUB), true),
        ("*", binary(MUL), true),
        ("/", binary(DIV), true),
        ("lshift", binary(SHL), true),
        ("rshift", binary(SHR), true),
        ("and", [binary(NAND), op(NAND, TOS, TOS, TOS)].concat(), true),
        ("0=", is_zero.concat(), true),
        ("@", fetch.clone(), true),
        ("c@", [fetch, low_byte].concat(), true),
        ("!", store.clone(), true),
        ("c!", [keep_next, store, op(ST, Z, Y, ZERO)].concat(), true),
        ("emit", [vec![OUT << 4 | TOS], refill.clone()].concat(), true),
        ("execute", [copy(X, TOS), refill.clone(), op(SUB, LINK, PC, TWO), copy(PC, X)].concat(), true),
        ("write-image", [pop(X, DATA), op(WRITE, ZERO, X, TOS), refill.clone()].concat(), true),
        (">r", [push(TOS, RETURN), refill].concat(), false),
        ("r>", [save.clone(), pop(TOS, RETURN)].concat(), false),
        ("r@", [save.clone(), op(LD, TOS, RETURN, ZERO)].concat(), false),
        ("i", [save, index].concat(), false),
        ("unloop", end_loop(), false),
        ("exit", exit(), false),
    ]
}
