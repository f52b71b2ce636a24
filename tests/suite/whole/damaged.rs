//! Input that is damaged or far too large: no panic, no hang, and bounded memory.

use crate::common::*;
use fastrand::Rng;

const ROUNDS: u64 = 60;
/// 256 MiB of data, and a time that only a hang reaches.
const BOUNDS: &str = "ulimit -d 262144; exec timeout -s KILL 60 bootstrap";

#[track_caller]
fn bounded(folder: &Folder, arguments: &str) -> Outcome {
    let outcome = folder.shell(&format!("{BOUNDS} {arguments}"));
    assert!((0..=2).contains(&outcome.status), "{arguments}: {}\n{}", outcome.status, outcome.err);
    outcome
}

/// Overwrites, repeats, drops and cuts off parts. `near` is how far from the start most of that happens.
fn damage(original: &[u8], random: &mut Rng, near: usize) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..random.u8(1..6) {
        let last = if random.bool() { near.min(bytes.len()) } else { bytes.len() };
        let at = random.usize(..=last);
        let end = bytes.len().min(at + random.usize(1..8));
        match random.u8(..10) {
            0 => bytes.truncate(at),
            1 => _ = bytes.drain(at..end),
            2 => _ = bytes.splice(at..at, bytes[at..end].repeat(random.usize(..400))),
            _ => bytes[at..end].fill_with(|| {
                if random.bool() { random.u8(..) } else { *random.choice(b"\0\n\r (:\\\"\xFF\xFE").unwrap() }
            }),
        }
    }
    bytes
}

fn each_damaged(folder: &Folder, name: &str, near: usize, mut check: impl FnMut()) {
    let original = folder.read(name);
    for seed in sample(0..ROUNDS, 4) {
        folder.write(name, damage(&original, &mut Rng::with_seed(seed), near));
        check();
    }
}

#[test]
fn images_of_every_layout() {
    let folder = Folder::released();
    folder.write("ours.bin", std::fs::read(own(KERNEL)).unwrap());
    folder.run(&["asm", &own("tests/fixtures/book.fs"), "-o", "book.bin"]).exits(0);
    folder.write("commands", "bt\ninfo locals\nstep 3\nrs\nx/9i 0\n");
    for image in ["ours.bin", "book.bin", "project/stage2/block0.bin"] {
        folder.write("whole.bin", folder.read(image));
        each_damaged(&folder, image, 300, || {
            bounded(&folder, &format!("disasm {image}"));
            assert!(bounded(&folder, &format!("diff whole.bin {image} --stat")).status < 2);
            // The status is the program's own, which may be any, so only a signal or a silence is wrong.
            let outcome =
                folder.shell(&format!("{BOUNDS} --max-steps 9999 debug --image {image} -x commands"));
            assert!(outcome.status >= 0 && !(outcome.out + &outcome.err).is_empty());
        });
    }
}

#[test]
fn listings_sources_in_any_encoding_and_checksums() {
    let project = Folder::built();
    each_damaged(&project, "SHA256SUMS", 70, || assert!(bounded(&project, "verify").status < 2));
    each_damaged(&project, "stage0/hosts/seed/seed.hex", 600, || {
        _ = bounded(&project, "--max-steps 9999 run --host seed -e 1")
    });
    let text = project.text("stage0/kernel.fs");
    let wide: Vec<u8> = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for encoded in [text.into_bytes(), wide] {
        project.write("stage0/kernel.fs", encoded);
        each_damaged(&project, "stage0/kernel.fs", 4, || {
            let outcome = bounded(&project, "sources");
            assert!(
                outcome.status == 0 && str::from_utf8(&outcome.bytes).is_ok()
                    || outcome.err.contains("stage0/")
            );
        });
    }
}

#[test]
fn checksums_in_the_tagged_form_are_read() {
    let project = Folder::built();
    project.shell("sha256sum --tag stage1/block0.bin stage2/*.bin >SHA256SUMS && bootstrap verify").exits(0);
}

