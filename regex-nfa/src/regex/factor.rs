//! Turns long lists of words into tries: `ab|c|ad` becomes `a(b|d)|c`.
//!
//! A search may start a match at every offset, so each state of its DFA holds all the entries of
//! the NFA. With thousands of those, few states would fit in the cache.

use rustc_hash::FxHashMap;

use crate::class::Class;
use crate::re::Re;

/// Shorter lists stay as they are.
const MIN_ALTERNATIVES: usize = 16;

/// How many symbols deep a list is factored. The regex nests deeper with each.
const MAX_DEPTH: usize = 8;

/// The most members of a class that counts as one letter of a word, as `(?i)k` does.
const MAX_MEMBERS: usize = 4;

/// The same matches and groups, in the same order of preference.
pub(super) fn factor(re: &mut Re<Class>) {
    re.children_mut().iter_mut().for_each(factor);
    if let Re::Alt(alternatives) = re
        && alternatives.len() >= MIN_ALTERNATIVES
    {
        let words: Vec<_> = alternatives.iter().map(|word| word.sequence(false)).collect();
        *re = trie(words.iter().map(Vec::as_slice).collect(), MAX_DEPTH);
    }
}

type Word<'a> = &'a [&'a Re<Class>];

fn trie(words: Vec<Word<'_>>, depth: usize) -> Re<Class> {
    let spell = |word: Word<'_>| Re::Seq(word.iter().copied().cloned().collect());
    if words.len() < MIN_ALTERNATIVES || depth == 0 {
        return Re::Alt(words.into_iter().map(spell).collect());
    }
    let branches = by_first_letter(words).into_iter().map(|group| match *group {
        [only] => spell(only),
        _ => {
            group[0][0].clone().then(trie(group.iter().map(|word| &word[1..]).collect(), depth - 1))
        }
    });
    Re::Alt(branches.collect())
}

/// Groups words that start with the same letter. A word moves ahead only of words that start
/// with other characters, which cannot match where it does.
fn by_first_letter(words: Vec<Word<'_>>) -> Vec<Vec<Word<'_>>> {
    let mut groups: Vec<Vec<Word<'_>>> = Vec::new();
    // The last group that each character can start. None before `open_from` may be joined.
    let (mut last_group, mut open_from) = (FxHashMap::default(), 0);
    for word in words {
        let members: Vec<char> = match word.first() {
            Some(Re::Sym(class)) => class.ranges().flatten().take(MAX_MEMBERS + 1).collect(),
            _ => Vec::new(),
        };
        if !(1..=MAX_MEMBERS).contains(&members.len()) {
            open_from = groups.len() + 1;
        }
        let rival = members.iter().filter_map(|c| last_group.get(c).copied()).max();
        match rival.filter(|&group: &usize| group >= open_from && groups[group][0][0] == word[0]) {
            Some(group) => groups[group].push(word),
            None => {
                last_group.extend(members.into_iter().map(|c| (c, groups.len())));
                groups.push(vec![word]);
            }
        }
    }
    groups
}
