//! The Taylor step as text: `tORDER/BITS/CENTRE/SWITCHES/PIECES`.

use std::fmt::Write;

use super::{read_index, read_number, write_number};
use crate::trusted::checker::taylor::Expansion;

pub fn write(text: &mut String, step: &Expansion) {
    let _ = write!(text, "t{}/{}/", step.order, step.bits);
    write_centre(text, &step.centre);
    let switches: Vec<String> = step.switches.iter().map(u32::to_string).collect();
    let _ = write!(text, "/{}/", switches.join(","));
    text.extend(step.pieces.iter().map(|item| item.map_or('.', |position| char::from(b'0' + position))));
    text.push(' ');
}

pub(super) fn read(text: &str) -> Result<Expansion, &'static str> {
    let fields: Vec<&str> = text.splitn(6, '/').collect();
    let [order, bits, centre, switches, pieces] = fields[..] else {
        return Err("a Taylor step has five fields");
    };
    let piece = |item: u8| match item {
        b'.' => Ok(None),
        b'0'..=b'9' => Ok(Some(item - b'0')),
        _ => Err("pieces are written with digits and full stops"),
    };
    Ok(Expansion {
        order: read_index(order)?,
        bits: read_index(bits)?,
        centre: read_centre(centre)?,
        switches: switches.split(',').map(read_index).collect::<Result<_, _>>()?,
        pieces: pieces.bytes().map(piece).collect::<Result<_, _>>()?,
    })
}

pub(super) fn write_centre(text: &mut String, centre: &[(u32, f64)]) {
    for (position, &(variable, at)) in centre.iter().enumerate() {
        let _ = write!(text, "{}{variable}@", if position > 0 { "," } else { "" });
        write_number(text, at);
    }
}

pub(super) fn read_centre(text: &str) -> Result<Vec<(u32, f64)>, &'static str> {
    let variable_at = |item: &str| {
        let (variable, at) = item.split_once('@').ok_or("a centre is a variable, `@` and a number")?;
        Ok((read_index(variable)?, read_number(at).ok_or("a centre must be a finite number")?))
    };
    text.split(',').filter(|_| !text.is_empty()).map(variable_at).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_reads_back_as_it_was_written() {
        for word in ["t0/64//0/. ", "t12/128/0@-0.25/3,1/00... ", "t4/80/2@1e-9,0@3/7/1.0.. "] {
            let mut text = String::new();
            write(&mut text, &read(word[1..].trim()).unwrap());
            assert_eq!(text, word);
        }
    }

    #[test]
    fn a_malformed_step_names_its_fault() {
        for (text, cause) in [
            ("", "five fields"),
            ("1/64//0/./", "five fields"),
            ("-1/64//0/.", "whole number"),
            ("1/64///.", "whole number"),
            ("1/64/0/0/.", "a centre is"),
            ("1/64/0@1,/0/.", "a centre is"),
            ("1/64/0@inf/0/.", "finite"),
            ("1/64/0@1/0/é", "digits"),
        ] {
            assert!(read(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
