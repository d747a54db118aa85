//! The questions about a whole input, on either engine. Errors are in the offsets of the view.

use super::compiled::Program;
use super::session::Session;
use crate::count::Count;
use crate::engine::{Found, Loan, Verdicts};
use crate::error::{Cause, Completion, Error, ErrorKind};
use crate::graph::{Goal, Shortfall};
use crate::input::{Content, Input, View};
use crate::oracle::Guessed;
use crate::typed::put;

/// The chart of an input up to this size is too small to be worth avoiding.
const SMALL_INPUT: usize = 4096;

/// What is known of an input after the quickest look at it.
enum Prognosis<'p, 'g, I: Input + ?Sized, O> {
    Matches,
    /// With the session that can say why, if there is one.
    Fails(Option<Session<'p, 'g, I, O>>),
    /// It fails, and a guess has found these on the way.
    FallsShort(Vec<Shortfall>),
}

impl<'g, I: Input + ?Sized, O> Program<'g, I, O> {
    /// The first parse. `place` moves an error to the caller's input. It is applied here, so that a
    /// value is moved just once.
    #[inline]
    pub(crate) fn first(
        &self,
        view: View<'_, I>,
        place: impl FnOnce(Error) -> Error,
    ) -> Result<O, Error> {
        if I::HAS_EFFECTS {
            let mut draft = None;
            let guessed = self.guess(view, |cursor| put(&mut draft, self.draft(cursor)?));
            return match (guessed, draft) {
                (Ok(()), Some(draft)) => self.finish(draft, view, Goal::Whole),
                (guessed, _) => self.search_first(view, guessed.err().flatten()),
            }
            .map_err(place);
        }
        let mut out = None;
        let guessed = match self.guess(view, |cursor| self.root.keep(cursor, 0, &mut out)) {
            Ok(()) => return out.ok_or_else(|| place(Error::at(Cause::Inconsistent, 0))),
            Err(guessed) => guessed,
        };
        drop(out);
        self.search_first(view, guessed).map_err(place)
    }

    #[inline(never)]
    fn search_first(&self, view: View<'_, I>, guessed: Option<Guessed>) -> Result<O, Error> {
        let session = self.first_script(view, guessed)?;
        session.build(view, session.search.script())
    }

    /// A session that has the script of the first parse.
    pub(super) fn first_script(
        &self,
        view: View<'_, I>,
        guessed: Option<Guessed>,
    ) -> Result<Session<'_, 'g, I, O>, Error> {
        // An error needs no chart. A guess that fails, or gives up late, has most likely met one.
        let size = view.content.size();
        let is_suspect = |it: &Guessed| {
            it.is_certain || size > SMALL_INPUT && (!it.has_stopped || it.furthest > size / 2)
        };
        let is_validated = guessed.as_ref().is_some_and(is_suspect);
        let has_guessed = guessed.is_some();
        if is_validated {
            self.search_verdict_past(guessed.map(|it| it.shortfalls).unwrap_or_default(), view)?
                .explained(self, view)?;
        }
        let mut session = self.open(Goal::Whole);
        match session.run(view, false, |search, job| search.first(job, size)) {
            Ok(true) => Ok(session),
            Ok(false) => Err(session.failure(view)),
            Err(error)
                if error.kind() == ErrorKind::MemoryLimit && has_guessed && !is_validated =>
            {
                drop(session);
                self.search_verdict(view)?.explained(self, view).and(Err(error))
            }
            Err(error) => Err(error),
        }
    }

    pub(crate) fn validate(&self, view: View<'_, I>) -> Result<(), Error> {
        self.glance(view)?.explained(self, view)
    }

    #[inline]
    pub(crate) fn is_match(&self, view: View<'_, I>) -> Result<bool, Error> {
        Ok(matches!(self.glance(view)?, Prognosis::Matches))
    }

