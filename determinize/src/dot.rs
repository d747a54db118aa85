//! Drawing automata with Graphviz.

use std::collections::BTreeMap;
use std::fmt::{self, Debug, Display, Write};
use std::ops::RangeInclusive;

use crate::StateId;
use crate::automaton::{Automaton, edges};
use crate::symbol::{Interval, Symbol, merge};

/// An automaton that displays as Graphviz DOT.
///
/// All edges between two states become one arrow, with their ranges merged. Accepting states show
/// their values. States that play no part, such as the dead state of a [`Dfa`](crate::Dfa), are left
/// out. Any text is safe as a name: it is escaped and wrapped. A bare `ε` is an edge that reads
/// nothing, and a symbol of that name is quoted. An arrow of over 32 ranges shows the first few,
/// and counts the rest.
///
/// ```
/// use determinize::{Dot, Limits, Nfa};
///
/// let nfa = Nfa::from_words(["a", "b", "c", "x"].map(str::chars));
/// let dfa = nfa.determinize(Limits::default())?.minimize();
/// assert!(Dot::new(&dfa).to_string().contains(r#"0 -> 1 [label="'a'-'c', 'x'"]"#));
///
/// let named = Dot::new(&dfa).state_names(|state| format!("q{state}"));
/// assert!(named.to_string().contains(r#"1 [label="q1", peripheries=2]"#));
/// # Ok::<(), determinize::Error>(())
/// ```
#[must_use = "it does nothing until it is displayed"]
pub struct Dot<'a, A: Automaton> {
    automaton: &'a A,
    state_name: Box<dyn Fn(StateId) -> String + 'a>,
    range_name: Box<dyn Fn(RangeInclusive<A::Symbol>) -> String + 'a>,
}

impl<'a, A: Automaton<Symbol: Debug, Value: Debug>> Dot<'a, A> {
    /// Names states by their ids, and symbols and values as [`Debug`] does.
    pub fn new(automaton: &'a A) -> Self {
        Self {
            automaton,
            state_name: Box::new(|state| state.to_string()),
            range_name: Box::new(|range| {
                let (first, last) = range.into_inner();
                match last.index() - first.index() {
                    0 => format!("{first:?}"),
                    1 => format!("{first:?}, {last:?}"),
                    _ => format!("{first:?}-{last:?}"),
                }
            }),
        }
    }

    /// Names states otherwise: by their [labels](crate::Dfa::label), say.
    pub fn state_names(self, name: impl Fn(StateId) -> String + 'a) -> Self {
        let state_name = Box::new(name);
        Self { state_name, ..self }
    }

    /// Names ranges of symbols otherwise. A single symbol is a range of one.
    pub fn range_names(self, name: impl Fn(RangeInclusive<A::Symbol>) -> String + 'a) -> Self {
        let range_name = Box::new(name);
        Self { range_name, ..self }
    }

    fn write_state(&self, f: &mut fmt::Formatter<'_>, state: StateId) -> fmt::Result {
        let mut name = (self.state_name)(state);
        let value = self.automaton.value(state);
        // A value of no size, such as `()`, says no more than the double border.
        if let Some(value) = value.as_ref().filter(|_| size_of::<A::Value>() > 0) {
            write!(name, ": {value:?}")?;
        }
        let border = value.map_or("", |_| ", peripheries=2");
        writeln!(f, "  {state} [label={}{border}];", Quoted(&name))
    }

    /// The label of the arrow from `state` to each of its targets.
    fn arrows(&self, state: StateId) -> impl Iterator<Item = (StateId, String)> {
        let mut by_target = BTreeMap::<_, Vec<_>>::new();
        for (symbols, target) in edges(self.automaton, state) {
            by_target.entry(target).or_default().push(symbols);
        }
        by_target.into_iter().map(|(target, symbols)| {
            let has_epsilon = symbols.iter().any(Option::is_none);
            let ranges = merge(symbols.into_iter().flatten()).into_iter();
            let names = ranges.map(Interval::range).map(&self.range_name);
            (target, arrow_label(has_epsilon, &names.collect::<Vec<_>>()))
        })
    }
}

const EPSILON: &str = "ε";

/// An arrow lists so many ranges at most. Unicode's `\w` has hundreds, which would fill a wall.
const MAX_RANGES: usize = 32;
/// Of a longer list, it shows so many.
const RANGES_SHOWN: usize = 8;

fn arrow_label(has_epsilon: bool, names: &[String]) -> String {
    // A name may be a list itself.
    let items = names.iter().flat_map(|name| name.split(", "));
    let items = items.map(|item| if item == EPSILON { "'ε'" } else { item });
    let items: Vec<_> = has_epsilon.then_some(EPSILON).into_iter().chain(items).collect();
    if items.len() <= MAX_RANGES {
        return items.join(", ");
    }
    format!("{}, … {} more", items[..RANGES_SHOWN].join(", "), items.len() - RANGES_SHOWN)
}

impl<A: Automaton<Symbol: Debug, Value: Debug>> Display for Dot<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("digraph {\n  rankdir=LR;\n  node [shape=ellipse, width=0.5];\n")?;
        let states = 0..self.automaton.state_count() as StateId;
        let mut is_drawn = vec![false; states.len()];
        let mut starts = Vec::new();
        self.automaton.starts(|state| starts.push(state));
        for start in starts {
            if !std::mem::replace(&mut is_drawn[start as usize], true) {
                writeln!(f, "  start{start} [shape=point, width=0.05];")?;
                writeln!(f, "  start{start} -> {start};")?;
            }
        }
        for state in states.clone() {
            for (target, label) in self.arrows(state) {
                is_drawn[state as usize] = true;
                is_drawn[target as usize] = true;
                writeln!(f, "  {state} -> {target} [label={}];", Quoted(&label))?;
            }
        }
        for state in states {
            if is_drawn[state as usize] || self.automaton.value(state).is_some() {
                self.write_state(f, state)?;
            }
        }
        f.write_str("}\n")
    }
}

impl<A: Automaton> Debug for Dot<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dot").finish_non_exhaustive()
    }
}

/// Text as a DOT string that Graphviz shows literally.
struct Quoted<'a>(&'a str);

/// A line is broken after a space from this width on, and anywhere at twice this width.
const LINE_WIDTH: usize = 32;

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        let (mut width, mut after_space) = (0, false);
        for c in self.0.chars() {
            if width >= 2 * LINE_WIDTH || (width >= LINE_WIDTH && after_space) {
                // Graphviz limits the length of a string, but not that of a sum of strings.
                f.write_str(r#"\n" + ""#)?;
                width = 0;
            }
            match c {
                '"' | '\\' => write!(f, "\\{c}")?,
                '&' => f.write_str("&amp;")?,
                // SVG cannot hold these.
                _ if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') => {
                    write!(f, "\\{}", c.escape_default())?;
                }
                _ => f.write_char(c)?,
            }
            (width, after_space) = (width + 1, c == ' ');
        }
        f.write_char('"')
    }
}
