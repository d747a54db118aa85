//! Seeded patterns and texts.

use quickcheck::{Arbitrary, Gen};

/// What random patterns are made of.
pub(crate) struct Syntax {
    pub(crate) atoms: &'static [&'static str],
    pub(crate) repeats: &'static [&'static str],
}

/// What a scanner or a lexer takes.
pub(crate) const TOKENS: Syntax = Syntax {
    atoms: &["a", "a", "b", "b", "é", " ", "[ab]", "[^a]", "[a-é]", ".", ""],
    repeats: &["*", "*", "+", "?", "{2}", "{0,2}", "{2,}"],
};

pub(crate) const EVERYTHING: Syntax = Syntax {
    atoms: &[
        "a",
        "a",
        "a",
        "a",
        "b",
        "b",
        "b",
        "ab",
        "é",
        " ",
        "",
        "",
        "[ab]",
        "[^a]",
        ".",
        "(?s:.)",
        "(?i:a)",
        r"\n",
        "^",
        "$",
        "(?m:^)",
        "(?m:$)",
        "(?Rm:^)",
        "(?Rm:$)",
        r"\b",
        r"\B",
        r"(?-u:\b)",
        r"\<",
        r"\b{end-half}",
    ],
    repeats: &["*", "*", "+", "?", "*?", "+?", "??", "{2}", "{0,2}", "{1,3}?", "{2,}", "{2,}?"],
};

/// Shortest first, and then in order.
pub(crate) fn all_words(alphabet: &[char], max_len: usize) -> Vec<String> {
    let longer = |words: &Vec<String>| {
        Some(
            words
                .iter()
                .flat_map(|word| alphabet.iter().map(move |c| format!("{word}{c}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(max_len + 1).flatten().collect()
}

pub(crate) struct Random(Gen);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Random(Gen::from_size_and_seed(100, seed))
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        usize::arbitrary(&mut self.0) % bound
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *self.0.choose(choices).unwrap()
    }

    pub(crate) fn pattern(&mut self, syntax: &Syntax, depth: usize) -> String {
        if depth == 0 {
            return self.pick(syntax.atoms).into();
        }
        let first = self.pattern(syntax, depth - 1);
        let open = self.pick(&["(", "(?:"]);
        match self.pick(&[0, 0, 0, 1, 1, 2, 2, 2, 3, 4]) {
            0 => first + &self.pattern(syntax, depth - 1),
            1 => format!("{open}{first}|{})", self.pattern(syntax, depth - 1)),
            2 => format!("{open}{first}){}", self.pick(syntax.repeats)),
            3 => format!("({first})"),
            _ => first,
        }
    }

    /// Up to `pieces` runs of a character, each up to `run` long.
    pub(crate) fn text(&mut self, pieces: usize, run: usize) -> String {
        let piece = |random: &mut Self| {
            let c = random.pick(&["a", "a", "a", "b", "b", "é", " ", "\n", "\r", "A", "𝛃"]);
            c.repeat(1 + random.below(run))
        };
        (0..self.below(pieces + 1)).map(|_| piece(self)).collect()
    }
}

/// The longest prefix that matches, by asking the `regex` crate about each one.
pub(crate) struct Prefixes(regex::Regex);

impl Prefixes {
    pub(crate) fn new(pattern: &str) -> Self {
        Prefixes(regex::Regex::new(&format!("^(?:{pattern})$")).unwrap())
    }

    pub(crate) fn longest(&self, text: &str) -> Option<usize> {
        (0..=text.len())
            .rev()
            .find(|&end| text.get(..end).is_some_and(|text| self.0.is_match(text)))
    }
}
