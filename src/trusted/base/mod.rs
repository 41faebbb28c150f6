//! What every layer shares: errors, users' text, exact numbers and the limits on input.

mod error;
pub mod exact;
mod faults;
pub mod float_mode;
mod hidden;
pub mod limits;
mod signs;
pub mod source;
pub mod text;
mod warning;

pub use error::Error;
pub use faults::Faults;
pub use hidden::hidden_characters;
pub use signs::Signs;
pub use source::{Place, Source};
pub use warning::Warning;

pub type Result<T> = std::result::Result<T, Error>;
