//! Runs the real binary, real git and real gforth in scratch folders.

mod edges;
pub mod editor;
mod engines;
pub mod ports;
mod sweeps;
mod terminal;

pub use edges::edge_image;
pub use engines::run_all;
use forthstrap::vm::Io;
use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};
pub use sweeps::{hosts, sample};
pub use terminal::Terminal;

pub const BINARY: &str = env!("CARGO_BIN_EXE_bootstrap");
pub const KERNEL: &str = "stage2/block0.bin";
pub const SYSTEM: &str = "stage2/system.bin";
pub const RECORDS: [&str; 4] = ["stage1/block0.bin", KERNEL, SYSTEM, "SHA256SUMS"];

/// A file of this checkout.
pub fn own(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

impl Outcome {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "\nstdout: {}\nstderr: {}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.out.contains(text), "no {text:?} in stdout:\n{}\nstderr: {}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn complains(self, text: &str) -> Self {
        assert!(self.err.contains(text), "no {text:?} in stderr:\n{}\nstdout: {}", self.err, self.out);
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert_eq!(self.out, text, "stderr: {}", self.err);
        self
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

pub fn finish(command: &mut Command, input: &[u8]) -> Outcome {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || _ = stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let [out, err] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    assert!(!err.contains("panicked"), "{err}");
    Outcome { status: output.status.code().unwrap_or(-1), bytes: output.stdout, out, err }
}

/// Whether a tool is installed. Where it is not, the test says so, and fails under `CI=true`.
pub fn has(tool: &str) -> bool {
    is_there(tool, env::split_paths(&env::var_os("PATH").unwrap()).any(|folder| folder.join(tool).is_file()))
}

pub fn has_browser() -> bool {
    let driver = own("ports/web/node_modules/playwright-core");
    has("node")
        && has("chromium")
        && is_there("playwright-core (run npm ci in ports/web)", Path::new(&driver).exists())
}

pub fn is_there(tool: &str, found: bool) -> bool {
    or_skip(found, &format!("{tool} is not installed"))
}

/// Whether this computer can run what `export linux` writes.
pub fn is_linux_on_x86() -> bool {
    or_skip(cfg!(all(target_os = "linux", target_arch = "x86_64")), "this is not Linux on x86-64")
}

/// Returns `can_run`. If that is false the test says why it skips, and fails under `CI=true`.
pub fn or_skip(can_run: bool, why_not: &str) -> bool {
    if !can_run {
        assert_ne!(env::var("CI").as_deref(), Ok("true"), "{why_not}");
        let test = std::thread::current();
        // Straight to standard error, which the test harness does not capture.
        _ = writeln!(std::io::stderr(), "skipped {}: {why_not}", test.name().unwrap_or("a test"));
    }
    can_run
}

/// What users stored with a release, as its own binary wrote it: `tests/fixtures/release-VERSION.tar.gz`.
///
/// That holds a built `project/`, a saved program `greet.bin`, and `block1.bin`, which prints 42.
pub struct Release {
    pub version: &'static str,
    pub kernel_hash: &'static str,
    pub format: u16,
    /// What `greet.bin` prints, given the argument `one`.
    pub greeting: &'static str,
    /// Whether its project has `tests/forth/`.
    pub has_tests: bool,
    /// Whether its system has what `floats.fs` and `compat.fs` need.
    pub has_hooks: bool,
    /// Whether there is `page/` too: the fragment `link.txt` of a link to `linked.fs`, the `storage.json` of a
    /// page at `/forth.html`, and in `rebuilt.txt` the hashes that Rebuild gave with the source edited there.
    pub has_page: bool,
    /// Whether there is `bare/` too: a bare project with the tutorial's kernel. Both projects then keep their base.
    pub has_bare: bool,
}

/// The oldest first.
pub const RELEASES: [Release; 3] = [
    Release {
        version: "0.1.0",
        kernel_hash: "981a837e308431d9",
        format: 1,
        greeting: "hello from 0.1.0\n",
        has_tests: false,
        has_hooks: false,
        has_page: false,
        has_bare: false,
    },
    Release {
        version: "0.2.0",
        kernel_hash: "70c299958afeab7f",
        format: 2,
        greeting: "hello from 0.2.0\n5. 25 31 2 one\n",
        has_tests: true,
        has_hooks: true,
        has_page: true,
        has_bare: false,
    },
    Release {
        version: "0.3.0",
        kernel_hash: "70c299958afeab7f",
        format: 2,
        greeting: "hello from 0.3.0\n5. one\n",
        has_tests: true,
        has_hooks: true,
        has_page: true,
        has_bare: true,
    },
];

impl Release {
    pub fn unpack(&self) -> Folder {
        let folder = Folder::empty();
        self.unpack_into(&folder, ".");
        folder
    }

    pub fn unpack_into(&self, folder: &Folder, name: &str) {
        // The test harness shows this if the test fails.
        println!("release {}", self.version);
        let archive = own(&format!("tests/fixtures/release-{}.tar.gz", self.version));
        folder.shell(&format!("mkdir -p '{name}' && tar -xzf '{archive}' -C '{name}'")).exits(0);
    }
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A new project, with no images yet.
    pub fn project() -> Self {
        let folder = Self::empty();
        folder.run(&["init", "."]).exits(0);
        folder
    }

    pub fn built() -> Self {
        let folder = Self::project();
        folder.run(&["all"]).exits(0);
        folder
    }

    /// A built project with one commit.
    pub fn repository() -> Self {
        let folder = Self::project();
        folder.git(&["init", "-q", "-b", "main"]);
        folder.build_and_commit("Start");
        folder
    }

    pub fn bare() -> Self {
        let folder = Self::empty();
        folder.run(&["init", "--bare", "."]).exits(0);
        folder
    }

    /// The tutorial's finished kernel, built and committed.
    pub fn own_kernel() -> Self {
        let folder = Self::bare();
        folder.shell(&format!("cp '{}'/*.fs stage0/", own("examples/own-kernel"))).exits(0);
        folder.git(&["init", "-q", "-b", "main"]);
        folder.build_and_commit("Start");
        folder
    }

    /// What users stored with the first release.
    pub fn released() -> Self {
        RELEASES[0].unpack()
    }

    pub fn copy(&self) -> Self {
        let copy = Self::empty();
        copy.shell(&format!("cp -a '{}/.' .", self.0.path().display())).exits(0);
        copy
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        let mut folders = vec![Path::new(BINARY).parent().unwrap().into()];
        folders.extend(env::split_paths(&env::var_os("PATH").unwrap()));
        folders.push(own("tests/fallbacks").into());
        let path = env::join_paths(folders);
        command.current_dir(self.0.path()).env("PATH", path.unwrap());
        command.env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR")).env("XDG_STATE_HOME", self.path(".state"));
        command.env("GIT_CONFIG_GLOBAL", "/dev/null").env("GIT_CONFIG_NOSYSTEM", "1");
        for variable in ["CLICOLOR_FORCE", "GITHUB_STEP_SUMMARY", "GIT_DIR", "GIT_INDEX_FILE"] {
            command.env_remove(variable);
        }
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Outcome {
        self.pipe(arguments, b"")
    }

    pub fn pipe(&self, arguments: &[&str], input: &[u8]) -> Outcome {
        finish(self.command(BINARY).args(arguments), input)
    }

    pub fn forth(&self, code: &str) -> Outcome {
        self.run(&["run", "-e", code])
    }

    pub fn shell(&self, script: &str) -> Outcome {
        finish(self.command("sh").args(["-c", script]), b"")
    }

    /// Loads files of `lib/` and then runs code.
    pub fn gforth(&self, libraries: &[&str], code: &str, input: &[u8]) -> Outcome {
        self.write("gforth-main.fs", code);
        let files = libraries.iter().map(|name| own(&format!("lib/{name}")));
        finish(self.command("gforth").args(files).args(["./gforth-main.fs", "-e", "bye"]), input)
    }

    pub fn git(&self, arguments: &[&str]) -> String {
        let identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
        finish(self.command("git").args(identity).args(arguments), b"").exits(0).out
    }

    pub fn commit(&self, subject: &str) {
        self.git(&["add", "-A"]);
        self.git(&["commit", "-q", "-m", subject]);
    }

    pub fn build_and_commit(&self, subject: &str) {
        self.run(&["all"]).exits(0);
        self.commit(subject);
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    #[track_caller]
    pub fn replace(&self, name: &str, old: &str, new: &str) {
        let text = self.text(name);
        assert!(text.contains(old), "{name} has no {old:?}");
        self.write(name, text.replacen(old, new, 1));
    }

    /// Adds a chapter at the end of the kernel.
    pub fn extend_kernel(&self, source: &str) {
        self.write("stage0/kernel/extra.fs", source);
        self.write("stage0/kernel.fs", self.text("stage0/kernel.fs") + "require kernel/extra.fs\n");
    }

    /// Every file under a folder, with its bytes.
    pub fn files(&self, under: &str) -> BTreeMap<String, Vec<u8>> {
        let listing = self.shell(&format!("find {under} -type f -print")).exits(0).out;
        listing.lines().map(|name| (name.into(), self.read(name))).collect()
    }
}

/// A console and blocks in memory, with no host services.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct BareIo {
    pub input: std::collections::VecDeque<u8>,
    pub output: Vec<u8>,
    pub blocks: BTreeMap<u16, Vec<u8>>,
}

impl Io for BareIo {
    type Error = ();

    fn input(&mut self) -> Result<Option<u8>, ()> {
        Ok(self.input.pop_front())
    }

    fn output(&mut self, byte: u8) -> Result<(), ()> {
        self.output.push(byte);
        Ok(())
    }

    fn read_block(&mut self, block: u16, into: [&mut [u8]; 2]) -> Result<(), ()> {
        let bytes = self.blocks.get(&block).into_iter().flatten();
        into.into_iter().flatten().zip(bytes).for_each(|(to, byte)| *to = *byte);
        Ok(())
    }

    fn write_block(&mut self, block: u16, from: [&[u8]; 2]) -> Result<(), ()> {
        self.blocks.insert(block, from.concat());
        Ok(())
    }
}
