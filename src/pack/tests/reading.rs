//! `coq/theorem/Algorithm.v` once more, definition by definition and under the same names. It shares nothing
//! with the packer. Numbers are fractions, and only a square root is rounded, by less than 2^-200.

use dashu_base::SquareRoot;
use dashu_int::UBig;

use super::number;
use crate::trusted::base::exact::Exact;

const ROOT_BITS: usize = 200;

fn root(x: Exact) -> Exact {
    let scaled = (x * (UBig::ONE << (2 * ROOT_BITS))).floor();
    let root = UBig::try_from(scaled).unwrap_or_default().sqrt();
    Exact::from_parts(root.into(), UBig::ONE << ROOT_BITS)
}

fn halved(x: &Exact) -> Exact {
    x / UBig::from(2u8)
}

fn inside(x: &Exact, y: &Exact) -> bool {
    x.sqr() + y.sqr() <= Exact::ONE
}

/// The paper's T.
fn t_of(u: &Exact) -> Exact {
    (number("2") * root(number("5") - u.sqr()) - number("4") * u) / number("5")
}

fn t_inverse(s: &Exact) -> Exact {
    root(Exact::ONE - halved(s).sqr()) - s
}

fn width(a: &Exact, h: &Exact) -> Exact {
    number("2") * root((Exact::ONE - a.sqr()).min(Exact::ONE - (a - h).sqr()))
}

