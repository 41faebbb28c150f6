//! Results in the forms that people and programs read.

pub mod text_numbers;
