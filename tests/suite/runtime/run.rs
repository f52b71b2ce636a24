//! `run`: real files, real mistakes, blocks, saved images and the cache.

use crate::common::*;

#[test]
fn files_and_code_run_in_the_order_given() {
    let folder = Folder::empty();
    folder.write("two.fs", "2 .");
    folder
        .pipe(&["run", "-e", "-1 .", "two.fs", "-", "-e", "4 .", "two.fs"], b"3 .")
        .exits(0)
        .prints("-1 2 3 4 2 ");
    assert_eq!(folder.pipe(&["run"], b"1 2 +\n.\n").exits(0).prints("3 ").err, "");
    folder.forth("7 (bye)").exits(7);
    folder.run(&["run", "-e", "1 .", "absent.fs"]).exits(2).prints("").complains("absent.fs");
    folder.pipe(&["run", "-e", "1 . quit 2 ."], b"3 .").exits(0).prints("1 3 ");
}

#[test]
fn files_as_people_save_them_give_the_same_result() {
    let clean = "\\ café\n: greet ( a\n comment ) .\" héllo\" ;\ngreet $ff . hex 1a decimal .\n";
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{}", clean.replace('\n', "\r\n")).encode_utf16().flat_map(to_bytes).collect()
    };
    let forms: [Vec<u8>; 10] = [
        clean.into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.replace("greet ", "greet\t").replace("\ngreet", "\n\x0cgreet").trim_end().into(),
        format!("\u{FEFF}{clean}").into(),
        format!("#!/usr/bin/env -S bootstrap run\n{clean}").into(),
        clean.to_ascii_uppercase().replace("HéLLO", "héllo").into(),
        clean.chars().map(|character| character as u8).collect(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    let folder = Folder::empty();
    for form in forms {
        folder.write("a.fs", &form);
        for outcome in
            [folder.run(&["run", "a.fs"]), folder.forth("include a.fs"), folder.pipe(&["run"], &form)]
        {
            outcome.exits(0).prints("héllo255 26 ");
        }
    }
    folder.write("a.fs", "1 .".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    folder.run(&["run", "a.fs"]).exits(1).complains("a.fs:1:1").complains("save the file as UTF-8");
}

#[test]
fn include_looks_beside_then_here_then_in_the_library() {
    let folder = Folder::empty();
    folder.write(
        "sub/main.fs",
        "include a.fs include b.fs s\" include a.fs 5 .\" evaluate require pixels.fs width .",
    );
    folder.write("sub/a.fs", ".( beside )");
    folder.write("a.fs", ".( wrong )");
    folder.write("b.fs", ".( here )");
    folder.run(&["run", "sub/main.fs"]).exits(0).prints("beside here beside 5 160 ");
}

#[test]
fn each_limit_holds_exactly_and_then_gives_a_clear_error() {
    let folder = Folder::empty();
    let line = |length: usize| format!("s\" {}\" nip .", "x".repeat(length - 10));
    folder.forth(&line(1024)).exits(0).prints("1014 ");
    folder
        .forth(&format!("1 .\n{}", line(1025)))
        .exits(1)
        .prints("1 ")
        .complains("-e:2:1")
        .complains("longer than 1024");

    let name = "n".repeat(63);
    folder.forth(&format!(": {name} 1 ; {name} .")).exits(0).prints("1 ");
    folder.forth(&format!(": {name}n ;")).exits(1).complains("limit is 63");
    folder.forth(&format!(": {name} ; {name}n")).exits(1).complains("undefined word");

    for depth in 0..17 {
        folder.write(
            &format!("{depth}.fs"),
            format!("{:>1000} {depth} +", format!("include {}.fs", depth + 1)),
        );
    }
    folder.write("17.fs", "0");
    folder.run(&["run", "1.fs", "-e", "."]).exits(0).prints("136 ");
    folder.run(&["run", "0.fs"]).exits(1).complains("16.fs:1").complains("more than 16 deep");
}

#[test]
fn a_large_source_streams() {
    let source = format!("0\n{}u.", format!("1+ \\ {}\n", "x".repeat(495)).repeat(20_000));
    assert!(source.len() > 10_000_000);
    Folder::empty().pipe(&["run"], source.as_bytes()).exits(0).prints("20000 ");
}

#[test]
fn an_uncaught_error_gives_place_cause_line_and_callers() {
    let folder = Folder::empty();
    folder.write("lib.fs", ": inner 0 / ;\n: outer 2 0 do inner loop ;\n\t.( é) 5 outer 6");
    let report = "lib.fs:3:10: error: division by zero\n  \t.( é) 5 outer 6\n  \t        ^^^^^\n  in inner\n  in outer\n";
    assert_eq!(folder.forth("include lib.fs .( not reached)").exits(1).prints("é").err.trim_start(), report);

    for (code, complaint) in [
        ("1 nonesuch", "-e:1:3: error: undefined word: nonesuch"),
        ("\n: f s\" oops\" evaluate ; f", "-e:2:25: error: undefined word: oops"),
        ("if", "compile-only word: if"),
        (": f true abort\" boom\" ; f", "error: boom"),
        (": f recurse ; f", "in f ("),
        ("hex 63 throw", "uncaught exception 99"),
        (": unfinished 1", "no `;` ends the definition at line 1: unfinished"),
        ("0 [if] 1\n2", "[if] has no [then]"),
        ("include absent.fs", "absent.fs is not beside"),
        ("s\" absent\" r/o open-file throw", "no such file: absent"),
        ("0 execute", "invalid memory address"),
        ("$A000 execute", "a wild jump"),
        ("execute", "stack underflow"),
        ("s\" 1 oops\" 1 block 64 + swap move 1 load", "block 1:2:3: error: undefined word: oops"),
    ] {
        folder.forth(code).exits(1).prints("").complains(complaint);
    }
    folder.pipe(&["run"], b"1 .\n: f\n").exits(1).prints("1 ").complains("<stdin>:2:");
}

#[test]
fn max_steps_bounds_a_run() {
    let arguments = ["run", "--count", "--max-steps", "100000", "-e", ": f begin again ; ' f catch"];
    Folder::empty().run(&arguments).exits(1).complains("100000 instructions\n").complains("step limit");
}

#[test]
fn blocks_live_in_their_folder_and_survive_a_failed_write() {
    let folder = Folder::empty();
    folder.write("store/block1.bin", "old");
    let run = |code| folder.run(&["run", "--blocks", "store", "-e", code]);
    run("1 block 3 type  'x' 2 block c! update").exits(0).prints("old");
    assert_eq!(folder.text("store/block2.bin"), format!("{:1024}", "x"));

    // The file size limit makes the write fail partway.
    let script = "trap '' XFSZ; ulimit -f 1; bootstrap run --blocks store -e '1 0 4000 write-block'";
    folder.shell(script).exits(1).complains("block write failed");
    assert_eq!((folder.text("store/block1.bin"), folder.files("store").len()), ("old".into(), 2));
    folder.run(&["run", "--blocks", "absent", "-e", "1 pad 1 ' write-block catch ."]).exits(0).prints("-34 ");
}

#[test]
fn saved_images_boot_again() {
    let folder = Folder::empty();
    folder.forth(": hello .\" hi\" ; ' hello s\" hello.bin\" save-program  write-boot-block").exits(0);
    folder.run(&["run", "--image", "hello.bin"]).exits(0).prints("hi");
    folder.run(&["run", "--image", "block0.bin", "-e", "hello 1 ."]).exits(0).prints("hi1 ");

    let mut bare = BareIo { input: b"hello 1 . oops".to_vec().into(), ..BareIo::default() };
    let stop = forthstrap::vm::Machine::boot(&folder.read("block0.bin")).unwrap().run(&mut bare, 1_000_000);
    let output = String::from_utf8(bare.output).unwrap();
    assert!(
        stop == forthstrap::vm::Stop::Halt(1) && output.starts_with("hi1 ") && output.contains("-13: oops"),
        "{output}"
    );
}

#[test]
fn a_project_runs_its_own_system_and_warns_when_it_is_stale() {
    let project = Folder::project();
    project.forth("1 .").exits(0).prints("1 ").complains("is missing");
    project.write("stage0/bootstrap.fs", project.text("stage0/bootstrap.fs") + ": mine 1 ;\n");
    project.run(&["all"]).exits(0);
    project.replace("stage0/bootstrap.fs", ": mine 1 ;", ": mine 1 ; \\ a comment changes nothing");
    assert_eq!(project.run(&["-C", "stage0", "run", "-e", "mine ."]).prints("1 ").err, "");
    for edit in [(": mine 1", ": mine 2"), (": mine 2", ": mine oops")] {
        project.replace("stage0/bootstrap.fs", edit.0, edit.1);
        project.forth("mine .").exits(0).prints("1 ").complains("stale");
    }
}

#[test]
fn a_damaged_or_unwritable_cache_only_costs_time() {
    let folder = Folder::empty();
    let run = |cache: &str| {
        folder.shell(&format!("XDG_CACHE_HOME=$PWD/{cache} bootstrap run -e '2 3 + .'")).exits(0).prints("5 ")
    };
    run("cache");
    let entries = folder.files("cache");
    let (name, entry) = entries.first_key_value().unwrap();
    for damaged in [&entry[..10], &entry[..5000], &[&entry[..400], &[0; 100], &entry[500..]].concat()] {
        folder.write(name, damaged);
        run("cache");
        assert!(folder.files("cache") == entries);
    }
    folder.write("file", "");
    assert_eq!(run("file").err, "");
}

#[test]
fn no_error_hangs_its_report_or_ends_a_run_without_a_word() {
    for (code, complaint) in [
        ("77 include-file", "-e:1:1: error: file error: 77 is not an open file"),
        ("source-id close-file drop 1 0 /", "-e:1:31: error: division by zero"),
        ("1000 execute", "error: "),
        ("0 1000 0 fill", "too damaged"),
        (": f ; ' f dup 2 - !  : g 1 0 / ; g", "error: "),
        ("' type 4 + 8 0 fill  oops", "too damaged"),
        (": crash 1 0 / ; ' crash ' cr 4 + !  oops", "too damaged"),
        ("1\u{A0}2", "U+00A0, a no-break space"),
    ] {
        Folder::empty().forth(code).exits(1).complains(complaint);
    }
    let folder = Folder::empty();
    assert_eq!(folder.forth("code stop tos halt, end-code 7 stop").exits(7).err, "");
    folder.forth("create data $04 c, 7 data execute").exits(7).complains("in no code word");
}

#[test]
fn what_is_likely_a_mistake_gets_a_warning_with_its_place() {
    let folder = Folder::empty();
    folder
        .forth("\n100000 .")
        .exits(0)
        .prints("-31072 ")
        .complains("-e:2: warning: 100000 does not fit in 16 bits");
    folder.forth("here $10000 buffer: m  m here - .").exits(0).prints("0 ").complains("$10000 does not fit");
    folder.forth("4294967296. d.  -32769 .").complains("not fit in 32 bits").complains("-32769 does not");
    assert_eq!(folder.forth("65535 -32768 4294967295. %1111111111111111").exits(0).err, "");
    folder
        .forth("1 . ( never\nclosed 2 .")
        .exits(0)
        .prints("1 ")
        .complains("warning: the file ends inside a comment");
}

#[test]
fn accept_takes_plain_bytes() {
    let input = [b"#!x\n\xE9\0a\r\n", &[b'y'; 3000][..], b"\nlast"].concat();
    let program = ": f 4 0 do pad 4 accept pad swap type '|' emit loop ; f";
    assert_eq!(
        Folder::empty().pipe(&["run", "-e", program], &input).exits(0).bytes,
        b"#!x|\xE9\0a|yyyy|last|"
    );
}

#[test]
fn writes_to_standard_output_by_name_keep_their_order() {
    let program = "s\" /dev/stdout\" w/o open-file throw constant out
        .( a) s\" b\" out write-file . .( c) out flush-file . out close-file . .( d)";
    let folder = Folder::empty();
    folder.forth(program).exits(0).prints("ab0 c0 0 d");
    folder.write("a.fs", program);
    folder.shell("bootstrap run a.fs >out; cat out").prints("ab0 c0 0 d");
}

#[test]
fn every_command_has_an_example_a_section_of_the_manual_and_completion() {
    let folder = Folder::empty();
    let help = folder.run(&["--help"]).exits(0).out;
    let (groups, _) = help.split_once("Options:").unwrap();
    let rows = groups.lines().filter(|line| line.starts_with("  "));
    assert!(groups.contains("Keep it in git:\n  verify "));
    let manual = folder.run(&["man"]).exits(0).out;
    assert_eq!(rows.clone().count(), manual.matches(".SH \"BOOTSTRAP ").count() + 1);
    let script = folder.run(&["completions", "bash"]).exits(0).out;
    for command in rows.map(|row| row.split_whitespace().next().unwrap()).filter(|command| *command != "help")
    {
        folder.run(&[command, "--help"]).exits(0).says("Example: ").says(&format!("bootstrap {command}"));
        assert!(
            manual.contains(&format!(".SH \"BOOTSTRAP {}\"", command.to_uppercase()))
                && script.contains(command)
        );
    }
    folder.write("script", script);
    folder.shell("bash -n script").exits(0);
}

#[test]
fn the_manual_is_plain_text_on_a_terminal() {
    let folder = Folder::empty();
    let mut terminal = Terminal::open(&folder, "NO_COLOR=1 bootstrap man");
    terminal.sees("Usage: bootstrap upgrade [OPTIONS]").sees("status 0");
}

#[test]
fn a_command_that_starts_no_machine_accepts_its_options_and_does_not_list_them() {
    let folder = Folder::empty();
    for command in ["init", "upgrade"] {
        let help = folder.run(&[command, "--help"]).exits(0).out;
        assert!(!help.contains("--engine") && !help.contains("--max-steps"), "{help}");
    }
    folder.run(&["run", "--help"]).says("--engine").says("--max-steps");
    folder.run(&["init", "--engine", "plain", "--max-steps", "9", "."]).exits(0);
}

#[test]
fn test_outside_a_project_says_how_to_test_a_program() {
    let folder = Folder::empty();
    folder.write("my t.fs", "t{ 1 -> 2 }t");
    let advice = folder.run(&["test", "my t.fs"]).exits(2).err;
    folder.shell(advice.rsplit('`').nth(1).unwrap()).exits(1).complains("wrong result");
}

#[test]
fn the_manual_has_the_synopses_of_the_help() {
    let folder = Folder::empty();
    let manual = folder.run(&["man"]).exits(0).out.replace("\\-", "-");
    let commands = manual.lines().filter_map(|line| line.strip_prefix(".SH \"BOOTSTRAP "));
    for command in commands.chain([""]).map(|name| name.trim_end_matches('"').to_lowercase()) {
        let help = folder.shell(&format!("bootstrap {command} --help")).exits(0).out;
        let usage = help.lines().find_map(|line| line.strip_prefix("Usage: ")).unwrap();
        assert!(manual.contains(&format!("\\fB{usage}\\fR\n")), "{usage}");
    }
    assert!(manual.contains("[-- <ARGS>...]") && !manual.contains("-C \\fR]"));
}

#[test]
fn every_engine_gives_the_same_output_count_and_step_limit() {
    let code = ": fib dup 1 > if dup 1- recurse swap 2 - recurse + then ;  : f 9 0 do 22 fib . loop ; f";
    let run = |engine: &[&str], limit: &str| {
        let outcome =
            Folder::empty().run(&[&["run", "--count", "--max-steps", limit, "-e", code], engine].concat());
        (outcome.status, outcome.out, outcome.err)
    };
    for limit in ["12345678", "99999999"] {
        let plain = run(&["--engine", "plain"], limit);
        assert!(plain.1.starts_with("17711 "));
        assert_eq!(run(&["--engine", "fast"], limit), plain);
        assert_eq!(run(&[], limit), plain);
        match run(&["--engine", "native"], limit) {
            native if forthstrap::vm::Engine::Native.is_available() => assert_eq!(native, plain),
            (status, _, err) => assert!(status == 2 && err.contains("no native engine here"), "{err}"),
        }
    }
}

#[test]
fn where_executable_memory_is_refused_only_asking_for_native_is_an_error() {
    // prctl(PR_SET_MDWE), which Linux has from 6.3 on, forbids this process and its children to make memory executable.
    let refusing = "perl -e 'syscall(157, 65, 1, 0, 0, 0) or exec @ARGV'";
    let folder = Folder::empty();
    if !is_linux_on_x86()
        || !has("perl")
        || !or_skip(
            folder.shell(&format!("{refusing} echo ok")).out == "ok\n",
            "this Linux is older than 6.3",
        )
    {
        return;
    }
    let long = "-e ': f 0 999 0 do 999 0 do 1+ loop loop u. ; f'";
    assert_eq!(folder.shell(&format!("{refusing} bootstrap run {long}")).exits(0).prints("14961 ").err, "");
    folder
        .shell(&format!("{refusing} bootstrap run --engine native {long}"))
        .exits(2)
        .complains("executable memory");
}
