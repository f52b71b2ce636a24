//! gforth, the seed and the LC-3 as hosts, and the contract that they share.

use crate::common::*;
use forthstrap::vm::{Engine, Machine, Stop, Vm};

const SEED: &str = "stage0/hosts/seed/seed.hex";

/// The values on each line of a listing.
fn listing(path: &str) -> Vec<Vec<u16>> {
    let text = std::fs::read_to_string(own(path)).unwrap();
    let lines = text.lines().filter_map(|line| Some(line.split('\\').next()?.split_once(':')?.1));
    lines
        .map(|line| line.split_whitespace().map(|value| u16::from_str_radix(value, 16).unwrap()).collect())
        .collect()
}

#[test]
fn every_host_follows_a_change_that_uses_the_whole_contract() {
    let project = Folder::project();
    project.replace(
        "stage0/kernel.fs",
        "require kernel/memory-map.fs",
        "require kernel/memory-map.fs require probe.fs",
    );
    project.write("stage0/probe.fs", "create probed  probe");
    project.write("stage0/contract.fs", include_str!("../../fixtures/contract.fs"));
    project.replace(
        "stage0/metacompiler.fs",
        "require metacompiler/defining.fs",
        "require contract.fs require metacompiler/defining.fs",
    );
    project.run(&["all"]).exits(0);
    // This one test runs every host, however long that takes.
    let hosts = if has("gforth") { "all" } else { "seed,lc3" };
    let report = project.run(&["verify", "--host", hosts, "--format", "json"]).exits(0).json();
    let hash = &project.text("SHA256SUMS")[..64];
    let hosts = report["hosts"].as_array().unwrap();
    assert!(hosts.len() >= 4 && hosts.iter().all(|host| host["sha256"] == hash));
    project.forth(": p 14 0 do probed i cells + ? loop ; p").prints("142 6 -42 6 -1 0 -1 18 5 97 3 2 10 65 ");
}

#[test]
fn a_flaw_in_one_host_is_named_with_its_word() {
    let project = Folder::built();
    let seed = project.text("stage0/hosts/seed.fs");
    // The flaw changes one number in the image: the -17 that `hold` throws.
    let flaw = ": , dup -17 = 1 and + , ;\n";
    project.write("stage0/hosts/seed.fs", seed + flaw);
    project
        .run(&["verify", "--host", "seed"])
        .exits(1)
        .says("the host seed disagrees")
        .says("in the word hold")
        .says("+    -16");
    if has("gforth") {
        project.write("stage0/hosts/gforth.fs", project.text("stage0/hosts/gforth.fs") + flaw);
        project
            .run(&["verify", "--host", "gforth"])
            .exits(1)
            .says("the host gforth disagrees")
            .says("in the word hold");
    }
}

#[test]
fn a_word_outside_the_contract_is_reported_with_file_and_line() {
    let project = Folder::built();
    project.extend_kernel("\n3 4 umin drop");
    project
        .run(&["verify", "--host", "lc3"])
        .exits(2)
        .complains("extra.fs:2: undefined word: umin")
        .complains("host contract");
    // Should the reader be taught the word, the other hosts still tell.
    project.write("stage0/hosts/reader.fs", project.text("stage0/hosts/reader.fs") + ": umin drop ;\n");
    project.run(&["verify", "--host", "seed"]).exits(2).complains("extra.fs:2: undefined word: umin");
    if has("gforth") {
        project
            .write("stage0/hosts/reader.fs", project.text("stage0/hosts/reader.fs") + ": ?negate drop ;\n");
        project.write("stage0/kernel/extra.fs", "\n3 4 ?negate drop");
        project
            .run(&["verify", "--host", "gforth"])
            .exits(2)
            .complains("extra.fs:2: Undefined word: ?negate");
    }
}

#[test]
fn the_seed_needs_no_host_services() {
    let seed: Vec<u8> = listing(SEED).concat().into_iter().map(|value| value as u8).collect();
    assert!(seed.len() <= 512);
    let stream = Folder::empty().run(&["sources", "--host", "seed"]).exits(0).bytes;
    let mut io = BareIo { input: stream.into(), ..BareIo::default() };
    assert_eq!(
        Vm::new(Machine::boot(&seed).unwrap(), Engine::Fast).run(&mut io, 2_000_000_000),
        Stop::Halt(0)
    );
    assert!(io.blocks == [(0, std::fs::read(own(KERNEL)).unwrap())].into());
}

