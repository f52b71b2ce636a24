//! Every instruction and edge of docs/machine.md, on each engine, and the three held equal.

use crate::common::{BareIo, run_all, sample};
use forthstrap::vm::{Fault, Machine, Stop};

const HALT: [u8; 2] = [0x01, 0x01];

fn op(opcode: u8, z: u8, y: u8, x: u8) -> [u8; 2] {
    [opcode << 4 | x, y << 4 | z]
}

fn machine(code: &[[u8; 2]], registers: &[(usize, u16)]) -> Machine {
    let mut machine = Machine::boot(&[code.as_flattened(), &HALT].concat()).unwrap();
    for &(number, value) in registers {
        machine.registers[number] = value;
    }
    machine
}

fn run(machine: &Machine) -> Machine {
    let (machine, _, stop) = run_all(machine, &BareIo::default(), &[100]);
    assert_eq!(stop, Stop::Halt(0));
    machine
}

#[test]
fn arithmetic_and_its_edges() {
    let cases = [
        (5, 0xFFFF, 2, 1),
        (6, 1, 2, 0xFFFF),
        (7, 300, 300, 24464),
        (8, -7_i16 as u16, 2, -3_i16 as u16),
        (8, 7, -2_i16 as u16, -3_i16 as u16),
        (8, 0x8000, 0xFFFF, 0x8000),
        (9, 0x0FF0, 0x00FF, 0xFF0F),
        (10, 0x8001, 1, 2),
        (10, 1, 16, 0),
        (10, 1, 0xFFFF, 0),
        (11, 0x8000, 15, 1),
        (11, 0xFFFF, 16, 0),
        (11, 0xFFFF, 32, 0),
        (4, 9, 0, 9),
        (4, 9, 1, 77),
    ];
    for (opcode, y, x, expected) in cases {
        let registers = [(4, 77), (5, y), (6, x)];
        assert_eq!(
            run(&machine(&[op(opcode, 4, 5, 6)], &registers)).registers[4],
            expected,
            "opcode {opcode}"
        );
        // In a loop, the fast engine replays it.
        let looping = machine(&[op(opcode, 4, 5, 6), op(4, 0, 1, 1)], &registers);
        assert_eq!(run_all(&looping, &BareIo::default(), &[5000]).0.registers[4], expected);
    }
}

#[test]
fn constants_are_sign_extended_and_halt_gives_the_low_byte() {
    assert_eq!(run(&machine(&[[0x14, 0x80], [0x15, 0x7F]], &[])).registers[4..6], [0xFF80, 0x7F]);
    let (end, _, stop) = run_all(&machine(&[[0x04, 0]], &[(4, 0x1234)]), &BareIo::default(), &[9]);
    assert_eq!((stop, end.steps, end.registers[0]), (Stop::Halt(0x34), 1, 1));
}

#[test]
fn register_0_reads_as_the_next_instruction_and_jumps_when_written() {
    assert_eq!(run(&machine(&[op(4, 4, 0, 1)], &[])).registers[4], 2);
    assert_eq!(run(&machine(&[op(2, 0, 0, 1), [6, 0], [0x14, 1]], &[])).registers[4], 0);
}

#[test]
fn the_same_register_twice_follows_the_order_of_the_table() {
    let mut start = machine(&[op(2, 4, 4, 5)], &[(4, 100), (5, 2)]);
    start.set_cell(100, 40);
    assert_eq!(run(&start).registers[4], 42);
    let mut start = machine(&[op(2, 5, 4, 5)], &[(4, 100), (5, 2)]);
    start.set_cell(100, 40);
    assert_eq!(run(&start).registers[4..6], [140, 40]);
    let end = run(&machine(&[op(3, 4, 4, 4)], &[(4, 100)]));
    assert_eq!((end.cell(100), end.registers[4]), (100, 200));
}

#[test]
fn cells_and_transfers_wrap_at_the_end_of_memory() {
    let end = run(&machine(&[op(3, 4, 5, 1), op(2, 6, 5, 1)], &[(4, 0xABCD), (5, 0xFFFF)]));
    assert_eq!((end.byte(0xFFFF), end.byte(0), end.registers[6]), (0xCD, 0xAB, 0xABCD));

    let io = BareIo { blocks: [(7, vec![1, 2, 3])].into(), ..BareIo::default() };
    let code = [op(14, 4, 5, 6), op(14, 7, 5, 6), op(15, 7, 5, 6)];
    let (_, io, _) = run_all(&machine(&code, &[(4, 7), (5, 0xFFFE), (6, 4), (7, 8)]), &io, &[9]);
    assert_eq!(io.blocks[&8], [1, 2, 3, code[0][1]], "a short or missing block leaves the rest as it was");
}

