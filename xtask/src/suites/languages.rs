//! The first parse of real programs must be the tree that ANTLR gives.

use std::path::Path;

use anyhow::{Result, ensure};
use parser_core::Parser;
use xtask::conformance::{Suite, Tally};

use crate::rows::languages::examples::{Figures, Language, NAMES};

pub(super) const TREES: Suite = Suite { name: "language trees", folder: "languages", run: trees };

fn trees(folder: &Path, tally: &mut Tally) -> Result<()> {
    for name in NAMES {
        let Language { parser, examples } = Language::read(folder, name)?;
        for example in examples {
            tally.check(format!("{name}.txt:{}", example.line), || {
                let (ours, theirs) =
                    (Figures::of(&parser.parse(&example.tokens)?)?, example.figures);
                ensure!(ours == theirs, "{ours:?}, expected {theirs:?}");
                ensure!(parser.is_match(&example.tokens)?, "`is_match` refuses what has a parse");
                Ok(())
            });
        }
    }
    Ok(())
}
