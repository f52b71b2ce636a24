//! `verify`, and the CI script that `init` writes.

use crate::common::*;

fn kinds(project: &Folder) -> Vec<String> {
    let report = project.run(&["verify", "--format", "json"]).exits(1).json();
    assert_eq!(report["ok"], false);
    let problems = report["problems"].as_array().unwrap().iter();
    let mut kinds: Vec<String> = problems.map(|problem| problem["kind"].as_str().unwrap().into()).collect();
    kinds.dedup();
    kinds
}

#[test]
fn it_passes_without_git_and_writes_nothing() {
    let project = Folder::built();
    let before = project.files(".");
    project
        .shell("chmod -R a-w .; bootstrap verify; status=$?; chmod -R u+w .; exit $status")
        .exits(0)
        .says("ok:");
    assert!(project.files(".") == before);
}

#[test]
fn it_passes_in_autocrlf_and_shallow_clones() {
    let origin = Folder::repository();
    origin.write("note", "");
    origin.commit("Second");
    let clones = Folder::empty();
    let url = format!("file://{}", origin.path("").display());
    clones.git(&["clone", "-q", "-c", "core.autocrlf=true", "--depth=1", &url, "clone"]);
    assert!(clones.text("clone/stage0/kernel.fs").contains("\r\n"));
    clones.run(&["-C", "clone", "verify", "--host", "seed"]).exits(0);
    clones.shell("cd clone && sha256sum -c SHA256SUMS && sh scripts/ci.sh").exits(0);
    clones.run(&["-C", "clone", "diff", "HEAD~1"]).exits(2).complains("shallow clone");
}

#[test]
fn it_tells_stale_images() {
    let project = Folder::built();
    project.extend_kernel(": fresh 1 ;");
    project.run(&["verify"]).exits(1).says("is stale").says("added   fresh").says("run `bootstrap all`");
    assert_eq!(kinds(&project), ["stale"]);
}

#[test]
fn it_tells_an_altered_image() {
    let project = Folder::built();
    let mut image = project.read(SYSTEM);
    let at = image.windows(7).position(|bytes| bytes == b"error: ").unwrap();
    image[at] = b'E';
    project.write(SYSTEM, image);
    project.run(&["verify"]).exits(1).says("stage2/system.bin was altered").says("-    .\" Error: \"");
    assert_eq!(kinds(&project), ["altered"]);
    std::fs::remove_file(project.path(SYSTEM)).unwrap();
    assert_eq!(kinds(&project), ["missing-image"]);
}

#[test]
fn it_tells_what_is_wrong_with_the_checksums() {
    let project = Folder::built();
    let sums = project.text("SHA256SUMS");
    let zeros = "0".repeat(64);
    for (text, complaint) in [
        (format!("{zeros}{}", &sums[64..]), "is wrong about stage1/block0.bin"),
        (format!("{sums}{zeros}  {KERNEL}\n"), "is wrong about stage2/block0.bin"),
        (format!("{sums}{zeros}  other.bin\n"), "is wrong about other.bin"),
        (sums.lines().take(2).collect::<Vec<_>>().join("\n"), "is incomplete"),
        (format!("{sums}<<<<<<< HEAD\n"), "line 4"),
    ] {
        project.write("SHA256SUMS", text);
        project.run(&["verify"]).exits(1).says(complaint);
        assert_eq!(kinds(&project), ["checksums"]);
    }
    project.write("SHA256SUMS", format!("\u{FEFF}{}", sums.replace("  ", " *").replace('\n', "\r\n")));
    project.run(&["verify"]).exits(0);
    std::fs::remove_file(project.path("SHA256SUMS")).unwrap();
    project.run(&["verify"]).exits(1).says("SHA256SUMS is missing");
}

#[test]
fn it_tells_stages_that_disagree() {
    let project = Folder::built();
    project.extend_kernel("host-here constant where");
    project
        .run(&["verify", "--format", "markdown"])
        .exits(1)
        .says("the stages disagree")
        .says("| `where` | changed |");
    assert_eq!(kinds(&project), ["stages-disagree"]);
}

#[test]
fn a_missing_gforth_is_trouble_and_never_a_pass() {
    let project = Folder::built();
    for host in ["gforth", "all"] {
        let mut command = project.command(BINARY);
        finish(command.args(["verify", "--host", host]).env("PATH", ""), b"")
            .exits(2)
            .complains("apt-get install gforth");
    }
}

#[test]
fn the_ci_script_verifies_and_summarises() {
    let project = Folder::repository();
    assert!(project.text(".github/workflows/bootstrap.yml").contains("scripts/ci.sh"));
    let job = |base: &str| {
        project.write("summary.md", "");
        let outcome = project.shell(&format!("GITHUB_STEP_SUMMARY=$PWD/summary.md scripts/ci.sh {base}"));
        (outcome.status, project.text("summary.md"))
    };
    project.extend_kernel(": fresh 1 ;");
    let (status, summary) = job("");
    assert!(status == 1 && summary.contains("Bootstrap failed"), "{summary}");

    project.build_and_commit("Add fresh");
    let (status, summary) = job("HEAD~1");
    assert!(status == 0 && summary.contains("Bootstrap verified") && summary.contains("| `fresh` | added |"));
    assert!(
        summary.contains("1 of 1 commits verify") && summary.contains("| benches/sieve.fs | "),
        "{summary}"
    );
    project.write("stage0/kernel/extra.fs", ": fresh 1 1 * ;");
    project.commit("Forget the images");
    project.build_and_commit("Catch up");
    let (status, summary) = job("HEAD~3");
    assert!(status == 0 && summary.contains("| Forget the images | stale |"), "{summary}");
    let (status, summary) = job(&"0".repeat(40));
    assert!(status == 0 && !summary.contains("Changes"));
    project.write("tests/forth/mine.fs", "t{ fresh -> 2 }t");
    let (status, summary) = job("HEAD~1");
    assert!(
        status == 1 && summary.contains("| `tests/forth/mine.fs:1` | system | wrong result | `2` | `1` |")
    );
    project.write("tests/forth/mine.fs", "t{ fresh -> 1 }t");
    let (status, summary) = job("gone");
    assert!(status == 0 && summary.contains("base commit is gone"));
}