#[test]
fn each_line_of_the_seed_is_what_its_comment_says() {
    let text = std::fs::read_to_string(own(SEED)).unwrap();
    let mut labels = String::new();
    let mut code = String::new();
    for line in text.lines().filter(|line| line.contains(": ") && !line.starts_with('\\')) {
        let (values, comment) = line.split_once('\\').unwrap_or((line, ""));
        let mut words: Vec<&str> = comment.split_whitespace().collect();
        for label in words.extract_if(.., |word| word.ends_with(':') && word.len() > 1) {
            labels += &format!("${} constant @{}\n", &line[..4], label.trim_end_matches(':'));
        }
        code += &match words.iter().position(|word| word.ends_with(',')) {
            Some(end) if ["ldv,", "jump,", ","].contains(&words[end]) && !words[0].starts_with('$') => {
                format!("@{}\n", words[..=end].join(" "))
            }
            Some(end) => words[..=end].join(" ") + "\n",
            None => format!("{} allot\n", values.split_whitespace().count() - 1),
        };
    }
    let folder = Folder::empty();
    folder.write("seed.fs", labels + &code);
    folder.run(&["asm", "seed.fs", "-o", "seed.bin"]).exits(0);
    assert_eq!(
        folder.read("seed.bin").into_iter().map(u16::from).collect::<Vec<_>>(),
        listing(SEED).concat()
    );
}

#[test]
fn the_lc3_forth_assembles_to_its_listing() {
    let words = listing("stage0/hosts/lc3/forth.hex").concat();
    assert!(words.len() <= 287);
    let expected: String = words.iter().map(|word| format!("{word:04X}\n")).collect();
    let folder = Folder::empty();
    folder.run(&["run", &own("stage0/hosts/lc3/forth.fs"), "-e", ".program"]).exits(0).prints(&expected);
    let assemble = |code: &str| {
        folder.forth(&format!("require lc3-assembler.fs $3000 origin {code} end-program .program"))
    };
    assemble("label a  a jsr,  r2 jsrr,  r1 a ldi,  r1 a sti,  r1 r2 -16 addi,  ret,")
        .prints("4FFF\n4080\nA3FD\nB3FC\n12B0\nC1C0\n");
    assemble("r1 r2 16 addi,").exits(1).complains("out of range");
    assemble("forward a  a br,").exits(1).complains("never placed");
}

#[test]
fn a_malformed_listing_is_reported_by_line() {
    let project = Folder::built();
    for (host, path, first) in
        [("seed", SEED, "0000: 12 01"), ("lc3", "stage0/hosts/lc3/forth.hex", "3000: 2C")]
    {
        let text = project.text(path);
        let line = text.lines().position(|line| line.starts_with(first)).unwrap() + 1;
        for damage in [first.replace(": ", ": G"), first.replace(':', ""), first.replace("00:", "01:")] {
            project.write(path, text.replacen(first, &damage, 1));
            project.run(&["verify", "--host", host]).exits(2).complains(&format!("{path}:{line}: malformed"));
        }
    }
}

#[test]
fn a_damaged_seed_never_passes() {
    let project = Folder::built();
    let text = project.text(SEED);
    let random = &mut fastrand::Rng::with_seed(7);
    let instructions: Vec<&str> =
        text.lines().filter(|line| line.contains("tos") && !line.starts_with('\\')).collect();
    for _ in 0..6 {
        let line = instructions[random.usize(..instructions.len())];
        let opcode = u8::from_str_radix(&line[6..7], 16).unwrap() ^ random.u8(1..16);
        project.write(SEED, text.replacen(line, &format!("{}{opcode:X}{}", &line[..6], &line[7..]), 1));
        let outcome = project.run(&["verify", "--host", "seed"]);
        assert!([1, 2].contains(&outcome.status), "{line}: {outcome:?}");
    }
}

#[test]
fn the_grown_forths_can_be_explored() {
    let folder = Folder::empty();
    for host in ["seed", "lc3"] {
        let program = b": SQ dup * ;\n7 sq .  -7 2 / .  65535 u.  1 2 .s";
        folder.pipe(&["run", "--host", host], program).exits(0).prints("49 -3 65535 <2> 1 2 ");
        folder.run(&["run", "--host", host, "-e", "nonesuch"]).exits(1).says("undefined word: nonesuch");
    }
}
