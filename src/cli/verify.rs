use super::building;
use super::markdown::{code, prose, table};
use super::output::{Report, conclude};
use super::render::{self, Format, GREEN, RED, paint};
use crate::checks::{ExtraHost, Host, Verification, verify};
use crate::history::{Repository, verify_range};
use crate::hosts::Job;
use crate::pipeline::{Build, Diagnosis, Error, MARKER, Project, Result, Stage};
use crate::source::Tree;
use clap::ValueEnum;
use std::io::{self, IsTerminal, Write};

#[derive(clap::Args)]
pub struct Args {
    /// Check each commit of A..B, or one revision, from git's objects [default: the work tree]
    #[arg(value_name = "RANGE", conflicts_with = "host")]
    range: Option<String>,
    /// Also run each commit's own tests
    #[arg(long, requires = "range")]
    test: bool,
    /// Check what is staged, as a pre-commit hook should
    #[arg(long, conflicts_with_all = ["range", "host"])]
    staged: bool,
    /// Also build the kernel on this other Forth, and require the same bytes; gforth is not sandboxed
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = ["reader", "kernel", "gforth", "seed", "lc3", "linux", "pc", "all"])]
    host: Vec<String>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(args: &Args, project: &Project, job: &Job) -> Result<u8> {
    if let Some(range) = &args.range {
        let repository = Repository::open(project.root())?;
        return conclude(&verify_range(&repository, range, args.test, job)?, args.format);
    }
    let is_named = |name: &str| args.host.iter().any(|named| named == name);
    let others = Host::value_variants().iter().filter(|host| ![Host::Reader, Host::Kernel].contains(host));
    let wanted = others.map(|&host| ExtraHost { host, may_skip: !is_named(&host.name()) });
    let hosts: Vec<ExtraHost> = wanted.filter(|extra| is_named("all") || !extra.may_skip).collect();
    let staged = args.staged.then(|| Repository::open(project.root())?.staged()).transpose()?;
    let tree: &dyn Tree = staged.as_ref().map_or(&project.tree, |staged| staged);
    if args.staged && tree.read(MARKER)?.is_none() {
        return Err(Error::with_hint(format!("{MARKER} is not staged"), "`git add` the project"));
    }
    let build = Build::new(tree, Stage::System, job)?;
    building::report(&Diagnosis { project, build: &build })?;
    let report = verify(project, tree, &build, &hosts, &|host, share| {
        status_line(&format!("{}: {:.0}%", host.name(), share * 100.0))
    });
    status_line("");
    conclude(&report?, args.format)
}

fn status_line(text: &str) {
    if io::stderr().is_terminal() {
        _ = write!(io::stderr(), "\r\x1b[K{text}");
    }
}

const VERIFIED: &str =
    "every build above gave the same kernel, and the images and SHA256SUMS match the sources";

impl Report for Verification {
    fn is_ok(&self) -> bool {
        self.ok
    }

    fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        for host in &self.hosts {
            let verdict = if host.agrees { paint(GREEN, "agrees ") } else { paint(RED, "differs") };
            let count =
                host.instructions.map(|count| format!("  {count:>10} instructions")).unwrap_or_default();
            let system = host
                .system_sha256
                .as_ref()
                .map(|hash| format!("  system {}", &hash[..16]))
                .unwrap_or_default();
            writeln!(out, "{:<6}  {verdict}  {}{count}{system}", host.name, &host.sha256[..16])?;
        }
        for host in &self.skipped {
            writeln!(out, "{:<6}  skipped  {}", host.name, host.reason)?;
        }
        if self.ok {
            return writeln!(out, "{} {VERIFIED}", paint(GREEN, "ok:"));
        }
        for problem in &self.problems {
            writeln!(out, "{} {}", paint(RED, "failed:"), problem.message)?;
        }
        render::diffs(out, self.problems.iter().flat_map(|problem| &problem.diff), Format::Text)?;
        for remedy in remedies(self) {
            writeln!(out, "to fix: {remedy}")?;
        }
        Ok(())
    }

    fn markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "## Bootstrap {}", if self.ok { "verified" } else { "failed" })?;
        let ran = self.hosts.iter().map(|host| {
            let verdict = if host.agrees { "agrees" } else { "**differs**" };
            vec![host.name.clone(), verdict.into(), code(&host.sha256)]
        });
        let skipped =
            self.skipped.iter().map(|host| vec![host.name.clone(), "skipped".into(), prose(&host.reason)]);
        table(out, &["host", "kernel", "SHA-256"], ran.chain(skipped).collect())?;
        writeln!(out)?;
        if self.ok {
            return writeln!(out, "OK: {VERIFIED}.");
        }
        for problem in &self.problems {
            writeln!(out, "- {}", prose(&problem.message))?;
        }
        for remedy in remedies(self) {
            writeln!(out, "\nTo fix: {remedy}.\n")?;
        }
        render::diffs(out, self.problems.iter().flat_map(|problem| &problem.diff), Format::Markdown)
    }
}

fn remedies(report: &Verification) -> std::collections::BTreeSet<&str> {
    report.problems.iter().map(|problem| problem.remedy.as_str()).collect()
}
