//! The tokens that a grammar names, by value or by kind, and the column that each of them gets.

use std::any::TypeId;
use std::cmp::Reverse;
use std::fmt::Debug;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::sorter::{KeyOf, Keys, SEVERAL, Sorter, UNNAMED, key, standard_key};
use crate::graph::{Graph, Lookahead, State, Terminal};

/// What each terminal can start with, by the number of its test. One that is left out can start
/// with any token.
type Starts = FxHashMap<u32, Lookahead>;

type Compare<'g, T> = fn(Vec<(T, u8)>) -> Sorter<'g, T>;

pub(super) struct Names<'g, T> {
    /// Each value of a `just`, with the tests that want it.
    values: Vec<(T, Vec<u32>)>,
    /// Indices into `values`, by how they print.
    printed: FxHashMap<String, Vec<usize>>,
    compare: Option<Compare<'g, T>>,
    kinds: Vec<Kinds<T>>,
}

/// The uses of one type of kind.
struct Kinds<T> {
    id: TypeId,
    key_of: KeyOf<T>,
    /// Keys, each with a test.
    uses: Vec<(u64, u32)>,
}

impl<'g, T: Clone + Debug> Names<'g, T> {
    pub(super) fn new() -> Self {
        Names {
            values: Vec::new(),
            printed: FxHashMap::default(),
            compare: None,
            kinds: Vec::new(),
        }
    }

    /// Notes that `test` wants a token that equals `value`. Two values are taken for the same only if
    /// they also print alike, since a wildcard equals much that it is not.
    pub(super) fn value(&mut self, value: &T, test: u32)
    where
        T: PartialEq + Send + Sync + 'g,
    {
        self.compare = Some(Sorter::comparing);
        let alike = self.printed.entry(format!("{value:?}")).or_default();
        match alike.iter().find(|&&index| self.values[index].0 == *value) {
            Some(&index) => self.values[index].1.push(test),
            None => {
                alike.push(self.values.len());
                self.values.push((value.clone(), vec![test]));
            }
        }
    }

    /// Notes that `test` wants a token of this kind.
    pub(super) fn kind<K: for<'t> From<&'t T> + Hash + 'static>(&mut self, kind: &K, test: u32) {
        let (id, used) = (TypeId::of::<K>(), (key(kind), test));
        match self.kinds.iter_mut().find(|kinds| kinds.id == id) {
            Some(kinds) => kinds.uses.push(used),
            None => {
                let key_of = |token: &T| key(&K::from(token));
                self.kinds.push(Kinds { id, key_of, uses: vec![used] });
            }
        }
    }

    /// Deals out the columns, and tells the terminals of `graph` which are theirs.
    pub(super) fn sort(mut self, graph: &mut Graph) -> Sorter<'g, T> {
        let is_standard = self.values.first().and_then(|(value, _)| standard_key(value)).is_some();
        let kinds = self.kinds.drain(..).max_by_key(|kinds| kinds.uses.len());
        let (sorter, by_test) = match (kinds, self.compare) {
            (Some(kinds), _) => self.by_key(kinds.key_of, kinds.uses),
            _ if is_standard => self.by_key(|token| standard_key(token).unwrap_or(0), Vec::new()),
            (None, Some(compare)) => self.by_comparison(compare),
            (None, None) => return Sorter::Blind,
        };
        for node in &mut graph.nodes {
            if let State::Token { terminal: Terminal::Item { test, starts, .. }, .. } =
                &mut node.state
            {
                *starts = by_test.get(test).copied().map(Box::new);
            }
        }
        sorter
    }

    fn by_key(self, key_of: KeyOf<T>, mut uses: Vec<(u64, u32)>) -> (Sorter<'g, T>, Starts) {
        for (value, tests) in &self.values {
            uses.extend(tests.iter().map(|&test| (key_of(value), test)));
        }
        uses.sort_by_key(|&(_, test)| test);
        let (mut dealt, mut keys, mut starts) =
            (FxHashMap::default(), Keys::default(), Starts::default());
        for (key, test) in uses {
            let next = column(dealt.len());
            let column = *dealt.entry(key).or_insert(next);
            keys.insert(key, column);
            starts.insert(test, Lookahead::NONE.with(column.into()));
        }
        (Sorter::Keyed(key_of, keys), starts)
    }

    fn by_comparison(mut self, compare: Compare<'g, T>) -> (Sorter<'g, T>, Starts) {
        // Every token is compared with all of these, so they must cost less than lookahead saves.
        let most = if size_of::<T>() <= 2 { 1024 } else { 64 };
        if self.values.len() > most {
            self.values.sort_by_key(|(_, tests)| Reverse(tests.len()));
            self.values.truncate(most);
        }
        let (mut named, mut starts) = (Vec::new(), Starts::default());
        for (value, tests) in self.values {
            let column = column(named.len());
            let set = Lookahead::from_iter([column, SEVERAL]);
            starts.extend(tests.into_iter().map(|test| (test, set)));
            named.push((value, column));
        }
        (compare(named), starts)
    }
}

/// The column of the name that was met after `earlier` others. Names that share one are far apart in
/// the grammar, and so seldom alternatives of one fork.
fn column(earlier: usize) -> u8 {
    UNNAMED + 1 + (earlier % usize::from(SEVERAL - UNNAMED - 1)) as u8
}
