use super::output::{FAILURE, SUCCESS, print, warn};
use super::render::{self, Format};
use crate::history::compare_sides;
use crate::hosts::Job;
use crate::image::ImageDiff;
use crate::pipeline::Result;

#[derive(clap::Args)]
pub struct Args {
    /// An image file, a git revision or REV:path [default: HEAD]
    old: Option<String>,
    /// The same [default: the work tree]
    new: Option<String>,
    /// List the words without their decompiled changes
    #[arg(long)]
    stat: bool,
    /// Build each side from its own sources instead of trusting its images
    #[arg(long)]
    rebuild: bool,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(serde::Serialize)]
struct Json<'a> {
    images: &'a [ImageDiff],
}

pub fn run(args: &Args, job: &Job) -> Result<u8> {
    let comparison = compare_sides(args.old.as_deref(), args.new.as_deref(), args.rebuild, job)?;
    if let Some(warning) = comparison.warning {
        warn(warning);
    }
    let mut images = comparison.images;
    if args.stat {
        for image in &mut images {
            image.drop_listings();
        }
    }
    print(|out| match args.format {
        Format::Json => render::json(out, &Json { images: &images }),
        format => render::diffs(out, &images, format),
    })?;
    Ok(if images.iter().all(|image| image.identical) { SUCCESS } else { FAILURE })
}
