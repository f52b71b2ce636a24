//! `check`: what it reports, and above all what it does not.

use crate::common::*;
use std::fs;

fn check(source: &str) -> Outcome {
    let folder = Folder::empty();
    folder.write("a.fs", source);
    folder.run(&["check", "a.fs", "--format", "json", "--max-steps", "20000000"])
}

/// Each as its word, kind and the text that it points at.
fn findings(source: &str) -> Vec<String> {
    let report = check(source).json();
    assert!(report["stopped"].is_null(), "{}", report["stopped"]);
    let shown = |finding: &serde_json::Value| {
        let [column, length] = ["column", "length"].map(|field| finding[field].as_u64().unwrap() as usize);
        let marked: String =
            finding["source"].as_str().unwrap().chars().skip(column - 1).take(length).collect();
        format!("{} {} {marked}", finding["word"].as_str().unwrap(), finding["kind"].as_str().unwrap())
    };
    report["findings"].as_array().unwrap().iter().map(shown).collect()
}

#[test]
fn a_finding_shows_its_place_and_the_depth_of_each_path() {
    let folder = Folder::empty();
    folder.write("a b.fs", "\n: fine ( -- ) ;\t: lopsided ( a -- b ) if 1 2 else 3 then ;");
    folder.run(&["check", "a b.fs"]).exits(1).prints(
        "a b.fs:2:39: error: the paths of lopsided meet with different depths
 2 | : fine ( -- ) ; : lopsided ( a -- b ) if 1 2 else 3 then ;
   |                                       ^^
   = when this test is true, they meet with 2 items
   = when it is false, they meet with 1 item

failed: 1 finding; 2 of 2 colon words decided
",
    );
    folder.write("a.fs", ": a|b* ( -- ) 1 ;");
    folder
        .run(&["check", "a.fs", "--format", "markdown"])
        .exits(1)
        .says("| a\\|b\\* does not do")
        .says("`: a\\|b* ( -- ) 1 ;`");
}

#[test]
fn each_kind_of_mistake_is_found_at_its_word() {
    for (source, finding) in [
        (": f if 1 then ;", "f paths if"),
        (": f ( n -- n ) dup if exit then dup 0< if drop then ;", "f paths if"),
        (": f ( n -- n ) case 1 of 5 endof 2 of 6 7 endof 0 swap endcase ;", "f paths of"),
        (": f ( n -- ) 0 ?do i loop ;", "f loop loop"),
        (": f ( -- ) 3 0 do i loop ;", "f loop loop"),
        (": f ( n -- ) begin dup dup while 1- repeat drop ;", "f loop repeat"),
        (": f ( -- ) begin key again ;", "f loop again"),
        (": f ( a b -- c ) + dup ;", "f comment ( a b -- c )"),
        (": f ( a -- b ) swap ;", "f comment ( a -- b )"),
        (": f\n  ( a -- b )\n  drop ;", "f comment ( a -- b )"),
        (": f {: a b -- c :} a b ;", "f comment {: a b -- c :}"),
        (": f ( n -- x true | false ) if 1 2 true else false then ;", "f comment ( n -- x true | false )"),
        (": f ( n -- n ) dup 2 < if exit then dup 1- recurse swap 2 - recurse ;", "f paths if"),
        (": f ( c -- c ) dup 'x' if drop exit then ;", "f paths if"),
        (": f ( n -- ) type abort ;", "f comment ( n -- )"),
        (": f ( n -- ) >r ;", "f return-stack ;"),
        (": f ( n -- ) >r r@ if exit then r> drop ;", "f return-stack exit"),
        (": f ( -- n ) r> ;", "f return-stack ;"),
        (": f ( -- ) 9 0 do i >r loop ;", "f loop loop"),
        (": f ( -- ) 9 0 do i if exit then loop ;", "f unloop exit"),
        (": f ( -- ) 9 0 do 9 0 do i if unloop exit then loop loop ;", "f unloop exit"),
        (": f ( -- xt ) [: if 1 then ;] ;", "f paths if"),
        (": f ( -- ) 1 [: dup ;] execute ;", "f comment ( -- )"),
        (": f ( n -- ) create , does> ( -- n ) @ dup dup ;", "f comment ( -- n )"),
        ("defer d ( n -- )  : f ( -- ) d ;", "f comment ( -- )"),
        ("defer d  : f ( -- ) d ;  : g drop ;  ' g is d", "f comment ( -- )"),
        ("code f ( a b -- c ) next, end-code", "f comment ( a b -- c )"),
        ("code f ( a -- ) tos pushr, tos popd, next, end-code", "f return-stack f"),
        ("require floats.fs  : f ( F: r1 r2 -- r3 ) f+ fdup ;", "f comment ( F: r1 r2 -- r3 )"),
        ("require floats.fs  : f ( flag -- ) if 1e then ;", "f paths if"),
        ("require floats.fs  : f ( c-addr u -- ) >float if f. else fdrop then ;", "f paths if"),
        ("require floats.fs  : f ( a b -- q ) ['] / catch if drop 0 then ;", "f paths if"),
        ("require floats.fs  2e fconstant two  : f ( F: -- ) two ;", "f comment ( F: -- )"),
        ("require floats.fs  : f ( r1 -- r2 ) fdup ;", "f comment ( r1 -- r2 )"),
        (": f ( n--n) dup ;", "f comment ( n--n)"),
        (": f ( -- ynflag | return the answer ) 1 2 ;", "f comment ( -- ynflag | return the answer )"),
        ("require floats.fs  : f ( r1 r2 -- r3 ) f+ fdup fdup ;", "f comment ( r1 r2 -- r3 )"),
        ("require compat.fs  : f ( n -- ) dup >r rdrop ;", "f comment ( n -- )"),
        (": f ( a b -- a b c ) 2 pick ;", "f comment ( a b -- a b c )"),
        (": f ( a b -- b a ) 2 roll ;", "f comment ( a b -- b a )"),
        (": f ( a -- b = Double it ) dup dup + ;", "f comment ( a -- b = Double it )"),
        (": f if 1 2 else 3 then ;", "f paths if"),
        ("require compat.fs  : f { a b -- c } a b ;", "f comment { a b -- c }"),
    ] {
        let callers = "\n: caller ( -- ) f ;  : outer ( -- n ) caller ;";
        let is_in_part = source.contains("[: if") || source.contains("does>");
        assert_eq!(
            findings(&format!("{source}{}", if is_in_part { "" } else { callers })),
            [finding],
            "{source}"
        );
    }
}

