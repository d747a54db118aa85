//! A parse as a tree of rule names and spans.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// One parse: a [`Node`] for each rule that matched, the core rules included.
///
/// It displays on one line, as `name start..end (children)`. Trees of any depth can be compared,
/// printed and dropped.
///
/// ```
/// use parser_core::{HeapParser, Parser, abnf::Abnf};
///
/// let pair = Abnf::new("pair = key \"=\" 1*DIGIT\nkey = 1*%x61-7A")?.rule::<str>("pair")?;
/// let tree = HeapParser::new(pair)?.parse("id=42")?;
/// assert_eq!(tree.to_string(), "pair 0..5 (key 0..2, DIGIT 3..4, DIGIT 4..5)");
/// assert_eq!(tree.find("key").map(|key| key.span()), Some(0..2));
/// assert_eq!(tree.find_all("digit").count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Tree {
    pub(super) names: Arc<[Arc<str>]>,
    /// Parents first, and from left to right.
    pub(super) entries: Vec<StoredNode>,
}

#[derive(Clone)]
pub(super) struct StoredNode {
    pub(super) rule: u32,
    pub(super) depth: u32,
    /// How many entries it and its descendants fill.
    pub(super) size: usize,
    pub(super) span: Range<usize>,
}

/// One match of one rule, in a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'t> {
    names: &'t [Arc<str>],
    /// Its own, then those of its descendants.
    entries: &'t [StoredNode],
}

impl Tree {
    /// The node of the rule that was run.
    pub fn root(&self) -> Node<'_> {
        Node { names: &self.names, entries: &self.entries }
    }

    /// [`Node::find`] on the root.
    pub fn find(&self, name: &str) -> Option<Node<'_>> {
        self.root().find(name)
    }

    /// [`Node::find_all`] on the root.
    pub fn find_all<'t, 'n>(
        &'t self,
        name: &'n str,
    ) -> impl Iterator<Item = Node<'t>> + use<'t, 'n> {
        self.root().find_all(name)
    }
}

impl<'t> Node<'t> {
    /// The rule's name, as its definition spells it.
    pub fn name(self) -> &'t str {
        &self.names[self.entries[0].rule as usize]
    }

    /// The bytes of the input that it matched: its text is `&input[node.span()]`.
    pub fn span(self) -> Range<usize> {
        self.entries[0].span.clone()
    }

    /// How many nodes are above it.
    pub fn depth(self) -> usize {
        self.entries[0].depth as usize
    }

    /// The nodes directly under it, from left to right.
    pub fn children(self) -> impl Iterator<Item = Node<'t>> {
        let mut next = 1;
        std::iter::from_fn(move || {
            let child = (next < self.entries.len()).then(|| self.at(next))?;
            next += child.entries.len();
            Some(child)
        })
    }

    /// This node and all under it: parents first, and from left to right.
    pub fn descendants(self) -> impl Iterator<Item = Node<'t>> {
        (0..self.entries.len()).map(move |index| self.at(index))
    }

    /// The first of its [`descendants`](Self::descendants) with this name, in either case.
    pub fn find(self, name: &str) -> Option<Node<'t>> {
        self.find_all(name).next()
    }

    /// All of its [`descendants`](Self::descendants) with this name, in either case.
    pub fn find_all<'n>(self, name: &'n str) -> impl Iterator<Item = Node<'t>> + use<'t, 'n> {
        self.descendants().filter(move |node| node.name().eq_ignore_ascii_case(name))
    }

    fn at(self, index: usize) -> Node<'t> {
        Node { entries: &self.entries[index..][..self.entries[index].size], ..self }
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let close = |f: &mut fmt::Formatter<'_>, levels: Range<usize>| {
            levels.into_iter().try_for_each(|_| f.write_str(")"))
        };
        write!(f, "{} {:?}", self.name(), self.span())?;
        let mut depth = self.depth();
        for node in self.descendants().skip(1) {
            close(f, node.depth()..depth)?;
            let lead = if node.depth() > depth { " (" } else { ", " };
            write!(f, "{lead}{} {:?}", node.name(), node.span())?;
            depth = node.depth();
        }
        close(f, self.depth()..depth)
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Trees are equal if they have the same shape, names and spans. Two parses that differ only in
/// choices between elements without names have equal trees.
impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        fn key(node: Node<'_>) -> (&str, usize, Range<usize>) {
            (node.name(), node.depth(), node.span())
        }
        self.root().descendants().map(key).eq(other.root().descendants().map(key))
    }
}

impl Eq for Tree {}
