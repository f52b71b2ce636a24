//! The prompt, in a real pseudo-terminal.

use crate::common::*;

#[test]
fn it_edits_recalls_completes_and_leaves() {
    let folder = Folder::empty();
    let mut terminal = Terminal::open(&folder, "bootstrap run");
    terminal.types("1 2\r").sees("ok <2>");
    terminal.types(": quadruple\r").sees("compiling").types("4 * ;\r").sees("ok <2>");
    terminal.types("11 quadr\t .\r").sees("44 ").sees("ok <2>");
    terminal.types("\x1b[A\x01\x1b[C0\r").sees("404 ");
    terminal.types("\x04").sees("status 0").sees("restored");
    Terminal::open(&folder, "bootstrap run").types("\x1b[A").sees("101 quadruple");
}

#[test]
fn bash_completes_the_value_of_an_option_as_it_does_any_file() {
    if !has("bash") {
        return;
    }
    let folder = Folder::empty();
    folder.write("stage2/system.bin", "");
    folder.write("my image.bin", "");
    let script = folder.run(&["completions", "bash"]).exits(0).out;
    folder.write("rc", format!("{script}\nHISTFILE= PS1='ready> '\nbootstrap() {{ printf '<%s>' \"$@\"; }}"));
    let mut terminal = Terminal::open(&folder, "INPUTRC=/dev/null bash --noprofile --rcfile rc");
    for (typed, arguments) in [
        ("run --image sta\t\t", "<--image><stage2/system.bin>"),
        ("run --image my\\ i\t", "<--image><my image.bin>"),
        ("export pc -o 'my \t", "<-o><my image.bin>"),
        ("-C sta\t", "<-C><stage2/>"),
        ("disasm my\t", "<disasm><my image.bin>"),
        ("run --engine pl\t", "<--engine><plain>"),
    ] {
        terminal.sees("ready> ").keys(&format!("bootstrap {typed}\r")).sees(arguments);
    }
    terminal.sees("ready> ").keys("exit\r").sees("status 0");
}

#[test]
fn errors_and_ctrl_c_keep_the_definitions() {
    let folder = Folder::empty();
    let mut terminal = Terminal::open(&folder, "bootstrap run");
    terminal.types(": six 6 ; : spin 7 7 * . begin again ;\r").sees("ok <0>");
    terminal.types("1 2 oops\r").sees("undefined word: oops");
    terminal.types("spin\r").sees("49 ").keys("\x03").sees("interrupted").sees("in spin");
    terminal.types(": half\r").sees("compiling").types("typed\x03").sees("interrupted");
    terminal.types("8 8 * . key\r").sees("64 ").keys("\x03").sees("interrupted");
    terminal.types("six 7 * . [defined] half .\r").sees("42 0 ").sees("ok <0>");
    terminal.types("bye\r").sees("status 0").sees("restored");
}

#[test]
fn key_takes_one_key_and_the_terminal_is_always_restored() {
    let folder = Folder::empty();
    let program = |rest: &str| format!("bootstrap run -e 'key? . .( ready) key . {rest}'");
    Terminal::open(&folder, &program(""))
        .sees("0 ready")
        .keys("A")
        .sees("65 ")
        .sees("status 0")
        .sees("restored");
    Terminal::open(&folder, &program("oops")).sees("ready").keys("A").sees("status 1").sees("restored");
    Terminal::open(&folder, &program("")).sees("ready").keys("\x03").sees("status 1").sees("restored");
    let killed =
        format!("{} </dev/tty >out & until [ -s out ]; do sleep 0.05; done; kill $!; wait $!", program(""));
    Terminal::open(&folder, &killed).sees("status 143").sees("restored");
}

#[test]
fn the_grown_forths_carry_on_after_an_error() {
    let folder = Folder::empty();
    for host in ["seed", "lc3"] {
        let mut terminal = Terminal::open(&folder, &format!("bootstrap run --host {host}"));
        terminal.sees(" ok").keys(": six 6 ; 1 2 oops\n").sees("undefined word: oops");
        terminal.keys("six 7 * . depth .\n").sees("42 0  ok").keys("\x04").sees("status 0");
    }
}

#[test]
fn slow_hosts_show_progress_and_results_are_coloured() {
    let project = Folder::built();
    Terminal::open(&project, "env -u NO_COLOR bootstrap verify --host seed")
        .sees("seed: ")
        .sees("%")
        .sees("\x1b[32m")
        .sees("status 0");
}

#[test]
fn the_debugger_takes_ctrl_c() {
    let folder = Folder::empty();
    let mut terminal = Terminal::open(&folder, "bootstrap debug -e ': spin begin again ; spin'");
    terminal
        .types("break spin\r")
        .types("continue\r")
        .sees(": spin")
        .types("step\r")
        .sees("again")
        .types("\r")
        .sees("again");
    terminal.types("continue\r").sees("\x1b[?2004l");
    // The key means nothing until the editor has given the terminal back, so it is pressed until it does.
    while !std::iter::from_fn(|| terminal.0.try_read()).collect::<String>().contains("return") {
        terminal.keys("\x03");
        std::thread::sleep(std::time::Duration::from_millis(200));
    }
    terminal.keys("quit\r").sees("status 0").sees("restored");
}

