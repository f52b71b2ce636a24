//! `debug`, `run --trace` and `run --profile`.

use crate::common::*;

const PROGRAM: &str = "variable v : sq dup * ; : f sq 1+ v ! ; 3 f v @ .";

/// What the debugger answers to the last command alone.
fn last_answer(commands: &str) -> String {
    let run =
        |commands: &str| Folder::empty().pipe(&["debug", "-e", PROGRAM], commands.as_bytes()).exits(0).out;
    let before = run(commands.rsplit_once('\n').map_or("", |(before, _)| before));
    run(commands).strip_prefix(&before).unwrap().into()
}

fn marked(answer: &str) -> &str {
    answer.lines().find_map(|line| line.strip_prefix("=> ")).unwrap()[5..].trim()
}

#[test]
fn it_shows_parsing_compiling_and_executing() {
    assert!(last_answer("frame").starts_with("token   variable  (interpreting, -e:1)"));
    assert!(last_answer("token 2").starts_with("token   dup  (compiling"));
    let stop = last_answer("break sq\ncontinue\nstep 2");
    assert_eq!(marked(&stop), "*");
    assert!(
        stop.contains("token   f ") && stop.contains(": sq") && stop.contains("data    <2> 3 3\n"),
        "{stop}"
    );
    assert!(stop.ends_with("return  <1> f\n"), "{stop}");
}

#[test]
fn it_steps_over_into_and_out() {
    let over = last_answer("b f\nc\ns\nnext");
    assert!(marked(&over) == "1+" && over.contains("data    <1> 9\n"), "{over}");
    assert_eq!(marked(&last_answer("b f\nc\ns\nstep")), "dup");
    assert_eq!(marked(&last_answer("b sq\nc\ns\nfinish")), "1+");
    assert_eq!(marked(&last_answer("b sq\nc\ns\nstepi")), "tos d st,");
    assert_eq!(marked(&last_answer("next")), "?dup", "over a deferred word");
    let chain = last_answer("b sq\nc\ns\nbacktrace");
    let names: Vec<_> = chain.lines().filter_map(|line| line.split_whitespace().nth(2)).take(3).collect();
    assert_eq!(names, ["dup", "sq", "f"]);
}

#[test]
fn it_watches_shows_and_sets() {
    assert!(last_answer("b f\nc\nwatch v\nc").contains(": 0 -> 10\n"));
    assert!(
        last_answer("b sq\nc\nset $tos = 5\ncontinue").starts_with("26 \nthe program halted with status 0")
    );
    assert_eq!(last_answer("b f\nc\nset v = 0x1234\nprint *v"), "*v = 4660 ($1234)\n");
    assert_eq!(last_answer("set *$9000 = 258\nx/2b $9000"), "$9000  02 01\n");
    assert!(last_answer("info registers").contains("r3  two  $0002"));
    assert!(last_answer("disassemble dup").contains("next,"));
    assert_eq!(last_answer("b dup\nb *16\ndelete 1\ninfo breakpoints"), "2  break at $0010\n");
}

#[test]
fn a_mistake_gets_one_line_and_the_debugger_carries_on() {
    let mistakes = [
        "frobnicate",
        "break nonesuch",
        "watch nonesuch",
        "x 70000",
        "x/9q 0",
        "set $x",
        "step many",
        "delete 9",
        "disas é",
        "info x",
        "p",
        "break sq if",
        "break sq when v == 1",
        "break sq if *v === 1",
        "break sq if == 1",
        "break a.fs:x",
        "break absent.fs:3",
        "break -e:9",
        "break -e:0",
        "catch",
        "backtrace most",
        "reverse-step back",
    ];
    for mistake in mistakes {
        assert_eq!(last_answer(mistake).lines().count(), 1, "{mistake}");
    }
    assert_eq!(last_answer(&(mistakes.join("\n") + "\ninfo breakpoints")), "1  break at nonesuch\n");
    assert!(last_answer(&(mistakes.join("\n") + "\ncontinue")).starts_with("10 "));
}

#[test]
fn it_debugs_a_bare_image_and_the_kernel() {
    let folder = Folder::empty();
    folder.run(&["asm", &own("examples/hello.fs"), "-o", "hello.bin"]).exits(0);
    let commands = b"step\nbreak *0x24\ncontinue\nset $z = 74\ndelete\ncontinue\nstep\n";
    folder
        .pipe(&["debug", "--image", "hello.bin"], commands)
        .exits(0)
        .says("=> $0024  DB")
        .says("Jello, world!")
        .says("has ended");
    folder
        .pipe(&["debug", "--image", &own(KERNEL), "-e", PROGRAM], b"b sq\nc\nc")
        .says("data    <1> 3\n")
        .says("10 ");
}

