//! The grammars of ten real languages, from tokens to a tree.

pub(crate) mod examples;

use anyhow::Result;
use parser_core::Parser;
use xtask::bench::{Bench, Race, Row};

use examples::{Figures, Language, NAMES};

pub(super) fn rows() -> Vec<Row> {
    NAMES.map(|name| Row::new(format!("languages/{name}"), move |bench| trees(bench, name))).into()
}

fn trees(bench: &mut Bench, name: &str) -> Result<()> {
    let Some(folder) = bench.data("languages") else {
        return Race::new().expect(()).skip("parse", "needs --data").run(bench);
    };
    let Language { parser, examples } = Language::read(&folder, name)?;
    let parse_all = || examples.iter().map(|it| parser.parse(&it.tokens)).collect::<Vec<_>>();
    Race::new()
        .expect(examples.iter().map(|example| Some(example.figures)).collect::<Vec<_>>())
        .enter("parse", parse_all, |trees| {
            trees.into_iter().map(|tree| Figures::of(&tree.ok()?).ok()).collect()
        })
        .run(bench)?;
    if let Some(seconds) = bench.seconds("parse") {
        let tokens: usize = examples.iter().map(|example| example.tokens.len()).sum();
        bench.figure("ns for a token", seconds * 1e9 / tokens as f64);
    }
    Ok(())
}
