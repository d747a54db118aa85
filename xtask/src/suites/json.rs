//! The `json` example of `parser-core`: its verdicts as a program, and its grammar's values.

#[path = "../../../parser-core/examples/json/reference.rs"]
mod reference;

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use parser_core::{ListParser, Parser};
use xtask::cargo;
use xtask::conformance::{Suite, Tally, read_cases};

use crate::rows::json::{grammar, parser};

pub(super) const VERDICTS: Suite =
    Suite { name: "json example verdicts", folder: "json-test-suite", run: verdicts };
pub(super) const VALUES: Suite =
    Suite { name: "json example values", folder: "json-bench", run: values };

/// Each case counts once for each parser.
fn verdicts(folder: &Path, tally: &mut Tally) -> Result<()> {
    let example = cargo::build_example("parser-core", "json")?;
    let file = cargo::target_dir().join("json-case");
    for case in read_cases(&folder.join("cases.jsonl"))? {
        fs::write(&file, case.input()?)?;
        for parser in ["heap", "list"] {
            tally.check(format!("{} on the {parser}", case.label()), || {
                let output =
                    Command::new(&example).args(["--parser", parser]).arg(&file).output()?;
                ensure!(matches!(output.status.code(), Some(0 | 1)), "{}", output.status);
                case.verdict(output.status.success())
            });
        }
    }
    Ok(fs::remove_file(file)?)
}

fn values(folder: &Path, tally: &mut Tally) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "json") {
            tally.check(path.display(), || same_values(&fs::read_to_string(&path)?));
        }
    }
    Ok(())
}

fn same_values(text: &str) -> Result<()> {
    let tree = parser()?.parse(text)?;
    ensure!(reference::same(&tree, &serde_json::from_str(text)?), "serde_json has other values");
    ensure!(ListParser::new(grammar::document())?.parse(text)? == tree, "the parsers disagree");
    Ok(())
}
