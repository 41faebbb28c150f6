//! The integral step as text: `iINTEGRAL/ORDER/BITS/CENTRE/ANCHORS/PIECES`.

use std::fmt::Write;

use super::{
    read_index,
    taylor::{read_centre, write_centre},
};
use crate::trusted::checker::{integral::Anchor, reduce::Integration};

const ANCHORS: [(u8, Option<Anchor>); 4] =
    [(b'-', None), (b'l', Some(Anchor::Low)), (b'm', Some(Anchor::Middle)), (b'h', Some(Anchor::High))];

pub(super) fn write(text: &mut String, step: &Integration) {
    let _ = write!(text, "i{}/{}/{}/", step.integral, step.order, step.bits);
    write_centre(text, &step.centre);
    text.push('/');
    for anchor in step.anchors {
        text.extend(ANCHORS.iter().filter(|entry| entry.1 == anchor).map(|entry| char::from(entry.0)));
    }
    text.push('/');
    text.extend(step.pieces.iter().map(|&is_halved| if is_halved { '0' } else { '.' }));
}

pub(super) fn read(text: &str) -> Result<Integration, &'static str> {
    let fields: Vec<&str> = text.splitn(7, '/').collect();
    let [integral, order, bits, centre, anchors, pieces] = fields[..] else {
        return Err("an integral step has six fields");
    };
    let anchor = |letter: u8| ANCHORS.iter().find(|entry| entry.0 == letter).map(|entry| entry.1);
    let anchors = anchors.bytes().map(anchor).collect::<Option<Vec<_>>>().and_then(|all| all.try_into().ok());
    let piece = |item: u8| match item {
        b'.' | b'0' => Ok(item == b'0'),
        _ => Err("an integral's pieces are written with 0 and full stops"),
    };
    Ok(Integration {
        integral: read_index(integral)?,
        order: read_index(order)?,
        bits: read_index(bits)?,
        centre: read_centre(centre)?,
        anchors: anchors.ok_or("each of the two ends needs -, l, m or h")?,
        pieces: pieces.bytes().map(piece).collect::<Result<_, _>>()?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_reads_back_as_it_was_written() {
        for word in ["i0/8/62//--/..", "i2/12/128/0@-0.25,3@1/hl/00....0.."] {
            let mut text = String::new();
            write(&mut text, &read(&word[1..]).unwrap());
            assert_eq!(text, word);
        }
        for word in [
            "0/8/62//--",
            "0/8/62//-/..",
            "0/8/62//-x/..",
            "0/8/62//--/1..",
            "0/8/62/0/--/..",
            "/8/62//--/..",
        ] {
            assert!(read(word).is_err(), "{word}");
        }
    }
}
