//! The packing algorithm of the paper. It shares nothing with the prover but `base`.
