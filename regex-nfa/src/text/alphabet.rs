//! The characters that a pattern cannot tell apart, each group as one letter.
//!
//! Automata over letters, unlike those over UTF-8, need one state for `\w` and not hundreds, and
//! can decide a Unicode word boundary from the last letter.

use std::ops::{Range, RangeInclusive};
use std::sync::LazyLock;

use determinize::Symbol;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::side::Side;
use crate::assertion::Assertion;
use crate::class::Class;
use crate::error::Error;
use crate::limits::Limits;
use crate::nfa::Nfa;
use crate::re::Re;

/// Letters are numbered in the order of their first characters. The last one is
/// [`Alphabet::edge`].
pub(crate) type Letter = u32;

/// How many characters share an entry of [`Alphabet::blocks`].
const BLOCK: usize = 64;

#[derive(Debug)]
pub(crate) struct Alphabet {
    /// The first character of each run of characters that no class cuts.
    starts: Vec<char>,
    /// The letter of each run.
    letters: Vec<Letter>,
    ascii: [u8; 128],
    /// For each block of the Basic Multilingual Plane, where its letters are in `block_letters`.
    blocks: Vec<u32>,
    block_letters: Vec<Letter>,
    sides: Vec<Side>,
    classes: FxHashMap<Class, Vec<RangeInclusive<Letter>>>,
}

impl Alphabet {
    pub(crate) fn new(nfa: &Nfa<Class>, limits: &Limits) -> Result<Self, Error> {
        let assertions = nfa.assertions();
        let for_assertions = classes_seen_by(assertions);
        let classes: IndexSet<&Class, FxBuildHasher> =
            nfa.symbols().iter().chain(&for_assertions).collect();
        let ranges = classes.iter().flat_map(|class| class.ranges());
        let cuts = ranges.flat_map(|range| [Some(*range.start()), successor(*range.end())]);
        let mut starts: Vec<char> = cuts.flatten().chain(['\0']).collect();
        starts.sort_unstable();
        starts.dedup();
        let letters = partition(&starts, &classes, limits)?;

        let mut sides = Vec::new();
        for (&start, &letter) in starts.iter().zip(&letters) {
            if letter as usize == sides.len() {
                sides.push(Side::of(Some(start)).as_seen_by(assertions));
            }
        }
        sides.push(Side::Edge);
        let spell = |class: &Class| {
            let runs = class.ranges().flat_map(|range| &letters[runs_of(&starts, range)]);
            (class.clone(), to_ranges(runs.copied().collect(), &sides))
        };
        let classes = classes.into_iter().map(spell).collect();
        let (blocks, block_letters) = tabulate(&starts, &letters);
        let ascii =
            std::array::from_fn(|c| block_letters[blocks[c / BLOCK] as usize + c % BLOCK] as u8);
        Ok(Alphabet { starts, letters, ascii, blocks, block_letters, sides, classes })
    }

    /// The letter for no character, which is read past either end of the text.
    #[inline]
    pub(crate) fn edge(&self) -> Letter {
        self.sides.len() as Letter - 1
    }

    /// The letter of a byte that is a character on its own.
    #[inline]
    pub(crate) fn of_ascii(&self, byte: u8) -> Option<u8> {
        self.ascii.get(usize::from(byte)).copied()
    }

    #[inline]
    pub(crate) fn of(&self, c: char) -> Letter {
        match self.blocks.get(c as usize / BLOCK) {
            Some(&block) => self.block_letters[block as usize + c as usize % BLOCK],
            None => self.letters[runs_of(&self.starts, c..=c).start],
        }
    }

    /// The letter of `c` and its length in bytes.
    #[inline]
    pub(crate) fn read(&self, c: Option<char>) -> (Letter, usize) {
        c.map_or((self.edge(), 0), |c| (self.of(c), c.len_utf8()))
    }

    /// The letters of some characters, with repeats.
    pub(crate) fn of_range(&self, chars: RangeInclusive<char>) -> &[Letter] {
        &self.letters[runs_of(&self.starts, chars)]
    }

    #[inline]
    pub(crate) fn side(&self, letter: Letter) -> Side {
        self.sides[letter as usize]
    }

