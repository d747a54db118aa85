//! What can be asked about one text, and how the answers print.

use std::fmt;
use std::io::{self, Write};

use parser_core::abnf::Tree;
use parser_core::{Count, Input, No, Parser};

use super::encoding::BadBytes;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Request {
    Verdict,
    Tree,
    Count,
}

pub(super) enum Reply {
    Ok,
    Tree(Tree),
    Count(Count),
}

impl Request {
    pub(super) fn ask<I: Input + ?Sized + 'static>(
        self,
        parser: &impl Parser<'static, I, Tree, No>,
        text: I::Source<'_>,
    ) -> Result<Reply, BadBytes> {
        Ok(match self {
            Request::Verdict => parser.validate(text).map(|()| Reply::Ok)?,
            Request::Tree => Reply::Tree(parser.parse(text)?),
            Request::Count => Reply::Count(parser.count(text)?),
        })
    }
}

/// One line.
impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reply::Ok => f.write_str("ok"),
            Reply::Tree(tree) => tree.fmt(f),
            Reply::Count(count) => count.fmt(f),
        }
    }
}

/// A line for each node. Indents and quotes are cut, or a deep tree would print in quadratic size.
pub(super) fn write_outline(
    out: &mut impl Write,
    tree: &Tree,
    text: &[u8],
    is_bytes: bool,
) -> io::Result<()> {
    const INDENTED_LEVELS: usize = 40;
    const QUOTED_CHARACTERS: usize = 60;
    for node in tree.root().descendants() {
        write!(out, "{:1$}", "", 2 * node.depth().min(INDENTED_LEVELS))?;
        if node.depth() > INDENTED_LEVELS {
            write!(out, "[{}] ", node.depth())?;
        }
        write!(out, "{} {:?} ", node.name(), node.span())?;
        let matched = &text[node.span()];
        let quoted = if is_bytes {
            let quoted = &matched[..matched.len().min(QUOTED_CHARACTERS)];
            write!(out, "\"{}\"", quoted.escape_ascii())?;
            quoted.len()
        } else {
            let start = &matched[..matched.len().min(4 * QUOTED_CHARACTERS)];
            let quoted: String =
                String::from_utf8_lossy(start).chars().take(QUOTED_CHARACTERS).collect();
            write!(out, "{quoted:?}")?;
            quoted.len()
        };
        writeln!(out, "{}", if quoted < matched.len() { "…" } else { "" })?;
    }
    Ok(())
}

/// One line. A serializer would recurse, and a tree can be millions deep. No name needs escapes.
pub(super) fn write_json(out: &mut impl Write, tree: &Tree) -> io::Result<()> {
    let mut open = 0;
    for node in tree.root().descendants() {
        if node.depth() < open {
            write!(out, "{},", "]}".repeat(open - node.depth()))?;
        }
        let (rule, std::ops::Range { start, end }) = (node.name(), node.span());
        write!(out, r#"{{"rule":"{rule}","start":{start},"end":{end},"children":["#)?;
        open = node.depth() + 1;
    }
    writeln!(out, "{}", "]}".repeat(open))
}
