//! Results in the forms that people and programs read.

mod findings;
mod html;
pub mod json;
mod json_values;
mod junit;
mod markdown;
pub mod text;
pub mod text_catalog;
mod text_layout;
pub mod text_margins;
pub mod text_numbers;
pub mod text_point;

pub use html::html;
pub use junit::junit;
pub use markdown::markdown;
