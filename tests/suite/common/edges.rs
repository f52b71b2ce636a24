//! A bare program that tries each instruction at its edges, for the ports to run.

const EDGES: [u16; 12] = [0, 1, 2, 15, 16, 32, 0x00FF, 0x7FFF, 0x8000, 0x8001, 0xFFFE, 0xFFFF];
/// Stores go only here, clear of the program but for its first byte.
const PLACES: [u16; 4] = [0xF000, 0xF001, 0xFFFE, 0xFFFF];
const TWO: u8 = 3;
const POINTER: u8 = 13;

fn op(opcode: u8, z: u8, y: u8, x: u8) -> [u8; 2] {
    [opcode << 4 | x, y << 4 | z]
}

fn load(register: u8, value: u16) -> Vec<u8> {
    [op(2, register, 0, TWO), value.to_le_bytes()].concat()
}

/// Prints each nybble as a letter. Registers 10 and 11 hold 12 and 'A'.
fn print(register: u8) -> Vec<u8> {
    let nybble = |shift| {
        [&[0x1C, shift][..], &op(10, 12, register, 12), &op(11, 12, 12, 10), &op(5, 12, 12, 11), &[0xDC]]
            .concat()
    };
    [0, 4, 8, 12].into_iter().flat_map(nybble).collect()
}

/// It prints one line of letters, and halts with 7.
pub fn edge_image() -> Vec<u8> {
    let random = &mut fastrand::Rng::with_seed(16);
    let mut code = vec![0x13, 2, 0x1A, 12, 0x1B, b'A'];
    let mut case = |values: [u16; 3], instruction: [u8; 2]| {
        code.extend((4..).zip(values).flat_map(|(register, value)| load(register, value)));
        code.extend([&instruction[..], &print(4), &print(5)].concat());
    };
    for opcode in [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11].repeat(30) {
        let z = random.u8(4..6);
        let y = if opcode <= 3 { random.u8(4..6) } else { random.u8(4..7) };
        let x = random.u8(4..7);
        let pool: &[u16] =
            if opcode == 3 || opcode == 2 { &PLACES } else { &EDGES[usize::from(opcode == 8)..] };
        let y = if opcode > 4 && random.u8(..8) == 0 { 0 } else { y };
        case([(); 3].map(|()| pool[random.usize(..pool.len())]), op(opcode, z, y, x));
    }
    case([0, 0x8000, 0xFFFF], op(8, 4, 5, 6));
    // A transfer wraps, a short or missing block leaves the rest as it was, and one may be empty.
    for (opcode, block, address, count) in
        [(15, 7, 0xFFFE, 4), (14, 7, 0xFFFD, 9), (14, 300, 0xFFFD, 9), (15, 7, 2, 0), (14, 7, 0xFFFD, 9)]
    {
        case([block, address, count], op(opcode, 4, 5, 6));
        case([0, 0xFFFF, 0], op(2, 4, 5, 6));
    }
    // The end of input, the program counter after a short instruction, and a store into the next one.
    code.extend([&[0xC4][..], &print(4), &op(4, 4, 0, 1), &print(4)].concat());
    let next = code.len() as u16 + 10;
    code.extend(
        [&load(POINTER, next)[..], &load(4, 0x0714), &op(3, 4, POINTER, 1), &[0x14, 9, 0x04]].concat(),
    );
    code
}
