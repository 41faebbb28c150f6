//! Results in the forms that people and programs read.

mod findings;
mod html;
pub mod json;
mod junit;
mod markdown;
pub mod text;

pub use findings::Tone;
pub use html::{html, picture};
pub use junit::junit;
pub use markdown::markdown;
