//! Finds the shape that a kernel's headers share: where they end, and which of their cells are links.

use super::partition::Partition;
use crate::image::format::cell;
use crate::image::{Byte, Naming, Outline};
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// No header has more bytes than this after its name, or than this in all if it has a fixed size.
const MAX_AFTER_NAME: usize = 12;
const MAX_HEADER: usize = 40;
/// A cell is a link if it leads to an earlier header in so many tenths of the words, and differs in so many.
const LEADING_TENTHS: usize = 9;
const DIFFERING_TENTHS: usize = 2;

/// A place in any header.
#[derive(Clone, Copy)]
enum Field {
    AfterName(usize),
    AfterEvenName(usize),
    FromStart(usize),
}

pub struct HeaderLayout {
    /// How many bytes come before the name, most often.
    pub before_name: usize,
    entry: Field,
    links: Vec<Field>,
}

struct HeaderSpan {
    start: usize,
    name: Range<usize>,
    /// Where the next one starts.
    end: usize,
}

pub fn name_of(outline: &Outline) -> Option<Range<usize>> {
    if let Naming::Header { bytes, .. } = &outline.naming { Some(bytes.clone()) } else { None }
}

fn headers(outlines: &[Outline], size: usize) -> Vec<HeaderSpan> {
    let ends = outlines.iter().skip(1).map(|next| next.start).chain([size]);
    let header = |(outline, end): (&Outline, usize)| {
        Some(HeaderSpan { start: outline.start, name: name_of(outline)?, end })
    };
    outlines.iter().zip(ends).filter_map(header).collect()
}

impl Field {
    fn all() -> impl Iterator<Item = Self> {
        let after_name = || 0..=MAX_AFTER_NAME;
        let from_start = (0..=MAX_HEADER).map(Self::FromStart);
        after_name().map(Self::AfterName).chain(after_name().map(Self::AfterEvenName)).chain(from_start)
    }

    fn of(self, header: &HeaderSpan) -> usize {
        match self {
            Self::AfterName(offset) => header.name.end + offset,
            Self::AfterEvenName(offset) => header.name.end.next_multiple_of(2) + offset,
            Self::FromStart(offset) => header.start + offset,
        }
    }
}

impl HeaderLayout {
    pub fn of(image: &[u8], outlines: &[Outline], is_code: &[bool]) -> Self {
        let headers = headers(outlines, image.len());
        let mut counts: HashMap<usize, usize> = HashMap::new();
        for header in &headers {
            *counts.entry(header.name.start - header.start).or_default() += 1;
        }
        let before_name =
            counts.into_iter().max_by_key(|&(size, count)| (count, size)).map_or(0, |(size, _)| size);
        let entry = entry_field(image, &headers, is_code);
        let links = Field::all().filter(|&field| is_link(image, &headers, field, entry)).collect();
        Self { before_name, entry, links }
    }

    pub fn apply(&self, partition: &mut Partition) {
        let headers = headers(&partition.outlines, partition.kinds.len());
        for (outline, header) in partition.outlines.iter_mut().zip(headers) {
            outline.entry = self.entry.of(&header).clamp(header.name.end, header.end);
            for at in self
                .links
                .iter()
                .map(|link| link.of(&header))
                .filter(|&at| is_free(&header, at, outline.entry))
            {
                partition.kinds[at..at + 2].fill(Byte::Link);
            }
        }
    }
}

/// Whether a cell lies in a header, and clear of the name.
fn is_free(header: &HeaderSpan, at: usize, entry: usize) -> bool {
    at + 2 <= header.name.start || (at >= header.name.end && at + 2 <= entry.min(header.end))
}

/// Returns the place at which most headers end.
/// A header ends where uses of its word point, and no later than where its code starts.
fn entry_field(image: &[u8], headers: &[HeaderSpan], is_code: &[bool]) -> Field {
    let mut pointers: HashMap<usize, Vec<usize>> = HashMap::new();
    for at in 0..image.len().saturating_sub(1) {
        pointers.entry(cell(image, at).into()).or_default().push(at);
    }
    let first_code = |header: &HeaderSpan| (header.name.end..header.end).find(|&at| is_code[at]);
    let score = |field: Field| {
        let places: HashSet<usize> = headers.iter().map(|header| field.of(header)).collect();
        // A link that leads to the next link is no use of a word.
        let is_used = |place: &&usize| {
            pointers.get(place).is_some_and(|from| from.iter().any(|at| !places.contains(at)))
        };
        let used = places.iter().filter(is_used).count();
        let at_code = headers.iter().filter(|header| first_code(header) == Some(field.of(header))).count();
        // The few bytes before code are a header's, unless most of the words show otherwise.
        (if 2 * used >= headers.len() { used } else { 0 }, at_code)
    };
    let fits = |field: &Field| {
        let fits = |header: &&HeaderSpan| {
            (header.name.end..=first_code(header).unwrap_or(header.end)).contains(&field.of(header))
        };
        10 * headers.iter().filter(fits).count() >= LEADING_TENTHS * headers.len()
    };
    Field::all().filter(fits).min_by_key(|&field| Reverse(score(field))).unwrap_or(Field::AfterName(0))
}

fn is_link(image: &[u8], headers: &[HeaderSpan], field: Field, entry: Field) -> bool {
    let cells: Vec<(usize, u16)> = headers
        .iter()
        .filter(|header| is_free(header, field.of(header), entry.of(header)))
        .map(|header| (field.of(header), cell(image, field.of(header))))
        .collect();
    let is_earlier_header = |at: usize, target: u16| {
        let target = usize::from(target);
        let before = &headers[..headers.partition_point(|header| header.start <= target)];
        before.last().is_some_and(|header| target <= entry.of(header) && header.end <= at)
    };
    // It may hold an address, or a distance either way round.
    let readings: [fn(u16, u16) -> u16; 3] = [|_, value| value, u16::wrapping_sub, u16::wrapping_add];
    let leads = |read: fn(u16, u16) -> u16| {
        let leading =
            cells.iter().filter(|&&(at, value)| value == 0 || is_earlier_header(at, read(at as u16, value)));
        10 * leading.count() >= LEADING_TENTHS * headers.len()
    };
    let values: HashSet<u16> = cells.iter().map(|&(_, value)| value).filter(|&value| value != 0).collect();
    10 * values.len() > DIFFERING_TENTHS * headers.len() && readings.into_iter().any(leads)
}
