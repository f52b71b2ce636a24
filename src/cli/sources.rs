use super::output::SUCCESS;
use crate::checks::Host;
use crate::pipeline::{Project, Result, sources_of};
use std::io::Write;

#[derive(clap::Args)]
pub struct Args {
    /// Print the text as this host reads it, with the definitions that it needs first
    #[arg(long, value_enum, default_value_t = Host::Kernel)]
    host: Host,
}

pub fn run(args: &Args, project: Option<&Project>) -> Result<u8> {
    let stream = args.host.stream(&*sources_of(project))?;
    // Not through `print`, which would take an escape in a string for a colour.
    std::io::stdout().write_all(stream.text().as_bytes())?;
    Ok(SUCCESS)
}
