//! What the properties share: making parsers, and comparing their answers with the reference's.

use parser_core::prelude::*;
use parser_core::{Error, ErrorKind, GrammarErrorKind, Limits, Progress};

use crate::model::{Built, Frame, Medium, Random, Recursion, Spec, Term, Value};

pub(super) struct Both<I: Medium + ?Sized, P> {
    pub(super) heap: HeapParser<'static, I, String, P>,
    /// Unless the grammar is left-recursive.
    pub(super) list: Option<ListParser<'static, I, String, P>>,
}

impl<I: Medium + ?Sized, P: Progress> Both<I, P> {
    pub(super) fn new(spec: &Spec, grammar: Built<I, P>) -> Self {
        let list = ListParser::new(grammar.clone());
        let list = match (spec.recursion(), list) {
            (Recursion::Guarded, list) => Some(list.unwrap_or_else(|e| panic!("{e}: {spec:?}"))),
            (_, Err(error)) => {
                assert_eq!(error.kind(), GrammarErrorKind::LeftRecursion, "{spec:?}");
                None
            }
            // It cannot see behind a `bind`.
            (_, Ok(list)) => Some(list).filter(|_| {
                !spec.has(|term| matches!(term, Term::Bind(..) | Term::Framed(Frame::SwitchOr, ..)))
            }),
        };
        let heap = HeapParser::new(grammar).unwrap_or_else(|error| panic!("{error}: {spec:?}"));
        Both { heap, list }
    }

    pub(super) fn with_limits(self, limits: Limits) -> Self {
        let list = self.list.map(|list| list.with_limits(limits));
        Both { heap: self.heap.with_limits(limits), list }
    }

    /// The heap, then the list.
    pub(super) fn each(&self) -> impl Iterator<Item = (&str, &dyn Parser<'static, I, String, P>)> {
        let list = self.list.as_ref().map(|list| ("list", list as &dyn Parser<I, String, P>));
        [("heap", &self.heap as &dyn Parser<I, String, P>)].into_iter().chain(list)
    }
}

/// A grammar that the heap must accept.
pub(super) fn sound_spec<I: Medium + ?Sized>(random: &mut Random) -> Spec {
    spec_where::<I>(random, |spec| spec.recursion() != Recursion::Doubtful)
}

pub(super) fn spec_where<I: Medium + ?Sized>(random: &mut Random, test: fn(&Spec) -> bool) -> Spec {
    std::iter::repeat_with(|| random.spec(I::IS_TEXT)).find(test).expect("they never end")
}

/// The result of a parse that exists, as the reference has it.
#[track_caller]
pub(super) fn value(result: Result<String, Error>, case: &str) -> Value {
    result.map_err(|error| {
        assert_eq!(error.kind(), ErrorKind::Convert, "{error:?}: {case}");
        error.span()
    })
}

/// Checks the error for an input without a parse, on which some attempt came to `furthest`.
#[track_caller]
pub(super) fn check_failure(spec: &Spec, error: &Error, furthest: usize, case: &str) {
    // What a `filter` rejects, or a `convert` keeps from a `bind`, is reported from its start.
    let may_point_back = match error.kind() {
        ErrorKind::Syntax => {
            spec.has(|term| matches!(term, Term::Filter(_) | Term::Framed(Frame::Switch, ..)))
        }
        ErrorKind::Convert => spec.has(|term| matches!(term, Term::Bind(..) | Term::Framed(..))),
        _ => panic!("{error:?}: {case}"),
    };
    let is_exact = error.kind() == ErrorKind::Syntax && error.offset() == furthest;
    let points_back = match error.kind() {
        ErrorKind::Syntax => error.span().end == furthest,
        _ => true,
    };
    assert!(is_exact || may_point_back && points_back, "{error:?}, not at {furthest}: {case}");
}
