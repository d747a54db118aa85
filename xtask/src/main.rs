//! Benchmarks, conformance runs and CI checks for the workspace.

fn main() {}
