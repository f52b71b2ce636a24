use super::cost;
use super::output::{FAILURE, SUCCESS, print, warn};
use super::render::{self, Format};
use crate::history::{Cost, DiffRequest, compare_sides};
use crate::hosts::Job;
use crate::image::ImageDiff;
use crate::pipeline::{Project, Result};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// An image file, a git revision or REV:path [default: HEAD]
    old: Option<String>,
    /// The side to compare it with, in the same form [default: the work tree]
    new: Option<String>,
    /// List the words without their decompiled changes
    #[arg(long)]
    stat: bool,
    /// Build each side from its own sources instead of trusting its images
    #[arg(long)]
    rebuild: bool,
    /// Also count the instructions that each side takes for the kernel's rebuild, and for each FILE [default: benches/*.fs]
    #[arg(long, value_name = "FILE", num_args = 0..)]
    cost: Option<Vec<String>>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(serde::Serialize)]
struct Json<'a> {
    images: &'a [ImageDiff],
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<&'a [Cost]>,
}

pub fn run(args: &Args, project: Option<&Project>, job: &Job) -> Result<u8> {
    // In `diff --cost main a.fs` the first name is a side.
    let is_side =
        |name: &&String| name.ends_with(".bin") || !name.ends_with(".fs") && !Path::new(name).is_file();
    let mut sides: Vec<&String> = args.old.iter().chain(&args.new).collect();
    let after_cost = args.cost.as_deref().unwrap_or_default();
    let moved = after_cost.iter().take_while(is_side).take(2 - sides.len()).count();
    sides.extend(&after_cost[..moved]);
    let files: Vec<PathBuf> = after_cost[moved..].iter().map(PathBuf::from).collect();
    let [old, new] = [0, 1].map(|index| sides.get(index).map(|name| name.as_str()));
    let request =
        DiffRequest { old, new, rebuild: args.rebuild, cost: args.cost.is_some().then_some(&files) };
    let comparison = compare_sides(request, project, job)?;
    for warning in comparison.warnings {
        warn(warning);
    }
    let mut images = comparison.images;
    if args.stat {
        for image in &mut images {
            image.drop_listings();
        }
    }
    let costs = comparison.costs.as_deref();
    print(|out| {
        if args.format == Format::Json {
            return render::json(out, &Json { images: &images, cost: costs });
        }
        render::diffs(out, &images, args.format)?;
        match costs {
            Some(costs) if args.format == Format::Markdown => cost::markdown(out, costs),
            Some(costs) => cost::text(out, costs),
            None => Ok(()),
        }
    })?;
    Ok(if images.iter().all(|image| image.identical) { SUCCESS } else { FAILURE })
}
