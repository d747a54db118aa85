//! A parse that goes on after errors: repair patches the input, and the value is built from the script
//! of that.

use std::borrow::Cow;

use super::compiled::{Engine, Program};
use super::draft::Draft;
use crate::engine::{Job, Search};
use crate::error::{Cause, Edit, Error, ErrorKind, Repair};
use crate::graph::Goal;
use crate::input::{Content, Input, Patch, Unit, View};
use crate::repair::{Change, Jobs, Lab, Mended, Mistake};
use crate::sort::sort_by_key;
use crate::typed::{Effects, Grown, Mending, Phase, TypedHost, put};

/// The errors of an input and what is left of its value, from [`recover`](crate::Parser::recover).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Recovered<'x, O> {
    /// The first parse of the repaired input, borrowed from the real one. There is none if an error
    /// needs a [`placeholder`](crate::Grammar::placeholder) and has none around it.
    pub value: Option<O>,
    /// In the order of the input. A limit that was passed comes last.
    pub errors: Vec<Error>,
    /// Whether these are all the errors. If a limit stopped it they may not be, and there is no value.
    pub is_complete: bool,
    repaired: Option<Cow<'x, [u8]>>,
}

impl<O> Recovered<'_, O> {
    /// The input with all edits made, which matches the grammar. There is none for tokens, after a
    /// skip, or if a limit stopped the repair.
    pub fn repaired(&self) -> Option<&[u8]> {
        self.repaired.as_deref()
    }

    /// The same as text. That of a text is always UTF-8.
    pub fn repaired_text(&self) -> Option<&str> {
        str::from_utf8(self.repaired()?).ok()
    }

    pub(crate) fn stopped(errors: Vec<Error>) -> Self {
        Recovered { value: None, errors, is_complete: false, repaired: None }
    }
}

/// Finds the line, the column and the text of an error in the caller's input.
type Locate<'l> = &'l dyn Fn(Error) -> Error;

struct PatchedJobs<'p, 'g, 'x, I: Input + ?Sized, O> {
    program: &'p Program<'g, I, O>,
    view: View<'x, I>,
    grown: Grown<'g, I>,
}

impl<I: Input + ?Sized, O> Jobs for PatchedJobs<'_, '_, '_, I, O> {
    fn with_job(&mut self, patch: &Patch<'_>, more: bool, work: &mut dyn FnMut(&mut Job<'_>)) {
        let (fixed, context) =
            (&self.program.hooks, self.program.context(Engine::Heap, Goal::Whole));
        let (grown, view) = (&mut self.grown, self.view);
        let mut host = TypedHost { context, fixed, grown, view, patch: Some(patch) };
        fixed.with_patched_tape((view.content, patch), more, |tape| {
            work(&mut context.job(tape, &mut host));
        });
    }
}

