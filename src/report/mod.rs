//! Results in the forms that people and programs read.

mod diagnosis;
mod findings;
mod html;
pub mod json;
mod junit;
mod markdown;
pub mod numbers;
pub mod text;
mod wording;

pub use findings::Tone;
pub use html::{html, html_without_pictures, picture};
pub use junit::junit;
pub use markdown::markdown;