    /// The letters of one of the NFA's classes. Each range is of one [`Side`].
    pub(super) fn of_class(&self, class: &Class) -> &[RangeInclusive<Letter>] {
        &self.classes[class]
    }

    /// All letters, the edge included. Each range is of one [`Side`].
    pub(super) fn all(&self) -> Vec<RangeInclusive<Letter>> {
        to_ranges((0..=self.edge()).collect(), &self.sides)
    }

    /// The characters of each letter.
    pub(crate) fn chars(&self) -> Vec<Vec<RangeInclusive<char>>> {
        let mut chars = vec![Vec::new(); self.sides.len()];
        let lasts = self.starts[1..].iter().map(|next| char::from_index(next.index() - 1));
        for (run, last) in lasts.chain([char::MAX]).enumerate() {
            chars[self.letters[run] as usize].push(self.starts[run]..=last);
        }
        chars
    }
}

/// Classes that keep apart the sides that `assertions` tell apart.
fn classes_seen_by(assertions: Assertion) -> Vec<Class> {
    static WORD: LazyLock<Class> = LazyLock::new(|| match &Re::parse(r"\w") {
        Ok(Re::Sym(class)) => class.clone(),
        _ => unreachable!("`\\w` is a class"),
    });
    let class = |side| match Side::as_seen_by(side, assertions) {
        Side::LineFeed => Some('\n'.into()),
        Side::Return => Some('\r'.into()),
        Side::AsciiWord => Some(['0'..='9', 'A'..='Z', '_'..='_', 'a'..='z'].into_iter().collect()),
        Side::WideWord => Some(WORD.clone()),
        Side::Edge | Side::Other => None,
    };
    Side::ALL.into_iter().filter_map(class).collect()
}

fn successor(c: char) -> Option<char> {
    (c..=char::MAX).nth(1)
}

/// The runs that `chars` overlaps.
fn runs_of(starts: &[char], chars: RangeInclusive<char>) -> Range<usize> {
    let runs_up_to = |c: &char| starts.partition_point(|start| start <= c);
    runs_up_to(chars.start()) - 1..runs_up_to(chars.end())
}

/// Gives two runs the same letter if they are in the same classes.
fn partition(
    starts: &[char],
    classes: &IndexSet<&Class, FxBuildHasher>,
    limits: &Limits,
) -> Result<Vec<Letter>, Error> {
    let mut parts = vec![0_usize; starts.len()];
    let mut steps = 0;
    for class in classes {
        // What the class covers of each part becomes a new part, named by the step that finds it.
        let mut renamed = FxHashMap::default();
        for run in class.ranges().flat_map(|range| runs_of(starts, range)) {
            steps += 1;
            parts[run] = *renamed.entry(parts[run]).or_insert(steps);
        }
        limits.check_edges(steps)?;
    }
    let mut numbering = IndexSet::with_hasher(FxBuildHasher);
    Ok(parts.into_iter().map(|part| numbering.insert_full(part).0 as Letter).collect())
}

fn to_ranges(mut letters: Vec<Letter>, sides: &[Side]) -> Vec<RangeInclusive<Letter>> {
    letters.sort_unstable();
    letters.dedup();
    let ranges = letters.chunk_by(|&a, &b| a + 1 == b && sides[a as usize] == sides[b as usize]);
    ranges.map(|range| range[0]..=range[range.len() - 1]).collect()
}

/// A table of two levels, in which the blocks that lie within one run share their letters.
fn tabulate(starts: &[char], letters: &[Letter]) -> (Vec<u32>, Vec<Letter>) {
    let (mut blocks, mut block_letters) = (Vec::new(), Vec::new());
    let end_of = |run: usize| starts.get(run + 1).map_or(usize::MAX, |&next| next as usize);
    let mut run = 0;
    for first in (0..0x1_0000).step_by(BLOCK) {
        let repeats_last_block =
            starts[run] as usize + BLOCK <= first && first + BLOCK <= end_of(run);
        if !repeats_last_block {
            block_letters.extend((first..first + BLOCK).map(|code| {
                run += usize::from(code == end_of(run));
                letters[run]
            }));
        }
        blocks.push((block_letters.len() - BLOCK) as u32);
    }
    (blocks, block_letters)
}
