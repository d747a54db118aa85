//! Measuring one size of one row in a process of its own.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

use super::context::Bench;
use super::results::{Entry, Point};
use super::row::Row;

const RESULT: &str = "point.json";

/// The command line of that process.
#[derive(Debug, clap::Args)]
pub struct Job {
    pub(super) row: String,
    pub(super) size: usize,
    pub(super) scratch: PathBuf,
    #[arg(long)]
    pub(super) data: Option<PathBuf>,
    #[arg(long)]
    pub(super) lua: Vec<PathBuf>,
    #[arg(long)]
    pub(super) once: bool,
}

impl Job {
    /// Measures in this process, and leaves the result in the scratch folder.
    pub fn run(self, rows: &[Row]) -> Result<()> {
        let row = rows.iter().find(|row| row.name == self.row);
        let row = row.with_context(|| format!("no row is named `{}`", self.row))?;
        let mut bench = Bench {
            point: Point { size: self.size, ..Point::default() },
            data: self.data,
            lua: self.lua,
            scratch: self.scratch,
            timed: !self.once,
        };
        (row.body)(&mut bench)?;
        ensure!(!bench.point.entries.is_empty(), "the row measured nothing");
        let mut seen = HashSet::new();
        for Entry { name, .. } in &bench.point.entries {
            ensure!(seen.insert(name), "the row measured `{name}` twice");
        }
        bench.write(RESULT, serde_json::to_vec(&bench.point)?)?;
        Ok(())
    }

    /// Measures in a new process of `xtask`, whose output is shown only if it fails.
    pub(super) fn spawn(&self, xtask: &Path) -> Result<Point> {
        fs::create_dir_all(&self.scratch)?;
        let point = self.spawn_in_scratch(xtask);
        fs::remove_dir_all(&self.scratch)?;
        point
    }

    fn spawn_in_scratch(&self, xtask: &Path) -> Result<Point> {
        let mut command = Command::new(xtask);
        command
            .args(["measure", &self.row, &self.size.to_string()])
            .arg(&self.scratch)
            .args(self.once.then_some("--once"))
            .env("CRITERION_HOME", self.scratch.join("criterion"))
            .stdout(Stdio::null());
        if let Some(data) = &self.data {
            command.arg("--data").arg(data);
        }
        for folder in &self.lua {
            command.arg("--lua").arg(folder);
        }
        let output = command.output().context("cannot start a measurement")?;
        if !output.status.success() {
            let message = String::from_utf8_lossy(&output.stderr);
            let message = message.trim().trim_start_matches("error: ");
            bail!("at size {}: {message} ({})", self.size, output.status);
        }
        let result = fs::read(self.scratch.join(RESULT))?;
        Ok(serde_json::from_slice(&result)?)
    }
}
