//! `export exe`: one file that behaves as `run` does.

use crate::common::*;

const PROGRAM: &str = r#"require compat.fs  require floats.fs
: .arguments  argc @ 1 ?do  '[' emit i arg type ']' emit  loop ;
: .file  s" note.txt" slurp-file type ;
: main  .arguments  s" GREETING" getenv type  .file  2e fsqrt f.  key emit  argc @ (bye) ;
"#;

fn shipped() -> Folder {
    let folder = Folder::empty();
    folder.write("prog.fs", PROGRAM);
    assert_eq!(folder.run(&["export", "exe", "prog.fs", "--main", "main", "-o", "prog"]).exits(0).err, "");
    folder
}

#[test]
fn it_has_the_arguments_files_environment_floats_and_status_of_run() {
    let folder = shipped();
    folder.write("note.txt", "note ");
    let arguments = "--help -- -C '' 'a b' \"$(printf '\\377')\"";
    let call =
        |command: &str| folder.shell(&format!("printf k | GREETING='hi ' {command} {arguments}")).exits(7);
    let outcome = call("./prog").says("[--help][--][-C][][a b][").says("]hi note 1.4142135623731 k");
    assert_eq!(outcome.bytes, call("bootstrap run prog.fs -e main --").bytes);
    folder.shell("rm note.txt; ./prog").exits(1).complains("note.txt").complains("in .file");
}

#[test]
fn it_needs_nothing_beside_it_wherever_it_is_and_is_the_same_each_time() {
    let folder = shipped();
    folder.run(&["export", "exe", "prog.fs", "--main", "main", "-o", "again"]).exits(0);
    assert!(folder.read("prog") == folder.read("again"));
    // It stands in a project whose sources are broken, and has nowhere to keep a cache.
    folder
        .shell("bootstrap init place && echo oops >place/stage0/kernel.fs && echo >place/note.txt")
        .exits(0);
    folder.shell("rm prog.fs && mkdir bin && mv prog bin/moved && ln -s ../bin/moved place/link").exits(0);
    for command in ["../bin/moved", "./link", "PATH=../bin moved"] {
        folder.shell(&format!("cd place && env -i HOME=../home {command}")).exits(1).says("1.414");
    }
    assert!(!folder.path("home").exists());
}

#[test]
fn with_no_main_it_is_the_prompt() {
    let folder = Folder::empty();
    folder.run(&["export", "exe", "-e", ": six 6 ;", "-o", "forth"]).exits(0);
    folder
        .shell("echo 'require compat.fs six . 1 arg type' | ./forth --version")
        .exits(0)
        .prints("6 --version");
    Terminal::open(&folder, "./forth").types("six 7 * .\r").sees("42 ").types("\x04").sees("restored");
}

#[test]
fn a_damaged_image_says_so() {
    let folder = shipped();
    let whole = folder.read("prog");
    let tag = b"\x7fforthstrap keeps an image here\0";
    let slot = whole.windows(tag.len()).position(|bytes| bytes == tag).unwrap() + tag.len();
    // In the hash, in each end of the length, and in the image.
    for offset in [0, 32, 35, 5000] {
        let mut damaged = whole.clone();
        damaged[slot + offset] ^= 1;
        folder.write("bytes", damaged);
        folder.shell("cat bytes >prog; ./prog --help").exits(2).complains("is damaged").prints("");
    }
    let mut blank = whole.clone();
    blank[slot..][..4096].fill(0);
    folder.write("bytes", blank);
    folder.shell("cat bytes >prog; ./prog --version").exits(2).complains("is damaged");
}

#[test]
fn it_survives_packaging_and_need_not_read_its_own_file() {
    if !has("strip") {
        return;
    }
    let folder = Folder::empty();
    folder.run(&["export", "exe", "-e", ": go 42 . ;", "--main", "go", "-o", "prog"]).exits(0);
    folder
        .shell("install -s -m 111 prog installed && ./installed && strip prog && ./prog")
        .exits(0)
        .prints("42 42 ");
    let loader = "/lib64/ld-linux-x86-64.so.2";
    if std::path::Path::new(loader).exists() {
        folder.shell(&format!("{loader} ./prog")).exits(0).prints("42 ");
    }
}

