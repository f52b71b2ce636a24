//! A sweep tries every case under `EXHAUSTIVE=true`, as `.ci/run` sets it, and else a seeded sample.

use super::has;

fn is_exhaustive() -> bool {
    std::env::var("EXHAUSTIVE").as_deref() == Ok("true")
}

/// Returns all the cases, or else one in every `share` of them, and at least one.
pub fn sample<T>(cases: impl IntoIterator<Item = T>, share: usize) -> Vec<T> {
    let mut cases: Vec<T> = cases.into_iter().collect();
    if !is_exhaustive() {
        fastrand::Rng::with_seed(cases.len() as u64).shuffle(&mut cases);
        cases.truncate(cases.len().div_ceil(share));
    }
    cases
}

/// Returns the value of `--host` for a sweep of the hosts. The sample leaves out the LC-3 and the PC, which take seconds each.
pub fn hosts() -> &'static str {
    match (is_exhaustive(), has("gforth")) {
        (true, true) => "all",
        (true, false) => "seed,lc3",
        (false, true) => "gforth,seed",
        (false, false) => "seed",
    }
}
