//! One table of cases, on each place where a program can run. Where a place differs, `docs/export.md` says so.

use crate::common::ports::*;
use crate::common::*;

/// The line that is typed, and then by turns what must be seen and what is typed next.
struct Case {
    name: &'static str,
    trouble: Trouble,
    talk: &'static [&'static str],
    /// The places that differ, each with its own talk. An empty one means that the case cannot arise there.
    except: &'static [(&'static str, &'static [&'static str])],
}

#[derive(Clone, Copy, PartialEq)]
enum Trouble {
    None,
    /// Block 1 can be neither read nor written.
    BadBlock,
    FullDisk,
}

const fn case(name: &'static str, talk: &'static [&'static str]) -> Case {
    Case { name, trouble: Trouble::None, talk, except: &[] }
}

/// Stands for 1,100 letters.
const PADDING: &str = "<padding>";
const NO_BAD_BLOCKS: &[(&str, &[&str])] = &[("page", &[])];

const AT_A_TERMINAL: [Case; 15] = [
    case(
        "an error is named, and the next line runs",
        &["1 0 /\r", "error: division by zero", "6 7 * .\r", "42 "],
    ),
    case("an undefined word", &["oops\r", "error: undefined word: oops"]),
    case("a jump to address 0", &["0 execute\r", "error: invalid memory address", "6 7 * .\r", "42 "]),
    case("a jump into empty memory", &[": t here 99 + execute ; t\r", "error: invalid memory address"]),
    case("the machine's own division", &["code t tos tos zero div, next, end-code 1 ' t catch .\r", "-10 "]),
    case("a long line", &["variable v\r", "ok", "\\ <padding> 1 v !\r", "too long", "v @ 42 + .\r", "42 "]),
    case("no key waits", &["key? 42 + .\r", "42 "]),
    Case {
        except: &[("linux", &[": t 6 7 * . begin key? until key . ; t\r", "42 ", "k\r", "107 "])],
        ..case("a key waits", &[": t 6 7 * . begin key? until key . ; t\r", "42 ", "k", "107 "])
    },
    case(
        "an endless loop",
        &[": t 6 7 * . begin again ; ' t catch .\r", "42 ", "\x03", "-28 ", "7 7 * .\r", "49 "],
    ),
    case(
        "a wait for a key",
        &[": t 6 7 * . begin key drop again ; t\r", "42 ", "\x03", "error: interrupted"],
    ),
    case("a missing block", &["5 block 1023 + c@ 10 + .\r", "42 "]),
    case("a block that is kept", &["42 5 block c! update flush  0 5 block c@ + 1+ .\r", "43 "]),
    Case {
        trouble: Trouble::BadBlock,
        except: NO_BAD_BLOCKS,
        ..case(
            "an unreadable block",
            &[": t 1 block drop update flush ; ' t catch .\r", "-33 ", "t\r", "error: "],
        )
    },
    Case {
        trouble: Trouble::BadBlock,
        except: NO_BAD_BLOCKS,
        ..case("an unwritable block", &[": t 1 pad 9 write-block ; ' t catch .\r", "-34 ", "t\r", "error: "])
    },
    Case {
        trouble: Trouble::FullDisk,
        ..case("a full disk", &[": t 999 1 do i pad 9 write-block loop ; ' t catch .\r", "-34 "])
    },
];

impl Case {
    fn talk_on(&self, place: &str) -> Vec<String> {
        let talk = self.except.iter().find(|(each, _)| *each == place).map_or(self.talk, |(_, talk)| talk);
        talk.iter().map(|text| text.replace(PADDING, &"x".repeat(1100))).collect()
    }
}

/// A folder that holds a place's file, and the command that starts it.
fn prepared(place: &str) -> (Folder, String) {
    match place {
        "run" => (Folder::empty(), "bootstrap run".into()),
        "pc" => (exported(place, &[]), format!("{QEMU} {PC_DISK}")),
        _ => (exported(place, &[]), format!("./{place}")),
    }
}

/// Gives what the shell must do first.
fn make_trouble(folder: &Folder, place: &str, trouble: Trouble) -> &'static str {
    match (trouble, place) {
        (Trouble::None, _) | (Trouble::FullDisk, "pc") => "",
        (Trouble::FullDisk, _) => "ulimit -f 0;",
        (Trouble::BadBlock, "pc") => {
            // The directory gives block 1 the second slot, and the disk ends before that.
            let mut disk = folder.read("pc");
            let first_slot = disk.len() - SLOTS * SLOT_SIZE;
            disk[first_slot - 4 * SLOTS + 4..][..4].copy_from_slice(&[2, 0, 0, 4]);
            folder.write("pc", &disk[..first_slot + SLOT_SIZE]);
            ""
        }
        (Trouble::BadBlock, _) => "mkdir block1.bin;",
    }
}

fn talk_at_a_terminal(place: &str) {
    let (original, command) = prepared(place);
    for case in AT_A_TERMINAL {
        println!("{place}: {}", case.name);
        let folder = original.copy();
        let before = make_trouble(&folder, place, case.trouble);
        let mut terminal = Terminal::open(&folder, &format!("{before} {command}"));
        let edits_lines = matches!(place, "run" | "exe");
        if !edits_lines {
            terminal.sees("bye leaves");
        }
        let mut type_in = |keys: &str, seen: &str| {
            if edits_lines && keys.ends_with('\r') { terminal.types(keys) } else { terminal.keys(keys) }
                .sees(seen);
        };
        for [keys, seen] in case.talk_on(place).as_chunks().0 {
            type_in(keys, seen);
        }
        // qemu doubles the status, and adds 1.
        type_in("3 (bye)\r", if place == "pc" { "status 7" } else { "status 3" });
    }
}

