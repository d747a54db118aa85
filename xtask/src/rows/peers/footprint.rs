//! What a dependency costs: the time of builds, and the bytes that it adds to a program.
//!
//! A build takes so long that each is timed once.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use xtask::bench::{Bench, Row, figure};
use xtask::cargo;

use super::project::{Project, leading_number};

/// Each library, with a program that adds up a list of numbers.
const PROGRAMS: [(&str, &str); 3] = [
    ("parser-core", include_str!("../../../projects/footprint/ours.rs")),
    ("winnow", include_str!("../../../projects/footprint/winnow.rs")),
    ("chumsky", include_str!("../../../projects/footprint/chumsky.rs")),
];
const WITHOUT_A_LIBRARY: &str = include_str!("../../../projects/footprint/none.rs");
const NUMBERS: (&str, u64) = ("1,20,300", 321);

pub(super) fn rows() -> Vec<Row> {
    vec![
        Row::new("footprint/clean-build-seconds", clean_build)
            .target(figure("parser-core").over(figure("chumsky")).at_most(1.0)),
        Row::new("footprint/added-bytes", added_bytes).target(figure("parser-core").at_most(1e6)),
        Row::new("footprint/lua-rebuild-seconds", lua_rebuild),
    ]
}

fn clean_build(bench: &mut Bench) -> Result<()> {
    for (library, source) in PROGRAMS {
        let (name, target) = (format!("numbers-{library}"), bench.scratch(library));
        let project = project(&name, &[library], source)?;
        cargo::run(cargo::command().arg("fetch").current_dir(project.folder()))?;
        bench.figure(library, debug_build(&project, &target)?);
        check(&target.join("debug").join(name + EXE_SUFFIX), NUMBERS)?;
    }
    Ok(())
}

fn added_bytes(bench: &mut Bench) -> Result<()> {
    let size = |library: Option<&str>, source| -> Result<f64> {
        let name = format!("numbers-{}", library.unwrap_or("std"));
        let program = project(&name, library.as_slice(), source)?.build(&name)?;
        check(&program, NUMBERS)?;
        Ok(fs::metadata(program)?.len() as f64)
    };
    let bare = size(None, WITHOUT_A_LIBRARY)?;
    for (library, source) in PROGRAMS {
        bench.figure(library, size(Some(library), source)? - bare);
    }
    Ok(())
}

/// The grammar of the `lua` example, with the dependencies built and nothing kept of its own.
fn lua_rebuild(bench: &mut Bench) -> Result<()> {
    let main = include_str!("../../../projects/footprint/lua.rs");
    let project = project("lua-grammar", &["parser-core", "memchr", "stacker"], main)?;
    let example = cargo::root().join("parser-core/examples/lua");
    for file in ["grammar.rs", "tokens.rs", "tree.rs"] {
        project.write(&format!("src/{file}"), &fs::read_to_string(example.join(file))?)?;
    }
    let target = project.folder().join("target");
    debug_build(&project, &target)?;
    let program = project.build("lua-grammar")?;
    project.write("src/main.rs", &format!("{main}\n"))?;
    bench.figure("debug", debug_build(&project, &target)?);
    let start = Instant::now();
    project.build("lua-grammar")?;
    bench.figure("release", start.elapsed().as_secs_f64());
    check(&program, ("return f(1)", 1))
}

fn project(name: &str, libraries: &[&str], main: &str) -> Result<Project> {
    let path = serde_json::to_string(&cargo::root().join("parser-core"))?;
    let dependency = |&library: &&str| match library {
        "parser-core" => format!("parser-core = {{ path = {path} }}\n"),
        // The lock file has the version.
        _ => format!("{library} = \"*\"\n"),
    };
    let dependencies: String = libraries.iter().map(dependency).collect();
    let project = Project::new(name);
    let manifest = include_str!("../../../projects/footprint/manifest.toml").replace("NAME", name);
    project.write("Cargo.toml", &manifest.replace("DEPENDENCY", &dependencies))?;
    project.write("Cargo.lock", &fs::read_to_string(cargo::root().join("Cargo.lock"))?)?;
    project.write("src/main.rs", main)?;
    Ok(project)
}

/// The seconds that it takes.
fn debug_build(project: &Project, target: &Path) -> Result<f64> {
    let mut build = cargo::command();
    build.args(["build", "--quiet", "--target-dir"]).arg(target).current_dir(project.folder());
    let start = Instant::now();
    cargo::run(build.env("CARGO_INCREMENTAL", "0"))?;
    Ok(start.elapsed().as_secs_f64())
}

fn check(program: &Path, (input, answer): (&str, u64)) -> Result<()> {
    let output = Command::new(program).arg(input).output()?;
    let printed = leading_number(&output.stdout);
    ensure!(printed == Some(answer), "{} printed {printed:?}", program.display());
    Ok(())
}
