//! The ports in machine code: as executables and disks, as hosts, and from nothing.

use crate::common::ports::*;
use crate::common::*;
use forthstrap::vm::Machine;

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
        let outcome = outcome.exits(1);
        assert!((outcome.out + &outcome.err).contains("division by zero at address 2"), "{port}");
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
fn the_system_keeps_its_blocks_and_the_words_that_it_saves() {
    for port in ports() {
        let folder = exported(port, &["turtle.fs", "-e", ": six 6 ;"]);
        let typed = "start 9 move 80 75 get six * .\n\
                     9 block 1024 'k' fill update flush  : kept 41 1+ . ; write-boot-block 3 (bye)";
        boot(&folder, port, typed).exits(3).says("-6 ");
        if port == "linux" {
            assert_eq!(folder.read("block9.bin"), [b'k'; 1024]);
            assert_eq!(folder.files(".").len(), 3);
            folder.run(&["export", port, "--image", "block0.bin", "-o", port]).exits(0);
        }
        boot(&folder, port, "kept 9 block 1020 + 4 type 10 block c@ .").exits(0).says("42 kkkk32 ");
    }
}

#[test]
fn a_saved_program_becomes_a_small_executable_and_the_same_one_each_time() {
    if !is_linux_on_x86() {
        return;
    }
    let folder = Folder::empty();
    folder.forth(r#": hi ." hello" key emit key . 1 0 / ;  ' hi s" hi.bin" save-program"#).exits(0);
    for name in ["linux", "again"] {
        folder.run(&["export", "linux", "--image", "hi.bin", "-o", name]).exits(0);
    }
    assert!(folder.read("linux") == folder.read("again") && folder.read("linux").len() < 32_000);
    boot(&folder, "linux", "!").exits(1).prints("hello!-1 ").complains("division by zero");

    let folder = exported("linux", &["--image", &own(KERNEL)]);
    assert!(folder.read("linux").len() <= 2560 + std::fs::read(own(KERNEL)).unwrap().len());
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
        (&["linux", "-e", "bye"], "runs bye"),
        (&["linux", "out"], "is an input"),
        (&["exe", "--image", "huge.bin"], "too large"),
        (&["exe", "--main", "main"], "--main main: the program has no such word"),
        (&["pc", "-e", ": play ;", "--main", "plya"], "did you mean play?"),
        (&["linux", "--image", "full.bin", "--main", "go"], "--main needs an image whose kernel"),
        (&["web", "-e", ": go ;", "--main", "go"], "takes no --main"),
        (&["exe", "-e", ": go begin key 113 = until ; go"], "waits for input as it loads"),
        (&["web", "-e", ": go begin pad 9 accept until ; go"], "waits for input as it loads"),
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
    let count = |listing: &str| {
        let rows = listing.lines().filter_map(|line| Some(line.split('\\').next()?.split_once(':')?.1));
        rows.flat_map(str::split_whitespace).count()
    };
    let seed = std::fs::read_to_string(own("stage0/hosts/seed/seed.hex")).unwrap();
    assert_eq!((count(&listing), count(&seed)), (336, 510));
}

#[test]
fn a_program_starts_at_its_main_word_whatever_that_is_called() {
    let kernel = own(KERNEL);
    for port in ports() {
        let program = r#": program ." no" ;  : main ." also no" ;  : MAIN 6 7 * . ;"#;
        boot(&exported(port, &["-e", program, "--main", "main"]), port, "").exits(0).prints("42 ");
        let on_the_kernel = ["--image", &kernel, "-e", ": go 7 . ;", "--main", "go"];
        boot(&exported(port, &on_the_kernel), port, "").exits(0).prints("7 ");
    }
}

#[test]
fn a_service_that_the_port_lacks_gets_a_warning_with_its_chain() {
    let folder = Folder::empty();
    let warning = |target: &str, code: &str| {
        let load = "require compat.fs require floats.fs";
        folder.run(&["export", target, "-e", load, "-e", code, "--main", "go", "-o", "out"]).exits(0).err
    };
    for (code, chain) in [
        (": wait 5 ms ;  : go wait ;", "go > wait > ms"),
        (": go next-arg r/o open-file ;", "go > next-arg > arg > argc"),
        (": go next-arg r/o open-file ;", "go > open-file"),
        ("defer later  ' time&date is later  : go later ;", "go > later > time&date"),
        ("create table ' form ,  : go table perform ;", "go > table > form"),
        (": go 2e fsqrt fdrop ;", "go > fsqrt"),
        (": go [: utime ;] execute ;", "go > utime"),
    ] {
        let said = warning("linux", code);
        assert!(said.contains(chain) && said.contains("bootstrap export exe"), "{said}");
    }
    assert!(warning("pc", ": go 5 ms ;").contains("go > ms"));
    assert_eq!(warning("exe", ": go 5 ms ;"), "");
    let harmless = r#": unused 5 ms ;  : ask 1 ;  : service 2 ;  marker m
        : go ask service key? ekey pad 9 accept s" 1 2 +" evaluate 1 block update flush 1 load refill 9 allocate
           ['] m catch 2e fdup fdrop fdrop page words quit bye ;"#;
    assert_eq!(warning("linux", harmless), "");
}

#[test]
fn the_project_of_each_release_is_exported() {
    if !is_linux_on_x86() {
        return;
    }
    for release in RELEASES {
        let folder = release.unpack();
        for target in ["exe", "linux"] {
            let export =
                ["-C", "project", "export", target, "-e", ": go 6 7 * . ;", "--main", "go", "-o", "../go"];
            folder.run(&export).exits(0);
            folder.shell("./go").exits(0).prints("42 ");
        }
    }
}

#[test]
fn from_nothing_builds_the_images_and_fails_loudly_on_a_changed_source() {
    if !is_linux_on_x86() || !has("dash") {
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