#[test]
fn the_console_gives_minus_one_at_its_end() {
    let io = BareIo { input: [0xFF].into(), ..BareIo::default() };
    let (end, io, _) = run_all(&machine(&[[0xC4, 0xC5], [0xD6, 0x01]], &[(6, 0x141)]), &io, &[9]);
    assert_eq!((end.registers[4], end.registers[5], &io.output[..]), (0xFF, 0xFFFF, &b"A"[..]));
}

#[test]
fn faults_are_typed_and_leave_the_machine_at_the_instruction() {
    // The divisor counts down, so the fault comes inside a trace.
    let code = [op(6, 5, 5, 2), op(8, 4, 2, 5), op(4, 0, 1, 1)];
    let (end, _, stop) = run_all(&machine(&code, &[(2, 1), (5, 1000)]), &BareIo::default(), &[99_999]);
    assert_eq!(
        (stop, end.registers[0], end.steps),
        (Stop::Fault(Fault::DivideByZero { address: 2 }), 2, 2998)
    );
    let (end, _, stop) = run_all(&machine(&[op(4, 0, 1, 1)], &[]), &BareIo::default(), &[12_345]);
    assert_eq!((stop, end.steps), (Stop::Fault(Fault::StepLimit { limit: 12_345 }), 12_345));
    assert!(Machine::boot(&[0; 65536]).is_some() && Machine::boot(&[0; 65537]).is_none());
}

#[test]
fn a_store_into_code_takes_effect_at_the_next_fetch() {
    // Each round adds 256 to the cell of the `ldc,` that follows, and so 1 to its value.
    let code = [op(5, 4, 4, 5), op(3, 4, 6, 1), [0x17, 0], op(5, 8, 8, 7), op(4, 0, 1, 1)];
    let (end, ..) =
        run_all(&machine(&code, &[(4, 0x17), (5, 256), (6, 4)]), &BareIo::default(), &[500, 50_000]);
    assert_eq!(end.registers[8], (1..=10_000).map(|n: i32| i32::from(n as i8)).sum::<i32>() as u16);
}

/// Most values are edges or point into the program, so that it loops and rewrites itself.
fn likely_value(random: &mut fastrand::Rng) -> u16 {
    match random.u8(..10) {
        0..5 => random.u16(..64),
        5..8 => random.choice([0, 1, 2, 15, 16, 0x7FFF, 0x8000, 0xFFFE, 0xFFFF]).unwrap(),
        _ => random.u16(..),
    }
}

/// Starts every other program just before the point where the fast engine changes to long traces.
fn run_random(mut start: Machine, io: &BareIo, seed: u64, limits: &[u64]) {
    start.steps = seed % 2 * 19_999_000;
    run_all(&start, io, &limits.iter().map(|limit| start.steps + limit).collect::<Vec<_>>());
}

fn random_op(random: &mut fastrand::Rng, lowest_target: u8) -> [u8; 2] {
    let opcode = random.choice([1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 9, 10, 11, 12, 13]).unwrap();
    let target = random.u8(lowest_target..12);
    match opcode {
        1 => [0x10 | target, random.u8(..)],
        12 | 13 => [0xC0 | target, 0xD0 | target],
        2 | 3 => op(opcode, target, random.u8(lowest_target..12), random.u8(..16)),
        _ => op(opcode, target, random.u8(..16), random.u8(..16)),
    }
}

#[test]
fn the_engines_agree_on_random_loops() {
    for seed in sample(0..1500, 4) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let lowest_target = if seed % 3 == 0 { 0 } else { 4 };
        let mut code: Vec<[u8; 2]> =
            (0..random.u8(1..14)).map(|_| random_op(random, lowest_target)).collect();
        code.insert(random.usize(..code.len()), op(4, 0, 1, random.u8(4..12)));
        if seed % 7 == 0 {
            code.push(op(14 + random.u8(..2), 1, random.u8(4..12), 3));
        }
        code.push(op(4, 0, 1, 1));
        let mut registers: Vec<_> = (4..16).map(|number| (number, likely_value(random))).collect();
        registers.extend([(2, 1), (3, 2)]);
        let io = BareIo { input: (0..200).map(|_| random.u8(..)).collect(), ..BareIo::default() };
        run_random(machine(&code, &registers), &io, seed, &[random.u64(..2000), 3000, 6000]);
    }
}

