//! Lua to run on: the files under some folders, or generated ones.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;

use super::programs;

/// Files of Lua, each a valid chunk.
pub(crate) struct Corpus {
    pub(crate) files: Vec<String>,
}

impl Corpus {
    /// The `.lua` files under `folders` that are UTF-8, each text once and shuffled, without a
    /// byte-order mark or a `#!` line. With no folders, 2 MB of generated files.
    pub(crate) fn new(folders: &[PathBuf], mut rng: Rng) -> Result<Self> {
        if folders.is_empty() {
            let files = (0..400).map(|_| programs::generate(&mut rng)).collect();
            return Ok(Corpus { files });
        }
        let mut files = Vec::new();
        for folder in folders {
            collect(folder, &mut files)?;
        }
        ensure!(!files.is_empty(), "no `.lua` file in UTF-8 is under {folders:?}");
        files.sort();
        files.dedup();
        rng.shuffle(&mut files);
        Ok(Corpus { files })
    }

    /// One chunk of about `bytes` bytes: files in turn, each in a `do` block.
    pub(crate) fn chunk(&self, bytes: usize) -> String {
        let mut text = String::new();
        for (index, file) in self.files.iter().cycle().enumerate() {
            if text.len() >= bytes {
                break;
            }
            // A file that overshoots is passed over, unless all have been tried.
            if text.len() + file.len() <= bytes + bytes / 50 || index >= self.files.len() {
                text.extend(["do\n", file, "\nend\n"]);
            }
        }
        text
    }
}

/// Links are not followed, since they may lead in a circle.
fn collect(folder: &Path, files: &mut Vec<String>) -> Result<()> {
    let unreadable = |path: &Path| format!("cannot read {}", path.display());
    for entry in fs::read_dir(folder).with_context(|| unreadable(folder))? {
        let entry = entry?;
        let (path, kind) = (entry.path(), entry.file_type()?);
        if kind.is_dir() {
            collect(&path, files)?;
        } else if kind.is_file() && path.extension().is_some_and(|it| it == "lua") {
            let bytes = fs::read(&path).with_context(|| unreadable(&path))?;
            files.extend(str::from_utf8(&bytes).map(|text| without_preamble(text).to_owned()));
        }
    }
    Ok(())
}

/// What Lua's loader skips before it parses.
fn without_preamble(text: &str) -> &str {
    let text = text.trim_start_matches('\u{feff}');
    if text.starts_with('#') { text.trim_start_matches(|c| c != '\n') } else { text }
}
