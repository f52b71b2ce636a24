//! A user's names never reach our own code. The names come from the image, so a new word is covered too.

use crate::common::*;
use std::collections::BTreeSet;

/// Each library that has a guard, and a use of it.
const LIBRARIES: [(&str, &str); 12] = [
    ("floored.fs", "-7 2 mod ."),
    ("floats.fs", "2e fvalue v  9e to v  v fsqrt f."),
    ("compat.fs", ": t { a d: b } a . b d. ;  0x1F 5. t  s\" ab\" pad place  pad count type"),
    ("tester.fs", "t{ 5 6 + -> 11 }t"),
    ("struct.fs", "struct cell% field a  double% field b  end-struct s%  s% %size ."),
    ("random.fs", "100 random ."),
    ("pixels.fs", "3 4 set show"),
    ("sixels.fs", "3 4 set show-sixel"),
    ("turtle.fs", "20 square show"),
    ("turtle-float.fs", "20 square show"),
    ("logo.fs", "20 forward 45 left 30 back show"),
    ("machine.fs", "77 9 mem!  9 mem@ ."),
];

fn words(code: &str) -> BTreeSet<String> {
    Folder::empty().forth(code).exits(0).out.split_whitespace().map(String::from).collect()
}

/// The words that `code` leaves in any list but the public one and the assembler's, and that are in neither.
fn private_names(code: &str) -> BTreeSet<String> {
    let list_all = ":noname 128 1 do 0 i 2 set-order words loop ; execute";
    let public = words(&format!("{code} words also assembler words"));
    &words(&format!("{code} {list_all}")) - &public
}

/// Source that makes each name a public word that aborts. It goes on working as they hide its own.
fn traps<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let definer = ": <trap> create does> true abort\" a user's word has run\" ;\n";
    let lines: String = names.into_iter().map(|name| format!("<trap> {name}\n")).collect();
    format!("{definer}{lines}")
}

/// The system's public words that the guard is not built with, as its sources tell.
fn guarded_names() -> BTreeSet<String> {
    let read = |name: &str| std::fs::read_to_string(own(&format!("lib/support/{name}.fs"))).unwrap();
    let guard = read("guard");
    let unguarded = read("guarded") + guard.split("\\ A library starts").next().unwrap() + " include \\";
    let code = unguarded.lines().flat_map(|line| line.split("\\ ").next());
    &words("words") - &code.flat_map(str::split_whitespace).map(String::from).collect()
}

/// The names that `text` does not use.
fn apart_from(names: &BTreeSet<String>, text: &str) -> BTreeSet<String> {
    names - &text.split_whitespace().map(String::from).collect()
}

#[test]
fn a_library_is_the_same_whatever_the_program_has_defined_and_set() {
    let folder = Folder::empty();
    let public = guarded_names();
    assert!(public.len() > 400);
    for (library, code) in LIBRARIES {
        let load = format!("require {library}");
        let expected = folder.forth(&format!("{load} {code}")).exits(0).out;
        let private = private_names(&load);
        assert!(private.len() > 150);
        let before = "vocabulary own also own hex";
        for names in [private, public.clone()] {
            let names = apart_from(&names, &format!("{code} {before} decimal"));
            folder.write("traps.fs", traps(&names));
            let program = format!("{before} {load} decimal {code}");
            folder.run(&["run", "traps.fs", "-e", &program]).exits(0).prints(&expected);
        }
    }
}

#[test]
fn the_guard_holds_on_the_last_release_too() {
    let folder = RELEASES[1].unpack();
    folder.write("traps.fs", traps(&apart_from(&guarded_names(), ".")));
    let code = "require compat.fs require floats.fs  0x1F . 2e f.";
    folder.run(&["run", "--image", "project/stage2/system.bin", "traps.fs", "-e", code]).prints("31 2. ");
}