#[test]
fn sound_idioms_raise_no_alarm() {
    let source = fs::read_to_string(own("tests/fixtures/sound.fs")).unwrap();
    assert_eq!(findings(&source), [""; 0]);
    let report = check(&source).json();
    let words = report["words"].as_array().unwrap().iter();
    for word in words {
        assert_eq!(word["undecided"].is_string(), word["word"].as_str().unwrap().starts_with('~'), "{word}");
    }
}

#[test]
fn our_own_sources_have_no_findings() {
    let project = Folder::project();
    let report = project.run(&["check", "--format", "json"]).exits(0).json();
    let words = report["words"].as_array().unwrap();
    for (is_kernel, percent) in [(true, 92), (false, 85)] {
        let is_counted = |word: &&serde_json::Value| {
            word["is_code"] == false && word["file"].as_str().unwrap().contains("kernel") == is_kernel
        };
        let decided = words.iter().filter(is_counted).filter(|word| word["undecided"].is_null()).count();
        assert!(100 * decided >= percent * words.iter().filter(is_counted).count(), "{decided}");
    }
    let list = "ls lib/*.fs examples/*.fs benches/*.fs template/benches/*.fs";
    project.write("floats.fs", "require lib/floats.fs");
    project
        .shell(&format!("for part in lib examples benches template; do cp -R '{}'/$part .; done", own("")))
        .exits(0);
    // One is for gforth, and one for the assembler.
    let paths = project.shell(list).out;
    let programs =
        paths.lines().filter(|path| !["lib/gforth-quotations.fs", "examples/hello.fs"].contains(path));
    for path in sample(programs, 4) {
        let files = if path.starts_with("benches/float") { vec!["floats.fs", path] } else { vec![path] };
        project.run(&[&["check", "--max-steps", "20000000"], &files[..]].concat()).exits(0);
    }
}

