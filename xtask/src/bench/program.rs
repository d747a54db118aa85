//! External commands as contestants.

use std::env;
use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::cargo;

/// A command line that must exit with success.
#[derive(Clone, Debug)]
#[must_use]
pub struct Program {
    path: PathBuf,
    arguments: Vec<OsString>,
    variables: Vec<(OsString, OsString)>,
    stdin: Option<PathBuf>,
    pub(super) times_itself: bool,
}

impl Program {
    /// A program given by its path, or by a name to find on `PATH`.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            arguments: Vec::new(),
            variables: Vec::new(),
            stdin: None,
            times_itself: false,
        }
    }

    /// Adds an argument.
    pub fn arg(mut self, argument: impl Into<OsString>) -> Self {
        self.arguments.push(argument.into());
        self
    }

    /// Sets an environment variable.
    pub fn env(mut self, name: impl Into<OsString>, value: impl Into<OsString>) -> Self {
        self.variables.push((name.into(), value.into()));
        self
    }

    /// Reads standard input from a file. Otherwise it is empty.
    pub fn stdin(mut self, file: impl Into<PathBuf>) -> Self {
        self.stdin = Some(file.into());
        self
    }

    /// Leaves its start-up out of its time. Given a count as one more argument, it must do its work
    /// that many times and print only the nanoseconds that they took.
    pub fn timing_itself(mut self) -> Self {
        self.times_itself = true;
        self
    }

    /// Whether the program can be found.
    pub fn is_installed(&self) -> bool {
        if self.path.components().count() > 1 {
            return self.path.is_file();
        }
        let mut file = self.path.clone().into_os_string();
        file.push(env::consts::EXE_SUFFIX);
        env::split_paths(&env::var_os("PATH").unwrap_or_default())
            .any(|folder| folder.join(&file).is_file())
    }

    /// Runs it, reading and discarding its output.
    pub(super) fn run(&self) -> Result<()> {
        let mut child = self.prepare(Command::new(&self.path))?.spawn()?;
        let mut output = child.stdout.take().expect("the output is piped");
        io::copy(&mut output, &mut io::sink())?;
        let status = child.wait()?;
        ensure!(status.success(), "{} failed ({status})", self.path.display());
        Ok(())
    }

    /// The time that it [reports](Self::timing_itself) for doing its work `times` times.
    pub(super) fn own_time(&self, times: u64) -> Result<Duration> {
        let output = self.prepare(Command::new(&self.path))?.arg(times.to_string()).output()?;
        ensure!(output.status.success(), "{} failed", self.path.display());
        Ok(Duration::from_nanos(str::from_utf8(&output.stdout)?.trim().parse()?))
    }

    /// Runs it under [`watch`], and gives its output and its peak resident bytes.
    pub(super) fn run_watched(&self, report: &Path) -> Result<(Vec<u8>, Option<f64>)> {
        let mut watcher = Command::new(env::current_exe()?);
        watcher.args(["watch", "--"]).arg(report).arg(&self.path);
        let output = self.prepare(watcher)?.output()?;
        ensure!(output.status.success(), "{} failed", self.path.display());
        Ok((output.stdout, serde_json::from_slice(&fs::read(report)?)?))
    }

    fn prepare(&self, mut command: Command) -> Result<Command> {
        let stdin = match &self.stdin {
            Some(path) => {
                File::open(path).with_context(|| format!("cannot read {}", path.display()))?.into()
            }
            None => Stdio::null(),
        };
        command
            .args(&self.arguments)
            .envs(self.variables.iter().cloned())
            .stdin(stdin)
            .stdout(Stdio::piped())
            .stderr(Stdio::inherit());
        Ok(command)
    }
}

/// Runs a program, and writes its peak resident bytes to `report`.
///
/// A child's peak starts from the size of its parent, so this needs a fresh process that holds no
/// inputs. That process's few megabytes are the least that it can report.
pub fn watch(report: &Path, program: &OsStr, arguments: &[OsString]) -> Result<()> {
    cargo::run(Command::new(program).args(arguments))?;
    Ok(fs::write(report, serde_json::to_vec(&peak_of_children())?)?)
}

#[cfg(unix)]
fn peak_of_children() -> Option<f64> {
    use nix::sys::resource::{UsageWho, getrusage};

    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    Some((getrusage(UsageWho::RUSAGE_CHILDREN).ok()?.max_rss() * unit) as f64)
}

#[cfg(not(unix))]
fn peak_of_children() -> Option<f64> {
    None
}
