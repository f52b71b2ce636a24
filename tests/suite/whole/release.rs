//! What users stored with each release opens whole. `export/web.rs` does the same for links and the page's storage.

use crate::common::*;

#[test]
fn every_packed_release_has_a_row() {
    let packed = Folder::empty().shell(&format!("ls '{}'", own("releases"))).exits(0).out;
    for name in packed.lines() {
        assert!(RELEASES.iter().any(|release| name == format!("{}.tar.gz", release.version)), "{name}");
    }
}

#[test]
fn its_project_verifies_unchanged_on_every_host() {
    for release in RELEASES {
        let folder = release.unpack();
        let before = folder.files(".");
        folder.run(&["-C", "project", "verify", "--host", hosts()]).exits(0).says(release.kernel_hash);
        assert_eq!(folder.run(&["-C", "project", "all"]).exits(0).err, "");
        assert!(folder.files(".") == before);
    }
}

#[test]
fn its_project_passes_its_own_tests() {
    for release in RELEASES.iter().filter(|release| release.has_tests) {
        release.unpack().run(&["-C", "project", "test"]).exits(0).says("ok:");
    }
}

#[test]
fn its_images_and_blocks_run() {
    for release in RELEASES {
        let folder = release.unpack();
        let run = |image: &str, code: &str| folder.run(&["run", "--image", image, "-e", code]);
        let system = "project/stage2/system.bin";
        run("project/stage1/block0.bin", "2 3 + .").exits(0).prints("5 ");
        run(system, "1 load  require turtle.fs width .").exits(0).prints("42 160 ");
        run(system, "include absent.fs").exits(1).complains("-e:1:9: error: no such file");
        folder.run(&["run", "--image", "greet.bin", "--", "one"]).exits(0).prints(release.greeting);
        folder.forth("1 load").exits(0).prints("42 ");
    }
}

#[test]
fn its_system_loads_todays_libraries() {
    let code = "require floats.fs require compat.fs  : f { a f: r } r fsqrt f. a . ;  0x1F 9e f  argc ?";
    for release in RELEASES {
        let outcome = release.unpack().run(&["run", "--image", "project/stage2/system.bin", "-e", code]);
        match release.has_hooks {
            true => outcome.exits(0).prints("3. 31 1 "),
            false => outcome.exits(1).complains("run bootstrap upgrade"),
        };
    }
}

#[test]
fn its_images_can_be_debugged() {
    for release in RELEASES {
        let folder = release.unpack();
        for image in ["project/stage2/block0.bin", "project/stage2/system.bin"] {
            folder
                .pipe(&["debug", "--image", image, "-e", ": sq dup * ; 7 sq ."], b"break sq\nc\nstep 2\nc\n")
                .says("data    <2> 7 7\n")
                .says("49 ");
        }
        folder
            .pipe(&["debug", "--image", "greet.bin"], b"break greet\nc\nc\n")
            .says(": greet")
            .says(&format!("hello from {}", release.version));
    }
}

/// The line of a listing that gives the image's format, up to its comma.
fn format_of(folder: &Folder, image: &str) -> String {
    let listing = folder.run(&["disasm", image]).exits(0).out;
    let line = listing.lines().find(|line| line.contains("\\ format ")).unwrap();
    line.split(',').next().unwrap().into()
}

#[test]
fn its_images_are_compared_by_word_with_todays() {
    // A word at the start moves all the others, even where today's sources are the release's.
    let today = Folder::project();
    today.write("stage0/kernel.fs", format!("create first 2 allot\n{}", today.text("stage0/kernel.fs")));
    today.run(&["all"]).exits(0);
    for release in RELEASES {
        let folder = release.unpack();
        for image in [KERNEL, SYSTEM] {
            let old = format!("project/{image}");
            let new = today.path(image).display().to_string();
            let report = folder.run(&["diff", &old, &new, "--format", "json"]).exits(1).json();
            let report = &report["images"][0];
            assert!(report["fallback"].is_null() && report["moved"].as_u64().unwrap() > 150, "{report}");
            let changed = report["changed"].as_array().unwrap();
            assert!(!changed.iter().any(|word| word["name"] == "dup" || word["name"] == "2swap"));

            let [old_format, new_format] = [&old, &new].map(|image| format_of(&folder, image));
            assert_eq!(old_format.trim(), format!("\\ format {}", release.format));
            if old_format != new_format {
                folder
                    .run(&["diff", &old, &new])
                    .says(&format!("-{old_format}"))
                    .says(&format!("+{new_format}"));
            }
        }
        let greeting = format!(".\" hello from {}\"", release.version);
        folder.run(&["disasm", "greet.bin", "greet"]).exits(0).says(&greeting);
    }
}

#[test]
fn its_bare_project_builds_the_same_bytes_and_shows_its_words() {
    for release in RELEASES.iter().filter(|release| release.has_bare) {
        let folder = release.unpack();
        let before = folder.files(".");
        folder.run(&["-C", "bare", "verify"]).exits(0);
        folder.run(&["-C", "bare", "all"]).exits(0);
        assert!(folder.files(".") == before);
        folder.run(&["-C", "bare", "disasm", KERNEL, "dup"]).exits(0).says("dup");
    }
}

#[test]
fn its_projects_upgrade_from_the_base_that_they_keep() {
    for release in RELEASES.iter().filter(|release| release.has_bare) {
        let folder = release.unpack();
        folder.write(
            "project/stage0/bootstrap.fs",
            folder.text("project/stage0/bootstrap.fs") + ": mine 7 ;\n",
        );
        let kernel = folder.read("bare/stage0/kernel.fs");
        folder.git(&["init", "-q"]);
        folder.commit("Start");
        for project in ["project", "bare"] {
            let base = folder.shell(&format!("tar -tzf {project}/.forthstrap-base.tar.gz")).exits(0);
            base.says("stage0/hosts/reader.fs");
            let outcome = folder.run(&["-C", project, "upgrade"]).exits(0);
            assert!(!outcome.err.contains("no longer has"), "{}", outcome.err);
            folder.run(&["-C", project, "all"]).exits(0);
        }
        folder.run(&["-C", "project", "run", "-e", "mine ."]).exits(0).prints("7 ");
        assert!(
            folder.read("bare/stage0/kernel.fs") == kernel && !folder.path("bare/stage0/system").exists()
        );
    }
}
