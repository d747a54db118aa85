//! A whole run: choosing rows, measuring them and reporting.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{env, fs, process};

use anyhow::{Result, ensure};

use super::job::Job;
use super::results::RowResult;
use super::row::Row;
use super::{plot, table};
use crate::cargo;

/// The command line of `cargo xtask bench`.
#[derive(Debug, clap::Args)]
pub struct Options {
    /// Add the comparisons with other libraries and programs
    #[arg(long)]
    pub peers: bool,
    /// Take real inputs from this folder instead of generating them
    #[arg(long, value_name = "DIR")]
    pub data: Option<PathBuf>,
    /// Take Lua from the files under this folder instead of generating it; may be repeated
    #[arg(long, value_name = "DIR")]
    pub lua: Vec<PathBuf>,
    /// Run each contestant once and check its answer, with no timing and no files written
    #[arg(long)]
    pub once: bool,
    /// Run only the rows whose names contain this
    pub filter: Option<String>,
}

/// Measures the chosen rows and reports. If a row fails, so does the run, after the others.
pub fn run(rows: &[Row], options: &Options) -> Result<()> {
    for folder in options.data.iter().chain(&options.lua) {
        ensure!(folder.is_dir(), "{} is not a folder", folder.display());
    }
    let rows = choose(rows, options.filter.as_deref().unwrap_or(""))?;
    let folder = cargo::target_dir().join("bench");
    let (xtask, start) = (env::current_exe()?, Instant::now());
    let mut results = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let elapsed = start.elapsed().as_secs();
        eprintln!("[{}/{}, {elapsed} s] {}", index + 1, rows.len(), row.name);
        let mut result = RowResult {
            name: row.name.clone(),
            unit: row.unit,
            points: Vec::new(),
            targets: Vec::new(),
            error: None,
        };
        if let Err(error) = measure(row, options, &xtask, &folder, &mut result) {
            eprintln!("{} failed: {error:#}", row.name);
            result.error = Some(format!("{error:#}"));
        }
        results.push(result);
    }
    // Neither a closed pipe nor a full disk should cost the other report.
    let printed = io::stdout().write_all(table::render(&results).as_bytes());
    if !options.once {
        save(&results, &folder)?;
    }
    printed?;
    let failed = results.iter().filter(|row| row.error.is_some()).count();
    ensure!(failed == 0, "{failed} of {} rows failed", results.len());
    Ok(())
}

fn choose<'r>(rows: &'r [Row], filter: &str) -> Result<Vec<&'r Row>> {
    let mut seen = HashSet::new();
    for Row { name, .. } in rows {
        ensure!(seen.insert(name), "two rows are named `{name}`");
    }
    let chosen: Vec<_> = rows.iter().filter(|r| r.name.contains(filter)).collect();
    let names: Vec<_> = rows.iter().map(|row| row.name.as_str()).collect();
    ensure!(
        !chosen.is_empty(),
        "no row's name contains `{filter}`. The rows, to which --peers adds, are:\n  {}",
        names.join("\n  ")
    );
    Ok(chosen)
}

fn measure(
    row: &Row,
    options: &Options,
    xtask: &Path,
    folder: &Path,
    result: &mut RowResult,
) -> Result<()> {
    for &size in &row.sizes {
        let job = Job {
            row: row.name.clone(),
            size,
            scratch: folder.join(format!("scratch-{}", process::id())),
            data: options.data.clone(),
            lua: options.lua.clone(),
            once: options.once,
        };
        result.points.push(job.spawn(xtask)?);
    }
    for target in &row.targets {
        result.targets.extend(target.judge(&result.points)?);
    }
    Ok(())
}

fn save(results: &[RowResult], folder: &Path) -> Result<()> {
    let json = serde_json::to_vec_pretty(results)?;
    fs::write(folder.join("results.json"), json)?;
    for result in results {
        plot::draw(result, folder)?;
    }
    eprintln!("results.json and the plots are in {}", folder.display());
    Ok(())
}
