//! The prompt, in a real pseudo-terminal.

mod common;
use common::*;
use rexpect::session::{Options, PtySession, spawn_with_options};

struct Terminal(PtySession);

impl Terminal {
    /// Runs a command, and then tells whether the terminal's modes are as they were.
    fn open(folder: &Folder, command: &str) -> Self {
        let mut shell = folder.command("sh");
        let script = format!(
            "trap : INT; old=$(stty -g); {command}; echo status $?; [ $old = $(stty -g) ] && echo restored"
        );
        shell.args(["-c", &script]).env("TERM", "xterm");
        Self(spawn_with_options(shell, Options::new().timeout_ms(Some(60_000))).unwrap())
    }

    fn keys(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        self.0.exp_string(text).unwrap();
        self
    }

    /// Waits until the line editor is reading, and types.
    #[track_caller]
    fn types(&mut self, keys: &str) -> &mut Self {
        self.sees("\x1b[?2004h").keys(keys)
    }
}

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
