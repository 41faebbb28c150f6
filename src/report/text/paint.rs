//! Colour, which only ever repeats what the words say.

use anstyle::{AnsiColor, Style};

use crate::report::findings::Tone;

/// Whether text gets escape sequences.
#[derive(Clone, Copy, Default)]
pub struct Paint(pub bool);

impl Paint {
    pub fn toned(self, tone: Tone, text: &str) -> String {
        let colour = match tone {
            Tone::Good => AnsiColor::Green,
            Tone::Doubt => AnsiColor::Yellow,
            Tone::Bad => AnsiColor::Red,
        };
        self.styled(colour.on_default().bold(), text)
    }

    pub fn bold(self, text: &str) -> String {
        self.styled(Style::new().bold(), text)
    }

    fn styled(self, style: Style, text: &str) -> String {
        if self.0 { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }
}
