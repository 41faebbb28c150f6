//! The module `boxproof._native`: handles on the library's values, and its results as JSON.

#![forbid(unsafe_code)]

mod watch;

use std::{ffi::OsString, num::NonZeroUsize, path::PathBuf, time::Duration};

use boxproof::{Options, api};
use pyo3::prelude::*;

use watch::{detached, in_place, watched};

pyo3::import_exception!(boxproof, Error);

fn raised(error: boxproof::Error) -> PyErr {
    let text = error.to_string();
    Error::new_err(text.strip_prefix("error: ").unwrap_or(&text).to_owned())
}

#[pyclass(frozen)]
struct Claim(boxproof::Claim);

#[pymethods]
impl Claim {
    fn id(&self) -> &str {
        self.0.id()
    }

    fn variables(&self) -> Vec<&str> {
        self.0.variables().collect()
    }

    fn digest(&self) -> &str {
        self.0.digest()
    }

    fn text(&self) -> String {
        self.0.text()
    }

    fn file(&self) -> &str {
        self.0.file()
    }

    fn smtlib(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(api::smtlib(&self.0)))
    }

    fn evaluate(&self, py: Python, point: Vec<(String, String)>) -> PyResult<String> {
        let point: Vec<(&str, &str)> = point.iter().map(|(name, value)| (&**name, &**value)).collect();
        detached(py, || api::evaluate(&self.0, &point))
    }
}

#[pyclass(frozen)]
struct Certificate(boxproof::Certificate);

#[pymethods]
impl Certificate {
    #[new]
    fn new(py: Python, text: &str) -> PyResult<Self> {
        detached(py, || boxproof::Certificate::parse("the certificate", text)).map(Self)
    }

    #[staticmethod]
    fn open(py: Python, path: PathBuf) -> PyResult<Self> {
        detached(py, || boxproof::Certificate::open(path)).map(Self)
    }

    fn text(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(self.0.to_string()))
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        detached(py, || api::save(&self.0, &path))
    }
}

#[pyclass(frozen)]
struct Report(boxproof::Report);

#[pymethods]
impl Report {
    fn json(&self) -> String {
        self.0.to_json()
    }

    /// One of all claims, or of the claim at a position.
    fn certificate(&self, position: Option<usize>) -> Option<Certificate> {
        api::certificate(&self.0, position).map(Certificate)
    }

    fn html(&self, py: Python) -> PyResult<String> {
        detached(py, || api::html(&self.0))
    }

    fn picture(&self, py: Python, position: usize) -> PyResult<Option<String>> {
        detached(py, || Ok(api::picture(&self.0, position)))
    }

    fn explanation(&self, py: Python, position: usize) -> PyResult<Option<Vec<String>>> {
        detached(py, || Ok(api::explanation(&self.0, position)))
    }
}

/// Seconds and boxes for each claim, and threads. The Python side has checked their ranges.
#[derive(FromPyObject)]
struct Limits(Option<f64>, Option<u64>, Option<usize>);

impl Limits {
    fn options(self) -> Options {
        let mut options = Options::default();
        // Thirty years stand for `math.inf`, which no clock can add.
        let seconds = self.0.map(|seconds| Duration::from_secs_f64(seconds.min(1e9)));
        options.timeout = seconds.unwrap_or(options.timeout);
        options.max_boxes = self.1.unwrap_or(options.max_boxes);
        options.threads = self.2.and_then(NonZeroUsize::new);
        options
    }
}

type Claims<'py> = Vec<Bound<'py, Claim>>;
type Progress<'py> = Option<Bound<'py, PyAny>>;

fn plain(claims: &Claims) -> Vec<boxproof::Claim> {
    claims.iter().map(|claim| claim.get().0.clone()).collect()
}

#[pyfunction]
fn parse(py: Python, name: &str, text: &str) -> PyResult<Vec<Claim>> {
    Ok(in_place(py, || boxproof::parse(name, text))?.into_iter().map(Claim).collect())
}

#[pyfunction]
fn load(py: Python, targets: Vec<PathBuf>) -> PyResult<Vec<Claim>> {
    Ok(detached(py, || boxproof::load(&targets))?.into_iter().map(Claim).collect())
}

#[pyfunction]
fn verify(py: Python, claims: Claims, limits: Limits, progress: Progress) -> PyResult<Report> {
    let (claims, options) = (plain(&claims), api::keeping_all(limits.options()));
    watched(py, claims.len(), progress.as_ref(), |watch| api::verify_watched(&claims, &options, watch))
        .map(Report)
}

#[pyfunction]
fn check(
    py: Python,
    claims: Claims,
    certificate: &Certificate,
    limits: Limits,
    progress: Progress,
) -> PyResult<Report> {
    let (claims, options) = (plain(&claims), limits.options());
    watched(py, claims.len(), progress.as_ref(), |watch| {
        api::check_watched(&claims, &certificate.0, &options, watch)
    })
    .map(Report)
}

#[pyfunction]
fn bound(
    py: Python,
    claims: Claims,
    tolerance: f64,
    relative: bool,
    limits: Limits,
    progress: Progress,
) -> PyResult<String> {
    let (claims, options) = (plain(&claims), limits.options());
    watched(py, claims.len(), progress.as_ref(), |watch| {
        api::bound(&claims, tolerance, relative, &options, watch)
    })
}

#[pyfunction]
fn coq(py: Python, claims: Claims, folder: PathBuf, limits: Limits) -> PyResult<Vec<(String, String)>> {
    let (claims, options) = (plain(&claims), limits.options());
    watched(py, claims.len(), None, |watch| api::coq(&claims, &folder, &options, watch))
}

#[pyfunction]
fn pack(py: Python, list: &str, radius: Option<&str>) -> PyResult<[String; 2]> {
    detached(py, || api::pack(list, radius))
}

#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| api::command(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Certificate, Claim, Report, bound, check, command, coq, load, pack, parse, verify};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