#[test]
fn a_program_is_loaded_sealed_and_checked_as_far_as_it_comes() {
    let folder = Folder::empty();
    folder.write("parts/b.fs", ": b ( -- ) 1 ;");
    let writing = "require parts/b.fs  .( noise) s\" made\" w/o create-file throw close-file throw\n";
    folder.write("a.fs", format!("{writing}: game ( -- ) begin again ;  game"));
    let outcome = folder
        .run(&["check", "a.fs", "--max-steps", "9000000"])
        .exits(1)
        .says("parts/b.fs:1:5")
        .says("a.fs:2: step limit");
    assert!(!outcome.out.contains("noise") && !folder.path("made").exists());
    folder.write("a.fs", ": fine ( -- ) ;  : game begin again ;  game");
    folder.run(&["check", "a.fs", "--max-steps", "9000000"]).exits(0).says("stopped:");
    folder.write("a.fs", ": a ( -- ) 1 ;\n: b oops ;");
    folder.run(&["check", "a.fs"]).exits(1).says("a.fs:1:5").says("a.fs:2:5: error: undefined word");
    folder.write("a.fs", ": b oops ;");
    folder.run(&["check", "a.fs"]).exits(1).says("0 findings");
    folder.write("a.fs", ": run ( xt -- ) execute ;");
    folder
        .run(&["check", "a.fs", "--undecided"])
        .exits(0)
        .says("a.fs:1: run is undecided: the effect of execute");
    folder.run(&["check", "missing.fs"]).exits(2).complains("missing.fs");
}

#[test]
fn a_slip_in_the_kernel_is_found_though_the_system_no_longer_builds() {
    let project = Folder::project();
    project.replace("stage0/kernel/memory.fs", "tuck ! cell+ ! ;", "swap ! cell+ ! ;");
    project
        .run(&["check"])
        .exits(1)
        .says("stage0/kernel/memory.fs:26:11: error: 2! does not do")
        .says("stopped:");
    Folder::own_kernel().run(&["check"]).exits(2).complains("the definitions of this kernel cannot be read");
}

#[test]
fn a_word_of_very_many_branches_is_decided() {
    let source = format!(": f ( n -- n )\n{};", "dup if 1+ else dup 0< if 2 + then then\n".repeat(600));
    assert_eq!(check(&source).exits(0).json()["words"][0]["effect"], "( x -- x )");
}

#[test]
fn help_gives_the_effect_of_a_word_with_no_comment() {
    Folder::empty().forth(": area * 2/ ;  help area").exits(0).says("by its code: ( x x -- x )");
    Folder::empty().forth(": square dup * ;  help square").exits(0).says("by its code: ( x -- x )");
    Folder::empty().forth(": third 2 pick ;  help third").exits(0).says("by its code: ( x x x -- x x x x )");
    Folder::empty().forth(": lop if 1 then ;  help lop").exits(0).says("bootstrap check shows");
}

#[test]
fn ci_lists_findings_and_still_passes() {
    let project = Folder::project();
    project.extend_kernel(": lopsided ( a -- b ) if 1 2 else 3 then ;");
    project.run(&["all"]).exits(0);
    project.shell("sh scripts/ci.sh").exits(0).says("the paths of lopsided");
}

/// A phrase and its change of depth. Its branches agree, so every run of it shows the same.
fn phrase(random: &mut fastrand::Rng, words: &[i32], nesting: u32) -> (String, i32) {
    #[rustfmt::skip]
    const PLAIN: [(&str, i32); 16] = [
        ("dup", 1), ("drop", -1), ("swap", 0), ("over", 1), ("rot", 0), ("+", -1), ("0=", 0), ("7", 1), ("0", 1), ("2dup", 2),
        ("2 *", 0), ("v @", 1), ("v !", -1), ("-rot", 0), ("3 = ", 0), ("?dup if drop then", -1),
    ];
    let balanced = |(text, change): (String, i32), to: i32| {
        let filler = if change < to { "5 " } else { "drop " };
        format!("{text} {}", filler.repeat(change.abs_diff(to) as usize))
    };
    let mut text = String::new();
    let mut total = 0;
    for _ in 0..random.usize(1..4) {
        let choice = random.usize(if nesting == 0 { 0..3 } else { 0..9 });
        let mut inner = || phrase(random, words, nesting.saturating_sub(1));
        let (part, change) = match choice {
            3 => {
                let (one, other) = (inner(), inner());
                (format!("if {} else {} then", one.0, balanced(other, one.1)), one.1 - 1)
            }
            4 => (format!("2 0 do {} loop", balanced(inner(), 0)), 0),
            5 => {
                let (text, change) = inner();
                (format!(">r {text} r>"), change)
            }
            6 => {
                let (text, change) = inner();
                (format!("[: {text} ;] execute"), change)
            }
            7 => (format!("case 0 of {} endof endcase", balanced(inner(), 0)), -1),
            8 if !words.is_empty() => {
                let index = random.usize(..words.len().min(4));
                (format!("w{index}"), words[index])
            }
            _ => random.choice(PLAIN).map(|(text, change)| (text.into(), change)).unwrap(),
        };
        text += &format!("{part}\n");
        total += change;
    }
    (text, total)
}

