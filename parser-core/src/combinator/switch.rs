//! A tag, then the case that it picks.

use std::sync::Arc;

use update_monad::Yes;

use super::marker::Marker;
use super::subject::Filter;
use crate::error::GrammarErrorKind;
use crate::graph::{BLIND, Sequel, StateId};
use crate::sort::sort_by;
use crate::typed::{Combinator, Cursor, Description, Judgement, Mode, Out, Subject};

/// Its first slot has the block of the cases, each of which starts with a slot for its rule.
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Switch<T, K, G, F, B> {
    tag: T,
    /// Sorted by tag.
    cases: Arc<[(K, G)]>,
    /// Gives a `B` for any other tag.
    otherwise: Option<F>,
    _other: Marker<B>,
}

/// A [`Switch`] that matches no other tag.
pub(crate) type Closed<T, K, G> = Switch<T, K, G, fn(K) -> G, G>;

impl<T: Clone, K, G, F: Clone, B> Clone for Switch<T, K, G, F, B> {
    fn clone(&self) -> Self {
        let (tag, cases, otherwise) =
            (self.tag.clone(), self.cases.clone(), self.otherwise.clone());
        Switch { tag, cases, otherwise, _other: Marker::NEW }
    }
}

impl<T, K: Ord, G, F, B> Switch<T, K, G, F, B> {
    pub(crate) fn new(
        tag: T,
        cases: impl IntoIterator<Item = (K, G)>,
        otherwise: Option<F>,
    ) -> Self {
        let mut cases = Vec::from_iter(cases);
        sort_by(&mut cases, |a, b| a.0.cmp(&b.0));
        Switch { tag, cases: cases.into(), otherwise, _other: Marker::NEW }
    }
}

#[inline(always)]
fn find<K: Ord, G>(cases: &[(K, G)], tag: &K) -> Option<usize> {
    cases.binary_search_by(|case| case.0.cmp(tag)).ok()
}

impl<T, K, G, F, B> Combinator for Switch<T, K, G, F, B>
where
    T: Combinator<Output = K>,
    K: Ord + Send + Sync,
    G: Combinator<Input = T::Input>,
    F: Fn(K) -> B + Clone + Send + Sync,
    B: Combinator<Input = T::Input, Output = G::Output>,
{
    type Input = T::Input;
    type Output = G::Output;
    type Progress = Yes;
    const SLOTS: usize = 1 + T::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        if self.cases.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            let message = "two cases of a `switch` have the same tag";
            return description.builder.refuse(GrammarErrorKind::Format, message);
        }
        let block = description.builder.block(slot, self.cases.len() * (1 + G::SLOTS));
        for ((_, case), slot) in self.cases.iter().zip((block..).step_by(1 + G::SLOTS)) {
            description
                .sequel(slot, |description, exit| case.describe(description, slot + 1, exit));
        }
        description.bind(Arc::new(self.clone()), slot, next, |description, exit| {
            if self.otherwise.is_some() {
                return self.tag.describe(description, slot + 1, exit);
            }
            // As a filter, an unknown tag is an error at that tag.
            let cases = self.cases.clone();
            Filter(self.tag.clone(), move |tag: &K| find(&cases, tag).is_some()).describe(
                description,
                slot + 1,
                exit,
            )
        })
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        let checkpoint = cursor.checkpoint();
        let tag = cursor.steering_subject(&self.tag, slot + 1)?;
        cursor.value_mattered(&checkpoint);
        let Some(index) = find(&self.cases, &tag) else {
            let other = self.otherwise.as_ref()?(tag);
            cursor.enter_continuation()?;
            return other.fill::<M>(cursor, BLIND, out);
        };
        let block = if G::SLOTS == 0 { 0 } else { cursor.block(slot) };
        self.cases[index].1.fill::<M>(cursor, block + index * (1 + G::SLOTS) + 1, out)
    }
}

impl<T, K, G, F, B> Subject<T::Input> for Switch<T, K, G, F, B>
where
    T: Combinator<Output = K>,
    K: Ord + Send + Sync,
    G: Combinator<Input = T::Input>,
    F: Fn(K) -> B + Send + Sync,
    B: Combinator<Input = T::Input>,
{
    fn judge<'g>(
        &self,
        cursor: &mut Cursor<'_, T::Input>,
        slot: usize,
        description: &mut Description<'_, 'g, T::Input>,
    ) -> Option<Judgement>
    where
        Self: 'g,
    {
        let tag = cursor.subject(&self.tag, slot + 1)?;
        let rule = match (find(&self.cases, &tag), &self.otherwise) {
            (Some(index), _) => {
                let slot = cursor.block(slot) + index * (1 + G::SLOTS);
                description.sequel_at(cursor, slot, &self.cases[index].1)
            }
            (None, Some(otherwise)) => description.grow(&otherwise(tag)),
            (None, None) => return Some(Judgement::Passes(false)),
        };
        Some(Judgement::Continues(Sequel::Once(rule)))
    }

    fn passes_without_value(&self) -> bool {
        false
    }
}
