//! The checks that a change must pass.

use std::collections::BTreeMap;
use std::process::Stdio;

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::cargo;

#[derive(Deserialize)]
struct Workspace {
    packages: Vec<Package>,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    features: BTreeMap<String, Vec<String>>,
}

/// Runs the checks in order, and stops at the first that fails.
pub fn run() -> Result<()> {
    let steps = steps(&packages()?);
    for (index, step) in steps.iter().enumerate() {
        eprintln!("[{}/{}] cargo {step}", index + 1, steps.len());
        let mut command = cargo::command();
        command.args(step.split(' ')).env("RUSTDOCFLAGS", "-D warnings");
        cargo::run(&mut command)?;
    }
    eprintln!("all {} checks passed", steps.len());
    Ok(())
}

fn packages() -> Result<Vec<Package>> {
    let output = cargo::command()
        .args(["metadata", "--no-deps", "--format-version=1"])
        .stderr(Stdio::inherit())
        .output()
        .context("cannot run Cargo")?;
    let workspace: Workspace =
        serde_json::from_slice(&output.stdout).context("cannot list the workspace's crates")?;
    Ok(workspace.packages)
}

fn steps(packages: &[Package]) -> Vec<String> {
    let mut steps = Vec::from(
        [
            "fmt --all --check",
            "test --workspace",
            "check --workspace",
            "clippy --workspace --all-targets -- -D warnings",
            "clippy --workspace --all-targets --all-features -- -D warnings",
            "doc --workspace --no-deps",
        ]
        .map(String::from),
    );
    // Built together, or with their tests, crates lend each other their dependencies' features.
    for Package { name, features } in packages.iter().filter(|package| package.name != "xtask") {
        if features.is_empty() {
            steps.push(format!("clippy -p {name} -- -D warnings"));
            continue;
        }
        for choice in ["--no-default-features", "--all-features"] {
            steps.push(format!("clippy -p {name} {choice} -- -D warnings"));
            steps.push(format!("test -p {name} {choice}"));
            steps.push(format!("doc -p {name} {choice} --no-deps"));
        }
    }
    steps.push("xtask bench --once".into());
    steps
}