    #[inline]
    fn glance(&self, view: View<'_, I>) -> Result<Prognosis<'_, 'g, I, O>, Error> {
        let verdicts = self.verdicts();
        if let Verdicts::Regular(regular) = verdicts
            && let Some(matches) = regular.verdict(view.content.as_bytes())
        {
            return Ok(if matches { Prognosis::Matches } else { Prognosis::Fails(None) });
        }
        self.look_closer(view, !matches!(verdicts, Verdicts::Guess))
    }

    /// It tries all that `first` would before it takes more than linear time, and so succeeds
    /// wherever that does.
    #[inline(never)]
    fn look_closer(
        &self,
        view: View<'_, I>,
        starts_on_heap: bool,
    ) -> Result<Prognosis<'_, 'g, I, O>, Error> {
        if starts_on_heap {
            let mut session = self.open(Goal::Whole);
            match session.run(view, false, |search, job| search.recognise_briskly(job)) {
                Ok(Some(Found::Parse(_))) => return Ok(Prognosis::Matches),
                Ok(Some(_)) => return Ok(Prognosis::Fails(Some(session))),
                Err(error) if error.kind() == ErrorKind::NestingLimit => return Err(error),
                Ok(None) | Err(_) => {}
            }
        }
        let guessed = self.guess(view, |cursor| {
            cursor.wants_values = false;
            self.root.skip(cursor, 0)
        });
        match guessed {
            Ok(()) => Ok(Prognosis::Matches),
            Err(Some(guessed)) if guessed.is_certain => {
                Ok(Prognosis::FallsShort(guessed.shortfalls))
            }
            Err(Some(guessed)) if guessed.is_too_deep => match self.search_verdict(view)? {
                Prognosis::Matches => {
                    self.first_script(view, None)?.check(view).map(|()| Prognosis::Matches)
                }
                fails => Ok(fails),
            },
            Err(_) => self.search_verdict(view),
        }
    }

    fn search_verdict(&self, view: View<'_, I>) -> Result<Prognosis<'_, 'g, I, O>, Error> {
        self.search_verdict_past(Vec::new(), view)
    }

    fn search_verdict_past(
        &self,
        shortfalls: Vec<Shortfall>,
        view: View<'_, I>,
    ) -> Result<Prognosis<'_, 'g, I, O>, Error> {
        let mut session = self.open(Goal::Whole);
        session.shortfalls = shortfalls;
        match session.run(view, false, |search, job| search.recognise(job))? {
            Found::Parse(_) => Ok(Prognosis::Matches),
            _ => Ok(Prognosis::Fails(Some(session))),
        }
    }

    pub(crate) fn count(&self, view: View<'_, I>) -> Result<Count, Error> {
        self.open(Goal::Whole).run(view, false, |search, job| search.count(job))
    }

    pub(crate) fn unique(&self, view: View<'_, I>) -> Result<O, Error> {
        let mut session = self.open(Goal::Whole);
        match session.run(view, false, |search, job| search.count_to_two(job))? {
            0 => return Err(session.failure(view)),
            1 => return session.build(view, session.search.script()),
            _ => drop(session),
        }
        let mut session = self.open_heap(Loan::for_ambiguity(&self.plan));
        let error = session.run(view, false, |heap, job| heap.ambiguity(job))?;
        Err(error.unwrap_or_else(|| Error::at(Cause::Inconsistent, 0)))
    }

    pub(crate) fn completions(&self, view: View<'_, I>) -> Result<Vec<Completion>, Error> {
        self.open_heap(self.plan.heap(Goal::Whole))
            .run(view, false, |heap, job| heap.completions(job))
    }
}

impl<'g, I: Input + ?Sized, O> Prognosis<'_, 'g, I, O> {
    fn explained(self, program: &Program<'g, I, O>, view: View<'_, I>) -> Result<(), Error> {
        match self {
            Prognosis::Matches => Ok(()),
            Prognosis::Fails(Some(mut session)) => Err(session.failure(view)),
            Prognosis::FallsShort(past) => {
                program.search_verdict_past(past, view)?.explained(program, view)
            }
            Prognosis::Fails(None) => program.search_verdict(view)?.explained(program, view),
        }
    }
}