#[test]
fn it_greets_helps_and_suggests() {
    let folder = Folder::empty();
    folder.write("sub/my-words.fs", ": twice ( n -- 2n )  2* ;  \\ double a number\n");
    let mut terminal = Terminal::open(&folder, "bootstrap run");
    terminal
        .sees("forthstrap 0.")
        .types("help ROT\r")
        .sees("rot ( x1 x2 x3 -- x2 x3 x1 )")
        .sees("bring up the third item");
    terminal.sees("defined at stage0/kernel/stack.fs:").types("help polygon\r").sees("require turtle.fs");
    terminal.types("1 2 swpa\r").sees("did you mean swap?");
    terminal.types("include su\tmy\t\r").sees("ok <0>").types("help twice\r").sees("double a number");
    terminal.types("require turtle-f\t\x15").keys(": help 6 7 * . ; help\r").sees("42 ");
}

#[test]
fn a_paste_is_text_and_stops_at_its_first_error() {
    let folder = Folder::empty();
    for (start, end) in [("\x1b[200~", "\x1b[201~\r"), ("", "\r")] {
        let mut terminal = Terminal::open(&folder, "bootstrap run");
        terminal.types(&format!("{start}variable v\r1 v !\roops\r2 v !{end}")).sees("undefined word: oops");
        terminal.types("v @ 100 * .\r").sees("100 ").sees("ok <0>");
        terminal.types(&format!("{start}: sw\t1\t2\tdup\t+ + ;\tsw 11 * .{end}")).sees("55 ").sees("ok <0>");
        terminal.types(&format!("{start}pad 20 accept\rhello\r1000 * .{end}")).sees("5000 ");
    }
}

#[test]
fn a_wrecked_system_says_so_and_a_second_ctrl_c_always_leaves() {
    let folder = Folder::empty();
    Terminal::open(&folder, "bootstrap run")
        .types("0 1000 0 fill\r")
        .sees("too damaged")
        .sees("status 1")
        .sees("restored");
    let mut terminal = Terminal::open(&folder, "bootstrap run");
    terminal.types(": spin begin again ; : deaf begin ['] spin catch . again ; 6 7 * . deaf\r").sees("42 ");
    terminal.keys("\x03").sees("-28 ").keys("\x03").sees("does not answer").sees("status 1").sees("restored");
}

#[test]
fn key_is_silent_after_the_shell_has_had_the_terminal() {
    let folder = Folder::empty();
    let script = "bootstrap run -e 'key? . .( ready) key .' </dev/tty >out & until [ -s out ]; do sleep 0.05; done; \
                  kill -STOP $!; stty icanon echo; kill -CONT $!; \
                  until stty -a | grep -q -- -icanon; do sleep 0.05; done; echo raw again; wait $!; cat out";
    Terminal::open(&folder, script).sees("raw again").keys("A").sees("65 ").sees("status 0");
}

#[test]
fn the_debugger_completes_and_runs_backward() {
    let folder = Folder::empty();
    folder.write("long-name.fs", "variable total\n: spoil 77 total ! ;\nspoil\n1 0 /\n");
    let mut terminal = Terminal::open(&folder, "bootstrap debug long-name.fs");
    terminal.types("break long-n\t:3\r").sees("breakpoint 1 at long-name.fs:3");
    terminal.types("conti\t\r").sees("token   spoil").types("\r").sees("uncaught exception -10");
    terminal
        .types("wat\t tota\t\r")
        .sees("now 77")
        .types("reverse-c\t\r")
        .sees("0 -> 77")
        .sees("long-name.fs:2");
    terminal.types("info lo\t\r").sees("no locals").types("list\r").sees("=>    2  : spoil");
    terminal.types("quit\r").sees("restored");
}

#[test]
fn the_examples_that_are_no_drawings_run() {
    let folder = Folder::empty();
    let example = |name: &str| own(&format!("examples/{name}.fs"));
    folder.run(&["run", &example("primes")]).exits(0).says("2 3 5 7 11 13 ").says(" 199 \n");
    let every_guess: String = (1..=100).map(|guess| format!("abc\n {guess}\n")).collect();
    folder.pipe(&["run", &example("guess")], every_guess.as_bytes()).exits(0).says("Right!");
    let undug = ": undug 0 rows 1 do columns 1 do i j wall? - 2 +loop 2 +loop . ; cr undug";
    folder.run(&["run", &example("maze"), "-e", undug]).exits(0).says("\n0 ");
    let mut snake = Terminal::open(&folder, &format!("bootstrap run '{}'", example("snake")));
    // Its head passes the second row from the top only if it turns.
    snake.sees("Score: ").keys("\x1b[A").sees("\x1b[2;").sees("Game over.").sees("restored");
}

#[test]
fn a_beginners_slip_gets_a_hint() {
    Folder::empty().forth("require turtle").exits(1).complains("did you mean turtle.fs?");
    Folder::empty().forth("help turtle").exits(0).says("move ( n -- )  go ahead, drawing\n");
}
