//! Results in the forms that people and programs read.

mod diagnosis;
mod findings;
#[cfg(feature = "cli")]
mod html;
pub mod json;
#[cfg(feature = "cli")]
mod junit;
mod markdown;
pub mod numbers;
pub mod text;
mod wording;

pub use findings::Tone;
#[cfg(feature = "cli")]
pub use html::{html, html_without_pictures};
#[cfg(feature = "cli")]
pub use junit::junit;
pub use markdown::markdown;
