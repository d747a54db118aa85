//! Parsers from Iguana, a GLL parser generator: `cargo install iguana --version 0.1.0-alpha.4`.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;
use xtask::bench::{Bench, Program, Race};
use xtask::cargo;

use super::project::{Project, leading_number};

/// The contestant's name.
pub(super) const NAME: &str = "Iguana";

/// A grammar, and the code that says what to time and what to answer.
pub(super) struct Job {
    name: &'static str,
    grammar: &'static str,
    code: &'static str,
}

pub(super) const SUMS: Job = Job {
    name: "iguana-sums",
    grammar: include_str!("../../../projects/iguana/sums.iggy"),
    code: include_str!("../../../projects/iguana/sums.rs"),
};

pub(super) const JSON: Job = Job {
    name: "iguana-json",
    grammar: include_str!("../../../projects/iguana/json.iggy"),
    code: include_str!("../../../projects/iguana/json.rs"),
};

type Numbers<'a> = Race<'a, Option<u64>>;

impl Job {
    /// Enters the generated parser on `text`, or names it as skipped.
    pub(super) fn enter<'a>(
        &self,
        race: Numbers<'a>,
        bench: &Bench,
        text: &str,
    ) -> Result<Numbers<'a>> {
        if !Program::new("iguana").is_installed() {
            return Ok(race.skip(NAME, "not installed"));
        }
        let parser = Program::new(self.build()?).stdin(bench.write("input", text)?);
        Ok(race.program(NAME, parser.timing_itself(), leading_number))
    }

    fn build(&self) -> Result<PathBuf> {
        let project = Project::new(self.name);
        // The copy is written last, so that a generation that fails is tried again.
        if !project.has("generated-from", self.grammar) {
            project.write("peer.iggy", self.grammar)?;
            let mut iguana = Command::new("iguana");
            cargo::run(iguana.args(["generate", "--cli", "false"]).current_dir(project.folder()))?;
            project.write("generated-from", self.grammar)?;
        }
        let manifest = include_str!("../../../projects/iguana/manifest.toml");
        project.write("Cargo.toml", &manifest.replace("NAME", self.name))?;
        project.write("src/main.rs", include_str!("../../../projects/iguana/main.rs"))?;
        project.write("src/job.rs", self.code)?;
        project.build(self.name)
    }
}