#[test]
fn the_programs_input_is_apart_from_the_commands() {
    let folder = Folder::empty();
    folder.write("commands", "continue\r\n");
    folder.write("input", "B");
    folder.pipe(&["debug", "-x", "commands", "-e", "key ."], b"A").says("65 ");
    folder.pipe(&["debug", "--input", "input", "-e", "key ."], b"continue\nframe\n").says("66 ");
    folder.pipe(&["debug", "-e", "key . 3 (bye)"], b"continue\nframe\n").exits(3).says("-1 ");
}

#[test]
fn trace_prints_each_word_with_the_stacks() {
    let outcome = Folder::empty().run(&["run", "--trace", "-e", PROGRAM]).exits(0).prints("10 ");
    let lines: Vec<String> =
        outcome.err.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let start = lines.iter().position(|line| line.starts_with("f ")).unwrap();
    assert_eq!(
        lines[start..start + 4],
        ["f <1> 3 R: <0>", "sq <1> 3 R: <0>", "dup <1> 3 R: <1> f", "* <2> 3 3 R: <1> f"]
    );
    Folder::empty().run(&["run", "--trace=all", "-e", "1"]).complains("parse-name");
}

#[test]
fn profile_counts_every_instruction_by_word() {
    let outcome =
        Folder::empty().run(&["run", "--profile", "--count", "-e", ": hot 20000 0 do loop ; hot"]).exits(0);
    let total = outcome.err.lines().last().unwrap().split(' ').next().unwrap();
    assert!(outcome.err.lines().nth(1).unwrap().ends_with("  hot"));
    assert_eq!(outcome.err.matches(&format!("{total}  100.0%  total")).count(), 2);
    assert!(
        outcome.err.lines().any(|line| line.contains(" 200") && line.ends_with("(loop)")),
        "{}",
        outcome.err
    );
}

#[test]
fn the_profile_puts_the_systems_work_down_to_the_programs_words() {
    let program = ": sweep 30 0 do s\" marker m m\" evaluate loop ; sweep";
    let rows = |option| {
        Folder::empty()
            .run(&["run", option, "-e", program])
            .exits(0)
            .err
            .split("\n\n")
            .next()
            .unwrap()
            .to_string()
    };
    let folded = rows("--profile");
    assert!(folded.lines().nth(1).unwrap().ends_with("  sweep") && !folded.contains("word-at"), "{folded}");
    assert!(rows("--profile=all").contains("word-at"));
}

const HUNT: &str = "\
create table 4 cells allot
: average {: sum count :}
   \\ count may be 0
   sum count / ;
variable total
: grid ( -- )
   3 0 do  12 10 do
      i j * total +!
   loop loop ;
: try ( -- )  7 ['] throw catch 2drop ;
grid try .( once)
total @ 0 average .
";

/// What the debugger answers to the last command alone, on `HUNT`.
fn hunt(commands: &str) -> String {
    let folder = Folder::empty();
    folder.write("sub/hunt.fs", HUNT);
    let run = |commands: &str| folder.pipe(&["debug", "sub/hunt.fs"], commands.as_bytes()).out;
    let before = run(commands.rsplit_once('\n').map_or("", |(before, _)| before));
    run(commands).strip_prefix(&before).unwrap().into()
}

#[track_caller]
fn assert_has(answer: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| answer.contains(part)), "{answer}");
}

#[test]
fn it_stops_at_an_uncaught_error_with_everything_as_it_was() {
    let stop = hunt("continue");
    assert_has(
        &stop,
        &["uncaught exception -10: division by zero", "hunt.fs:4: sum count / ;", "data    <2> 63 0\n"],
    );
    assert_eq!(marked(&stop), "/");
    assert_eq!(hunt("c\ninfo locals"), "sum = 63\ncount = 0\n");
    assert_eq!(hunt("c\nprint sum"), "sum = 63 ($003F)\n");
    let chain = hunt("c\nbt");
    assert!(
        chain.contains("average  sub/hunt.fs:4")
            && chain.contains("of the system's own")
            && !chain.contains("interpret")
    );
    assert_has(&hunt("c\nbt all"), &["interpret  stage0/kernel/interpreter.fs:"]);
    assert_has(&hunt("c\nlist"), &["=>    4     sum count / ;", "      1  create table", "      8  "]);
    assert_has(&hunt("catch throw\nc"), &["catchpoint 1, exception 7", "hunt.fs:10"]);
    Folder::empty().pipe(&["debug", "-e", "1 0 /"], b"continue").exits(1);
}

