//! What a row's body is given.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use fastrand::Rng;

use super::results::{Entry, Point};

const SEED: u64 = 0x5EED;

/// The source of a row's inputs, and the record of its measurements, at one size.
#[derive(Debug)]
pub struct Bench {
    pub(super) point: Point,
    pub(super) data: Option<PathBuf>,
    pub(super) lua: Vec<PathBuf>,
    pub(super) scratch: PathBuf,
    pub(super) timed: bool,
}

impl Bench {
    /// Which of the row's [sizes](super::Row::sizes) to measure. It is 1 if the row names none.
    pub fn size(&self) -> usize {
        self.point.size
    }

    /// A random number generator that always starts from the same seed.
    pub fn rng(&self) -> Rng {
        Rng::with_seed(SEED)
    }

    /// The path of a file or folder in the data directory, if one was given.
    pub fn data(&mut self, relative: &str) -> Option<PathBuf> {
        let path = self.data.as_ref()?.join(relative);
        self.point.data.push(relative.to_string());
        Some(path)
    }

    /// The text of a file in the data directory if one was given, or else what `generate` makes.
    pub fn text(
        &mut self,
        relative: &str,
        generate: impl FnOnce(&mut Rng) -> String,
    ) -> Result<String> {
        let Some(path) = self.data(relative) else {
            return Ok(generate(&mut self.rng()));
        };
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))
    }

    /// The folders of real Lua that were given, if any.
    pub fn lua(&mut self) -> &[PathBuf] {
        self.point.data.extend(self.lua.first().map(|_| "Lua files".to_string()));
        &self.lua
    }

    /// The seconds that a contestant of a finished race took, unless nothing is timed.
    pub fn seconds(&self, contestant: &str) -> Option<f64> {
        self.point.entry(contestant)?.seconds
    }

    /// A path for a file that is removed after the measurement.
    pub fn scratch(&self, name: &str) -> PathBuf {
        self.scratch.join(name)
    }

    /// Writes a [scratch](Self::scratch) file, and gives its path.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<PathBuf> {
        let path = self.scratch(name);
        fs::write(&path, contents).with_context(|| format!("cannot write {}", path.display()))?;
        Ok(path)
    }

    /// Records something other than a time, such as steps or bytes.
    pub fn figure(&mut self, name: &str, value: f64) {
        self.point.entries.push(Entry { figure: Some(value), ..Entry::named(name) });
    }
}
