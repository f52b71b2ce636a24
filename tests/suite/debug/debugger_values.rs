//! What the debugger's commands mean by a name, and where they stop.

use crate::common::*;

/// What the debugger answers to the last command alone.
fn answer(folder: &Folder, arguments: &[&str], commands: &str) -> String {
    let run = |commands: &str| folder.pipe(&[&["debug"], arguments].concat(), commands.as_bytes()).out;
    let before = run(commands.rsplit_once('\n').map_or("", |(before, _)| before));
    run(commands).strip_prefix(&before).unwrap().into()
}

#[track_caller]
fn check(program: &str, rows: &[(&str, &str)]) {
    let folder = Folder::empty();
    folder.write("a.fs", program);
    for (commands, expected) in rows {
        let answer = answer(&folder, &["a.fs"], commands);
        assert!(answer.contains(expected), "{commands}\ngives no {expected:?} in\n{answer}");
    }
}

#[test]
fn a_local_is_set_and_watched_where_it_lives() {
    let program =
        "variable n\n: t {: n #x :}\n  7 to n\n  n . #x . ;\n: u {: a b :} 9 to a 9 to b ;\n1 2 t 3 4 u";
    check(
        program,
        &[
            ("b a.fs:4\nc\nset n = 50\nset #x = 6\nc", "50 6 \n"),
            ("b a.fs:3\nc\nwatch n\nc", ": 1 -> 7\n"),
            ("b a.fs:3\nc\nwatch n\nc\nc", "7 2 \nthe program halted"),
            ("b a.fs:4\nc\nwatch n\nrc", ": 1 -> 7\n"),
            ("b t\nc\nset n = 5", "n is a local that is not declared yet"),
        ],
    );
    check(": s {: z :} ;  :\tt {: a :}\n  a . ;\n1 t", &[("b a.fs:2\nc\nprint a", "a = 1 ")]);
    let typed = "require compat.fs\n: t { a d: wide }\n  5. to wide  a . ;\n1 2. t";
    check(
        typed,
        &[
            ("b a.fs:3\nc\nwatch wide\nc", ": 2 -> 5\n"),
            ("b a.fs:3\nc\nprint wide", "name one, as in wide[0]"),
            ("b a.fs:3\nc\nset a = 8\nc", "8 \n"),
        ],
    );
}

#[test]
fn the_index_of_a_loop_can_be_set_and_a_register_is_not_watched_as_an_address() {
    check("7 constant k : go ; go", &[("b go\nc\nset k = 3", "k is the constant 7")]);
    let program = ": t 2 0 do 13 10 do\n  j . i .\nloop loop ; t";
    check(
        program,
        &[
            ("b a.fs:2\nc\nd\nset i = 12\nset j = 1\nc", "1 12 \nthe program halted"),
            ("b a.fs:2\nc\nwatch i", "break FILE:LINE if i =="),
            ("watch $x", "$x is a register"),
            ("set dup = 5", "dup is not a variable"),
        ],
    );
}

#[test]
fn a_condition_means_the_local_and_waits_for_it() {
    for declaration in ["{: y x :}", "locals| x y |", "{ y x }", "{ x } { y }"] {
        let program = format!("require compat.fs\n: t {declaration}\n  x . ;\n0 3 t  1 4 t  2 5 t");
        check(
            &program,
            &[
                ("b t if x == 4\nc\nprint x", "x = 4 "),
                ("b t if y + x == 7\nc\ninfo locals", "y = 2\n"),
                ("b a.fs:2 if x == 5\nc", "3 4 \n"),
            ],
        );
    }
    check(
        "5 value x  : t 6 to x ; : u ;  u t u",
        &[
            ("b u if x == 6\nc\nprint x", "x = 6 "),
            ("b u\nc\nset x = 9\nset $x = 1\nprint x", "x = 9 "),
            ("b u\nc\nwatch x\nc", ": 5 -> 6\n"),
        ],
    );
}

#[test]
fn a_watch_sees_the_whole_of_a_variable() {
    let program = "require floats.fs\n2variable pair  fvariable real  0. 2value both  create table 200 allot  : go ;\n\
                   table 200 erase go  5 0 pair 2!  2e real f!  7. to both  9 table 150 + c!  s\" text\" table swap move";
    check(
        program,
        &[
            ("b go\nc\nwatch pair\nc", ": 0 -> 5\n"),
            ("b go\nc\nwatch real\nc", ": 0 -> 16384\n"),
            ("b go\nc\nwatch both\nc", ": 0 -> 7\n"),
            ("b go\nc\nwatch table\nc", ": 0 -> 9\n"),
            ("b go\nc\nwatch table+150\nc", ": 0 -> 9\n"),
            ("b go\nc\nwatch table + 152 - 2 if *table+150 == 9\nc", ": 0 -> 9\n"),
            ("c\nx/2d table+148", "  0 9\n"),
            ("c\nx/s table", "  \"text\"\n"),
            ("c\nx/2s table+1", "  \"ex\"\n"),
            ("c\nset pair = -1\nx/1u pair", "  65535\n"),
            ("c\nset pair = 1", "this sets its first cell"),
            ("c\nprint 1+-1+", " = 0 "),
            ("c\nprint table-table+-3", " = -3 "),
            ("b dup+2", "breakpoint 1 at $"),
        ],
    );
}

