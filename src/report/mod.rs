//! Results in the forms that people and programs read.

pub mod json;
mod json_values;
pub mod text;
pub mod text_catalog;
mod text_layout;
pub mod text_margins;
pub mod text_numbers;
pub mod text_point;
