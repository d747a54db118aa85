//! What a run found, as `results.json` holds it.

use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize)]
pub(super) struct RowResult {
    pub name: String,
    pub unit: &'static str,
    pub points: Vec<Point>,
    pub targets: Vec<Verdict>,
    pub error: Option<String>,
}

/// One size of one row.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Point {
    pub size: usize,
    /// The files that it read from the data directory.
    pub data: Vec<String>,
    pub entries: Vec<Entry>,
}

/// A contestant, or a figure.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Entry {
    pub name: String,
    pub seconds: Option<f64>,
    pub peak_bytes: Option<f64>,
    pub allocations: Option<f64>,
    pub figure: Option<f64>,
    /// Why it did not run.
    pub skipped: Option<String>,
}

#[derive(Debug, Serialize)]
pub(super) struct Verdict {
    pub size: usize,
    pub target: String,
    pub value: Option<f64>,
    /// `None` if the value was not measured.
    pub met: Option<bool>,
}

/// `a / b` if both were measured. Nothing over nothing is 1: no allocations at either size is no growth.
pub(super) fn ratio(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    let (a, b) = (a?, b?);
    Some(if a == b { 1.0 } else { a / b })
}

impl Point {
    pub(super) fn entry(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.name == name)
    }
}

impl Entry {
    pub(super) fn named(name: &str) -> Self {
        Self { name: name.to_string(), ..Self::default() }
    }
}
