//! A matcher that is right by inspection, and slow.

use std::collections::BTreeSet;

use regex_nfa::{Assertion, Re};

type Offsets = BTreeSet<usize>;

/// Where a match can end if it starts at one of `starts`.
pub(crate) fn ends(re: &Re<u8>, input: &[u8], starts: Offsets) -> Offsets {
    match re {
        Re::Empty => starts,
        Re::Sym(byte) => {
            starts.into_iter().filter(|&at| input.get(at) == Some(byte)).map(|at| at + 1).collect()
        }
        Re::Seq(parts) => parts.iter().fold(starts, |starts, part| ends(part, input, starts)),
        Re::Alt(parts) => parts.iter().flat_map(|part| ends(part, input, starts.clone())).collect(),
        Re::Group(_, body) => ends(body, input, starts),
        Re::Assert(assertion) => {
            let place = if *assertion == Assertion::START { 0 } else { input.len() };
            starts.into_iter().filter(|&at| at == place).collect()
        }
        Re::Rep { body, min, max, .. } => {
            let (mut reached, mut all) = (starts, Offsets::new());
            for rounds in 0..=max.unwrap_or(min + input.len() as u32) {
                if rounds >= *min {
                    all.extend(&reached);
                }
                reached = ends(body, input, reached);
            }
            all
        }
        _ => unreachable!("the tests make no other node"),
    }
}
