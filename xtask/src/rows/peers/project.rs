//! Cargo projects that rows put together under `target`, from the files in `xtask/projects`.

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xtask::cargo;

/// A project that is kept from run to run, so that its dependencies are built once.
pub(super) struct Project(PathBuf);

fn all_projects() -> PathBuf {
    cargo::target_dir().join("projects")
}

impl Project {
    pub(super) fn new(name: &str) -> Self {
        Self(all_projects().join(name))
    }

    pub(super) fn folder(&self) -> &Path {
        &self.0
    }

    /// Whether a file is there with these contents.
    pub(super) fn has(&self, file: &str, contents: &str) -> bool {
        fs::read_to_string(self.0.join(file)).is_ok_and(|old| old == contents)
    }

    /// Writes a file, unless that would change nothing but make Cargo build again.
    pub(super) fn write(&self, file: &str, contents: &str) -> Result<()> {
        if self.has(file, contents) {
            return Ok(());
        }
        let path = self.0.join(file);
        fs::create_dir_all(path.parent().unwrap_or(&self.0))?;
        fs::write(&path, contents).with_context(|| format!("cannot write {}", path.display()))
    }

    /// Cargo's arguments for a release build of one binary.
    pub(super) fn build_arguments(&self, binary: &str) -> Vec<OsString> {
        let mut arguments = Vec::from(["build", "--release", "--bin", binary].map(OsString::from));
        arguments.extend(["--manifest-path".into(), self.0.join("Cargo.toml").into()]);
        arguments.extend(["--target-dir".into(), all_projects().into()]);
        arguments
    }

    /// Builds a binary, and gives its path.
    pub(super) fn build(&self, binary: &str) -> Result<PathBuf> {
        cargo::run(cargo::command().args(self.build_arguments(binary)))?;
        Ok(all_projects().join("release").join(format!("{binary}{EXE_SUFFIX}")))
    }
}

/// The number that a program's output starts with.
pub(super) fn leading_number(output: &[u8]) -> Option<u64> {
    str::from_utf8(output).ok()?.split_whitespace().next()?.parse().ok()
}
