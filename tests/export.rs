//! The ports in machine code: as executables and disks, as hosts, and from nothing.

mod common;
use common::*;
use forthstrap::vm::Machine;

const QEMU: &str = "timeout -s KILL 100 qemu-system-i386 -display none -nic none -serial stdio \
                    -device isa-debug-exit,iobase=0xf4,iosize=1 -drive format=raw,file=pc";
const IS_LINUX: bool = cfg!(all(target_os = "linux", target_arch = "x86_64"));

fn ports() -> Vec<&'static str> {
    IS_LINUX.then_some("linux").into_iter().chain(has("qemu-system-i386").then_some("pc")).collect()
}

/// Exports to a file named for the port.
fn exported(port: &str, arguments: &[&str]) -> Folder {
    let folder = Folder::empty();
    folder.run(&[&["export", port, "-o", port], arguments].concat()).exits(0);
    folder
}

fn boot(folder: &Folder, port: &str, input: &str) -> Outcome {
    if port == "linux" {
        return finish(folder.command("timeout").args(["-s", "KILL", "100", "./linux"]), input.as_bytes());
    }
    let outcome = finish(
        folder.command("sh").args(["-c", QEMU]),
        format!("{input}{}\x04", if input.is_empty() { "" } else { "\n" }).as_bytes(),
    );
    // qemu doubles the status, and adds 1.
    Outcome { status: outcome.status / 2, out: outcome.out.replace('\r', ""), ..outcome }
}

#[test]
fn the_ports_agree_with_the_machine_at_every_edge() {
    let folder = Folder::empty();
    let image = edge_image();
    folder.write("edges.bin", &image);
    let mut io = BareIo::default();
    Machine::boot(&image).unwrap().run(&mut io, 1_000_000);
    let expected = String::from_utf8(io.output).unwrap();
    assert!(expected.len() > 2000);
    for port in ports() {
        let booted = exported(port, &["--image", folder.path("edges.bin").to_str().unwrap()]);
        let outcome = boot(&booted, port, "").exits(7);
        assert_eq!(outcome.out.lines().next().unwrap(), expected);
    }
}

#[test]
fn a_division_by_zero_stops_the_ports() {
    let folder = Folder::empty();
    folder.write("divide.bin", [0x12, 0x01, 0x81, 0x24, 0x01]);
    for port in ports() {
        let outcome =
            boot(&exported(port, &["--image", folder.path("divide.bin").to_str().unwrap()]), port, "");
        assert!(
            outcome.status != 0 && (port == "linux" || outcome.out.contains("division by zero at address 2"))
        );
    }
}

#[test]
fn the_kernel_passes_the_core_tests_on_the_ports() {
    let folder = Folder::empty();
    let files = "../fixtures/printed-notes.fs harness/results.fs harness.fs core.fs core/*.fs";
    let source = folder.shell(&format!("cd '{}' && cat {files}", own("tests/forth"))).out;
    let count = |output: &str, note: &str| output.matches(&format!("\x1e{note}")).count();
    let expected = folder.pipe(&["run", "--image", &own(KERNEL)], source.as_bytes()).exits(0).out;
    assert!(count(&expected, "{") > 200);
    for port in ports() {
        let output = boot(&exported(port, &["--image", &own(KERNEL)]), port, &source).exits(0).out;
        assert_eq!((count(&output, "{"), count(&output, "!")), (count(&expected, "{"), 0), "{port}");
        assert!(port == "pc" || output == expected);
    }
}

#[test]
fn the_system_words_its_errors_and_goes_on_and_keeps_its_blocks() {
    for port in ports() {
        let folder = exported(port, &["turtle.fs", "-e", ": six 6 ;"]);
        let typed = "oops\n1 0 /\n5 ms\nstart 9 move 80 75 get six * .\n\
                     9 block 1024 'k' fill update flush  : kept 41 1+ . ; write-boot-block 3 (bye)";
        let outcome =
            boot(&folder, port, typed).exits(3).says("undefined word: oops").says("division by zero");
        assert!(!outcome.says("needs a host service").says("-6 ").out.contains("stand-alone"));
        if port == "linux" {
            assert_eq!(folder.read("block9.bin"), [b'k'; 1024]);
            assert_eq!(folder.files(".").len(), 3);
            folder.run(&["export", port, "--image", "block0.bin", "-o", port]).exits(0);
        }
        boot(&folder, port, "kept 9 block 1020 + 4 type 10 block c@ .").exits(0).says("42 kkkk32 ");
    }
}

#[test]
fn the_pc_echoes_and_rubs_out_and_reports_a_disk_error() {
    if !has("qemu-system-i386") {
        return;
    }
    let folder = exported("pc", &[]);
    boot(&folder, "pc", "12\x08 3é\x7f4 + .\r\n").says("12\x08 \x08 3é\x08 \x084 + .\n35  ok <0>\n");
    let fill = ": f 200 1 do i here 1 write-block loop ; f  5 pad 'z' over c! 1 write-block  5 block c@ emit";
    boot(&folder, "pc", fill).says("the disk holds no more blocks").says("z ok");
    folder.write("pc", &exported("pc", &[]).read("pc")[..1 << 16]);
    boot(&folder, "pc", "write-boot-block 7 .").says("disk error: the BIOS answers").says("7  ok");
}