#[test]
fn each_inferred_effect_is_what_a_run_shows() {
    const WORDS: usize = 60;
    const ITEMS: i32 = 120;
    let mut random = fastrand::Rng::with_seed(24);
    let mut source = String::from("variable v\n");
    let mut changes = Vec::new();
    for index in 0..WORDS {
        let (body, change) = phrase(&mut random, &changes, 2);
        source += &format!(": w{index}\n{body};\n");
        changes.push(change);
    }
    let report = check(&source).exits(0).json();
    let count = |side: &str| -> i32 {
        side.split_whitespace()
            .filter(|item| item.ends_with('x'))
            .map(|item| item.strip_suffix("*x").map_or(1, |n| n.parse().unwrap()))
            .sum()
    };
    // A run must change the depth as inferred, and leave alone all that lies below what it is said to take.
    let mut expected = String::new();
    let mut runs = format!(": marks {ITEMS} 0 do 1000 i + loop ;\n: clear begin depth while drop repeat ;\n");
    runs += &format!(": intact ( -- flag ) true {ITEMS} 0 do depth 1- i - pick 1000 i + = and loop ;\n");
    for word in report["words"].as_array().unwrap() {
        let (takes, leaves) = word["effect"]
            .as_str()
            .unwrap()
            .split_once("--")
            .map(|(one, other)| (count(one), count(other)))
            .unwrap();
        for filler in ["0 ", "3 "] {
            runs += &format!(
                "marks\n{}\n{} depth . intact . clear\n",
                filler.repeat(takes as usize),
                word["word"].as_str().unwrap()
            );
            expected += &format!("{} -1 ", ITEMS + leaves);
        }
    }
    let folder = Folder::empty();
    folder.write("a.fs", source + &runs);
    assert_eq!(report["words"].as_array().unwrap().len(), WORDS);
    folder.run(&["run", "a.fs"]).exits(0).prints(&expected);
}

#[test]
fn a_sandbox_finds_the_files_that_run_finds() {
    let folder = Folder::empty();
    folder.write("main.fs", "include lib/b.fs  b .");
    folder.write("lib/b.fs", "include lib/a.fs  : b ( -- n ) a ;");
    folder.write("lib/a.fs", ": a ( -- n ) 7 ;");
    folder.run(&["run", "main.fs"]).exits(0).prints("7 ");
    folder.run(&["check", "main.fs"]).exits(0).says("2 of 2 colon words");
    folder.run(&["refs", "a", "main.fs"]).exits(0).says("lib/b.fs:1: b ");
}

#[test]
fn what_a_program_prints_is_never_taken_for_an_error() {
    let folder = Folder::empty();
    folder.write("a.fs", ": f .\" x: error: y\" cr ; f 3 (bye)");
    folder.run(&["check", "a.fs"]).exits(0).says("a.fs:1: it halted with status 3");
}

#[test]
fn it_gives_an_uncaught_exception_as_run_reports_it() {
    let folder = Folder::empty();
    for source in [
        "1 é nonesuch",
        ": f 1 abort\" it is over\" ;\n  f",
        "1 0 /",
        "if",
        "77 throw",
        "abort",
        "include no.fs",
        ": open 1",
        ": a s\" 1 nope 2\" evaluate ;\n  a",
        ": a s\" 1 0 /\" evaluate ;  s\" a\" evaluate  1 drop",
    ] {
        folder.write("a.fs", source);
        let reported = folder.run(&["run", "a.fs"]).exits(1).err;
        let report = folder.run(&["check", "a.fs", "--format", "json"]).exits(1).json();
        assert_eq!(report["stopped"].as_str(), reported.lines().next(), "{source}");
    }
}

