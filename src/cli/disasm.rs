use super::output::{SUCCESS, print, warn};
use super::render::{YELLOW, paint};
use crate::history::{read_inferred_image, read_mapped_image};
use crate::hosts::Job;
use crate::image::{Dictionary, ListingLine, bare_listing, hex, printable_line};
use crate::pipeline::{Error, Project, Result};
use crate::source::SourceMap;
use std::io::{self, Write};

/// A line shows no more bytes than this, and the rest follow on lines of their own.
const BYTES_SHOWN: usize = 8;

#[derive(clap::Args)]
pub struct Args {
    /// An image file, or REV:path
    image: String,
    /// List only the words of this name
    #[arg(allow_hyphen_values = true)]
    word: Option<String>,
    /// Show each line's address
    #[arg(long)]
    addresses: bool,
    /// Show each line's address and bytes
    #[arg(long)]
    bytes: bool,
    /// Show each source line above the code that it compiled to
    #[arg(long)]
    source: bool,
}

pub fn run(args: &Args, project: Option<&Project>, job: &Job) -> Result<u8> {
    let (image, inferred, lines) = if args.source {
        let mapped = read_mapped_image(&args.image, project, job)?;
        (mapped.image.clone(), mapped.inferred().cloned(), mapped.lines)
    } else {
        let (image, inferred) = read_inferred_image(&args.image, project, job)?;
        (image, inferred, SourceMap::default())
    };
    let dictionary = inferred.map_or_else(|| Dictionary::listable(&image), Ok);
    let sections = match (dictionary, &args.word) {
        (Ok(dictionary), None) => whole(&dictionary),
        (Ok(dictionary), Some(name)) => {
            dictionary.matching(name).iter().map(|word| dictionary.listing(word)).collect()
        }
        (Err(why), Some(_)) => {
            return Err(Error::new(format!(
                "{} {why}, and the sources at hand do not build it, so it has no words to look up",
                args.image
            )));
        }
        (Err(why), None) => {
            warn(format!("{} {why}, so it is listed as plain instructions", args.image));
            vec![bare_listing(&image)]
        }
    };
    if let (Some(name), []) = (&args.word, &sections[..]) {
        return Err(Error::new(format!("{} has no word named {name}", args.image)));
    }
    print(|out| {
        for (index, section) in sections.iter().enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            let mut shown = None;
            for line in section {
                if !line.extent.is_empty()
                    && let Some(source) = lines.line_at(line.extent.start)
                    && shown != Some(source)
                {
                    shown = Some(source);
                    let text = printable_line(source.text.trim());
                    writeln!(out, "{}", paint(YELLOW, format!("\\ {}: {text}", source.place)))?;
                }
                write_line(out, line, &image, args)?;
            }
        }
        Ok(())
    })?;
    Ok(SUCCESS)
}

fn whole(dictionary: &Dictionary) -> Vec<Vec<ListingLine>> {
    let [descriptor, before, after] = dictionary.outside().map(|(region, mut lines)| {
        let start = lines.first()?.extent.start;
        lines.insert(0, ListingLine { extent: start..start, text: format!("\\ {region}") });
        Some(lines)
    });
    let words = dictionary.words.iter().map(|word| dictionary.listing(word));
    descriptor.into_iter().chain(before).chain(words).chain(after).collect()
}

fn write_line(out: &mut dyn Write, line: &ListingLine, image: &[u8], args: &Args) -> io::Result<()> {
    let start = line.extent.start;
    if !args.bytes {
        let address = if args.addresses { format!("{start:04X}  ") } else { String::new() };
        return writeln!(out, "{address}{}", line.text);
    }
    let mut rows = image.get(line.extent.clone()).unwrap_or_default().chunks(BYTES_SHOWN);
    writeln!(out, "{start:04X}  {:<23}  {}", hex(rows.next().unwrap_or_default()), line.text)?;
    for (row, index) in rows.zip(1..) {
        writeln!(out, "{:04X}  {}", start + index * BYTES_SHOWN, hex(row))?;
    }
    Ok(())
}