#[test]
fn a_script_gets_the_rest_of_its_command_line() {
    let folder = Folder::empty();
    let program = "require compat.fs  : go argc @ 0 do i arg type '|' emit loop ; go";
    folder.write("tool", format!("#!/usr/bin/env -S bootstrap run --script\n{program}"));
    folder.write("a.csv", "not, forth");
    for command in ["./tool", "bootstrap run floats.fs --script=./tool"] {
        folder.shell(&format!("chmod +x tool; {command}")).exits(0).prints("./tool|");
        folder
            .shell(&format!("{command} a.csv --help -e '' log -n5 -C . -- --script=x"))
            .exits(0)
            .prints("./tool|a.csv|--help|-e||log|-n5|-C|.|--|--script=x|");
    }
}

#[test]
fn it_behaves_as_under_run_or_the_export_warns() {
    let folder = Folder::empty();
    folder.write("note.txt", "note");
    for (program, warning) in [
        ("9 allocate throw constant p  7 p !  : go p @ . ;", "the heap holds"),
        (r#"s" hello" 2constant g  : go g type ;"#, "g holds a string"),
        (r#"create c 1 ,  s" a" 2drop s" hello" , ,  : go c cell+ 2@ swap type ;"#, "c holds a string"),
        (r#": go [ s" hello" ] 2literal type ;"#, "go holds a string"),
        (": name create parse-name , , does> 2@ type ;  name go hello", "go holds a string"),
        ("bl word hi value g  : go g count type ;", "g holds a string"),
        ("12 0 <# #s #> 2constant g  : go g type ;", "g holds a string"),
        (r#"s" text" 2drop  create bits 600 allot  bits 600 erase  $E800 bits ! : go 1 . ;"#, ""),
        ("require turtle.fs  : star 8 0 do 30 hexagon 45 turn loop ;  start star  : go 1 . ;", ""),
        ("-2050 constant g  : go g . ;", ""),
        ("5 : go . ;", "the stack holds 1 item,"),
        ("5 6 : go . . ;", "the stack holds 2 items"),
        ("7 pad !  : go pad @ . ;", "pad holds data"),
        (
            r#"s" note.txt" r/o open-file throw constant f  : go f file-size . d. ;"#,
            "note.txt is an open file",
        ),
        ("require compat.fs  0 arg drop constant g  : go g c@ emit ;", "the arguments have been read"),
        ("hex : go 1f . ;", "the base is 16"),
        (r#"s" floats.fs" required  2e  : go f. ;"#, ""),
        (
            "wordlist constant w  get-order w swap 1+ set-order definitions  : order? get-order . . get-current . ;  \
          forth-wordlist set-current  : go order? ;",
            "",
        ),
        (r#"s" unused" 2drop  create t 5 , 1000 ,  12 0 <# #s #> 2drop  : go s" hello" type ;"#, ""),
    ] {
        let exported = folder.run(&["export", "exe", "-e", program, "--main", "go", "-o", "prog"]).exits(0);
        let is_same =
            folder.shell("./prog").bytes == folder.run(&["run", "-e", program, "-e", "go"]).exits(0).bytes;
        assert_eq!(is_same, warning.is_empty(), "{program}");
        assert!(
            exported.err.contains(warning) && exported.err.lines().count() == usize::from(!is_same),
            "{program}: {}",
            exported.err
        );
    }
}

#[test]
fn an_argument_that_is_too_large_is_no_number() {
    let folder = Folder::empty();
    let program = "require compat.fs  : go argc @ 1 do i arg s>number? . 2drop loop ; go";
    let numbers = [
        "4294967295",
        "4294967296",
        "5000000000",
        "$1ffffffff",
        "-2147483648",
        "-2147483649",
        "-0",
        "",
        "-.",
    ];
    folder
        .run(&[&["run", "-e", program, "--"], &numbers[..]].concat())
        .exits(0)
        .prints("-1 0 0 0 -1 0 -1 0 0 ");
}

#[test]
fn a_script_that_is_started_through_a_link_finds_its_own_files() {
    let folder = Folder::empty();
    folder.write("real/tool", "require compat.fs  require words.fs  0 arg type");
    folder.write("real/words.fs", "");
    folder.shell("ln -s real/tool link && bootstrap run --script link").exits(0).prints("link");
}

#[test]
fn arguments_that_cannot_fit_in_memory_are_an_error() {
    for arguments in [vec!["x".repeat(65_536)], vec!["x".repeat(100); 700], vec![String::new(); 17_000]] {
        let mut command = vec!["run", "--max-steps", "99999999", "compat.fs", "-e", "next-arg", "--"];
        command.extend(arguments.iter().map(String::as_str));
        Folder::empty().run(&command).exits(1).complains("out of memory: the arguments take");
    }
}
