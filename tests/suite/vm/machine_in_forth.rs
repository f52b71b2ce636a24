//! `lib/machine.fs`, the second implementation of the machine.

use crate::common::*;
use forthstrap::vm::{Fault, Machine, Stop};

const SMALL: usize = 8192;

#[test]
fn it_runs_the_hello_image_on_our_own_system() {
    let folder = Folder::empty();
    folder.run(&["asm", &own("examples/hello.fs"), "-o", "block0.bin"]).exits(0);
    folder.forth("require machine.fs reboot").exits(0).prints("Hello, world!\n");
    let explore = "require machine.fs s\" block0.bin\" load-image step 0 reg ? 2 steps 3 reg ? $25 run-to cr \
                   4 5 dump-memory hard-reset 4 1 dump-memory dump-registers";
    folder.forth(explore).exits(0).says("18 2 H\n0004  48 65 6C 6C 6F\n0004  00\nr0=0000 r1=0000");
    folder
        .forth(&format!("require machine.fs s\" {}\" load-image", own(SYSTEM)))
        .exits(1)
        .complains("larger than the memory");
}

#[test]
fn under_gforth_it_boots_the_kernel_which_rebuilds_itself() {
    if !has("gforth") {
        return;
    }
    let folder = Folder::empty();
    let kernel = std::fs::read(own("stage1/block0.bin")).unwrap();
    folder.write("block0.bin", &kernel);
    folder.gforth(&["machine.fs"], "reboot", b": sq dup * ; 12 sq .\n").exits(0).prints("144 ");
    let rebuild = "s\" block0.bin\" 2dup load-image delete-file throw run halt-status ?";
    folder.gforth(&["machine.fs"], rebuild, &folder.run(&["sources"]).bytes).exits(0).prints("0 ");
    assert!(folder.read("block0.bin") == kernel);
}

/// Forth that runs a random program and prints its state, and what the Rust machine says it must print.
/// The program ends early where it would reach past `memory`.
fn case(seed: u64, memory: usize) -> (String, String) {
    let random = &mut fastrand::Rng::with_seed(seed);
    let byte = |random: &mut fastrand::Rng| match random.u8(..) {
        0..0x10 | 0xE0.. => random.u8(0x20..0xC0),
        byte => byte,
    };
    let code: Vec<u8> = (0..64).map(|_| byte(random)).collect();
    let mut machine = Machine::boot(&code).unwrap();
    for register in &mut machine.registers[1..] {
        *register =
            [random.u16(..80), random.u16(..80), random.u16(..), 0x8000, 0xFFFF, 16][random.usize(..6)];
    }
    let mut source = String::from("hard-reset s\" input\" feed\n");
    source.extend(code.iter().enumerate().map(|(at, byte)| format!("{byte} {at} mem-c!\n")));
    source.extend(
        machine.registers.iter().enumerate().map(|(number, value)| format!("{value} {number} reg !\n")),
    );

    let mut io = BareIo { input: b"input".to_vec().into(), ..BareIo::default() };
    let mut steps = 0;
    let mut thrown = 0;
    while steps < 100 {
        let pc = machine.registers[0];
        let [opcode, y] = machine.cell(pc).to_le_bytes().map(|byte| byte >> 4);
        let pointer = if y == 0 { pc.wrapping_add(2) } else { machine.registers[usize::from(y)] };
        let is_outside = |address: u16| memory == SMALL && usize::from(address) + 1 >= SMALL;
        if opcode >= 14 || is_outside(pc) || (matches!(opcode, 2 | 3) && is_outside(pointer)) {
            break;
        }
        steps += 1;
        match machine.run(&mut io, steps) {
            Stop::Fault(Fault::StepLimit { .. }) => continue,
            Stop::Fault(_) => thrown = -10,
            _ => {}
        }
        break;
    }
    let sum = machine.memory[..memory]
        .iter()
        .fold(0_u16, |sum, &byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
    let state: String = io
        .output
        .iter()
        .map(|&byte| byte.into())
        .chain(machine.registers)
        .chain([sum])
        .map(|n| format!("{n} "))
        .collect();
    (source + &format!("{steps} try\n"), format!("{state}{thrown} \n"))
}

#[test]
fn random_programs_end_in_the_same_state_as_on_the_rust_machine() {
    let prelude = "' . is machine-emit
        : digest 0 memory-size 0 do 31 * i mem-c@ + $FFFF and loop u. ;
        : try ['] steps catch dup if nip then  16 0 do i reg @ u. loop digest . cr ;\n";
    let cases = |memory| (0..150).map(|seed| case(seed, memory)).unzip::<_, _, String, String>();
    let folder = Folder::empty();
    let (source, expected) = cases(SMALL);
    folder
        .pipe(&["run"], format!("require machine.fs {prelude}{source}").as_bytes())
        .exits(0)
        .prints(&expected);
    if has("gforth") {
        let (source, expected) = cases(1 << 16);
        folder.gforth(&["machine.fs"], &format!("{prelude}{source}"), b"").exits(0).prints(&expected);
    }
}

#[test]
fn its_block_transfers_wrap_and_keep_the_rest() {
    let folder = Folder::empty();
    folder.write("block7.bin", [1, 2, 3]);
    let program = "require machine.fs  $54E6 100 mem!  $57F6 102 mem!  9 1 mem-c!
        100 0 reg !  7 4 reg !  -2 5 reg !  4 6 reg !  8 7 reg !  2 steps";
    folder.forth(program).exits(0);
    assert_eq!(folder.read("block8.bin"), [1, 2, 3, 9]);
}
