//! Limits on input, far above real use. `docs/limits.md` lists them for users.

/// Bytes in a lemma or SMT-LIB file.
pub const FILE_BYTES: u64 = 16 << 20;
/// Levels of nested expressions, counted through the definitions that they call.
pub const NESTING: usize = 10_000;
/// Files in one chain of `use`.
pub const USE_DEPTH: usize = 100;
/// Distinct operations in one claim.
pub const GRAPH_NODES: usize = 200_000;
/// Distinct operations in all claims of a file.
pub const FILE_NODES: usize = 2_000_000;
/// Variables in one claim.
pub const VARIABLES: usize = 1_000;
/// Terms of one `sum` or `all`.
pub const UNROLLED_TERMS: usize = 100_000;
/// Operations in one claim with every definition written out.
pub const EXPANSION: usize = 5_000_000;
/// The same, in all claims of a file.
pub const FILE_EXPANSION: usize = 50_000_000;
/// Decimal digits in the numerator or the denominator of a constant.
pub const DIGITS: usize = 10_000;
/// `DIGITS` in bits, rounded up.
pub const BITS: usize = DIGITS * 3322 / 1000 + 1;
/// The size of an exponent after `^`.
pub const EXPONENT: i32 = 100_000;

/// Runs a front end on a stack that holds `NESTING` levels, whatever the caller's stack is.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> super::Result<T> + Send) -> super::Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(256 << 20)
            .spawn_scoped(scope, work)
            .map_err(|cause| super::Error::new(format!("cannot start a thread: {cause}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
