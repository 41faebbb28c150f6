//! Limits on input, far above real use. `docs/limits.md` lists them for users.

use super::{
    Error, Result,
    exact::{self, Exact},
    float_mode,
    text::grouped,
};

/// Bytes in a lemma or SMT-LIB file.
pub const FILE_BYTES: u64 = 16 << 20;
/// Names, numbers and signs in a file.
pub const TOKENS: usize = 1_000_000;
/// Levels of nested expressions, counted through the definitions that they call.
pub const NESTING: usize = 10_000;
/// Files in one chain of `use`.
pub const USE_DEPTH: usize = 100;
/// Distinct operations in one claim.
pub const GRAPH_NODES: usize = 200_000;
/// Distinct operations in all claims of a file.
pub const FILE_NODES: usize = 500_000;
/// Variables in one claim.
pub const VARIABLES: usize = 1_000;
/// Members in the unrolled families of one claim.
pub const MEMBERS: usize = 2_000;
/// Levels of `diff` inside `diff`, counted through `let`s and definitions.
pub const DERIVATIVES: usize = 16;
/// Levels of `integral` inside an integrand, with the outermost.
pub const INTEGRAL_DEPTH: usize = 3;
/// Warnings of one kind about a file. The rest are left out.
pub const WARNINGS: usize = 100;
/// Terms of one `sum`, `prod`, `all` or `any`.
pub const UNROLLED_TERMS: usize = 100_000;
/// Terms of one `sum` of constants, which need not be unrolled.
pub const SUMMED_TERMS: usize = 10_000_000;
/// The terms of such sums in one claim, each times its operations.
pub const SUMMING_WORK: usize = 1_000_000_000;
/// Operations in one claim with every definition written out.
pub const EXPANSION: usize = 5_000_000;
/// Steps of reading a file and the files that it uses. See [`Budget`].
pub const STEPS: usize = 8_000_000;
/// What a call with new arguments costs, since its result is remembered.
pub const STEPS_PER_CALL: usize = 16;
/// What it costs to find the value of an end such as `floor(20/log(2))`.
pub const STEPS_PER_EVALUATION: usize = 500;
/// What a claim, a definition or a `use` costs.
pub const STEPS_PER_ITEM: usize = 100;
/// Decimal digits in the numerator or the denominator of a constant.
pub const DIGITS: usize = 10_000;
/// `DIGITS` in bits, rounded up.
pub const BITS: usize = DIGITS * 3322 / 1000 + 1;
/// The size of an exponent after `^`.
pub const EXPONENT: i32 = 100_000;

/// The error for input that has more `things` than `limit`.
pub fn exceeded(limit: usize, things: &str) -> Error {
    Error::new(format!("more than the limit of {} {things}", grouped(limit as u64))).fatal()
}

/// Counts a front end's work, which bounds its time and memory. A step is about one operation.
#[derive(Debug, Default)]
pub struct Budget {
    spent: usize,
}

impl Budget {
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.spent += steps;
        if self.spent > STEPS {
            return Err(exceeded(STEPS, "steps to read one file")
                .help("each unrolled operation is a step, and arithmetic on long constants takes many"));
        }
        Ok(())
    }

    pub fn spent(&self) -> usize {
        self.spent
    }

    /// Pays for an operand or a result. Reducing a constant's fraction is quadratic in its length.
    pub fn spend_on(&mut self, constant: Option<&Exact>) -> Result<()> {
        let Some(constant) = constant else { return self.spend(1) };
        let words = exact::bits(constant) / 64;
        self.spend(2 + 8 * words + words * words / 32)
    }
}

/// Runs a front end on a stack that holds `NESTING` levels, whatever the caller's stack is.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(256 << 20)
            .spawn_scoped(scope, || float_mode::check().and_then(|()| work()))
            .map_err(|cause| Error::new(format!("cannot start a thread: {cause}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
