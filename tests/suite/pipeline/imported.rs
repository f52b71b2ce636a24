//! `init --from`: sources that were written for gforth, the preludes, and the standard words.

use crate::common::*;

/// A folder with the example's sources in `mine/`.
fn sources() -> Folder {
    let folder = Folder::empty();
    folder.shell(&format!("cp -R '{}' mine", own("examples/book-style"))).exits(0);
    folder
}

fn imported(sources: &Folder) -> Folder {
    let project = Folder::empty();
    project.run(&["init", "--from", sources.path("mine").to_str().unwrap(), "."]).exits(0);
    project
}

fn append(folder: &Folder, path: &str, text: &str) {
    folder.write(path, folder.text(path) + text);
}

fn by_gforth(sources: &Folder) -> Vec<u8> {
    sources
        .shell("cd mine && timeout -s KILL 20 gforth kernel.fs -e 'save bye' && mv block0.bin ..")
        .exits(0);
    sources.read("block0.bin")
}

#[test]
fn the_sources_are_copied_unchanged_and_build_what_gforth_builds() {
    let sources = sources();
    sources.write("shared/more.fs", "\\ caf\u{e9}\r\n");
    sources.replace(
        "mine/kernel.fs",
        "require assembler.fs",
        "require assembler.fs require ../shared/more.fs",
    );
    sources.write("mine/unused.fs", "");
    let before = sources.files(".");
    let project = imported(&sources);
    assert!(sources.files(".") == before && !project.path("stage0/unused.fs").exists());
    assert_eq!(project.read("shared/more.fs"), before["./shared/more.fs"]);
    assert_eq!(project.read("stage0/kernel.fs"), before["./mine/kernel.fs"]);
    let all = project.run(&["all"]).exits(0);
    assert!(
        all.err.starts_with("(the kernel answered \"ok\" to ") && all.err.lines().count() == 1,
        "{}",
        all.err
    );
    project.forth("2 3 + .").exits(0).prints("5  ok\n");
    if has("gforth") {
        assert_eq!(project.read(KERNEL), by_gforth(&sources));
        project.run(&["verify", "--host", hosts()]).exits(0);
    }
}

#[test]
fn the_standard_words_do_what_they_do_in_gforth_on_every_host() {
    if !has("gforth") {
        return;
    }
    let sources = sources();
    sources.write("mine/results.fs", std::fs::read(own("tests/fixtures/standard.fs")).unwrap());
    // The results come after the boot code, and before the control words are the kernel's.
    sources.replace(
        "mine/kernel.fs",
        "\n: ldv,",
        "\n0 0 ( over the results ) pc pc zero ld+, , require results.fs here 2 t! drop\n: ldv,",
    );
    let project = imported(&sources);
    project.run(&["all"]).exits(0);
    assert_eq!(project.read(KERNEL), by_gforth(&sources));
    project.run(&["verify", "--host", if hosts() == "all" { "gforth,seed,lc3" } else { hosts() }]).exits(0);
}

#[test]
fn what_a_build_cannot_do_stops_it_with_the_line() {
    let start = imported(&sources());
    let line = format!("stage0/kernel.fs:{}: ", start.text("stage0/kernel.fs").lines().count() + 1);
    for (source, cause) in [
        ("save", "w/o cannot run in a build"),
        ("no-such-word", "undefined word: no-such-word"),
        ("state constant kept", "state needs a @ right after it"),
        ("7 throw", "uncaught exception 7"),
        (": many 5000 0 do 0 , loop ; many many", "the image outgrows its 13312 bytes"),
        ("1 $F000 t!", "the image outgrows"),
        ("$10000 buffer: other", "a buffer has 1 to 65535 bytes"),
        (": choose case 1 of endof endcase ;", "if is redefined"),
    ] {
        let project = start.copy();
        append(&project, "stage0/kernel.fs", source);
        project.run(&["all"]).exits(2).complains(&format!("{line}{cause}"));
    }
    append(&start, "stage0/kernel.fs", "20000 next-byte +!");
    start.run(&["all"]).exits(2).complains("the image outgrows");
}

#[test]
fn a_kernel_that_lacks_a_word_is_not_there_yet_and_can_be_run_and_tested() {
    let sources = sources();
    sources.replace("mine/kernel.fs", "header, depth ", "header, items ");
    append(&sources, "mine/bootstrap.fs", "maxx\n");
    let project = imported(&sources);
    let line = project.text("stage0/bootstrap.fs").lines().count();
    let all = project.run(&["all"]).exits(1).says("not yet: ");
    all.complains(&format!("stage0/bootstrap.fs:{line}: maxx? ok\n")).complains(": depth? ok\n");
    project.forth("2 3 + .").exits(0).prints("5  ok\n");
    project.write("tests/forth/sum.in", "2 3 + .\n");
    project.write("tests/forth/sum.out", "5  ok\n");
    project.run(&["test"]).exits(0).says("1 tests");
    project.replace("stage0/hosts/kernel.fs", "require grow.fs", ": depth items ;\nrequire grow.fs");
    project.run(&["all"]).exits(0);
}

