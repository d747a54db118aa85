//! Benchmarks, conformance runs and CI checks for the workspace.

mod rows;
mod suites;

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use xtask::{bench, cargo, ci, conformance};

/// Benchmarks, conformance runs and CI checks for the workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the benchmarks, print one table, and write JSON and plots under target/bench
    Bench(bench::Options),
    /// Run the public test suites in a folder
    Conformance(conformance::Options),
    /// Run every check that a change must pass
    Ci,
    /// Measure one size of one row in this process, for `bench`
    #[command(hide = true)]
    Measure(bench::Job),
    /// Run a program and write its peak memory to a file, for `bench`
    #[command(hide = true)]
    Watch { report: PathBuf, program: OsString, arguments: Vec<OsString> },
}

fn main() -> ExitCode {
    run(Task::parse()).unwrap_or_else(|error| {
        let cause = error.downcast_ref::<io::Error>().map(io::Error::kind);
        if cause != Some(io::ErrorKind::BrokenPipe) {
            eprintln!("error: {error:#}");
        }
        ExitCode::FAILURE
    })
}

fn run(task: Task) -> Result<ExitCode> {
    let optimised = !cfg!(debug_assertions);
    match task {
        Task::Bench(options) if !optimised || (options.peers && !cfg!(feature = "peers")) => {
            return cargo::rerun_optimised(options.peers);
        }
        Task::Conformance(_) if !optimised => return cargo::rerun_optimised(false),
        Task::Bench(options) => bench::run(&rows::all(options.peers), &options)?,
        Task::Conformance(options) => {
            conformance::run(suites::ALL, suites::NO_CASES, &options, io::stdout())?
        }
        Task::Ci => ci::run()?,
        Task::Measure(job) => job.run(&rows::all(true))?,
        Task::Watch { report, program, arguments } => bench::watch(&report, &program, &arguments)?,
    }
    Ok(ExitCode::SUCCESS)
}
