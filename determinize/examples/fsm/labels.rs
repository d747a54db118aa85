//! Labels as symbols.

use std::collections::HashMap;
use std::ops::RangeInclusive;

/// The labels of one file, numbered as they come.
pub(crate) struct Met {
    pub(crate) names: Vec<String>,
    /// One more than the number of each label of one or two bytes, or 0. Most are that short, and
    /// hashing them would take a tenth of a run.
    short: Vec<u32>,
    long: HashMap<String, u32>,
}

impl Met {
    pub(crate) fn new() -> Self {
        Self { names: Vec::new(), short: vec![0; 1 << 16], long: HashMap::new() }
    }

    pub(crate) fn number(&mut self, label: &str) -> u32 {
        let slot = match *label.as_bytes() {
            [only] => &mut self.short[usize::from(only)],
            [first, second] => &mut self.short[usize::from(u16::from_be_bytes([first, second]))],
            _ => match self.long.get(label) {
                Some(slot) => return slot - 1,
                None => self.long.entry(label.into()).or_default(),
            },
        };
        if *slot == 0 {
            self.names.push(label.into());
            *slot = self.names.len() as u32;
        }
        *slot - 1
    }
}

/// All labels, sorted. A label's place is its symbol, so output does not depend on the order of lines.
pub(crate) struct Labels<'a>(Vec<&'a str>);

/// Keeps numbers together and in order, and single characters too.
fn sort_key(label: &str) -> (Option<u32>, usize, &str) {
    (label.parse().ok(), label.len(), label)
}

impl<'a> Labels<'a> {
    pub(crate) fn new(names: impl IntoIterator<Item = &'a String>) -> Self {
        let mut labels: Vec<_> = names.into_iter().map(String::as_str).collect();
        labels.sort_by_cached_key(|&label| sort_key(label));
        labels.dedup();
        Self(labels)
    }

    pub(crate) fn symbol(&self, label: &str) -> u32 {
        let key = sort_key(label);
        self.0.partition_point(|name| sort_key(name) < key) as u32
    }

    pub(crate) fn name(&self, symbol: u32) -> &'a str {
        self.0[symbol as usize]
    }

    /// Lists the labels, with runs of consecutive characters or numbers as `a-z` or `8-12`.
    pub(crate) fn describe(&self, symbols: RangeInclusive<u32>) -> String {
        let names: Vec<_> = symbols.map(|symbol| self.name(symbol)).collect();
        let runs = names.chunk_by(|a, b| follows(a, b)).map(|run| match run {
            [first, _, .., last] => format!("{first}-{last}"),
            _ => run.join(", "),
        });
        runs.collect::<Vec<_>>().join(", ")
    }
}

fn follows(a: &str, b: &str) -> bool {
    match (a.parse::<u32>(), a.parse::<char>(), b.parse::<char>()) {
        (Ok(number), ..) => (u64::from(number) + 1).to_string() == b,
        (_, Ok(a), Ok(b)) => a.is_alphabetic() && b.is_alphabetic() && a as u32 + 1 == b as u32,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_true_runs_of_labels_are_merged() {
        let names: Vec<_> = "10 c 8 a ab b e 9 12".split(' ').map(String::from).collect();
        assert_eq!(Labels::new(&names).describe(0..=8), "a-c, e, ab, 8-10, 12");
    }
}
