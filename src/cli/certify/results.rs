//! The job's folder of results, and a hidden folder inside it for what is not yet known to be right.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use crate::{
    cli::{
        destination::{Lock, is_one_file},
        files::Files,
    },
    files::{cannot_write, save_with},
    trusted::base::{Error, Result},
};

pub const CERTIFICATE: &str = "certificate.json";
pub const JSON: &str = "report.json";
pub const JUNIT: &str = "junit.xml";
pub const SUMMARY: &str = "summary.md";
pub const PAGE: &str = "report.html";
pub const ALL: [&str; 5] = [CERTIFICATE, JSON, JUNIT, SUMMARY, PAGE];
const DRAFTS: &str = ".certify";

pub struct Results {
    folder: PathBuf,
    _lock: Lock,
}

impl Results {
    /// Makes the folder, and deletes what an earlier job has left in it, even one that was killed.
    pub fn clear(folder: &Path, targets: &[PathBuf]) -> Result<Self> {
        fs::create_dir_all(folder).map_err(|cause| cannot_write(folder, cause))?;
        let paths = ALL.map(|name| folder.join(name));
        if let Some(path) = paths.iter().find(|path| targets.iter().any(|target| is_one_file(path, target))) {
            return Err(cannot_write(path, "it is an input of this run"));
        }
        let drafts = folder.join(DRAFTS);
        let busy = || Error::new(format!("another job is writing to {}", folder.display()));
        let lock = Lock::take(&drafts)?.ok_or_else(busy)?;
        for path in &paths {
            unless_missing(fs::remove_file(path)).map_err(|cause| cannot_write(path, cause))?;
        }
        let renewed = unless_missing(fs::remove_dir_all(&drafts)).and_then(|()| fs::create_dir(&drafts));
        renewed.map_err(|cause| cannot_write(folder, cause))?;
        Ok(Self { folder: folder.to_owned(), _lock: lock })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    pub fn paths(&self) -> [PathBuf; 5] {
        ALL.map(|name| self.path(name))
    }

    pub fn draft(&self, name: &str) -> PathBuf {
        self.folder.join(DRAFTS).join(name)
    }

    pub fn files(&self) -> Files {
        reports_in(&self.folder)
    }

    pub fn draft_files(&self) -> Files {
        reports_in(&self.folder.join(DRAFTS))
    }

    /// Moves these drafts among the results.
    pub fn publish(&self, names: &[&str]) -> Result<()> {
        for name in names {
            let path = self.path(name);
            fs::rename(self.draft(name), &path).map_err(|cause| cannot_write(&path, cause))?;
        }
        Ok(())
    }

    /// Gives the flags of `verify`, such as `--junit`, a copy of the report that they name.
    pub fn copy_to(&self, others: &Files) -> Result<()> {
        let own = self.files();
        for ((_, from), (_, to)) in own.by_flag().into_iter().zip(others.by_flag()) {
            if let Some((from, to)) = from.zip(to) {
                save_with(to, |out| io::copy(&mut fs::File::open(from)?, out).map(drop))?;
            }
        }
        Ok(())
    }
}

impl Drop for Results {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(self.folder.join(DRAFTS));
    }
}

fn reports_in(folder: &Path) -> Files {
    let path = |name| Some(folder.join(name));
    Files { json: path(JSON), junit: path(JUNIT), summary: path(SUMMARY), report: path(PAGE), commit: None }
}

fn unless_missing(removal: io::Result<()>) -> io::Result<()> {
    removal.or_else(|cause| if cause.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(cause) })
}