#[test]
fn revisions() {
    let project = Folder::repository();
    let random = &mut Rng::with_seed(1);
    let pieces = [
        "HEAD", "main", ":", "..", "...", "^", "~1", "{", "}", "@", "/", "2", "é", "\n", " ", "-", "*",
        SYSTEM,
    ];
    for _ in sample(0..3 * ROUNDS, 4) {
        let name: String = (0..random.u8(1..5)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let outcome = bounded(&project, &format!("diff --stat -- '{name}'"));
        assert!(outcome.status < 2 || outcome.err.starts_with("error: "), "{name:?}");
    }
}

#[test]
fn debugger_commands() {
    let folder = Folder::empty();
    let random = &mut Rng::with_seed(2);
    let commands = "break watch catch delete info print set list disassemble bt x x/65535 x/9i x/0b s rs n rn si rc finish token";
    let operands = "sq *sq total *total $x $r99 if == = < -1 0 65535 99999999999999999999 -e:1 -e:0 a.fs:9 : * $ é locals ***0";
    let mut pick = |words: &'static str| *random.choice(&words.split(' ').collect::<Vec<_>>()).unwrap();
    for round in sample(0..ROUNDS as usize, 4) {
        let line = |line: usize| {
            format!(
                "{} {}\n",
                pick(commands),
                (0..(line + round) % 6).map(|_| pick(operands)).collect::<Vec<_>>().join(" ")
            )
        };
        folder.write("commands", (0..20).map(line).collect::<String>());
        let code = "variable total  : sq dup * total ! ;  3 sq";
        let outcome = folder.shell(&format!("{BOUNDS} --max-steps 300000 debug -x commands -e '{code}'"));
        assert!(outcome.status >= 0 && !outcome.out.is_empty(), "{}", folder.text("commands"));
    }
    folder.write("commands", "print ".repeat(1 << 20));
    bounded(&folder, "debug -x commands -e 1").exits(2).complains("1024");
}

#[test]
fn service_requests() {
    const LAST_SERVICE: u16 = 80;
    let project = Folder::project();
    let random = &mut Rng::with_seed(3);
    let ask = ": ask ( i*x n -- )  cells >r -1 sp@ cell+ r> write-block  -1 pad 20 read-block ;";
    // A request may well ruin the program that makes it, so each service has a run of its own, in a test's sandbox.
    for number in 0..=LAST_SERVICE {
        let request = |count: usize| {
            let cell = |_| [0, 1, 257, 0x9000, 0xFFFF, random.u16(..)][random.usize(..6)].to_string();
            let cells = (0..count % 6).map(cell).collect::<Vec<_>>().join(" ");
            format!(":noname {cells} {number} {} ask ; catch drop\n", count % 6 + 1)
        };
        project.write(
            &format!("tests/forth/requests/{number}.fs"),
            format!("{ask}\n{}", (0..30).map(request).collect::<String>()),
        );
    }
    let report = bounded(&project, "--max-steps 15000000 test requests --format json").json();
    assert_eq!(report["files"].as_array().unwrap().len(), usize::from(LAST_SERVICE) + 1);
}

#[test]
fn what_is_too_large_is_refused_by_name_within_bounds() {
    let project = Folder::built();
    project.extend_kernel("");
    project.write("stage0/kernel/nine.fs", format!("\\ {}\n", "x".repeat(1000)).repeat(9000));
    for level in 0..9 {
        project.write(&format!("stage0/kernel/{level}.fs"), format!("include {}.fs\n", level + 1).repeat(9));
    }
    project.write("stage0/kernel/9.fs", "");
    for (source, complaint) in [
        ("\n".repeat(20 << 20), "extra.fs: it is larger than the limit of 16 MiB"),
        ("\n".repeat(15 << 20), "limit of 1000000 lines"),
        ("include nine.fs include nine.fs".into(), "nine.fs: the sources pass their limit of 16 MiB"),
        ("include 0.fs".into(), "limit of 20000 included files"),
    ] {
        project.write("stage0/kernel/extra.fs", source);
        bounded(&project, "all").exits(2).complains(complaint);
    }
    project.write("stage0/kernel/extra.fs", "1 drop\n".repeat(100_000));
    bounded(&project, "all --max-steps 20000000")
        .exits(2)
        .complains("still reading")
        .complains("--max-steps");

    project.write("stage0/kernel/extra.fs", "");
    project.shell("truncate -s 2G tests/forth/large.fs SHA256SUMS").exits(0);
    assert!(
        bounded(&project, "test large").err.contains("16 MiB")
            && bounded(&project, "verify").err.contains("16 MiB")
    );
    project.shell(&format!("rm tests/forth/large.fs; truncate -s 2G {SYSTEM}")).exits(0);
    bounded(&project, "run -e bye").exits(2).complains("too large");
    project.shell(&format!("git init -q; truncate -s 20M {SYSTEM} SHA256SUMS")).exits(0);
    project.commit("Large");
    bounded(&project, "log").exits(2).complains("16 MiB");
}

#[test]
fn words_that_are_a_header_alone() {
    let project = Folder::repository();
    let kinds = ["created", "code", "colon", "constant", "does", "defer", "value"];
    let hollow: String =
        kinds.iter().map(|kind| format!("{kind}-kind header hollow-{kind} reveal\n")).collect();
    project.extend_kernel(&format!("{hollow}: after 1 ;"));
    bounded(&project, "test --coverage --lcov lcov.info string").says("hollow-created never ran");
    let commands = [
        "all",
        "check",
        "refs --unused --public",
        "diff --cost",
        "disasm stage2/system.bin --source",
        "export linux -o forth",
    ];
    for command in commands {
        assert!(bounded(&project, command).status < 2, "{command}");
    }
    for kind in kinds {
        bounded(&project, &format!("run -e 'help hollow-{kind} see hollow-{kind}'"));
        bounded(&project, &format!("export linux --main hollow-{kind} -o forth")).exits(0);
    }
}