#[test]
fn a_library_that_fails_gives_the_program_its_own_back() {
    let code = r#": bounds 7 ;  vocabulary v also v definitions  marker m  unused 2000 - allot  hex
        s" floats.fs" ' required catch  base @ decimal . . 2drop  bounds .  get-order . drop 2drop
        get-current forth-wordlist <> .  m  require floats.fs 2e f."#;
    Folder::empty().forth(code).exits(0).prints("16 -8 7 3 -1 2. ");
}

/// Every name of the system, the libraries and what `export` adds, but for those that `kept` uses.
fn every_trap(kept: &str) -> String {
    let libraries = "require compat.fs require floats.fs require tester.fs";
    let standalone = format!(
        "0 1 2 set-order definitions  true constant boots-block-0?  include {} include {}  only definitions",
        own("ports/requests.fs"),
        own("ports/standalone.fs")
    );
    let names = [private_names(libraries), private_names(&standalone), words("words")];
    traps(&apart_from(&names.into_iter().flatten().collect(), kept))
}

const PROGRAM: &str = ": <go> .\" hello\" 7 7 7 - / ;";

#[test]
fn a_program_with_every_name_boots_and_has_its_errors_reported() {
    let folder = Folder::empty();
    folder.write("traps.fs", format!("{PROGRAM} {}", every_trap("s\" save-system")));
    folder.run(&["run", "traps.fs", "-e", "s\" all.bin\" save-system"]).exits(0);
    for (code, cause) in [("<go>", "error: division by zero"), ("<og>", "error: undefined word: <og>")] {
        let fresh = folder.run(&["run", "traps.fs", "-e", code]).exits(1).complains(cause);
        let booted = folder.run(&["run", "--image", "all.bin", "-e", code]).exits(1);
        assert_eq!((fresh.out, fresh.err), (booted.out, booted.err));
    }
}

#[test]
fn a_program_with_every_name_is_exported() {
    let folder = Folder::empty();
    let save = "' <go> s\" saved.bin\" hex <sealed>";
    let seal = ": <sealed> 0 set-order save-program ;";
    folder.write("traps.fs", format!("{PROGRAM} {seal} {}", every_trap("' s\" hex")));
    folder.run(&["run", "traps.fs", "-e", save]).exits(0);
    folder.write("kernel.fs", format!("{PROGRAM} {}", traps(&words("words"))));
    let kernel = own(KERNEL);
    let loads: [(&[&str], &str); 3] = [
        (&["--image", "saved.bin"], ""),
        (&["traps.fs", "-e", "hex"], "<go>\n"),
        (&["--image", &kernel, "kernel.fs"], "<go>\n"),
    ];
    for (load, typed) in loads {
        for target in ["pc", "web", "exe", "linux"] {
            let warnings = folder.run(&[&["export", target, "-o", target], load].concat()).exits(0).err;
            assert_eq!(warnings.lines().count(), usize::from(load.contains(&"hex")), "{warnings}");
            assert!(warnings.lines().all(|line| line.starts_with("warning: the base is 16")));
        }
        if is_linux_on_x86() {
            let outcome =
                finish(folder.command("timeout").args(["-s", "KILL", "20", "./linux"]), typed.as_bytes());
            let outcome = outcome.says("hello");
            let cause = if load.contains(&"kernel.fs") { "error -10" } else { "division by zero" };
            assert!(format!("{}{}", outcome.out, outcome.err).contains(cause), "{outcome:?}");
        }
    }
}

#[test]
fn a_saved_program_keeps_its_start_and_its_names_when_more_is_loaded() {
    if !is_linux_on_x86() {
        return;
    }
    let folder = Folder::empty();
    folder
        .forth("defer later  : stand-alone 7 . ;  : main later ;  ' main s\" a.bin\" save-program")
        .exits(0);
    folder.run(&["export", "linux", "--image", "a.bin", "-e", "' stand-alone is later", "-o", "a"]).exits(0);
    folder.shell("timeout -s KILL 20 ./a").exits(0).prints("7 ");
}
