//! A range of numbers laid along one side of a picture.

/// An unbounded one goes through the arc tangent of the distance from its finite end, or from 0.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    low: f64,
    high: f64,
}

/// Round numbers on an axis, each with its place from 0 to 1.
pub struct Ticks {
    pub marks: Vec<(f64, String)>,
    /// What has been taken off each label, where the labels would differ only in late digits.
    pub offset: Option<f64>,
}

impl Axis {
    /// `None` for a range that is empty.
    pub fn new([low, high]: [f64; 2]) -> Option<Self> {
        (low <= high && low < f64::INFINITY && high > f64::NEG_INFINITY).then_some(Self { low, high })
    }

    /// Where an unbounded axis is least squeezed, and the angles of its ends from there.
    fn bend(self) -> Option<(f64, [f64; 2])> {
        let ends = [self.low, self.high];
        let origin = ends.into_iter().find(|end| end.is_finite()).unwrap_or(0.0);
        ends.iter().any(|end| end.is_infinite()).then(|| (origin, ends.map(|end| (end - origin).atan())))
    }

    /// The places that a curve is drawn between. Its far values would flatten all that is near.
    pub fn stretch(self) -> [f64; 2] {
        const LEFT_OUT: f64 = 0.08;
        [
            if self.low.is_finite() { 0.0 } else { LEFT_OUT },
            if self.high.is_finite() { 1.0 } else { 1.0 - LEFT_OUT },
        ]
    }

    /// The value that is drawn halfway between two others.
    pub fn between(self, a: f64, b: f64) -> f64 {
        self.bend().map_or(a.midpoint(b), |_| self.value(self.place(a).midpoint(self.place(b))))
    }

    /// The whole width can overflow.
    fn half_width(self) -> f64 {
        self.high / 2.0 - self.low / 2.0
    }

    fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    /// Rounding outward gives a single number a width of a few floats.
    pub fn is_point(self) -> bool {
        self.bend().is_none()
            && self.half_width() <= (4.0 * f64::EPSILON * self.magnitude()).max(f64::MIN_POSITIVE)
    }

    /// 0 at the low end, and 1 at the high end.
    pub fn place(self, value: f64) -> f64 {
        match self.bend() {
            Some((origin, [first, last])) => ((value - origin).atan() - first) / (last - first),
            None if self.is_point() => 0.5,
            None => (value / 2.0 - self.low / 2.0) / self.half_width(),
        }
    }

    pub fn value(self, place: f64) -> f64 {
        let along = |[first, last]: [f64; 2]| first * (1.0 - place) + last * place;
        let bent = self.bend().map(|(origin, angles)| origin + along(angles).tan());
        bent.unwrap_or(along([self.low, self.high])).clamp(self.low, self.high)
    }

    /// A point fills its axis.
    pub fn extent(self, range: [f64; 2]) -> [f64; 2] {
        if self.is_point() { [0.0, 1.0] } else { range.map(|end| self.place(end).clamp(0.0, 1.0)) }
    }

    /// Longer at each end by a share of its width.
    pub fn padded(self, share: f64) -> Self {
        let extra = self.half_width() * (2.0 * share);
        Self { low: (self.low - extra).max(f64::MIN), high: (self.high + extra).min(f64::MAX) }
    }

    pub fn ticks(self) -> Ticks {
        if let Some((origin, angles)) = self.bend() {
            return Self::bent_ticks(origin, angles);
        }
        if self.is_point() {
            return Ticks { marks: vec![(0.5, rounded(self.value(0.5), 4))], offset: None };
        }
        let least_step = self.half_width() / 2.8;
        let exponent = least_step.log10().floor() as i32;
        // Going through the decimal gives the float that prints shortest.
        let scaled = |count: i64| format!("{count}e{exponent}").parse::<f64>().unwrap_or(f64::NAN);
        let factor = [1, 2, 5].into_iter().find(|&factor| scaled(factor) >= least_step).unwrap_or(10);
        let near = (self.low / scaled(factor)).floor() as i64;
        let counts: Vec<i64> = (near - 1..near + 9)
            .map(|steps| steps * factor)
            .filter(|&count| (-1e-9..=1.0 + 1e-9).contains(&self.place(scaled(count))))
            .collect();
        let base = counts.first().copied().filter(|_| least_step < self.magnitude() * 1e-3);
        let mark = |&count: &i64| (self.place(scaled(count)), short(scaled(count - base.unwrap_or(0))));
        Ticks { marks: counts.iter().map(mark).collect(), offset: base.map(scaled) }
    }

    /// Whole numbers near the origin, and infinity.
    fn bent_ticks(origin: f64, [first, last]: [f64; 2]) -> Ticks {
        const LEAST_GAP: f64 = 0.07;
        let base = origin.round();
        let offset = (base.abs() >= 1e3).then_some(base);
        let mut marks: Vec<(f64, String)> = Vec::new();
        for step in [f64::INFINITY, 0.0, 1.0, 2.0, 5.0].into_iter().flat_map(|step| [-step, step]) {
            let place = ((base - origin + step).atan() - first) / (last - first);
            if (0.0..=1.0).contains(&place) && marks.iter().all(|mark| (mark.0 - place).abs() > LEAST_GAP) {
                marks.push((place, short(if offset.is_some() { step } else { base + step })));
            }
        }
        marks.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ticks { marks, offset }
    }
}

/// The fewest digits that name the float, with an exponent if it is far from 1.
pub fn short(value: f64) -> String {
    let text = match value.abs() {
        0.0 => "0".to_owned(),
        1e-3..1e6 => value.to_string(),
        _ => format!("{value:e}"),
    };
    text.replace('-', "−").replace("inf", "∞")
}

pub fn rounded(value: f64, digits: usize) -> String {
    let near = format!("{value:.*e}", digits - 1).parse().ok().filter(|near: &f64| near.is_finite());
    short(near.unwrap_or(value))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(low: f64, high: f64) -> (String, Option<f64>) {
        let ticks = Axis::new([low, high]).unwrap().ticks();
        (ticks.marks.into_iter().map(|mark| mark.1).collect::<Vec<_>>().join(" "), ticks.offset)
    }

    #[test]
    fn ticks_are_short_and_differ_on_any_range() {
        assert_eq!(labels(0.295, 1.265), ("0.4 0.6 0.8 1 1.2".into(), None));
        assert_eq!(labels(-1.0, 1.0), ("−1 −0.5 0 0.5 1".into(), None));
        assert_eq!(labels(f64::MIN, f64::MAX), ("−1e308 0 1e308".into(), None));
        assert_eq!(labels(0.0, 2e-300), ("0 5e−301 1e−300 1.5e−300 2e−300".into(), None));
        assert_eq!(labels(7.0, 7.000_000_25), ("0 5e−8 1e−7 1.5e−7 2e−7 2.5e−7".into(), Some(7.0)));
        assert_eq!(labels(0.1f64.next_down(), 0.1), ("0.1".into(), None));
        assert_eq!(labels(0.0, f64::INFINITY), ("0 1 2 5 ∞".into(), None));
        assert_eq!(labels(f64::NEG_INFINITY, f64::INFINITY), ("−∞ −2 −1 0 1 2 ∞".into(), None));
        assert_eq!(labels(f64::NEG_INFINITY, 1e300), ("−∞ −5 −2 −1 0".into(), Some(1e300)));
        assert_eq!(labels(0.0, 0.0), ("0".into(), None));
    }
}