#[test]
fn the_table_holds_under_run() {
    talk_at_a_terminal("run");
}

#[test]
fn the_table_holds_in_an_exe() {
    talk_at_a_terminal("exe");
}

#[test]
fn the_table_holds_on_the_ports() {
    for port in ports() {
        talk_at_a_terminal(port);
    }
}

#[test]
fn the_table_holds_on_the_page() {
    if has_browser() {
        let folder = exported("web", &[]);
        folder.shell("mv web forth.html").exits(0);
        let talks = serde_json::to_vec(&AT_A_TERMINAL.map(|case| case.talk_on("page"))).unwrap();
        finish(folder.command("node").args([&own("ports/web/tests/talk.js"), "forth.html"]), &talks).exits(0);
    }
}

/// A shell script in which FORTH starts the program, its status, and a part of its output and of its errors.
const IN_A_SHELL: [(&str, i32, &str, &str); 18] = [
    ("printf ': t key . key . ; t\\nA' | FORTH", 0, "65 -1 ", ""),
    ("printf ': t begin key? while key . repeat ; t\\nab' | FORTH", 0, "97 98 ", ""),
    ("printf 'pad 9 accept . pad 9 accept .\\r\\nab\\r\\n\\r\\n' | FORTH", 0, "2 0 ", ""),
    ("printf '6 7 * .' | FORTH", 0, "42 ", ""),
    ("echo ': open' | FORTH", 1, "", "unexpected end of input"),
    ("printf '1 . foo\\n2 .' | FORTH", 1, "1 ", "undefined word: foo"),
    ("echo '1 . 3 (bye)' | FORTH", 3, "1 ", ""),
    ("printf '\\\\ %01100d 7 .\\n8 .' 0 | FORTH", 1, "", "too long"),
    ("{ echo 'key? .'; sleep 1; } | FORTH", 0, "0 ", ""),
    ("echo '1 .' | FORTH >/dev/full", 2, "", "o space left"),
    ("FORTH <.", 1, "", "error: "),
    (
        "echo ': t 9999 0 do pad 99 type loop ; t' | perl -e 'use Fcntl; fcntl(STDOUT, F_SETFL, O_NONBLOCK); exec @ARGV' FORTH | { sleep 1; wc -c; }",
        0,
        "989901\n",
        "",
    ),
    (
        "{ sleep 1; echo '6 7 * .'; } | perl -e 'use Fcntl; fcntl(STDIN, F_SETFL, O_NONBLOCK); exec @ARGV' FORTH",
        0,
        "42 ",
        "",
    ),
    ("mkdir block1.bin; echo '1 block drop update flush' | FORTH", 1, "", "block1.bin"),
    (
        "echo old >block1.bin; chmod 444 block1.bin; echo '1 0 1 write-block' | FORTH || cat block1.bin",
        0,
        "old\n",
        "ermission denied",
    ),
    (
        "echo old >block1.bin; chmod 600 block1.bin; echo '1 0 1 write-block' | FORTH; ls -l block1.bin | cut -c1-10",
        0,
        "-rw-------\n",
        "",
    ),
    ("echo mine >mine; ln -s mine .block1.bin; echo '1 0 1 write-block' | FORTH; cat mine", 0, "mine\n", ""),
    (
        "mkdir far; ln -s far/near block1.bin; ln -s real far/near; echo '1 0 5 write-block' | FORTH; wc -c <far/real; ls -A far",
        0,
        "5\nnear\nreal\n",
        "",
    ),
];

#[test]
fn the_table_holds_in_a_shell() {
    if !is_linux_on_x86() || !has("perl") {
        return;
    }
    for place in ["run", "exe", "linux"] {
        let (original, command) = prepared(place);
        for (script, status, out, err) in IN_A_SHELL {
            println!("{place}: {script}");
            let script = script.replace("FORTH", &format!("timeout -s KILL 20 {command}"));
            let outcome = original.copy().shell(&script).exits(status).prints(out).complains(err);
            assert_eq!(outcome.err.is_empty(), err.is_empty(), "{}", outcome.err);
        }
        let endless = format!(
            "trap '' PIPE; (echo ': t begin 1 . again ; t' | timeout -s KILL 20 {command}; echo $? >&2) | true"
        );
        assert!(original.shell(&endless).err.ends_with(if place == "linux" { "2\n" } else { "0\n" }));
    }
}

#[test]
fn the_linux_port_syncs_a_block_and_writes_its_output_in_few_calls() {
    if !is_linux_on_x86() || !has("strace") {
        return;
    }
    let script = "echo ': t 1000 0 do pad 100 type loop ; t 1 0 9 write-block' | strace ./linux >/dev/null";
    let calls = exported("linux", &[]).shell(script).exits(0).err;
    assert_eq!(calls.matches("fsync(").count(), 2);
    assert!(calls.matches("write(1,").count() < 100);
}
