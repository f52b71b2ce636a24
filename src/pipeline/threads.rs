//! Runs two jobs at once.

/// Runs the second on a thread of its own, or after the first where there are no threads to be had.
pub fn side_by_side<A, B: Send>(first: impl FnOnce() -> A, second: impl Fn() -> B + Sync) -> (A, B) {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().spawn_scoped(scope, &second);
        let first_result = first();
        let second_result = thread.ok().and_then(|thread| thread.join().ok());
        (first_result, second_result.unwrap_or_else(&second))
    })
}
