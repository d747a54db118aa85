//! The typed half of a grammar on one input, as the engines call it back.

use rustc_hash::FxHashMap;

use super::combinator::Judgement;
use super::cursor::Cursor;
use super::description::Description;
use super::hooks::Hooks;
use super::mending::Mending;
use super::patched::patched_item;
use crate::engine::{Host, Verdict};
use crate::error::{Cause, Error, ErrorKind};
use crate::graph::{Graph, ItemTests, RuleId};
use crate::input::{Content, Input, Patch, View};
use crate::oracle::Setting;

/// What `bind` has added in one parse, beside the states. It is made when first needed.
pub(crate) type Grown<'g, I> = Option<Box<Additions<'g, I>>>;

pub(crate) struct Additions<'g, I: Input + ?Sized + 'g> {
    hooks: Hooks<'g, I>,
    /// The first rule of each grammar that has been given, by its shape.
    shapes: FxHashMap<Box<[u64]>, RuleId>,
    shape: Vec<u64>,
}

pub(crate) struct TypedHost<'a, 'g, I: Input + ?Sized> {
    pub(crate) context: Setting<'a>,
    pub(crate) fixed: &'a Hooks<'g, I>,
    pub(crate) grown: &'a mut Grown<'g, I>,
    pub(crate) view: View<'a, I>,
    /// What a recovering parse reads in place of the view.
    pub(crate) patch: Option<&'a Patch<'a>>,
}

impl<I: Input + ?Sized> ItemTests for TypedHost<'_, '_, I> {
    fn test(&self, test: u32, at: usize) -> Option<usize> {
        let number = test;
        let test = self.fixed.test(test).or_else(|| self.grown.as_ref()?.hooks.test(test))?;
        let tested = match self.patch.map(|patch| (patch, patch.phantom(at))) {
            None => self.view.content.item(at, &**test),
            Some((_, Ok(phantom))) => Some((phantom.tests.binary_search(&number).is_ok(), at + 1)),
            Some((patch, _)) => patched_item((self.view.content, patch), at, &**test),
        };
        tested.and_then(|(passes, end)| passes.then_some(end))
    }
}

impl<I: Input + ?Sized> Host for TypedHost<'_, '_, I> {
    fn judge(
        &mut self,
        subject: u32,
        at: usize,
        limit: Option<usize>,
        script: &[u32],
        graph: &mut Graph,
    ) -> Result<Verdict, Error> {
        let (fixed, added) = (self.fixed, &mut None);
        let Additions { hooks, shapes, shape } = &mut **self.grown.get_or_insert_with(|| {
            Box::new(Additions {
                hooks: fixed.continuation(),
                shapes: FxHashMap::default(),
                shape: Vec::new(),
            })
        });
        // Judging adds to the list that a subject from a `bind` is in.
        let (subject, slot) = (fixed.subject(subject))
            .or_else(|| hooks.subject(subject).map(|it| &*added.insert(it.clone())))
            .ok_or_else(|| Error::at(Cause::Inconsistent, at))?;
        let (extent, hook_count, group_count) = (graph.extent(), hooks.count(), hooks.groups.len());
        let mut description = Description::new(graph, hooks);
        let mut judge = |cursor: &mut Cursor<'_, I>| {
            cursor.at = at;
            limit.into_iter().for_each(|end| cursor.confine(end));
            subject.judge(cursor, *slot, &mut description)
        };
        let judged = match self.patch {
            None => fixed.replay(self.context, self.view, script, judge),
            Some(patch) => {
                let mending = Mending::new(self.view, patch, script);
                fixed.with_mending_cursor(self.context, &mending, |cursor| {
                    match judge(cursor).ok_or_else(|| cursor.take_error()) {
                        _ if mending.is_inexact.get() => Ok(Judgement::Passes(false)),
                        Err(error) if error.is_inconsistency() => Ok(Judgement::Passes(false)),
                        judged => judged,
                    }
                })
            }
        };
        description.finish().map_err(|fault| Error::at(Cause::Grammar(fault), at))?;
        let sequel = match judged {
            Ok(Judgement::Passes(true)) => return Ok(Verdict::Pass),
            Ok(Judgement::Passes(false)) => return Ok(Verdict::Reject),
            Ok(Judgement::Continues(sequel)) => sequel,
            Err(error) if error.kind() != ErrorKind::Convert => return Err(error),
            Err(_) if subject.passes_without_value() => return Ok(Verdict::Pass),
            Err(error) => return Ok(Verdict::NoValue(error)),
        };
        shape.clear();
        let has_grown = graph.next_rule() > extent.rule;
        if !has_grown || hooks.count() > hook_count || graph.shape_since(extent, shape).is_none() {
            return Ok(Verdict::Continue(sequel));
        } else if let Some(&known) = shapes.get(&shape[..]) {
            graph.truncate(extent);
            hooks.groups.truncate(group_count);
            let same = |rule: RuleId| rule.checked_sub(extent.rule).map_or(rule, |new| known + new);
            return Ok(Verdict::Continue(sequel.renumbered(same)));
        }
        shapes.insert(shape[..].into(), extent.rule);
        Ok(Verdict::Continue(sequel))
    }

    fn can_judge(&self, span: std::ops::Range<usize>) -> bool {
        self.patch.is_none_or(|patch| patch.can_show(span))
    }

    fn forget_grown(&mut self) {
        *self.grown = None;
    }
}