#[test]
fn the_engines_agree_on_random_threads() {
    const THREAD: u16 = 0x200;
    for seed in sample(0..600, 4) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let next = op(2, 0, 12, 3);
        let mut code = vec![next, op(2, 12, 12, 1), next];
        let mut words = vec![];
        for _ in 0..6 {
            words.push(2 * code.len() as u16);
            code.extend((0..random.u8(..4)).map(|_| random_op(random, 4)));
            // Takes the next cell as a literal, and perhaps as the target of a branch.
            code.push(op(2, 13, 12, 3));
            if random.bool() {
                code.push(op(4, 12, 13, random.u8(4..12)));
            }
            code.push(next);
        }
        let near_thread = |random: &mut fastrand::Rng| {
            if random.u8(..4) == 0 { THREAD + random.u16(..48) } else { likely_value(random) << 2 }
        };
        let mut registers: Vec<_> = (4..12).map(|number| (number, near_thread(random))).collect();
        registers.extend([(2, 1), (3, 2), (12, THREAD)]);
        let mut start = machine(&code, &registers);
        for call in 0..12 {
            start.set_cell(THREAD + 4 * call, if call == 11 { 2 } else { words[random.usize(..6)] });
            start.set_cell(THREAD + 4 * call + 2, THREAD + 4 * random.u16(..11));
        }
        run_random(start, &BareIo::default(), seed, &[random.u64(..5000), 20_000]);
    }
}

/// Pieces of the kind that the native engine simplifies. Registers 13 and 14 are stacks.
fn random_idiom(random: &mut fastrand::Rng) -> Vec<[u8; 2]> {
    let [a, b, c] = [(); 3].map(|()| random.u8(4..9));
    let stack = random.u8(13..15);
    let load = |register: u8, value: u16| [op(2, register, 0, 3), value.to_le_bytes()];
    let push = |from| [op(6, stack, stack, 3), op(3, from, stack, 1)];
    let pop = |to| op(2, to, stack, 3);
    match random.u8(..14) {
        0 => [&push(a)[..], &[random_op(random, 4), pop(b)]].concat(),
        1 => [&[pop(a), pop(b)][..], &push(c), &push(a)].concat(),
        2 => vec![op(4, a, stack, 1), op(5, a, a, random.u8(1..4)), op(random.u8(2..4), b, a, 1)],
        3 => {
            let decider = if random.bool() { a } else { b };
            let signs = [[0x1C, 15], op(11, 10, a, 12), op(11, 11, b, 12), op(6, 10, 10, 11)];
            [&signs[..], &[op(6, 11, a, b), op(4, decider, 11, 10), op(11, c, decider, 12)]].concat()
        }
        4 => vec![op(9, 10, a, b), op(9, 11, a, 10), op(9, 10, b, 10), op(9, c, 10, 11)],
        5 => vec![op(9, 10, a, a), op(9, 11, b, b), op(9, c, 10, 11)],
        6 => vec![op(2, a, b, 1), [0x1C, 8], op(10, a, a, 12), op(11, a, a, 12)],
        7 => vec![op(5, 10, a, 2), op(2, 11, 10, 1), op(3, b, a, 1), op(3, 11, 10, 1)],
        8 => [&[op(9, 10, 13, 14)][..], &load(11, 0x400), &[op(9, 10, 10, 11), op(5, a, a, 10)]].concat(),
        9 => [&load(10, likely_value(random) | 1)[..], &[op(random.u8(5..12), a, b, 10)]].concat(),
        10 => vec![op(5, 10, 0, 3), op(4, 0, 10, a), op(5, b, b, c)],
        11 => vec![op(4, 10, 1, 1), op(4, 10, 2, a), op(random.u8(5..8), b, 10, 3), op(4, c, a, b)],
        12 if random.u8(..4) == 0 => {
            if random.bool() {
                push(a).into()
            } else {
                vec![pop(a)]
            }
        }
        _ => vec![op(7, a, a, b), op(5, a, a, 9), op(5, 9, 9, 2)],
    }
}

#[test]
fn the_engines_agree_on_stacks_and_the_idioms_that_are_compiled_away() {
    for seed in sample(0..2500, 4) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut code: Vec<_> = (0..random.u8(2..16)).flat_map(|_| random_idiom(random)).collect();
        code.push(op(4, 0, 1, 1));
        let near_an_edge = |random: &mut fastrand::Rng, window: u16| {
            window + [0, 512, 1016][random.usize(..3)] + random.u16(..12)
        };
        let value =
            |random: &mut fastrand::Rng| [0xEE00, 0xFFF8, 0x8000][random.usize(..3)] + random.u16(..8);
        let mut registers: Vec<_> = (4..10).map(|number| (number, value(random))).collect();
        registers.extend([
            (2, 1),
            (3, 2),
            (13, near_an_edge(random, 0xEC00)),
            (14, near_an_edge(random, 0xF400)),
        ]);
        let mut start = machine(&code, &registers);
        random.fill(&mut start.memory[0x400..]);
        run_all(&start, &BareIo::default(), &[random.u64(..20_000), 40_000]);
    }
}