#[test]
fn finish_at_a_breakpoint_leaves_the_word_that_it_is_in() {
    let program = ": leaf 1 drop ;\n: mid leaf 5 . ;\n: top mid ;\ntop";
    check(
        program,
        &[
            ("b leaf\nc\nfinish", "line    a.fs:2:"),
            ("b leaf\nc\nfinish\nfinish", "line    a.fs:3:"),
            ("c\nb leaf\nrc\nfinish", "line    a.fs:2:"),
            ("b leaf\nc\nreverse-finish", "  : mid\n=> "),
            ("b leaf\nc\nreverse-finish\nreverse-finish", "  : top\n=> "),
            ("b mid\nc\nstep\nfinish", "line    a.fs:3:"),
        ],
    );
}

#[test]
fn a_kernel_that_never_comes_to_a_name_gives_a_prompt() {
    let project = Folder::project();
    project.replace("stage0/kernel/interpreter.fs", "   begin  parse-name", "begin 0 until begin parse-name");
    let outcome = project.pipe(&["debug", "--build", "stage2", "--max-steps", "60000000"], b"bt\nc\n");
    outcome.says("has not come to a name").says("interpret  stage0/kernel/").says("step limit reached");
    project.pipe(&["debug", "--build", "stage2"], b"c\n").says("after 500000000 instructions");
}

#[test]
fn at_stops_at_its_line_whatever_reads_it() {
    let project = Folder::project();
    project.extend_kernel(": long\n   1\n\n   2 ;");
    project.run(&["debug", "--build", "stage2", "--at", "extra.fs:3"]).says("reading extra.fs:4\n");
    project.replace("stage0/format.fs", "-4 equate length-field", "-5 equate length-field");
    project.replace("stage0/format.fs", "-3 equate flags-field", "-4 equate flags-field");
    project.replace("stage0/metacompiler/dictionary.fs", "c,  bucket ,", "c,  0 c,  bucket ,");
    project.replace("stage0/kernel/dictionary.fs", "swap c, ,", "swap c, 0 c, ,");
    project
        .pipe(&["debug", "--build", "stage2", "--at", "stage0/kernel/extra.fs:2"], b"")
        .says("reading stage0/kernel/extra.fs:2\n");
    project
        .run(&["debug", "--build", "stage2", "--at", "stage0/kernel/extra.fs:9"])
        .exits(2)
        .complains("has 4 lines");
}

#[test]
fn an_index_that_the_kernel_keeps_in_its_own_way_is_unknown() {
    let project = Folder::project();
    let usual = "tos pushd,  tos lap lim add,";
    project.replace("stage0/kernel/threading.fs", usual, "tos pushd,  tos lim cp,  tos tos lap add,");
    project.run(&["all"]).exits(0);
    project.write("a.fs", ": t 5 3 do\n  i drop\nloop ; t");
    assert_eq!(answer(&project, &["a.fs"], "b a.fs:2\nc\ninfo locals"), "i = unknown\n");
    assert!(answer(&project, &["a.fs"], "b a.fs:2\nc\nprint i").starts_with("i is unknown"));
}

#[test]
fn the_exact_spelling_of_a_name_comes_first() {
    let project = Folder::repository();
    project.replace("stage0/kernel/dictionary.fs", "  z lower-case,", "");
    project.run(&["all", "--stage", "1", "--keep", "kept"]).exits(0);
    let program = ": Two 2 ; : two 22 ; : Only 1 ; Two two Only  0 here write-image";
    let image = ["--image", "kept/stage1/block0.bin", "-e", program];
    assert!(answer(&project, &image, "b two\nc").contains("data    <1> 2\n"));
    assert!(answer(&project, &image, "b Two\nc").contains("data    <0>\n"));
    assert!(answer(&project, &image, "b ONLY\nc").contains("data    <2> 2 22\n"));
    project.run(&[&["run"], &image[..]].concat()).exits(0);
    project.run(&["disasm", "block0.bin", "Two"]).prints(": Two\n    2\n    ;\n");
    project.run(&["disasm", "block0.bin", "only"]).says(": Only\n");
    project.write(KERNEL, project.read("block0.bin"));
    project.commit("Keep case");
    assert!(!project.run(&["log", "Two"]).exits(0).says("+Two").out.contains("+two"));
}
