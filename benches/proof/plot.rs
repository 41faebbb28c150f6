//! The number of problems solved against the time allowed for each, as an SVG.

use std::fmt::Write;

/// The size of a panel's axes, and the room around them.
const AXES: [f64; 2] = [260.0, 200.0];
const MARGIN: [f64; 2] = [48.0, 40.0];
const LEAST_SECONDS: f64 = 1e-3;
/// Each solver has its dashes too, for readers who cannot tell the colours apart.
const STYLES: [(&str, &str, &str); 3] =
    [("boxproof", "#0072b2", "none"), ("Triples", "#d55e00", "6 3"), ("Z3", "#555555", "2 3")];

/// One folder of problems.
pub struct Panel {
    pub title: String,
    pub problems: usize,
    pub limit: f64,
    /// Each solver, and its seconds for the problems that it decided.
    pub curves: Vec<(&'static str, Vec<f64>)>,
}

pub fn svg(panels: &[Panel]) -> String {
    let (pitch, height) = (AXES[0] + MARGIN[0] + 16.0, AXES[1] + 2.0 * MARGIN[1] + 26.0);
    let width = pitch * panels.len() as f64;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
         font-family='sans-serif' font-size='12'>\n<title>Problems decided against the time for each</title>\n\
         <rect width='{width}' height='{height}' fill='white'/>\n"
    );
    for (index, panel) in panels.iter().enumerate() {
        let _ =
            writeln!(svg, "<g transform='translate({} {})'>", MARGIN[0] + pitch * index as f64, MARGIN[1]);
        let _ = panel.axes(&mut svg).and_then(|()| panel.steps(&mut svg));
        svg += "</g>\n";
    }
    svg + "</svg>\n"
}

impl Panel {
    fn x(&self, seconds: f64) -> f64 {
        AXES[0] * ((seconds / LEAST_SECONDS).ln() / (self.limit / LEAST_SECONDS).ln()).clamp(0.0, 1.0)
    }

    fn y(&self, count: usize) -> f64 {
        AXES[1] * (1.0 - count as f64 / self.problems as f64)
    }

    fn axes(&self, svg: &mut String) -> std::fmt::Result {
        let [width, height] = AXES;
        writeln!(
            svg,
            "<text y='-14' font-weight='bold'>{}: decided, of {}</text>",
            self.title, self.problems
        )?;
        for seconds in
            [0.001, 0.01, 0.1, 1.0, 10.0, 100.0].into_iter().filter(|&seconds| seconds <= self.limit)
        {
            let x = self.x(seconds);
            writeln!(svg, "<path d='M{x:.1} 0V{height}' stroke='#ddd'/>")?;
            writeln!(svg, "<text x='{x:.1}' y='{}' text-anchor='middle'>{seconds}</text>", height + 16.0)?;
        }
        for count in [0, self.problems / 2, self.problems] {
            let y = self.y(count);
            writeln!(svg, "<path d='M0 {y:.1}H{width}' stroke='#ddd'/>")?;
            writeln!(svg, "<text x='-6' y='{:.1}' text-anchor='end'>{count}</text>", y + 4.0)?;
        }
        let (x, y) = (width / 2.0, height + 34.0);
        writeln!(svg, "<text x='{x}' y='{y}' text-anchor='middle'>seconds for each problem</text>")
    }

    fn steps(&self, svg: &mut String) -> std::fmt::Result {
        for (place, (solver, times)) in self.curves.iter().enumerate() {
            let Some((_, colour, dashes)) = STYLES.iter().find(|style| style.0 == *solver) else { continue };
            let mut times = times.clone();
            times.sort_by(f64::total_cmp);
            let steps = times
                .iter()
                .zip(1..)
                .map(|(&time, count)| format!("H{:.1}V{:.1}", self.x(time), self.y(count)));
            let (steps, x, y) = (steps.collect::<String>(), 100.0 * place as f64, AXES[1] + 52.0);
            writeln!(
                svg,
                "<path d='M0 {}{steps}H{}M{x} {y}h22' fill='none' stroke='{colour}' stroke-width='2' \
                 stroke-dasharray='{dashes}'/>\n<text x='{}' y='{}'>{solver}</text>",
                AXES[1],
                AXES[0],
                x + 27.0,
                y + 4.0,
            )?;
        }
        Ok(())
    }
}
