//! The module `boxproof._native`: handles on the library's values, and its results as plain Python data.

#![deny(unsafe_code)]

mod float_mode;
mod watch;

use std::{ffi::OsString, io::Write, num::NonZeroUsize, path::PathBuf, sync::Arc, time::Duration};

use boxproof::{ClaimReport, Options, Squares, Tolerance};
use pyo3::prelude::*;

use watch::{detached, watched};

type Point = Vec<(String, String)>;
type Progress<'py> = Option<Bound<'py, PyAny>>;

#[pyclass(frozen)]
struct Claim(boxproof::Claim);

#[derive(IntoPyObject)]
struct Evaluation {
    assumed: Option<bool>,
    shown: Option<bool>,
    margin: Option<[f64; 2]>,
    values: Vec<(String, Option<[f64; 2]>)>,
    conditions: Vec<(String, Option<bool>)>,
}

#[pymethods]
impl Claim {
    fn id(&self) -> &str {
        self.0.id()
    }

    fn variables(&self) -> Vec<&str> {
        self.0.variables().collect()
    }

    fn file(&self) -> &str {
        self.0.file()
    }

    fn digest(&self, py: Python) -> PyResult<String> {
        let claim = self.0.clone();
        detached(py, move || Ok(claim.digest().to_owned()))
    }

    fn text(&self, py: Python) -> PyResult<String> {
        let claim = self.0.clone();
        detached(py, move || Ok(claim.text()))
    }

    fn smtlib(&self, py: Python) -> PyResult<String> {
        let claim = self.0.clone();
        detached(py, move || claim.to_smtlib())
    }

    fn evaluate(&self, py: Python, point: Point) -> PyResult<Evaluation> {
        let claim = self.0.clone();
        detached(py, move || {
            let point: Vec<(&str, &str)> = point.iter().map(|(name, value)| (&**name, &**value)).collect();
            let boxproof::Evaluation { assumed, shown, margin, values, conditions, .. } =
                claim.eval(&point)?;
            Ok(Evaluation { assumed, shown, margin, values, conditions })
        })
    }
}

#[pyclass(frozen)]
struct Certificate(Arc<boxproof::Certificate>);

impl From<boxproof::Certificate> for Certificate {
    fn from(certificate: boxproof::Certificate) -> Self {
        Self(Arc::new(certificate))
    }
}

#[pymethods]
impl Certificate {
    #[new]
    fn new(py: Python, text: String) -> PyResult<Self> {
        detached(py, move || boxproof::Certificate::parse("the certificate", &text)).map(Self::from)
    }

    #[staticmethod]
    fn open(py: Python, path: PathBuf) -> PyResult<Self> {
        detached(py, || boxproof::Certificate::open(path)).map(Self::from)
    }

    fn text(&self, py: Python) -> PyResult<String> {
        let certificate = Arc::clone(&self.0);
        detached(py, move || Ok(certificate.to_string()))
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        let certificate = Arc::clone(&self.0);
        detached(py, move || certificate.save(path))
    }
}

#[pyclass(frozen)]
struct Report(Arc<boxproof::Report>);

impl Report {
    fn of_claim<T: Send + 'static>(
        &self,
        py: Python,
        position: usize,
        part: fn(&ClaimReport) -> Option<T>,
    ) -> PyResult<Option<T>> {
        let report = Arc::clone(&self.0);
        detached(py, move || Ok(report.claims().get(position).and_then(part)))
    }
}

#[pymethods]
impl Report {
    /// Python offers the command's JSON as `details`.
    fn json(&self, py: Python) -> PyResult<String> {
        let report = Arc::clone(&self.0);
        detached(py, move || Ok(report.to_json()))
    }

    fn html(&self, py: Python) -> PyResult<String> {
        let report = Arc::clone(&self.0);
        detached(py, move || report.to_html())
    }

    fn certificate(&self) -> Option<Certificate> {
        self.0.certificate().ok().map(Certificate::from)
    }

    fn certificate_of(&self, position: usize) -> Option<Certificate> {
        self.0.claims().get(position)?.certificate().map(Certificate::from)
    }

    fn picture(&self, py: Python, position: usize) -> PyResult<Option<String>> {
        self.of_claim(py, position, ClaimReport::to_svg)
    }

    fn explanation(&self, py: Python, position: usize) -> PyResult<Option<Vec<String>>> {
        self.of_claim(py, position, ClaimReport::explanation)
    }
}

/// Seconds and boxes for each claim, and threads. The Python side has checked their ranges.
#[derive(FromPyObject)]
struct Limits(Option<f64>, Option<u64>, Option<usize>);

