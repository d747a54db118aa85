//! Matching suites to folders, and counting what passes.

use std::fmt::Display;
use std::fs;
use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};

use crate::columns::columns;

const MISSES_SHOWN: usize = 10;

/// The command line of `cargo xtask conformance`.
#[derive(Debug, clap::Args)]
pub struct Options {
    /// The folder that holds the suites, one folder each
    #[arg(long, value_name = "DIR")]
    pub data: PathBuf,
    /// Run only the suites whose names contain this
    pub filter: Option<String>,
}

/// A way to check one folder of cases. Several suites may share a folder.
#[derive(Debug)]
pub struct Suite {
    /// What the table calls it.
    pub name: &'static str,
    /// Its folder in the data directory.
    pub folder: &'static str,
    /// Checks every case, given that folder's path.
    pub run: fn(&Path, &mut Tally) -> Result<()>,
}

/// The results of a suite's cases.
#[derive(Debug, Default)]
pub struct Tally {
    passed: usize,
    misses: Vec<String>,
}

impl Tally {
    /// Counts one case. An error or a panic is a miss.
    pub fn check(&mut self, label: impl Display, case: impl FnOnce() -> Result<()>) {
        let result = panic::catch_unwind(AssertUnwindSafe(case));
        match result.unwrap_or_else(|_| Err(anyhow!("panicked"))) {
            Ok(()) => self.passed += 1,
            Err(error) => self.misses.push(format!("{label}: {error:#}")),
        }
    }
}

/// Runs the suites whose folders are present, and writes a table to `out`.
///
/// It fails on a miss, on a suite with no cases, and on a folder that neither has a suite nor is
/// named in `no_cases`.
pub fn run(
    suites: &[Suite],
    no_cases: &[&str],
    options: &Options,
    mut out: impl Write,
) -> Result<()> {
    let filter = options.filter.as_deref().unwrap_or("");
    let (mut lines, mut ran, mut failed) = (Vec::new(), 0, Vec::new());
    let folders = folders(&options.data)?;
    for suite in suites.iter().filter(|suite| suite.name.contains(filter)) {
        if !folders.iter().any(|folder| folder == suite.folder) {
            let absent = format!("skipped: no folder `{}`", suite.folder);
            lines.push([suite.name, "", "", &absent].map(String::from));
            continue;
        }
        let mut tally = Tally::default();
        let result = run_suite(suite, &options.data, &mut tally);
        ran += 1;
        failed.extend(result.is_err().then_some(suite.name));
        lines.push([
            suite.name.to_string(),
            tally.passed.to_string(),
            (tally.passed + tally.misses.len()).to_string(),
            result.map_or_else(|error| format!("FAILED: {error:#}"), |()| "ok".into()),
        ]);
    }
    for folder in folders.iter().filter(|_| options.filter.is_none()) {
        if !no_cases.contains(&folder.as_str()) && !suites.iter().any(|s| s.folder == folder) {
            lines.push([folder, "", "", "FAILED: no suite reads this folder"].map(String::from));
            failed.push(folder);
        }
    }
    let table = columns(["suite", ">passed", ">total", "result"], &lines);
    out.write_all(table.as_bytes())?;
    ensure!(failed.is_empty(), "failed: {}", failed.join(", "));
    ensure!(ran > 0, "no suite to run in {}", options.data.display());
    Ok(())
}

fn run_suite(suite: &Suite, data: &Path, tally: &mut Tally) -> Result<()> {
    (suite.run)(&data.join(suite.folder), tally)?;
    for miss in tally.misses.iter().take(MISSES_SHOWN) {
        eprintln!("{}: {miss}", suite.name);
    }
    ensure!(tally.misses.is_empty(), "{} missed", tally.misses.len());
    ensure!(tally.passed > 0, "no cases");
    Ok(())
}

/// The names of the folders in `data` that are not hidden, sorted.
fn folders(data: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(data).with_context(|| format!("cannot read {}", data.display()))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.path().is_dir() && !name.starts_with('.') {
            names.push(name);
        }
    }
    names.sort();
    Ok(names)
}
