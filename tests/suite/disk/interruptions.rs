//! Each command that writes is stopped at each of its calls that could change a file, by strace.

use crate::common::*;
use std::collections::BTreeMap;
use std::os::unix::fs::{PermissionsExt, symlink};

const CALLS: &str = "write,fsync,?rename,renameat,renameat2,?unlink,unlinkat,?mkdir,mkdirat,?rmdir,fchmod";
/// `init` and `upgrade` write many files alike, so of their calls this many of each kind are tried, spread evenly.
const MAX_POINTS: usize = 6;

fn state(folder: &Folder) -> BTreeMap<String, Vec<u8>> {
    folder.files("work -name .git -prune -o")
}

/// `start` holds `work/`, in which `command` is run.
fn interrupt_everywhere(start: &Folder, command: &str) {
    if !has("strace") {
        return;
    }
    let copy = || {
        let folder = Folder::empty();
        folder.shell(&format!("cp -a '{}' work", start.path("work").display())).exits(0);
        folder
    };
    let traced = |folder: &Folder, options: &str| {
        folder.shell(&format!("cd work && exec strace -o ../calls {options} {command}"))
    };
    // Once before the count, so that the cache is as it will be.
    traced(&copy(), "").exits(0);
    let old = state(start);
    let finished = copy();
    traced(&finished, &format!("-e trace={CALLS}")).exits(0);
    let new = state(&finished);
    let calls = finished.text("calls");
    assert!(old != new && calls.matches("fsync(").count() >= 2, "a file and its folder are synced:\n{calls}");

    for call in CALLS.split(',').map(|call| call.trim_start_matches('?')) {
        let count = calls.lines().filter(|line| line.starts_with(&format!("{call}("))).count();
        let points = (1..=count)
            .step_by(count.div_ceil(MAX_POINTS).max(1))
            .chain((count > MAX_POINTS).then_some(count));
        let cases = points
            .flat_map(|point| ["signal=INT", "error=ENOSPC", "signal=KILL"].map(|fault| (point, fault)));
        for (point, fault) in sample(cases, 6) {
            let folder = copy();
            let what = format!("{command}: {fault} at {call} {point}");
            let outcome = traced(&folder, &format!("-e inject={call}:{fault}:when={point}"));
            let left = state(&folder);
            let is_whole = left == old || left == new;
            assert!(is_whole || fault != "signal=INT", "{what}");
            assert!(
                outcome.status != 0 || new.iter().all(|(name, bytes)| left.get(name) == Some(bytes)),
                "{what}"
            );
            assert!(is_whole || call != "write" || fault == "signal=KILL", "{what}");
            if left != new {
                let again = folder.shell(&format!("cd work && {command}"));
                assert!(state(&folder) == new, "{what}, and then: {}", again.err);
            }
        }
    }
}

fn start(setup: &str) -> Folder {
    let folder = Folder::empty();
    folder.shell(&format!("mkdir work && cd work && {setup}")).exits(0);
    folder
}

#[test]
fn all_leaves_the_old_images_or_the_new() {
    let edit = "echo '1 constant extra' >>stage0/kernel.fs";
    interrupt_everywhere(
        &start(&format!("bootstrap init . && bootstrap all && {edit} && rm -r tests")),
        "bootstrap all",
    );
}

#[test]
fn init_leaves_nothing_or_a_project() {
    interrupt_everywhere(&start("true"), "bootstrap init .");
}

#[test]
fn init_makes_few_system_calls_for_each_file() {
    const MAX_CALLS_PER_FILE: usize = 20;
    if !has("strace") {
        return;
    }
    let folder = start("true");
    folder.shell("strace -o calls bootstrap init work").exits(0);
    let calls = folder.text("calls").lines().count();
    assert!(calls < MAX_CALLS_PER_FILE * state(&folder).len(), "{calls} calls");
}

#[test]
fn upgrade_leaves_the_old_project_or_the_new() {
    let old = Folder::released();
    let commit =
        "git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm Start";
    interrupt_everywhere(
        &start(&format!("cp -a '{}/.' . && {commit}", old.path("project").display())),
        "bootstrap upgrade",
    );
}

#[test]
fn export_leaves_the_old_file_or_the_new() {
    let folder = start(&format!("echo old >forth && cp '{}' kernel.bin", own(KERNEL)));
    interrupt_everywhere(&folder, "bootstrap export linux --image kernel.bin -o forth");
}

#[test]
fn a_block_write_leaves_the_old_block_or_the_new() {
    interrupt_everywhere(&start("echo old >block3.bin"), "bootstrap run -e '3 0 2000 write-block'");
}

#[test]
fn a_write_goes_through_a_link_and_keeps_the_mode() {
    let folder = Folder::empty();
    folder.write("hello.fs", "zero halt,");
    for (link, arguments) in [
        ("block3.bin", &["run", "-e", "3 0 9 write-block"][..]),
        ("saved", &["run", "-e", "s\" saved\" save-system"]),
        ("replaced", &["run", "-e", "0 9 s\" replaced\" replace-file throw"]),
        ("out", &["asm", "hello.fs", "-o", "out"]),
    ] {
        folder.write("target", "old");
        std::fs::set_permissions(folder.path("target"), PermissionsExt::from_mode(0o664)).unwrap();
        symlink("target", folder.path(link)).unwrap();
        folder.run(arguments).exits(0);
        assert!(folder.path(link).is_symlink() && folder.read("target") != b"old", "{link}");
        assert_eq!(folder.path("target").metadata().unwrap().permissions().mode() & 0o777, 0o664);
    }
    folder
        .shell("XDG_CACHE_HOME=$PWD/cache bootstrap run -e bye && ls -ld cache cache/forthstrap | cut -c1-10")
        .prints("drwx------\ndrwx------\n");
}

#[test]
fn a_limit_on_the_size_of_files_is_a_clear_error_and_loses_nothing() {
    let project = Folder::built();
    project.extend_kernel("1 constant extra");
    let before = project.files(".");
    project.shell("ulimit -f 20 && bootstrap all").exits(2).complains("ulimit -f");
    assert!(project.files(".") == before);
}

#[test]
fn a_write_goes_through_where_nothing_can_be_synced() {
    if !has("strace") {
        return;
    }
    let folder = Folder::project();
    for error in ["EOPNOTSUPP", "EINVAL", "ENOSYS"] {
        let refusing = format!("strace -f -o calls -e inject=fsync,fdatasync,fchmod:error={error} bootstrap");
        let flush = "s\" log\" w/o create-file throw flush-file .  3 0 9 write-block";
        folder
            .shell(&format!("rm -rf stage1 && {refusing} all && {refusing} run -e '{flush}'"))
            .exits(0)
            .says("\n0 ");
    }
    folder.shell("rm -r stage1 && strace -f -o calls -e inject=fsync:error=EIO bootstrap all").exits(2);
}
