//! Properties of random grammars, on every short text.

use parser_core::abnf::Abnf;
use parser_core::{Limits, ListParser, Parser};

use crate::load;
use crate::model::{ALPHABET, Model};

fn models() -> impl Iterator<Item = (Model, bool)> {
    (0..240).map(|seed| (Model::new(seed, seed % 3 > 0), seed % 3 > 0))
}

fn texts(longest: usize) -> Vec<String> {
    let longer = |texts: &Vec<String>| {
        Some(texts.iter().flat_map(|text| ALPHABET.map(|next| format!("{text}{next}"))).collect())
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(longest + 1).flatten().collect()
}

#[test]
fn the_automata_never_change_a_verdict() {
    let mut verdicts = [0; 2];
    for (model, is_recursive) in models() {
        let (heap, mut automata) = (load(&model.to_string()), load(&model.to_string()));
        if !is_recursive {
            automata = automata.with_limits(Limits::default().memory(0));
        }
        for text in texts(4) {
            let verdict = heap.count(&text).unwrap() > 0;
            assert_eq!(automata.is_match(&text), Ok(verdict), "{text:?} in\n{model}");
            verdicts[usize::from(verdict)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 2000), "{verdicts:?}");
}

#[test]
fn both_parsers_give_the_trees_and_counts_of_brute_force() {
    let mut ambiguous = 0;
    for (model, _) in models() {
        let heap = load(&model.to_string());
        let list = ListParser::new(Abnf::new(&model.to_string()).unwrap().rule("s").unwrap());
        let mut parsers: Vec<&dyn Parser<str, _, _>> = vec![&heap];
        parsers.extend(list.iter().map(|list| list as &dyn Parser<str, _, _>));
        for text in texts(3) {
            let Some(trees) = model.trees(&text) else { continue };
            ambiguous += usize::from(trees.len() > 1);
            for parser in &parsers {
                let all = parser.parse_all(&text).into_iter().flatten();
                let all: Vec<_> = all.map(|tree| tree.unwrap().to_string()).collect();
                let first = parser.parse(&text).ok().map(|tree| tree.to_string());
                assert_eq!(
                    (&all, first.as_ref(), parser.count(&text), parser.is_match(&text)),
                    (&trees, trees.first(), Ok((trees.len() as u64).into()), Ok(!trees.is_empty())),
                    "{text:?} in\n{model}"
                );
            }
        }
    }
    assert!(ambiguous > 300, "{ambiguous}");
}