#[test]
fn it_breaks_at_lines_and_on_conditions() {
    let stop = hunt("break hunt.fs:8\nc");
    assert_has(&stop, &["breakpoint 1, hunt.fs:8", "line    sub/hunt.fs:8: i j * total +!"]);
    assert_eq!(marked(&stop), "i");
    assert_eq!(hunt("break hunt.fs:8\nc 1\nc\nc\nc\ninfo locals"), "i = 11  (limit 12)\nj = 1  (limit 3)\n");
    assert_eq!(hunt("break sub/hunt.fs:3"), "breakpoint 1 at sub/hunt.fs:4\n");
    assert_has(&hunt("break hunt.fs:11\nc"), &["token   grid  (interpreting, sub/hunt.fs:11)"]);
    assert_has(&hunt("break hunt.fs:2\nc"), &["line    sub/hunt.fs:2", "data    <2> 63 0"]);
    for (condition, total) in
        [("*total == 21", 21), ("*total>21", 41), ("*total", 10), ("j >= 2", 21), ("*total u> 10", 21)]
    {
        assert_has(
            &hunt(&format!("break hunt.fs:8 if {condition}\nc\nprint *total")),
            &[&format!("= {total} (")],
        );
    }
    assert_has(&hunt("break grid if *totl == 1\nc"), &["whose condition fails"]);
}

#[test]
fn each_motion_goes_backward_too() {
    let at = |commands: &str| marked(&last_answer(commands)).to_string();
    assert_eq!(at("b sq\nc\ns 2\nreverse-step"), "dup");
    assert_eq!(at("b f\nc\ns\nn\nrs"), ";");
    assert_eq!(at("b f\nc\ns\nn\nreverse-next"), "sq");
    assert_eq!(at("b f\nc\ns\nn 2\nrn 2"), "sq");
    assert_eq!(at("b sq\nc\ns 2\ndelete\nreverse-finish"), "sq");
    assert_eq!(last_answer("b sq\nc\ns\nsi 3\nrsi 3"), last_answer("b sq\nc\ns"));
    assert_has(&last_answer("c\nbreak sq\nreverse-continue"), &["breakpoint 1, sq", "data    <1> 3"]);
    assert_has(&last_answer("token 3\nreverse-token 2"), &["token   :  "]);
    assert_has(&last_answer("rc"), &["the recorded history begins here"]);
}

#[test]
fn a_watch_going_backward_finds_the_store() {
    let stop = hunt("c\nwatch total\nrc");
    assert_has(&stop, &["41 -> 63", "line    sub/hunt.fs:8", "=> $", "x tos st,"]);
    assert_has(&hunt("c\nwatch total\nrc\nprint *total"), &["= 41"]);
    assert_has(&hunt("c\nwatch total\nrc\nrc"), &["21 -> 41"]);
    assert_has(&hunt("c\nwatch total\nrc\nc"), &["41 -> 63"]);
}

#[test]
fn going_over_the_past_again_repeats_nothing_and_a_set_there_drops_the_future() {
    let folder = Folder::empty();
    folder.write("input", "AB");
    folder.write(
        "a.fs",
        ": note key emit 1 block c@ 1+ 1 block c! update flush ;\nnote\n: last .( mid) ;\nnote last\n",
    );
    let debug =
        |commands: &str| folder.pipe(&["debug", "--input", "input", "a.fs"], commands.as_bytes()).exits(0);
    let out = debug("c\nrc\nc\nrc\nc\n").out;
    assert_eq!(["A\n", "AmidB"].map(|text| out.matches(text).count()), [0, 1], "{out}");
    assert_eq!(folder.read("block1.bin")[0], b' ' + 2);

    debug("c\nb note\nrc\nrc\ndelete\nset $x = 1\nc\n").says("are dropped").says("AmidB\nthe program halted");
    assert_eq!(folder.read("block1.bin")[0], b' ' + 6);
}

#[test]
fn a_bare_image_runs_backward() {
    let folder = Folder::empty();
    folder.run(&["asm", &own("examples/hello.fs"), "-o", "hello.bin"]).exits(0);
    let out = folder
        .pipe(&["debug", "--image", "hello.bin"], b"c\nbreak *0x24\nrc\nrc\nset $z = 63\ndelete\nc\n")
        .exits(0)
        .out;
    assert!(out.matches("Hello, world!").count() == 1 && out.contains("\n?\n"), "{out}");
}

#[test]
fn a_build_is_debugged_where_its_report_says() {
    let project = Folder::built();
    project.replace("stage0/kernel/stack.fs", "d d two add,  next,", "d d two add,");
    let report = project.run(&["all"]).exits(2).err;
    let command: Vec<&str> = report.split("there: bootstrap ").nth(1).unwrap().split_whitespace().collect();
    project
        .pipe(&command, b"list\nrs\nrs\n")
        .says("line    stage0/kernel/stack.fs:7")
        .says("=> ")
        .says(": interpret");
    project.pipe(&["debug", "--build", "stage2"], b"c\nrsi\n").says("which is not code").says("d d two add,");

    let project = Folder::built();
    project
        .pipe(
            &["debug", "--build", "system", "--at", "string.fs:4"],
            b"break stage0/kernel/dictionary.fs:71\nc\nbt\n",
        )
        .says("(interpreting, stage0/system/string.fs:4)")
        .says("(header)  stage0/kernel/dictionary.fs:");
    assert!(!project.path("block0.bin").exists());
}
