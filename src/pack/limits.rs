//! Limits on lists of squares. `docs/packing.md` states them for users.

/// Bytes in a list.
pub const FILE_BYTES: u64 = 1 << 30;
/// Squares in a list, with every `count` multiplied out.
pub const SQUARES: usize = 10_000_000;
/// Digits in the sides of all those squares, and digits in one coordinate of each.
pub const TOTAL_DIGITS: usize = 1_000_000_000;
/// Characters in a name.
pub const NAME_CHARACTERS: usize = 1_000;

/// About how many decimal digits a number of this many bits has.
pub fn digits(bits: usize) -> usize {
    bits * 30_103 / 100_000 + 1
}
