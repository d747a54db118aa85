//! Grammars of real languages over token types, and example files with figures of ANTLR's trees.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use parser_core::abnf::{Abnf, Tree};
use parser_core::{HeapParser, No};

pub(crate) const NAMES: [&str; 10] =
    ["css3", "dot", "java20", "javacc", "objc", "pascal", "scss", "thrift", "tsql", "vhdl"];

pub(crate) struct Language {
    pub(crate) parser: HeapParser<'static, [u8], Tree, No>,
    pub(crate) examples: Vec<Example>,
}

pub(crate) struct Example {
    pub(crate) line: usize,
    /// One byte for each.
    pub(crate) tokens: Vec<u8>,
    pub(crate) figures: Figures,
}

/// Of the nodes that are not empty: how many, and the sum of their rule numbers, starts and ends.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Figures {
    nodes: usize,
    sum: usize,
}

impl Language {
    /// Reads `NAME.abnf`, which starts at its first rule, and `NAME.txt`.
    pub(crate) fn read(folder: &Path, name: &str) -> Result<Self> {
        let read = |extension| {
            let path = folder.join(name).with_extension(extension);
            fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))
        };
        let abnf = Abnf::new(&read("abnf")?).with_context(|| format!("{name}.abnf"))?;
        let start = abnf.names().next().with_context(|| format!("{name}.abnf has no rule"))?;
        let examples = (read("txt")?.trim_start_matches('\u{feff}').lines().zip(1..))
            .filter(|(text, _)| !text.trim().is_empty())
            .map(|(text, line)| example(text, line).with_context(|| format!("{name}.txt:{line}")))
            .collect::<Result<_>>()?;
        Ok(Language { parser: HeapParser::new(abnf.rule(start)?)?, examples })
    }
}

fn example(text: &str, line: usize) -> Result<Example> {
    let [nodes, sum, hex] = text.split_whitespace().collect::<Vec<_>>()[..] else {
        bail!("expected a number of nodes, a sum, and tokens in hexadecimal");
    };
    let tokens = (0..hex.len()).step_by(2).map(|at| {
        let byte = hex.get(at..at + 2).and_then(|pair| u8::from_str_radix(pair, 16).ok());
        byte.context("a token is not two hexadecimal digits")
    });
    let figures = Figures { nodes: nodes.parse()?, sum: sum.parse()? };
    Ok(Example { line, tokens: tokens.collect::<Result<_>>()?, figures })
}

impl Figures {
    /// Rule number 7 is named `r7-0`, or `r7-3` at precedence 3.
    pub(crate) fn of(tree: &Tree) -> Result<Self> {
        let mut figures = Figures::default();
        for node in tree.root().descendants().filter(|node| !node.span().is_empty()) {
            let name = node.name();
            let number = name[1..].split('-').next().and_then(|it| it.parse::<usize>().ok());
            figures.nodes += 1;
            figures.sum += number.with_context(|| format!("rule `{name}` has no number"))?;
            figures.sum += node.span().start + node.span().end;
        }
        Ok(figures)
    }
}
