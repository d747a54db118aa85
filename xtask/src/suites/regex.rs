//! The `regex` crate's own cases for its default options.

use std::path::Path;

use anyhow::{Result, ensure};
use regex_nfa::{Match, Regex};
use xtask::conformance::{Case, Suite, Tally, read_cases};

pub(super) const MATCHES: Suite = Suite { name: "regex matches", folder: "regex", run };

/// Two offsets, or none for a group that took no part.
type Span = Vec<usize>;

fn run(folder: &Path, tally: &mut Tally) -> Result<()> {
    for case in read_cases(&folder.join("cases.jsonl"))? {
        tally.check(case.label(), || check(&case));
    }
    Ok(())
}

fn check(case: &Case) -> Result<()> {
    let regex = Regex::new(&case.field::<String>("pattern")?)?;
    let text: String = case.field("haystack")?;
    let limit = case.field::<Option<usize>>("limit")?.unwrap_or(usize::MAX);
    let expected: Vec<Vec<Span>> = case.field("matches")?;
    // A case may list only the whole matches.
    let groups = if expected.iter().all(|groups| groups.len() == 1) { 1 } else { usize::MAX };

    let found = regex.captures_iter(&text).take(limit);
    let found: Vec<Vec<_>> = found.map(|all| all.iter().take(groups).map(span).collect()).collect();
    ensure!(found == expected, "{regex} found {found:?}, not {expected:?}");
    let whole = regex.find_iter(&text).take(limit).map(Some).map(span);
    ensure!(whole.eq(found.iter().map(|groups| groups[0].clone())), "`find_iter` disagrees");
    ensure!(regex.is_match(&text) != found.is_empty(), "`is_match` disagrees");
    Ok(())
}

fn span(found: Option<Match<'_>>) -> Span {
    found.map_or_else(Vec::new, |found| vec![found.start(), found.end()])
}
