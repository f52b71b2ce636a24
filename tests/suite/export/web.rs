//! The exported page. `ports/web/tests/` works it in Chromium.

use crate::common::*;
use forthstrap::vm::Machine;

#[test]
fn the_page_is_one_small_file_the_same_each_time_and_its_text_stays_text() {
    let project = Folder::project();
    project.extend_kernel("\\ </script><!-- {{modules}} {{project}}");
    project.run(&["all"]).exits(0);
    for name in ["forth.html", "again.html"] {
        project.run(&["export", "web", "-o", name]).exits(0);
    }
    let page = project.text("forth.html");
    assert!(page == project.text("again.html"));
    assert_eq!((page.matches("</script>").count(), page.matches("<!--").count()), (3, 0));
    assert!(page.contains("\\u003c/script>\\u003c!-- {{modules}} {{project}}"));
    for tool in ["node_modules", "eslint", "playwright"] {
        assert!(!page.contains(tool), "{tool} is in the page");
    }
    assert!(project.shell("gzip -c forth.html").bytes.len() <= 176 * 1024);
}

#[test]
fn the_page_works_in_a_browser() {
    if !has_browser() {
        return;
    }
    let project = Folder::built();
    for release in RELEASES {
        let stored = format!("releases/{}", release.version);
        release.unpack_into(&project, &stored);
        assert_eq!(project.path(&stored).join("page").exists(), release.has_page);
        let page = project.path(&stored).join("forth.html");
        project
            .run(&["-C", &format!("{stored}/project"), "export", "web", "-o", page.to_str().unwrap()])
            .exits(0);
    }

    let mut io = BareIo { input: [b'\n'].into(), ..BareIo::default() };
    Machine::boot(&edge_image()).unwrap().run(&mut io, 1_000_000);
    project.write("edges.bin", edge_image());
    project.write("edges.txt", io.output);

    let edit = "echo ': third ( a b c -- a b c a )  >r over r> swap ;' >>edited/stage0/kernel/stack.fs";
    project.shell(&format!("bootstrap init edited && {edit} && bootstrap -C edited all")).exits(0);
    project.run(&["export", "web", "-o", "forth.html"]).exits(0);
    project.write("game/small.fs", "require sizes.fs  require game/words.fs\n: go side square side . ;\n");
    project.write("game/sizes.fs", "20000 buffer: most-of-memory");
    project.write("game/words.fs", "40 constant side");
    project
        .run(&[
            "export",
            "web",
            "turtle.fs",
            "game/small.fs",
            "-e",
            ": begin-game go ;",
            "--main",
            "begin-game",
            "-o",
            "small.html",
        ])
        .exits(0);
    project.run(&["export", "web", "--image", "edges.bin", "-o", "edges.html"]).exits(0);
    project.run(&["-C", "edited", "export", "web", "-o", "forth.html"]).exits(0);
    project
        .shell(&format!("node --test --test-concurrency=2 '{}'/*.test.js", own("ports/web/tests")))
        .exits(0)
        .says("fail 0");
}
