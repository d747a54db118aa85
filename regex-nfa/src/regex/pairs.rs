//! Searches for the first two characters of a match, where its first bytes tell little.
//!
//! Chinese has thousands of characters and few values of each byte, so any long list of its words
//! seems to start everywhere.

use crate::class::Class;
use crate::nfa::Nfa;

/// With fewer ways to start that are not ASCII, the first bytes serve.
const MIN_WIDE_ENTRIES: usize = 16;
/// The most members of a class that are paired one by one.
const MAX_MEMBERS: usize = 8;
/// The most pairs that are worth the time to list.
const MAX_PAIRS: usize = 1 << 18;

/// In place of a second character: whatever follows.
const ANY: u32 = u32::MAX;

/// A set of pairs as one bit for each hash. It may seem to hold others too.
#[derive(Debug)]
pub(super) struct Pairs {
    bits: Vec<u64>,
    has_any: bool,
}

impl Pairs {
    /// `None` unless a match starts with one of many single characters.
    pub(super) fn new(nfa: &Nfa<Class>) -> Option<Self> {
        let (mut pairs, mut wide_entries) = (Vec::new(), 0);
        for entry in nfa.entries() {
            let firsts = members(nfa, entry.target())?;
            wide_entries += usize::from(firsts.iter().any(|&first| first > 0x7F));
            for exit in nfa.exits(entry.target()) {
                for second in members(nfa, exit.target()).unwrap_or_else(|| vec![ANY]) {
                    pairs.extend(firsts.iter().map(|&first| (first, second)));
                }
                if pairs.len() > MAX_PAIRS {
                    return None;
                }
            }
        }
        if wide_entries < MIN_WIDE_ENTRIES {
            return None;
        }
        // With a word for each pair, about one other pair in 64 passes.
        let bits = vec![0; pairs.len().next_power_of_two()];
        let mut set = Pairs { bits, has_any: pairs.iter().any(|pair| pair.1 == ANY) };
        for (first, second) in pairs {
            let (word, bit) = set.place(first, second);
            set.bits[word] |= bit;
        }
        Some(set)
    }

    #[inline]
    fn place(&self, first: u32, second: u32) -> (usize, u64) {
        let hash = (u64::from(first) << 21 ^ u64::from(second)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        ((hash >> 38) as usize & (self.bits.len() - 1), 1 << (hash >> 58))
    }

    #[inline]
    fn has(&self, first: u32, second: u32) -> bool {
        let (word, bit) = self.place(first, second);
        self.bits[word] & bit != 0
    }

    /// The first offset from `at` on at which a match may start. Or else, as an error, where a
    /// run of characters that are not ASCII has ended.
    #[inline]
    pub(super) fn find(&self, text: &str, at: usize) -> Result<usize, usize> {
        let mut chars = text[at..].chars();
        let (mut start, mut first) = (at, chars.next().ok_or(at)?);
        loop {
            let next = text.len() - chars.as_str().len();
            let second = chars.next();
            if self.has(first.into(), second.map_or(ANY, u32::from))
                || (self.has_any && self.has(first.into(), ANY))
            {
                return Ok(start);
            }
            (start, first) = (next, second.filter(|c| !c.is_ascii()).ok_or(next)?);
        }
    }
}

/// The characters that `state` reads, if it reads just a few.
fn members(nfa: &Nfa<Class>, state: usize) -> Option<Vec<u32>> {
    let members = nfa.symbol(state)?.ranges().flatten().take(MAX_MEMBERS + 1);
    Some(members.map(u32::from).collect::<Vec<_>>()).filter(|all| all.len() <= MAX_MEMBERS)
}
