//! The tokens that a grammar names, by value or by kind, and the column that each of them gets.

use std::any::TypeId;
use std::fmt::Debug;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::comparison::{Shape, Value, comparing, keep_affordable};
use super::sorter::{Keys, SEVERAL, Sorter, UNNAMED, key, standard_key};
use crate::graph::{Graph, Lookahead, State, Terminal};
use crate::sort::sort_by_key;

/// What each terminal can start with, by the number of its test. One that is left out can start
/// with any token.
type TestStarts = FxHashMap<u32, Lookahead>;

type Compare<'g, T> = fn(Vec<(Value<T>, u8)>) -> Sorter<'g, T>;

pub(super) struct Names<'g, T> {
    values: Vec<Value<T>>,
    /// Indices into `values`, by how they print.
    printed: FxHashMap<String, Vec<usize>>,
    compare: Option<Compare<'g, T>>,
    kinds: Vec<Kinds<'g, T>>,
}

/// The uses of one type of kind.
struct Kinds<'g, T> {
    id: TypeId,
    key_of: fn(&T) -> u64,
    sorter: fn(Keys) -> Sorter<'g, T>,
    /// Keys, each with a test.
    uses: Vec<(u64, u32)>,
}

impl<'g, T: Clone + Debug + 'g> Names<'g, T> {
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
        self.compare = Some(comparing);
        let printed = format!("{value:?}");
        let shape = Shape::of(&printed);
        let alike = self.printed.entry(printed).or_default();
        match alike.iter().find(|&&index| self.values[index].token == *value) {
            Some(&index) => self.values[index].tests.push(test),
            None => {
                alike.push(self.values.len());
                self.values.push(Value { token: value.clone(), shape, tests: vec![test] });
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
                let sorter = |keys: Keys| Sorter::new(move |it| keys.column(key(&K::from(it))));
                self.kinds.push(Kinds { id, key_of, sorter, uses: vec![used] });
            }
        }
    }

    /// Deals out the columns, and tells the terminals of `graph` which are theirs.
    pub(super) fn sort(mut self, graph: &mut Graph) -> Sorter<'g, T> {
        let is_standard =
            self.values.first().and_then(|value| standard_key(&value.token)).is_some();
        let kinds = self.kinds.drain(..).max_by_key(|kinds| kinds.uses.len());
        let (sorter, by_test) = match (kinds, self.compare) {
            (Some(kinds), _) => {
                let (keys, starts) = self.by_key(kinds.key_of, kinds.uses);
                ((kinds.sorter)(keys), starts)
            }
            _ if is_standard => {
                let key_of = |token: &T| standard_key(token).unwrap_or(0);
                let (keys, starts) = self.by_key(key_of, Vec::new());
                (Sorter::new(move |token| keys.column(key_of(token))), starts)
            }
            (None, Some(compare)) => self.by_comparison(compare),
            (None, None) => return Sorter::blind(),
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

    fn by_key(self, key_of: fn(&T) -> u64, mut uses: Vec<(u64, u32)>) -> (Keys, TestStarts) {
        for Value { token, tests, .. } in &self.values {
            uses.extend(tests.iter().map(|&test| (key_of(token), test)));
        }
        sort_by_key(&mut uses, |&(_, test)| test);
        let (mut dealt, mut keys, mut starts) =
            (FxHashMap::default(), Keys::default(), TestStarts::default());
        for (key, test) in uses {
            let next = column(dealt.len());
            let column = *dealt.entry(key).or_insert(next);
            keys.insert(key, column);
            starts.insert(test, Lookahead::NONE.with(column.into()));
        }
        (keys, starts)
    }

    fn by_comparison(mut self, compare: Compare<'g, T>) -> (Sorter<'g, T>, TestStarts) {
        keep_affordable(&mut self.values);
        let mut starts = TestStarts::default();
        let mut named = Vec::new();
        for value in self.values {
            let column = column(named.len());
            let set = Lookahead::from_iter([column, SEVERAL]);
            starts.extend(value.tests.iter().map(|&test| (test, set)));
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