#[test]
fn a_word_that_only_the_kernel_lacks_stops_the_rebuild_with_its_line() {
    let project = imported(&sources());
    project.run(&["all"]).exits(0);
    append(&project, "stage0/hosts/reader.fs", ": extra ;\n");
    project.replace("stage0/assembler.fs", "\n", "\n$FF 'c' 2drop extra\n");
    project.run(&["all"]).exits(2).complains("error: stage0/assembler.fs:2: undefined word: extra");
}

#[test]
fn the_other_commands_work_on_it() {
    let project = imported(&sources());
    project.git(&["init", "-q", "-b", "main"]);
    project.build_and_commit("Start");
    project.shell("sh scripts/ci.sh").exits(0);
    project.run(&["upgrade"]).exits(0).says("up to date");
    project.run(&["all", "--profile", "--stage", "2"]).exits(0).says("%  @\n");
    project.pipe(&["debug", "-e", "7 ."], b"break digits\ncontinue\n").says("breakpoint 1, digits");

    project.git(&["checkout", "-q", "-b", "topic"]);
    project.replace("stage0/kernel.fs", "\nland,  s\" quit", "def first 1 ;\nland,  s\" quit");
    project.build_and_commit("First");
    let diff = project.run(&["diff", "main", "topic", "--format", "json"]).exits(1).json();
    assert_eq!(
        [&diff["images"][0]["added"][0]["name"], &diff["images"][0]["changed"]],
        [&"first".into(), &serde_json::json!([])]
    );
    project.run(&["disasm", KERNEL, "dp"]).exits(0).says(" ,\n");
    project.git(&["checkout", "-q", "main"]);
    project.replace("stage0/kernel.fs", "def number ", "def second 2 ;\ndef number ");
    project.build_and_commit("Second");
    project
        .shell("export EMAIL=a@example.com GIT_COMMITTER_NAME=a; git cherry-pick topic || bootstrap resolve")
        .exits(0);
    project.run(&["log", "-n", "1"]).says("+first");
    project.forth("first second + .").prints("3  ok\n");
}

#[test]
fn sources_that_load_each_other_in_their_own_order_or_have_no_bootstrap_are_taken() {
    let sources = sources();
    sources.shell("cd mine && mv kernel.fs metacompiler.fs && rm bootstrap.fs").exits(0);
    sources.write(
        "mine/kernel.fs",
        "2 constant first\ninclude assembler.fs\nfirst drop require metacompiler.fs\n",
    );
    sources.replace("mine/metacompiler.fs", "2 two ldc,", "first two ldc,");
    let project = imported(&sources);
    project.run(&["all", "--max-steps", "100000000"]).exits(1).says("not yet: ");
    assert!(!project.path("stage0/save-system.fs").exists());

    sources.replace("mine/kernel.fs", "metacompiler.fs", "lost.fs");
    sources.run(&["init", "--from", "mine", "new"]).exits(2).complains("kernel.fs:3: missing file");
    sources.run(&["init", "--from", ".", "new"]).exits(2).complains(". has no assembler.fs");
    assert!(!sources.path("new").exists());
}

#[test]
fn a_require_that_a_condition_may_have_used_up_gets_a_warning() {
    let project = imported(&sources());
    project.write("stage0/extra.fs", "1 c,\n");
    append(&project, "stage0/kernel.fs", "0 [if]\nrequire extra.fs\n[then]\nrequire extra.fs\n");
    project.run(&["all", "--stage", "1"]).complains("stage0/extra.fs is loaded only at its first require");
}

#[test]
fn gforth_as_a_host_has_its_own_cells_and_words() {
    if has("gforth") {
        let project = imported(&sources());
        append(&project, "stage0/kernel.fs", "memory-size 2 / ,\n");
        project.run(&["all"]).exits(0);
        project.run(&["verify", "--host", "gforth"]).exits(1).says("the host gforth disagrees");
    }
}

#[test]
fn a_first_build_that_fails_is_not_compared_with_our_kernel() {
    let project = imported(&sources());
    append(&project, "stage0/kernel.fs", "memory , \n");
    assert!(!project.run(&["all"]).exits(1).says("mismatch: ").out.contains("last good image"));
}