impl<I: Input + ?Sized, O> Program<'_, I, O> {
    #[inline]
    pub(crate) fn recover<'x>(&self, view: View<'x, I>, locate: Locate<'_>) -> Recovered<'x, O> {
        let mut errors = Vec::new();
        let built = match I::HAS_EFFECTS {
            true => self.build_once(view, &mut errors),
            false => self.first_unless_wrong(view).map(Some),
        };
        match built {
            Ok(value) => {
                let repaired =
                    (I::Content::unit() != Unit::Tokens).then(|| view.content.as_bytes().into());
                let is_complete = errors.len() <= self.limits.errors;
                let errors = errors.into_iter().take(self.limits.errors);
                let errors = errors.map(|error| locate(error.mapped(&view))).collect();
                Recovered { value: value.filter(|_| is_complete), errors, is_complete, repaired }
            }
            Err(error) if matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Convert) => {
                self.repair(view, locate)
            }
            Err(error) => Recovered::stopped(vec![locate(error.mapped(&view))]),
        }
    }

    /// As `first`, but a syntax error that the guess is sure of is left to repair to explain.
    #[inline]
    fn first_unless_wrong(&self, view: View<'_, I>) -> Result<O, Error> {
        let mut out = None;
        match self.guess(view, |cursor| self.root.keep(cursor, 0, &mut out)) {
            Ok(()) => out.ok_or_else(|| Error::at(Cause::Inconsistent, 0)),
            Err(Some(guessed)) if guessed.is_certain => {
                Err(Error::at(Cause::Syntax(Vec::new()), 0))
            }
            Err(guessed) => {
                drop(out);
                let session = self.first_script(view, guessed)?;
                session.build(view, session.search.script())
            }
        }
    }

    /// The value of an input that matches. Closures with effects must not run twice, so it is built
    /// as a patched input is, which can go on after a `convert` has failed.
    fn build_once(&self, view: View<'_, I>, errors: &mut Vec<Error>) -> Result<Option<O>, Error> {
        let mut draft = None;
        let guessed = self.guess(view, |cursor| put(&mut draft, self.draft(cursor)?));
        let script = match (guessed, draft) {
            (Ok(()), Some(Draft::Script(script))) => script,
            (guessed, _) => {
                self.first_script(view, guessed.err().flatten())?.search.script().to_vec()
            }
        };
        let mut patch = Patch::new(view.content.as_bytes(), view.content.size());
        patch.end_at(patch.real_len);
        self.build_mended(view, (&patch, &script), self.limits.work_for(patch.len), errors)
    }

    #[inline(never)]
    fn repair<'x>(&self, view: View<'x, I>, locate: Locate<'_>) -> Recovered<'x, O> {
        let (unit, bytes, size) =
            (I::Content::unit(), view.content.as_bytes(), view.content.size());
        let inventory = self.plan.inventory();
        let words = match inventory.has_subjects {
            true => inventory
                .words
                .iter()
                .map(|it| it.seen_in(&bytes[..bytes.len().min(1 << 14)]))
                .collect(),
            false => Cow::Borrowed(&inventory.words[..]),
        };
        let jobs = &mut PatchedJobs { program: self, view, grown: None };
        let (heap, work) = (self.plan.heap(Goal::Whole), self.limits.work_for(size));
        let mut lab =
            Lab::new((heap, jobs), Patch::new(bytes, size), (unit, inventory, &words), work);

        let (mut mistakes, mut errors) = (Vec::new(), Vec::new());
        let mut is_mended = false;
        let value = self.find_script(&mut lab, &mut mistakes).and_then(|has_script| {
            is_mended = has_script;
            match has_script {
                true => self.build_mended(
                    view,
                    (&lab.patch, lab.heap.script()),
                    lab.allowance(),
                    &mut errors,
                ),
                false => Ok(None),
            }
        });
        let has_skip = mistakes.iter().any(Mistake::is_skip);
        let place = |error: Error| locate(error.mapped(&view));
        // The sort is stable, so a syntax error comes before a `convert` at the same place.
        let mut all = Vec::from_iter(mistakes.into_iter().map(|it| (it.error.clone(), Some(it))));
        all.extend(errors.into_iter().map(|error| (error, None)));
        sort_by_key(&mut all, |it| it.0.offset());
        let is_complete = all.len() <= self.limits.errors && value.is_ok();
        all.truncate(self.limits.errors);
        let was_stopped_at = value.is_err().then(|| all.len().wrapping_sub(1));
        let mut errors =
            Vec::from_iter(all.into_iter().enumerate().map(|(index, (error, mistake))| {
                let repair =
                    mistake.filter(|it| was_stopped_at != Some(index) || !it.changes.is_empty());
                place(error).with_repair(repair.map(|mistake| repair_of(mistake, bytes, &place)))
            }));
        let value = value.unwrap_or_else(|error| {
            errors.push(place(error));
            None
        });
        let is_repaired = is_complete && is_mended && !has_skip && unit != Unit::Tokens;
        let repaired = is_repaired.then(|| std::mem::take(&mut lab.patch.bytes).into());
        Recovered { value: value.filter(|_| is_complete), errors, is_complete, repaired }
    }

    /// Patches the input. Tells whether the heap then has the script of its first parse.
    fn find_script(&self, lab: &mut Lab<'_>, mistakes: &mut Vec<Mistake>) -> Result<bool, Error> {
        for is_careful in [false, true] {
            mistakes.clear();
            if lab.mend(self.limits.errors, is_careful, mistakes)? == Mended::Unfinished {
                return Ok(false);
            } else if lab.parse_patch()? {
                return Ok(true);
            }
        }
        Err(Error::at(Cause::Inconsistent, 0))
    }

    /// The value of the patched input, if it has one. Those of `convert` are added to `errors`.
    fn build_mended(
        &self,
        view: View<'_, I>,
        (patch, script): (&Patch<'_>, &[u32]),
        allowance: u64,
        errors: &mut Vec<Error>,
    ) -> Result<Option<O>, Error> {
        let (context, mending) =
            (self.context(Engine::Heap, Goal::Whole), Mending::new(view, patch, script));
        let survey = || {
            self.hooks.with_mending_cursor(context, &mending, |cursor| {
                (cursor.wants_values, cursor.effects) = (false, Effects::Deferred);
                self.root.skip(cursor, 0).ok_or_else(|| cursor.take_error())
            })
        };
        // An input without edits is most likely valid, and is surveyed only if it turns out not to be.
        let is_surveyed = !I::HAS_EFFECTS || !patch.splices.is_empty();
        mending.begin_survey(allowance);
        let mut value = if is_surveyed { survey().map(|()| None) } else { Ok(None) };
        if value.is_ok() && mending.ledger.borrow_mut().can_build() {
            mending.stage.set(Phase::Build);
            value = self.hooks.with_mending_cursor(context, &mending, |cursor| {
                self.root.value(cursor, 0).map(Some).ok_or_else(|| cursor.take_error())
            });
        }
        let mut found = mending.ledger.take().errors;
        if !is_surveyed && (value.is_err() || !found.is_empty()) {
            mending.begin_survey(allowance);
            value = survey().and(value);
            found.append(&mut mending.ledger.take().errors);
        }
        let value = match value {
            Err(error) if error.kind() == ErrorKind::Convert => {
                found.push(error);
                Ok(None)
            }
            // A token that was inserted has no value.
            Err(error) if error.is_inconsistency() && !patch.splices.is_empty() => Ok(None),
            value => value.map_err(|error| error.unpatched(patch)),
        };
        sort_by_key(&mut found, |error| (error.offset(), error.span().end));
        found.dedup_by_key(|error| error.span());
        // What was inserted is no fault of the input.
        let is_real = |it: &Error| it.span().is_empty() || !patch.real_range(it.span()).is_empty();
        errors.extend(found.into_iter().filter(is_real).map(|error| error.unpatched(patch)));
        value
    }
}

fn repair_of(mistake: Mistake, bytes: &[u8], place: Locate<'_>) -> Repair {
    let edit = |Change { splice, inserted, is_skip }: Change| {
        // Bytes that read as text are quoted so, without escapes.
        let text = bytes.get(splice.real.clone()).and_then(|it| str::from_utf8(it).ok());
        let text = text.filter(|it| !it.is_empty()).map(Content::quote);
        let removed = place(Error::new(Cause::Inconsistent, splice.real));
        let quoted = text.as_deref().or(removed.found()).map(|text| match text.trim_ascii_end() {
            "" => text.to_owned(),
            trimmed => trimmed.to_owned(),
        });
        Edit { span: removed.span(), inserted, text: splice.text, removed: quoted, is_skip }
    };
    Repair { is_skip: mistake.is_skip(), edits: mistake.changes.into_iter().map(edit).collect() }
}
