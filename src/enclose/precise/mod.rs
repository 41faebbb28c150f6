//! Intervals with as many digits as are asked for.
