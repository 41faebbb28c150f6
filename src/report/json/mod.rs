//! The JSON of each command. `docs/commands.md` describes it.

mod listing;
mod margins;
mod point;
mod run;
mod values;

pub use listing::listing;
pub use margins::margins;
pub use point::evaluation;
use serde::Serialize;

use self::values::harmless;
use crate::run::Report;

fn document(body: impl Serialize) -> String {
    #[derive(Serialize)]
    struct Document<T> {
        schema: u32,
        version: &'static str,
        #[serde(flatten)]
        body: T,
    }
    let document = Document { schema: 1, version: Report::VERSION, body };
    let text = serde_json::to_string_pretty(&document).expect("all keys are strings, and all ends finite");
    harmless(&text) + "\n"
}
