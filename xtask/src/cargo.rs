//! Running Cargo on this workspace.

use std::env;
use std::path::{self, Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

/// The workspace's folder.
pub fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().expect("xtask is inside the workspace")
}

/// The folder for everything that is built or written.
pub fn target_dir() -> PathBuf {
    env::var_os("CARGO_TARGET_DIR")
        .and_then(|dir| path::absolute(dir).ok())
        .unwrap_or_else(|| root().join("target"))
}

/// A Cargo command that runs in the workspace's folder.
pub fn command() -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(root()).env("CARGO_TARGET_DIR", target_dir());
    command
}

/// Runs a command to its end, and fails unless it succeeds.
pub fn run(command: &mut Command) -> Result<()> {
    let words: Vec<_> = [command.get_program()]
        .into_iter()
        .chain(command.get_args())
        .map(|word| word.to_string_lossy())
        .collect();
    let line = words.join(" ");
    let status = command.status().with_context(|| format!("cannot run `{line}`"))?;
    ensure!(status.success(), "`{line}` failed ({status})");
    Ok(())
}

/// Builds an example with optimisation, and gives its path.
pub fn build_example(package: &str, name: &str) -> Result<PathBuf> {
    build(package, "--example", name, "release/examples")
}

/// Builds a binary with optimisation, and gives its path.
pub fn build_binary(package: &str, name: &str) -> Result<PathBuf> {
    build(package, "--bin", name, "release")
}

fn build(package: &str, kind: &str, name: &str, folder: &str) -> Result<PathBuf> {
    run(command().args(["build", "--release", "--package", package, kind, name]))?;
    let file = format!("{name}{}", env::consts::EXE_SUFFIX);
    Ok(target_dir().join(folder).join(file))
}

/// Runs this program's command line again in an optimised build, with or without the peers.
pub fn rerun_optimised(peers: bool) -> Result<ExitCode> {
    const RERUN: &str = "XTASK_RERUN";
    ensure!(
        env::var_os(RERUN).is_none(),
        "the release profile has debug assertions on, which would distort the timings"
    );
    let status = command()
        // The user's paths are relative to it.
        .current_dir(env::current_dir()?)
        .args(["run", "--release", "--manifest-path"])
        .arg(root().join("xtask/Cargo.toml"))
        .args(peers.then_some("--features=peers"))
        .arg("--")
        .args(env::args_os().skip(1))
        .env(RERUN, "1")
        .status()
        .context("cannot run Cargo")?;
    Ok(ExitCode::from(u8::from(!status.success())))
}