fn pocket_floor(s: &Exact) -> Exact {
    root(Exact::ONE - t_inverse(s).sqr()) - halved(s)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Frame {
    Rows,
    RowsFromRight,
    Columns,
    ColumnsFromRight,
    ColumnsFromTop,
}

/// The lower left corner of a square.
pub type Corner = [Exact; 2];

fn square_at(frame: Frame, p: Exact, c: Exact, t: &Exact) -> Corner {
    match frame {
        Frame::Rows => [p, c],
        Frame::RowsFromRight => [-p - t, c],
        Frame::Columns => [c, p],
        Frame::ColumnsFromRight => [-c - t, p],
        Frame::ColumnsFromTop => [c, -p - t],
    }
}

struct Bin {
    frame: Frame,
    p0: Exact,
    c0: Exact,
    p1: Exact,
    c1: Exact,
}

struct Filling {
    bin: Bin,
    lower: Exact,
    upper: Exact,
    free: Exact,
}

fn empty(bin: Bin) -> Filling {
    Filling { lower: bin.c0.clone(), upper: bin.c0.clone(), free: bin.p0.clone(), bin }
}

fn half(c: &Exact, t: &Exact) -> Exact {
    root(Exact::ONE - c.sqr().max((c + t).sqr()))
}

fn spot(bin: &Bin, c: &Exact, d: &Exact, f: &Exact, t: &Exact) -> Option<Exact> {
    let half = half(c, t);
    let p = f.clone().max(-&half);
    (c + t <= *d && &p + t <= bin.p1.clone().min(half)).then_some(p)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    Alone,
    Shelved,
    LeftPocket,
    RightPocket,
    NewSubcontainer,
    Subcontainer,
}

pub struct Place {
    pub home: Home,
    pub corner: Corner,
    /// For a square in a bin: its frame, and whether the circle made the square slide.
    pub shelf: Option<(Frame, bool)>,
}

fn put(filling: &mut Filling, t: &Exact, home: Home) -> Option<Place> {
    let Filling { bin, lower, upper, free } = filling;
    let p = match spot(bin, lower, upper, free, t) {
        Some(p) => p,
        None => {
            let p = spot(bin, upper, &bin.c1, &bin.p0, t)?;
            *lower = upper.clone();
            *upper += t;
            *free = bin.p0.clone();
            p
        }
    };
    let shelf = Some((bin.frame, p > *free));
    *free = &p + t;
    Some(Place { home, corner: square_at(bin.frame, p, lower.clone(), t), shelf })
}

type Alone = fn(&Exact) -> Corner;

fn alone_then_shelve(alone: [Alone; 4], bin: Bin, sides: &[Exact]) -> Vec<Place> {
    let first =
        alone.iter().zip(sides).map(|(at, t)| Place { home: Home::Alone, corner: at(t), shelf: None });
    let mut filling = empty(bin);
    let later = sides.iter().skip(4).map_while(|t| put(&mut filling, t, Home::Shelved));
    first.chain(later).collect()
}

fn centre() -> Bin {
    let [p0, c0, p1, c1] = ["-0.694", "-0.694", "0.694", "0.694"].map(number);
    Bin { frame: Frame::Rows, p0, c0, p1, c1 }
}

const AROUND_CENTRE: [Alone; 4] = [
    |_| [number("-0.1475"), number("0.694")],
    |_| [number("0.694"), number("-0.1475")],
    |t| [number("-0.1475"), number("-0.694") - t],
    |t| [number("-0.694") - t, number("-0.1475")],
];

fn attic() -> Bin {
    let quadrant = root(number("1/2"));
    let [p0, c0, p1, c1] = ["-0.2", "1", "0.2", "1.4"].map(|factor| number(factor) * &quadrant);
    Bin { frame: Frame::Rows, p0, c0, p1, c1 }
}

const IN_QUADRANTS: [Alone; 4] =
    [|t| [-t, Exact::ZERO], |_| [Exact::ZERO, Exact::ZERO], |t| [-t, -t], |t| [Exact::ZERO, -t]];

fn pocket(columns: Frame, rows: Frame, s: &Exact) -> Bin {
    let base = t_inverse(s).max(-halved(&t_of(&halved(s))));
    if *s < pocket_floor(s) {
        Bin { frame: columns, p0: base, c0: halved(s), p1: Exact::ONE, c1: Exact::ONE }
    } else {
        Bin { frame: rows, p0: halved(s), c0: base, p1: Exact::ONE, c1: Exact::ONE }
    }
}

fn room(a: &Exact, h: &Exact) -> bool {
    inside(&halved(h), a) && inside(&halved(h), &(a - h))
}

fn subcontainer(a: &Exact, h: &Exact) -> Bin {
    let e = a.clone().min(h - a);
    let frame = if *a < halved(h) { Frame::ColumnsFromTop } else { Frame::Columns };
    Bin { frame, p0: -&e, c0: h - halved(&width(a, h)), p1: h - e, c1: Exact::ONE }
}

fn below_top(s: &Exact, sides: &[Exact]) -> Vec<Place> {
    let mut left = empty(pocket(Frame::ColumnsFromRight, Frame::RowsFromRight, s));
    let mut right = empty(pocket(Frame::Columns, Frame::Rows, s));
    let mut latest: Option<Filling> = None;
    let mut a = t_inverse(s);
    let go = |t: &Exact| {
        let in_bin = put(&mut left, t, Home::LeftPocket)
            .or_else(|| put(&mut right, t, Home::RightPocket))
            .or_else(|| put(latest.as_mut()?, t, Home::Subcontainer));
        if in_bin.is_some() || !room(&a, t) {
            return in_bin;
        }
        let corner = [-halved(&width(&a, t)), &a - t];
        latest = Some(empty(subcontainer(&a, t)));
        a -= t;
        Some(Place { home: Home::NewSubcontainer, corner, shelf: None })
    };
    sides.iter().map_while(go).collect()
}

fn top_and_bottom(sides: &[Exact]) -> Vec<Place> {
    let Some((s, later)) = sides.split_first().filter(|(s, _)| s.sqr() <= number("2")) else {
        return Vec::new();
    };
    let top = Place { home: Home::Alone, corner: [-halved(s), t_inverse(s)], shelf: None };
    [top].into_iter().chain(below_top(s, later)).collect()
}

pub fn step_for(sides: &[Exact]) -> u8 {
    let s = sides.first().cloned().unwrap_or(Exact::ZERO);
    let first_four = sides.iter().take(4).fold(Exact::ZERO, |area, side| area + side.sqr());
    if s <= number("0.295") {
        1
    } else if s.sqr() <= number("1/2") && number("39/25") <= first_four {
        2
    } else {
        3
    }
}

/// The places of descending sides, up to the first that is refused.
pub fn pack(sides: &[Exact]) -> Vec<Place> {
    match step_for(sides) {
        1 => alone_then_shelve(AROUND_CENTRE, centre(), sides),
        2 => alone_then_shelve(IN_QUADRANTS, attic(), sides),
        _ => top_and_bottom(sides),
    }
}
