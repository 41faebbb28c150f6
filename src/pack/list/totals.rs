//! Rows that sum up the rows above them, and so hold no squares.

use super::{Entry, marks, units};

pub fn is_label(cell: &str) -> bool {
    const LABELS: [&str; 7] = ["total", "totals", "grand total", "subtotal", "sub-total", "sum", "Σ"];
    let cell = cell.trim_end_matches([':', ' ']);
    LABELS.iter().any(|label| cell.eq_ignore_ascii_case(label))
}

/// What a spreadsheet may have added up. It does so in floats, so these are floats too.
#[derive(Clone, Copy, Default)]
struct Sums {
    sides: f64,
    sides_by_count: f64,
    counts: f64,
}

#[derive(Default)]
pub struct Totals {
    entries_seen: usize,
    of_all: Sums,
}

impl Totals {
    /// Whether a row's numbers are sums: of all entries, or of those since the last such row. `None` if the row has
    /// no number.
    pub fn agree(&mut self, entries: &[Entry], side: &str, count: &str) -> Option<bool> {
        let mut of_recent = Sums::default();
        for entry in &entries[self.entries_seen..] {
            let side = entry.side.to_f64().value();
            for sums in [&mut of_recent, &mut self.of_all] {
                sums.sides += side;
                sums.sides_by_count += side * entry.count as f64;
                sums.counts += entry.count as f64;
            }
        }
        self.entries_seen = entries.len();

        let number = |cell| marks::parse(units::split(cell).0).ok().map(|number| number.to_f64().value());
        let side = number(side);
        let count = number(count);
        let is_sum = |cell: Option<f64>, sum: f64| cell.is_none_or(|cell| (cell - sum).abs() <= 1e-9 * sum);
        let fits = |sums: &Sums| {
            (is_sum(side, sums.sides) || is_sum(side, sums.sides_by_count)) && is_sum(count, sums.counts)
        };
        side.or(count).map(|_| fits(&of_recent) || fits(&self.of_all))
    }
}