#[test]
fn a_saved_program_becomes_a_small_executable_and_the_same_one_each_time() {
    if !IS_LINUX {
        return;
    }
    let folder = Folder::empty();
    folder.forth(r#": hi ." hello" key emit key . 1 0 / ;  ' hi s" hi.bin" save-program"#).exits(0);
    for name in ["linux", "again"] {
        folder.run(&["export", "linux", "--image", "hi.bin", "-o", name]).exits(0);
    }
    assert!(folder.read("linux") == folder.read("again") && folder.read("linux").len() < 30_000);
    boot(&folder, "linux", "!").exits(1).says("hello!-1 ").says("division by zero");

    let folder = exported("linux", &["--image", &own(KERNEL)]);
    assert!(folder.read("linux").len() <= 512 + std::fs::read(own(KERNEL)).unwrap().len());
    std::fs::create_dir(folder.path("block4.bin")).unwrap();
    boot(&folder, "linux", "4 0 9 write-block").exits(2).complains("block4.bin");
}

#[test]
fn what_cannot_be_exported_is_refused_by_name_and_nothing_is_written() {
    let folder = Folder::empty();
    folder.write("full.bin", vec![1; 1 << 16]);
    folder.write("huge.bin", vec![1; 1 << 17]);
    folder.write("bad.fs", "oops");
    folder.write("out", "old");
    let before = folder.files(".");
    for (arguments, complaint) in [
        (&["amiga"][..], "amiga"),
        (&["pc", "--image", "full.bin"], "full.bin: the image: it is too large"),
        (&["linux", "--image", "huge.bin"], "huge.bin is too large"),
        (&["linux", "bad.fs"], "undefined word: oops"),
        (&["linux", "none.fs"], "none.fs"),
        (&["linux", "-e", "bye"], "leaves with bye"),
        (&["linux", "out"], "is an input"),
    ] {
        folder.run(&[&["export", "-o", "out"], arguments].concat()).exits(2).complains(complaint);
    }
    assert!(folder.files(".") == before);
}

#[test]
fn the_ports_are_witnesses_of_the_kernel_and_the_system() {
    let project = Folder::built();
    let report =
        project.run(&["verify", "--format", "json", "--host", &[vec!["kernel"], ports()].concat().join(",")]);
    let report = report.exits(0).json();
    let sums = project.text("SHA256SUMS");
    for (index, port) in ports().into_iter().enumerate() {
        let host = &report["hosts"][2 + index];
        assert_eq!((host["name"].as_str(), host["agrees"].as_bool()), (Some(port), Some(true)));
        assert!(sums.contains(&format!("{}  {SYSTEM}", host["system_sha256"].as_str().unwrap())));
    }
}

#[test]
fn a_missing_qemu_is_trouble_when_named_and_skipped_among_all() {
    let project = Folder::built();
    let without_qemu = |host: &str| {
        let tools =
            "mkdir -p bin && for tool in gforth bootstrap; do ln -sf \"$(command -v $tool)\" bin; done";
        project.shell(&format!("{tools} && PATH=$PWD/bin bootstrap verify --format json --host {host}"))
    };
    without_qemu("pc").exits(2).complains("apt-get install qemu-system-x86");
    if has("gforth") {
        let report = without_qemu("all").exits(0).json();
        assert!(report["skipped"].as_array().unwrap().iter().any(|host| host["name"] == "pc"));
    }
}

#[test]
fn the_listing_is_what_the_source_assembles() {
    let listing = std::fs::read_to_string(own("ports/linux/machine.hex")).unwrap();
    Folder::empty().run(&["run", &own("ports/linux/listing.fs")]).exits(0).prints(&listing);
    let folder = Folder::empty();
    folder.write("blank.bin", [0; 16384]);
    folder.run(&["export", "linux", "--image", "blank.bin", "-o", "linux"]).exits(0);
    let rows = listing.lines().filter_map(|line| Some(line.split('\\').next()?.split_once(':')?.1));
    let bytes: Vec<u8> =
        rows.flat_map(str::split_whitespace).map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect();
    assert_eq!(folder.read("linux"), [bytes, vec![0; 16384]].concat());
}

#[test]
fn from_nothing_builds_the_images_and_fails_loudly_on_a_changed_source() {
    if !IS_LINUX || !has("dash") {
        return;
    }
    let project = Folder::built();
    let script = format!("PATH=/usr/bin:/bin dash '{}' .", own("scripts/from-nothing.sh"));
    project.shell(&script).exits(0).says("ok: all three");
    project.replace("stage0/system/extras.fs", "8 base !", "9 base !");
    project.shell(&script).exits(1).complains("FAILED: these are not the hashes");
    project.replace("stage0/kernel/stack.fs", "code nip ", "oops code nip ");
    project.shell(&script).exits(1).complains("FAILED: seed");
}
