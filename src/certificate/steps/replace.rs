//! The step that replaces functions, as text. Bars part its replacements, and semicolons their fields.

use super::{formula, read_index};
use crate::trusted::{
    base::exact,
    checker::reduce::{Call, Replacement},
};

/// An error names the cause.
pub fn read(text: &str) -> Result<Vec<Replacement>, &'static str> {
    text.split('|').map(read_replacement).collect()
}

fn read_replacement(text: &str) -> Result<Replacement, &'static str> {
    let mut fields = text.split(';');
    let mut next = || fields.next().ok_or("a replacement needs a condition, a value and a tolerance");
    Ok(Replacement {
        given: formula::read(next()?)?,
        value: formula::read(next()?)?,
        tolerance: exact::parse(next()?).or(Err("a tolerance must be a number"))?,
        calls: fields.map(read_call).collect::<Result<_, _>>()?,
    })
}

fn read_call(text: &str) -> Result<Call, &'static str> {
    let mut arguments = text.split(',').map(read_index).collect::<Result<Vec<_>, _>>()?;
    let node = arguments.remove(0);
    Ok(Call { node, arguments })
}

pub fn write(text: &mut String, replacements: &[Replacement]) {
    for (position, Replacement { given, value, tolerance, calls }) in replacements.iter().enumerate() {
        text.push(if position == 0 { 'r' } else { '|' });
        text.push_str(&[formula::write(given), formula::write(value), tolerance.to_string()].join(";"));
        for Call { node, arguments } in calls {
            text.push_str(&format!(";{node}"));
            text.extend(arguments.iter().map(|argument| format!(",{argument}")));
        }
    }
}
