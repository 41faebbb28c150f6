//! Tests that need the search.

mod soundness;
