//! NFAs from model checking, with the sizes of their DFAs.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use determinize::{Dfa, Limits, read_att};
use xtask::conformance::{Suite, Tally};

pub(super) const SIZES: Suite = Suite { name: "nfa sizes", folder: "nfa", run: sizes };

fn sizes(folder: &Path, tally: &mut Tally) -> Result<()> {
    let path = folder.join("expected.tsv");
    let table = fs::read_to_string(&path).with_context(|| format!("cannot read {path:?}"))?;
    let lines = table.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
    for (line, number) in lines.skip(1) {
        let [file, subsets, minimal] = line.split('\t').collect::<Vec<_>>()[..] else {
            bail!("{path:?}, line {number}: expected a file and two sizes");
        };
        tally.check(file, || {
            let expected = (subsets.parse()?, minimal.parse()?);
            let dfa = determinize(&fs::read(folder.join(file))?)?;
            let minimal = dfa.minimize();
            let found = (size(&dfa), size(&minimal));
            ensure!(found == expected, "sizes {found:?}, expected {expected:?}");
            ensure!(minimal.is_equivalent(&dfa), "minimizing changed the language");
            Ok(())
        });
    }
    Ok(())
}

fn determinize(text: &[u8]) -> Result<Dfa<usize>> {
    let mut symbols = std::collections::HashMap::new();
    let nfa = read_att(text, |label| {
        let fresh = symbols.len();
        Some(*symbols.entry(label.to_owned()).or_insert(fresh))
    })?;
    Ok(nfa.determinize(Limits::default())?)
}

/// The number of states without the dead one.
fn size(dfa: &Dfa<usize>) -> usize {
    dfa.state_count() - usize::from(dfa.dead_state().is_some())
}
