//! Searches for the first few bytes of a match.

use std::ops::Range;

use crate::class::Class;
use crate::nfa::Nfa;
use crate::scan::WideSet;

const MAX_LEN: usize = 3;

pub(super) type ByteSet = [bool; 256];

/// Adds the bytes that the members of `class` start with, or a few more.
pub(super) fn add_first_bytes(set: &mut ByteSet, class: &Class) {
    let first_byte = |c: &char| usize::from(c.encode_utf8(&mut [0; 4]).as_bytes()[0]);
    for range in class.ranges() {
        let (first, last) = (first_byte(range.start()), first_byte(range.end()));
        set[first.min(CONTINUATIONS.start)..(last + 1).min(CONTINUATIONS.start)].fill(true);
        set[first.max(CONTINUATIONS.end)..(last + 1).max(CONTINUATIONS.end)].fill(true);
    }
}

/// The bytes of UTF-8 that do not start a character.
pub(super) const CONTINUATIONS: Range<usize> = 0x80..0xC0;

/// For each of the first bytes that every match has, what it may be.
#[derive(Debug)]
pub(super) struct Opening {
    sets: Vec<ByteSet>,
    /// The complement of each set, or a part of it. Empty if there is no SIMD.
    others: Vec<WideSet>,
}

impl Opening {
    /// `None` if a match can be empty.
    pub(super) fn new(nfa: &Nfa<Class>) -> Option<Self> {
        let mut sets = vec![[false; 256]; MAX_LEN];
        // The lists of exits that can be taken after so many bytes.
        let mut lists = vec![Vec::new(); MAX_LEN];
        lists[0].push(0);
        for offset in 0..MAX_LEN {
            let mut here = std::mem::take(&mut lists[offset]);
            here.sort_unstable();
            here.dedup();
            let mut states: Vec<_> =
                here.iter().flat_map(|&list| nfa.list(list)).map(|exit| exit.target()).collect();
            states.sort_unstable();
            states.dedup();
            let Some(steps) =
                states.iter().map(|&state| nfa.step(state)).collect::<Option<Vec<_>>>()
            else {
                sets.truncate(offset);
                break;
            };
            for (class, list) in steps {
                add_first_bytes(&mut sets[offset], class);
                let (Some(first), Some(last)) = (class.ranges().next(), class.ranges().last())
                else {
                    continue;
                };
                let (shortest, longest) = (first.start().len_utf8(), last.end().len_utf8());
                for set in sets.iter_mut().take(offset + longest).skip(offset + 1) {
                    set[CONTINUATIONS].fill(true);
                }
                for later in lists.iter_mut().take(offset + longest + 1).skip(offset + shortest) {
                    later.push(list);
                }
            }
        }
        let others =
            sets.iter().map_while(|set| WideSet::new(|byte| !set[usize::from(byte)])).collect();
        (!sets.is_empty()).then_some(Opening { sets, others })
    }

    /// The first of the offsets in `starts` at which `text` has such bytes.
    #[inline]
    pub(super) fn find(&self, text: &[u8], mut starts: Range<usize>) -> Option<usize> {
        let fits = |&at: &usize| {
            let bytes = text.get(at..at + self.sets.len());
            bytes.is_some_and(|bytes| {
                bytes.iter().zip(&self.sets).all(|(&byte, set)| set[usize::from(byte)])
            })
        };
        // Where matches are dense, the next one starts before a vector could be tested.
        if let Some(start) = starts.by_ref().take(2).find(fits) {
            return Some(start);
        }
        while let Some(window) = text.get(starts.start..starts.start + WideSet::LANES + MAX_LEN - 1)
            && !starts.is_empty()
            && !self.others.is_empty()
        {
            let blocks = window.windows(WideSet::LANES).filter_map(<[u8]>::first_chunk);
            let mut lanes = blocks
                .zip(&self.others)
                .fold(u32::MAX, |lanes, (block, others)| lanes & others.outsiders(block));
            while lanes != 0 {
                let at = starts.start + lanes.trailing_zeros() as usize;
                if fits(&at) {
                    return Some(at).filter(|at| starts.contains(at));
                }
                lanes &= lanes - 1;
            }
            starts.start += WideSet::LANES;
        }
        starts.find(fits)
    }
}
