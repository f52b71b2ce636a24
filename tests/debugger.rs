//! `debug`, `run --trace` and `run --profile`.

mod common;
use common::*;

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
    assert!(stop.ends_with("guarded f\n"), "{stop}");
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
    ];
    for mistake in mistakes {
        assert_eq!(last_answer(mistake).lines().count(), 1, "{mistake}");
    }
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