#[test]
fn loops_in_loops_cannot_overflow_a_depth() {
    for body in ["drop", "0", "2drop"] {
        let source = format!(": f 50000 0 do 50000 0 do {body} loop loop drop ;  : g ( -- ) f f drop ;");
        assert_eq!(check(&source).json()["colon_words"]["total"], 2, "{source}");
    }
}

#[test]
fn a_tab_may_follow_the_word_that_opens_a_comment() {
    for source in [": f \\\ta -- b\n dup ;", ": f {:\ta -- b :} a a ;", ": f (\ta -- b ) dup ;"] {
        assert_eq!(findings(source).len(), 1, "{source}");
    }
}

#[test]
fn a_users_folder_named_lib_holds_no_built_in_library() {
    let folder = Folder::empty();
    folder.write("lib/mine.fs", ": quit ( -- n ) 1 ;  : f ( -- ) quit ;");
    folder.run(&["check", "lib/mine.fs"]).exits(1).says("f does not do");
}

#[test]
fn it_takes_code_and_libraries_as_run_does_and_gives_the_same_hints() {
    let folder = Folder::empty();
    folder.write("a.fs", ": f ( n -- ) >r rdrop ;  : g ( -- ) seven f ;");
    let hint = folder.run(&["run", "a.fs"]).err.lines().last().unwrap().to_string();
    assert!(hint.contains("require compat.fs"), "{hint}");
    folder.run(&["check", "a.fs"]).exits(1).says(&hint);
    folder.run(&["refs", "dup", "a.fs"]).complains(&hint);
    let program = ["compat.fs", "-e", ": seven ( -- n ) 7 ;", "a.fs"];
    folder.run(&[&["run"], &program[..]].concat()).exits(0);
    folder.run(&[&["check"], &program[..]].concat()).exits(0).says("3 of 3 colon words");
    folder.run(&[&["refs", "seven"], &program[..]].concat()).exits(0).says("a.fs:1: g ");
    folder.run(&["check", "-e", ": h ( -- ) 1 ;"]).exits(1).says("-e:1:5: error: h does not");
}

#[test]
fn a_load_that_ends_badly_says_why_and_is_checked_up_to_there() {
    let folder = Folder::empty();
    folder.write("lib/l.fs", "");
    folder.write("src/m.fs", "require ../lib/l.fs");
    folder.run(&["check", "src/m.fs"]).exits(0);
    folder
        .run(&["-C", "src", "check", "m.fs"])
        .exits(1)
        .says("the sandbox refuses ../lib/l.fs")
        .says("start in a folder");
    folder.write("a.fs", ": bad ( -- ) 1 ;\n: z 0 4 ! ; z\n: later ;");
    folder
        .run(&["check", "a.fs"])
        .exits(1)
        .says("bad does not do")
        .says("a.fs:2: this line damages the dictionary");
    folder.write("a.fs", "require tester.fs  t{ 1 -> 2 }t");
    folder.run(&["check", "a.fs"]).exits(1).says("a.fs: its tests failed").says("failed: 0 findings");
}

#[test]
fn a_link_and_an_absolute_path_load_what_run_loads() {
    let folder = Folder::empty();
    folder.write("real/m.fs", "require lib.fs");
    folder.write("real/lib.fs", "");
    folder.write("work/lib.fs", ": beside-link ( -- ) 1 ;");
    std::os::unix::fs::symlink("../real/m.fs", folder.path("work/m.fs")).unwrap();
    folder.run(&["run", "work/m.fs", "-e", "beside-link"]).exits(0);
    folder.run(&["check", "work/m.fs"]).exits(1).says("beside-link does not do");
    folder.run(&["-C", "work", "check", "m.fs"]).exits(1).says("beside-link does not do");
    folder.write("a.fs", format!("require {}", folder.path("work/lib.fs").display()));
    folder.run(&["check", "a.fs"]).exits(1).says("beside-link does not do");
}

#[test]
fn the_place_at_which_a_program_stops_can_be_opened_from_the_current_folder() {
    let folder = Folder::empty();
    folder.write("program/top.fs", "\noops");
    folder.write("elsewhere/empty", "");
    let report =
        folder.run(&["-C", "elsewhere", "check", "../program/top.fs", "--format", "json"]).exits(1).json();
    let (file, _) = report["stopped"].as_str().unwrap().split_once(":2:").unwrap();
    assert!(folder.path("elsewhere").join(file).exists(), "{file}");
}
