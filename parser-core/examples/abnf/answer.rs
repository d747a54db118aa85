//! What can be asked about one text, and how the answers print.

use std::fmt;
use std::io::{self, Write};

use parser_core::abnf::Tree;
use parser_core::{Count, No, Parser};

use crate::encoding::{Failure, decode};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Question {
    Verdict,
    Tree,
    Count,
}

pub(crate) enum Answer<'t> {
    Ok,
    Tree(Tree, &'t str),
    Count(Count),
}

impl Question {
    pub(crate) fn ask<'t>(
        self,
        parser: &impl Parser<'static, str, Tree, No>,
        bytes: &'t [u8],
    ) -> Result<Answer<'t>, Failure> {
        let text = match decode(bytes) {
            // What is not text has no parse.
            Err(_) if self == Question::Count => return Ok(Answer::Count(0.into())),
            text => text?,
        };
        let answer = match self {
            Question::Verdict => parser.validate(text).map(|()| Answer::Ok),
            Question::Tree => parser.parse(text).map(|tree| Answer::Tree(tree, text)),
            Question::Count => parser.count(text).map(Answer::Count),
        };
        answer.map_err(|error| Failure { span: error.span(), message: error.message() })
    }
}

/// One line.
impl fmt::Display for Answer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Answer::Ok => f.write_str("ok"),
            Answer::Tree(tree, _) => tree.fmt(f),
            Answer::Count(count) => count.fmt(f),
        }
    }
}

/// A line for each node. Indents and quotes are cut, or a deep tree would print in quadratic size.
pub(crate) fn write_outline(out: &mut impl Write, tree: &Tree, text: &str) -> io::Result<()> {
    const INDENTED_LEVELS: usize = 40;
    const QUOTED_CHARACTERS: usize = 60;
    for node in tree.root().descendants() {
        write!(out, "{:1$}", "", 2 * node.depth().min(INDENTED_LEVELS))?;
        if node.depth() > INDENTED_LEVELS {
            write!(out, "[{}] ", node.depth())?;
        }
        let matched = &text[node.span()];
        let (quoted, cut) = match matched.char_indices().nth(QUOTED_CHARACTERS) {
            Some((end, _)) => (&matched[..end], "…"),
            None => (matched, ""),
        };
        writeln!(out, "{} {:?} {quoted:?}{cut}", node.name(), node.span())?;
    }
    Ok(())
}
