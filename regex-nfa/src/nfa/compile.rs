//! The compiler: give a regex its exit states, get back its entry states.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::automaton::Nfa;
use super::lists::{Expr, List, Lists};
use crate::error::Error;
use crate::limits::Limits;
use crate::re::Re;

/// How many steps of list evaluation one unit of the size limit pays for.
const FUEL_PER_NODE: usize = 8;

impl<S: Clone> Nfa<S> {
    /// Compiles a regex within the default [`Limits`].
    ///
    /// # Errors
    ///
    /// If the regex is too large or too deeply nested.
    pub fn new(re: &Re<S>) -> Result<Self, Error> {
        Self::with_limits(re, Limits::default())
    }

    /// Compiles a regex within the given limits.
    ///
    /// # Errors
    ///
    /// If the regex is too large or too deeply nested.
    pub fn with_limits(re: &Re<S>, limits: Limits) -> Result<Self, Error> {
        re.check_size(&limits)?;
        let groups = re.nodes().filter_map(|node| match node {
            Re::Group(index, _) => Some(*index),
            _ => None,
        });
        let last_group = groups.max().unwrap_or(0);
        if last_group > limits.size {
            return Err(limits.size_error());
        }
        let lists = Lists::new(limits.size * FUEL_PER_NODE);
        let mut compiler = Compiler { lists, symbols: Vec::new(), exits: Vec::new() };
        let accept = compiler.lists.add(Expr::State(0));
        let entries = compiler.go(re, accept);
        compiler.finish(entries, last_group + 1).ok_or_else(|| limits.size_error())
    }
}

struct Compiler<S> {
    lists: Lists,
    /// What each state from 1 on expects, and where it then goes.
    symbols: Vec<S>,
    exits: Vec<List>,
}

impl<S: Clone> Compiler<S> {
    /// Takes the states to go to once `re` has matched, and returns the states that start it.
    fn go(&mut self, re: &Re<S>, exits: List) -> List {
        match re {
            Re::Empty => exits,
            Re::Sym(symbol) => {
                self.symbols.push(symbol.clone());
                self.exits.push(exits);
                self.lists.add(Expr::State(self.symbols.len() as u32))
            }
            Re::Seq(parts) => {
                let mut entries = exits;
                for part in parts.iter().rev() {
                    entries = self.go(part, entries);
                }
                entries
            }
            Re::Alt(parts) => {
                let mut entries = self.lists.add(Expr::Nil);
                for part in parts {
                    let own = self.go(part, exits);
                    entries = self.lists.add(Expr::Append(entries, own));
                }
                entries
            }
            Re::Rep { body, min, max, greedy } => self.counted(body, *min, *max, *greedy, exits),
            Re::Group(index, body) => {
                let slot = 2 * *index as u32;
                let close = self.lists.add(Expr::Mark(slot + 1, exits));
                let entries = self.go(body, close);
                self.lists.add(Expr::Mark(slot, entries))
            }
            Re::Assert(assertion) => self.lists.add(Expr::Guard(*assertion, exits)),
        }
    }

    /// Writes out `body{min,max}`.
    fn counted(
        &mut self,
        body: &Re<S>,
        min: u32,
        max: Option<u32>,
        greedy: bool,
        exits: List,
    ) -> List {
        let (copies, mut entries) = match max {
            Some(max) if max < min => return self.lists.add(Expr::Nil),
            // Nested as `(x(x(x)?)?)?`, each optional copy has two ways on. In a row, as
            // `x?x?x?`, it would lead to all the later ones.
            Some(max) => {
                let mut entries = exits;
                for _ in min..max {
                    let own = self.go(body, entries);
                    entries = self.lists.add(choice(own, exits, greedy));
                }
                (min, entries)
            }
            None => (min.saturating_sub(1), self.rep(body, min == 0, greedy, exits)),
        };
        for _ in 0..copies {
            entries = self.go(body, entries);
        }
        entries
    }

    /// `body*` if `optional`, else `body+`: the body's exits include its own entries.
    fn rep(&mut self, body: &Re<S>, optional: bool, greedy: bool, exits: List) -> List {
        let all_entries = self.lists.reserve();
        let own_entries = self.go(body, all_entries);
        self.lists.fill(all_entries, choice(own_entries, exits, greedy));
        if !optional {
            own_entries
        } else if body.can_be_empty() {
            // Entered at the knot, an empty round would run into the knot again and be dropped,
            // and `(|a)*` would prefer `a` to leaving. As `(body+)?` the empty round leaves.
            self.lists.add(choice(own_entries, exits, greedy))
        } else {
            all_entries
        }
    }

    /// Evaluates each distinct list once. `None` if they are too long in all.
    fn finish(mut self, entries: List, groups: usize) -> Option<Nfa<S>> {
        let mut distinct = IndexSet::with_hasher(FxBuildHasher);
        distinct.insert(entries);
        let list_of = self.exits.iter().map(|&list| distinct.insert_full(list).0 as u32).collect();

        let (mut exits, mut marks, mut bounds) = (Vec::new(), Vec::new(), vec![0]);
        for list in distinct {
            self.lists.evaluate(list, &mut exits, &mut marks)?;
            bounds.push(exits.len() as u32);
        }
        Some(Nfa { symbols: self.symbols, list_of, bounds, exits, marks, groups })
    }
}

fn choice(repeat: List, stop: List, greedy: bool) -> Expr {
    if greedy { Expr::Append(repeat, stop) } else { Expr::Append(stop, repeat) }
}