impl Limits {
    fn options(self) -> Options {
        let Self(seconds, boxes, threads) = self;
        let mut options = Options::default();
        if let Some(seconds) = seconds {
            // Thirty years stand for `math.inf`, which no clock can add.
            options.timeout = Duration::from_secs_f64(seconds.min(1e9));
        }
        options.max_boxes = boxes.unwrap_or(options.max_boxes);
        options.threads = threads.and_then(NonZeroUsize::new);
        options
    }
}

type Claims<'py> = Vec<Bound<'py, Claim>>;

fn unwrapped(claims: &Claims) -> Vec<boxproof::Claim> {
    claims.iter().map(|claim| claim.get().0.clone()).collect()
}

#[pyfunction]
fn parse(py: Python, name: String, text: String) -> PyResult<Vec<Claim>> {
    Ok(detached(py, move || boxproof::parse(&name, &text))?.into_iter().map(Claim).collect())
}

#[pyfunction]
fn load(py: Python, targets: Vec<PathBuf>) -> PyResult<Vec<Claim>> {
    Ok(detached(py, move || boxproof::load(&targets))?.into_iter().map(Claim).collect())
}

#[pyfunction]
fn verify(py: Python, claims: Claims, limits: Limits, progress: Progress) -> PyResult<Report> {
    let claims = unwrapped(&claims);
    let mut options = limits.options();
    // A result gives its certificate, its explanation and its picture on request.
    options.keep_proofs = true;
    options.keep_tiles = true;
    watched(py, claims.len(), progress, move |watch| {
        Ok(Report(boxproof::verify_watched(&claims, &options, watch)?.into()))
    })
}

#[pyfunction]
fn check(
    py: Python,
    claims: Claims,
    certificate: &Certificate,
    limits: Limits,
    progress: Progress,
) -> PyResult<Report> {
    let claims = unwrapped(&claims);
    let certificate = Arc::clone(&certificate.0);
    watched(py, claims.len(), progress, move |watch| {
        Ok(Report(boxproof::check_watched(&claims, &certificate, &limits.options(), watch)?.into()))
    })
}

#[derive(IntoPyObject)]
struct Margin {
    lower: f64,
    upper: f64,
    at: Option<Point>,
    status: &'static str,
    reason: Option<String>,
}

#[pyfunction]
fn bound(
    py: Python,
    claims: Claims,
    tolerance: f64,
    relative: bool,
    limits: Limits,
    progress: Progress,
) -> PyResult<Vec<Margin>> {
    let claims = unwrapped(&claims);
    let tolerance = if relative { Tolerance::Relative(tolerance) } else { Tolerance::Absolute(tolerance) };
    let as_data = |margin: &boxproof::Margin| Margin {
        lower: margin.lower().unwrap_or(f64::NEG_INFINITY),
        upper: margin.upper().unwrap_or(f64::INFINITY),
        at: margin.witness().or_else(|| margin.at()),
        status: margin.status().as_str(),
        reason: margin.reason(),
    };
    watched(py, claims.len(), progress, move |watch| {
        let margins = boxproof::bound_watched(&claims, tolerance, &limits.options(), watch)?;
        Ok(margins.claims().iter().map(as_data).collect())
    })
}

/// Returns the id and the cause of each claim that is left out.
#[pyfunction]
fn coq(py: Python, claims: Claims, folder: PathBuf, limits: Limits) -> PyResult<Vec<(String, String)>> {
    let claims = unwrapped(&claims);
    watched(py, claims.len(), None, move |watch| {
        let left_out = boxproof::export_coq_watched(&claims, folder, &limits.options(), watch)?;
        Ok(left_out.into_iter().map(|claim| (claim.id, claim.cause)).collect())
    })
}

#[derive(IntoPyObject)]
struct Packing {
    radius: String,
    /// The side of each, and its corner if it has a place.
    squares: Vec<(String, Option<[String; 2]>)>,
    svg: String,
}

#[pyfunction]
fn pack(py: Python, sides: Vec<String>, radius: Option<String>) -> PyResult<Packing> {
    detached(py, move || {
        let list = Squares::new(sides)?;
        let packing = list.pack(radius.as_deref())?;
        let squares = packing.squares().map(|square| (square.side, square.corner)).collect();
        Ok(Packing { radius: packing.radius(), squares, svg: packing.to_svg() })
    })
}

/// Python's own arithmetic needs the mode too: `repr(1e-310)` is `0.0` on a thread that flushes.
#[pyfunction]
fn in_standard_float_mode(call: Bound<PyAny>) -> PyResult<Bound<PyAny>> {
    float_mode::standard(|| call.call0())
}

#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    let exit = py.detach(|| float_mode::standard(|| boxproof::cli::main_with(arguments)));
    // Only a Rust program does this by itself when it ends.
    let _ = std::io::stdout().flush();
    exit
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        Certificate, Claim, Report, bound, check, command, coq, in_standard_float_mode, load, pack, parse,
        verify,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
