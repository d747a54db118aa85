//! The table of a run.

use super::results::{Entry, Point, RowResult, Verdict, ratio};
use super::units;
use crate::columns::columns;

const HEADER: [&str; 9] = [
    "row",
    ">size",
    "contestant",
    ">result",
    ">ratio",
    ">growth",
    ">peak",
    ">allocations",
    "target",
];

const LEGEND: &str = "ratio: time over the first contestant's. growth: result over that at the \
                      size before.\npeak: heap bytes, or resident bytes for a program.";

type Line = [String; HEADER.len()];

pub(super) fn render(rows: &[RowResult]) -> String {
    let lines: Vec<_> = rows.iter().flat_map(row_lines).collect();
    let count = |met| {
        let verdicts = rows.iter().flat_map(|row| &row.targets);
        verdicts.filter(|verdict| verdict.met == met).count()
    };
    format!(
        "{}\n{LEGEND}\ntargets: {} met, {} missed, {} not measured\n",
        columns(HEADER, &lines),
        count(Some(true)),
        count(Some(false)),
        count(None),
    )
}

fn row_lines(row: &RowResult) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut before = None;
    for point in &row.points {
        let first = lines.len();
        let entries = point.entries.iter();
        lines.extend(entries.map(|entry| entry_line(entry, point, before)));
        // Targets run down beside the contestants of their size.
        let verdicts = row.targets.iter().filter(|v| v.size == point.size);
        for (index, verdict) in (first..).zip(verdicts) {
            lines.resize(lines.len().max(index + 1), Line::default());
            let [.., target] = &mut lines[index];
            *target = verdict_text(verdict);
        }
        if !row.unit.is_empty() {
            lines[first][1] = format!("{} {}", units::number(point.size as f64), row.unit);
        }
        before = Some(point);
    }
    if row.error.is_some() {
        let mut line = Line::default();
        line[3] = "FAILED".into();
        lines.push(line);
    }
    if let Some([name, ..]) = lines.first_mut() {
        name.clone_from(&row.name);
    }
    lines
}

fn entry_line(entry: &Entry, point: &Point, before: Option<&Point>) -> Line {
    let amount = |entry: &Entry| entry.seconds.or(entry.figure);
    let times = |a, b| Some(units::number(ratio(a, b)?) + "x");
    let baseline = point.entries.iter().find_map(|entry| entry.seconds);
    let earlier = before.and_then(|point| point.entry(&entry.name));
    let name = match &entry.skipped {
        Some(reason) => format!("{} ({reason})", entry.name),
        None => entry.name.clone(),
    };
    let result = (entry.seconds.map(units::seconds))
        .or(entry.figure.map(units::number))
        .or(entry.skipped.as_ref().map(|_| "skipped".into()));
    [
        None,
        None,
        Some(name),
        result,
        times(entry.seconds, baseline),
        times(amount(entry), earlier.and_then(amount)),
        entry.peak_bytes.map(units::bytes),
        entry.allocations.map(units::number),
        None,
    ]
    .map(Option::unwrap_or_default)
}

fn verdict_text(verdict: &Verdict) -> String {
    let target = &verdict.target;
    match verdict.met.zip(verdict.value.map(units::number)) {
        Some((true, value)) => format!("met: {target} ({value})"),
        Some((false, value)) => format!("MISSED: {target} ({value})"),
        None => format!("not measured: {target}"),
    }
}
