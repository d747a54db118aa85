//! A release build of the JSON grammar and of chumsky's, with their dependencies already built.

use std::fs::{self, File};
use std::process::Command;
use std::time::{Duration, SystemTime};

use anyhow::Result;
use xtask::bench::{Bench, Program, Race, Row, time};
use xtask::cargo;

use crate::rows::peers::project::{Project, leading_number};

const GRAMMAR: &str = include_str!("../../../../../parser-core/examples/json/grammar.rs");

const SOURCES: [(&str, &str); 6] = [
    ("ours/main.rs", include_str!("../../../../projects/build-time/ours.rs")),
    ("ours/grammar.rs", GRAMMAR),
    ("theirs/main.rs", include_str!("../../../../projects/build-time/chumsky.rs")),
    ("theirs/rows/peers/lexical.rs", include_str!("lexical.rs")),
    ("theirs/rows/peers/source.rs", include_str!("../source.rs")),
    ("theirs/rows/peers/with_chumsky.rs", include_str!("with_chumsky.rs")),
];

pub(super) fn rows() -> Vec<Row> {
    let row = Row::new("json/build-time", build_time);
    vec![row.target(time("parser-core").over(time("chumsky")).at_most(1.0))]
}

fn build_time(bench: &mut Bench) -> Result<()> {
    let project = project()?;
    let mut race = Race::new().expect(Some(4));
    for (name, binary) in [("parser-core", "ours"), ("chumsky", "theirs")] {
        // Cargo compiles a file from the future every time.
        let main = project.folder().join("src/bin").join(binary).join("main.rs");
        let tomorrow = SystemTime::now() + Duration::from_secs(24 * 60 * 60);
        File::options().write(true).open(main)?.set_modified(tomorrow)?;

        let built = project.build(binary)?;
        let cargo = Program::new(cargo::command().get_program()).env("CARGO_INCREMENTAL", "0");
        let build = project.build_arguments(binary).into_iter().fold(cargo, Program::arg);
        race = race.program(name, build, move |_| {
            leading_number(&Command::new(&built).arg(r#"{"a": [1, "b"]}"#).output().ok()?.stdout)
        });
    }
    race.run(bench)
}

fn project() -> Result<Project> {
    let project = Project::new("json-build-time");
    let parser_core = serde_json::to_string(&cargo::root().join("parser-core"))?;
    let manifest = include_str!("../../../../projects/build-time/manifest.toml");
    project.write("Cargo.toml", &manifest.replace("PARSER_CORE", &parser_core))?;
    project.write("Cargo.lock", &fs::read_to_string(cargo::root().join("Cargo.lock"))?)?;
    // chumsky's parser takes the tree's type from a library, so our grammar is not in its time.
    project.write("src/lib.rs", &GRAMMAR.replace("pub(crate)", "pub"))?;
    for (file, contents) in SOURCES {
        project.write(&format!("src/bin/{file}"), contents)?;
    }
    Ok(project)
}
