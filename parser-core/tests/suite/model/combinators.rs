//! Turns a [`Spec`] into combinators.
//!
//! A box is a rule of its own, so boxing every term would never put two choices, or a choice and a
//! left-recursive call, into one rule. The top levels of a term are therefore unboxed: `times(1)` and
//! `times(0)` add no state, so a tuple of them is one type that can stand for any of its parts.

use std::ops::Bound;

use parser_core::prelude::*;
use parser_core::{Operators, Progress, alt, kind};

use super::letter::Class;
use super::medium::matched;
use super::table::{Fixity, Operator, applied};
use super::target::Target;
use super::term::{Frame, ListKind, Spec, Term, digest, grouped, is_liked, listed, number, tagged};

pub(crate) type Built<I, P = No> = Boxed<'static, I, String, P>;

pub(crate) fn build<I: Target + ?Sized>(spec: &Spec) -> Built<I> {
    rules(|rules| {
        let declare = |rule| rules.declare_or_empty(&format!("r{rule}"));
        let rules = (0..spec.rules.len()).map(declare).collect();
        let builder =
            Builder { rules, notes: !spec.tests_values(), unused: matched(fail::<I, ()>()) };
        for (rule, body) in builder.rules.iter().zip(&spec.rules) {
            let _ = builder.term(body, Some(rule));
        }
        builder.atom(&spec.start)
    })
}

type Handle<I> = Rule<'static, I, String, No>;

struct Builder<I: Target + ?Sized> {
    rules: Vec<Handle<I>>,
    unused: Built<I>,
    /// Whether effects are allowed.
    notes: bool,
}

impl<I: Target + ?Sized> Builder<I> {
    fn boxed(&self, term: &Term) -> Built<I> {
        let built = self.term(term, None);
        if self.notes { I::noted(built) } else { built }
    }

    /// Boxes `term`, or else makes it the body of `rule`.
    fn term(&self, term: &Term, rule: Option<&Handle<I>>) -> Built<I> {
        macro_rules! done {
            ($grammar:expr) => {
                self.finish($grammar, rule)
            };
        }
        match term {
            Term::Empty | Term::Just(_) | Term::Call(_) => done!(self.atom(term)),
            Term::Fail => done!(matched(fail::<I, ()>())),
            Term::End => done!(matched(end())),
            Term::Any => done!(matched(any())),
            &Term::NotJust(letter) => {
                done!(matched(satisfy(move |item: &I::Item| *item != I::item(letter))))
            }
            Term::Kind(letter) => done!(matched(kind::<I>(Class::from(letter)))),
            Term::Take(count) => done!(take::<I>(*count).map_slice(I::decode)),
            Term::Literal(_) | Term::Caseless(_) | Term::Regex(_) => done!(I::token(term)),
            Term::Lexeme(_) => done!(I::token(term)),
            Term::Table(atom, operators) => done!(self.table(atom, operators).may_be_empty()),
            Term::Then(a, b) => done!(self.piece(a).then(self.piece(b)).map(joined)),
            Term::Between(parts) => {
                let [open, inner, close] = parts.each_ref().map(|part| self.boxed(part));
                done!(inner.delimited_by(open, close))
            }
            Term::Or(all) if all.len() == 2 => done!(self.branch(all, 0).or(self.branch(all, 1))),
            Term::Or(all) if all.len() == 3 => {
                done!(self.branch(all, 0).or(self.branch(all, 1)).or(self.branch(all, 2)))
            }
            Term::Choice(all) if all.len() == 3 => {
                let other = |index| self.boxed(&all[index]).map(move |value| tagged(index, &value));
                done!(alt((other(0), other(1).boxed(), other(2))))
            }
            Term::Or(all) | Term::Choice(all) => {
                done!(choice(Vec::from_iter((0..all.len()).map(|index| self.branch(all, index)))))
            }
            Term::Optional(item) => done!(self.atom(item).optional().map(|value| match value {
                Some(value) => tagged(0, &value),
                None => tagged(1, ""),
            })),
            Term::Times(inner, outer) if matches!(**inner, Term::Times(..)) => {
                let Term::Times(item, count) = &**inner else { unreachable!() };
                done!(self.piece(item).times(*count).map(listed).times(*outer).map(listed))
            }
            Term::Times(item, count) => done!(self.piece(item).times(*count).map(listed)),
            Term::Repeat(item, min, max) => match (&**item, min, max) {
                (Term::Then(first, rest), ..) => {
                    if let Term::Repeat(inner, least, most) = &**rest
                        && let Term::Then(second, rest) = &**inner
                    {
                        let inner = letter(second).then(self.piece(rest)).map(joined);
                        let item = letter(first).then(repeated(inner, *least, *most)).map(joined);
                        return done!(repeated(item, *min, *max));
                    }
                    let item = letter(first).then(self.piece(rest)).map(joined);
                    done!(repeated(item, *min, *max))
                }
                (_, 0, None) => done!(self.consuming(item).many().map(listed)),
                (_, 1, None) => done!(typed_empty(self.consuming(item).many1().map(listed))),
                _ => done!(repeated(self.consuming(item), *min, *max)),
            },
            Term::List(kind, item, separator) => {
                let (item, separator) = (self.boxed(item), self.consuming(separator));
                match kind {
                    ListKind::SepBy => done!(item.sep_by(separator).map(listed)),
                    ListKind::SepBy1 => done!(item.sep_by1(separator).map(listed)),
                    ListKind::SepEndBy => done!(item.sep_end_by(separator).map(listed)),
                    ListKind::SepEndBy1 => done!(item.sep_end_by1(separator).map(listed)),
                    ListKind::ChainLeft => done!(item.chainl1(separator, grouped)),
                    ListKind::ChainRight => done!(item.chainr1(separator, grouped)),
                }
            }
            Term::Committed(a, b) => done!(self.boxed(a).committed_or(self.boxed(b))),
            Term::First(inner) => done!(self.boxed(inner).first()),
            Term::Longest(inner) => done!(self.piece(inner).longest()),
            Term::Peek(inner) => done!(self.boxed(inner).peek()),
            Term::Not(inner) => done!(self.atom(inner).not().to(String::new())),
            Term::NonEmpty(inner) => done!(typed_empty(self.boxed(inner).non_empty())),
            Term::Label(label, inner) => done!(self.piece(inner).label(label)),
            Term::Slice(inner) => done!(self.boxed(inner).map_slice(I::decode)),
            Term::Spanned(inner) => {
                done!(self.boxed(inner).spanned().map(|(value, span)| format!("{value}@{span:?}")))
            }
            Term::Filter(inner) if inner.parts().len() == 2 => {
                done!(self.boxed(inner).filter_map(|value| is_liked(&value).then_some(value)))
            }
            Term::Filter(inner) => done!(self.boxed(inner).filter(|value| is_liked(value))),
            Term::Convert(inner) => {
                done!(self.boxed(inner).convert(|value| {
                    if is_liked(&value) { Ok(value) } else { Err("disliked") }
                }))
            }
            Term::Framed(frame, subject, parts) => {
                let subject = self.consuming(subject).map(|value| number(&value));
                let cases = || parts.iter().map(|part| self.boxed(part)).enumerate();
                let framed = match frame {
                    Frame::Counted => {
                        subject.counted(self.consuming(&parts[0])).map(listed).boxed()
                    }
                    Frame::Confined => subject.confined(self.piece(&parts[0])).boxed(),
                    Frame::Switch => subject.switch(cases()).boxed(),
                    Frame::SwitchOr => {
                        let last = self.boxed(&parts[parts.len() - 1]);
                        subject.switch_or(cases(), move |_| last.clone()).boxed()
                    }
                };
                done!(typed_empty(framed))
            }
            Term::Bind(subject, next) => {
                let next: Vec<_> = next.iter().map(|term| self.boxed(term)).collect();
                done!(self.boxed(subject).bind(move |value| {
                    let rest = next[digest(&value) % next.len()].clone();
                    rest.map(move |rest| format!("{value}{rest}"))
                }))
            }
        }
    }

    fn finish(
        &self,
        grammar: impl Grammar<I, String, No> + 'static,
        rule: Option<&Handle<I>>,
    ) -> Built<I> {
        let Some(rule) = rule else {
            return grammar.boxed();
        };
        rule.define(grammar);
        self.unused.clone()
    }

    fn consuming(&self, term: &Term) -> Built<I, Yes> {
        match term {
            Term::Then(first, rest) => letter(first).then(self.boxed(rest)).map(joined).boxed(),
            Term::NonEmpty(inner) => self.boxed(inner).non_empty().boxed(),
            _ => letter(term).boxed(),
        }
    }

    fn table(&self, atom: &Term, operators: &[Operator]) -> Operators<'static, I, String> {
        let unary = |a, b, span| applied(&[a, b], span);
        let binary = |a, b, c, span| applied(&[a, b, c], span);
        let add = |table: Operators<'static, I, String>, operator: &Operator| {
            let Operator { fixity, level, ref term } = *operator;
            match fixity {
                Fixity::Prefix => table.prefix(level, self.consuming(term), unary),
                Fixity::Postfix => table.postfix(level, self.consuming(term), unary),
                Fixity::Left => table.left(level, self.piece(term), binary),
                Fixity::Right => table.right(level, self.boxed(term), binary),
                Fixity::Ungrouped => table.ungrouped(level, self.piece(term), binary),
            }
        };
        operators.iter().fold(Operators::new(self.consuming(atom)), add)
    }

    fn branch(&self, all: &[Term], index: usize) -> impl Grammar<I, String, No> + use<I> {
        self.piece(&all[index]).map(move |value| tagged(index, &value))
    }

    /// Unboxed if it is two atoms in a row, a choice of two, or a repeated letter.
    fn piece(&self, term: &Term) -> impl Grammar<I, String, No> + use<I> {
        let none = &Term::Empty;
        let (mut row, mut either, mut run) = ([none; 2], None, None);
        match term {
            Term::Then(a, b) => row = [a, b],
            Term::Or(all) if all.len() == 2 => either = Some([&all[0], &all[1]]),
            Term::Optional(item) => either = Some([item, none]),
            Term::Repeat(item, min, max) if matches!(**item, Term::Just(_)) => {
                run = Some((&**item, *min, *max));
            }
            _ => row[0] = term,
        }
        let branch = |index: usize| {
            self.atom(either.map_or(none, |all| all[index])).map(move |value| tagged(index, &value))
        };
        let (item, min, max) = run.unwrap_or((none, 0, None));
        let parts = (
            self.atom(row[0]),
            self.atom(row[1]),
            branch(0).or(branch(1)).times(either.is_some().into()),
            repeated(letter(item), min, max).times(run.is_some().into()),
        );
        parts.map(|(a, b, either, run)| a + &b + &either.concat() + &run.concat())
    }

    /// Unboxed if it is nothing, a failure, a letter or a call.
    fn atom(&self, term: &Term) -> impl Grammar<I, String, No> + use<I> {
        let (mut rule, mut boxed) = (None, None);
        match term {
            Term::Empty | Term::Fail | Term::Just(_) => {}
            Term::Call(called) => rule = Some(*called),
            _ => boxed = Some(self.boxed(term)),
        }
        let is_boxed = boxed.is_some();
        let parts = (
            letter(term).times(matches!(term, Term::Just(_)).into()),
            self.rules[rule.unwrap_or(0)].clone().times(rule.is_some().into()),
            boxed.unwrap_or_else(|| self.unused.clone()).times(is_boxed.into()),
            fail::<I, ()>().times(matches!(term, Term::Fail).into()),
        );
        parts.map(|(letter, rule, boxed, _)| letter.concat() + &rule.concat() + &boxed.concat())
    }
}

/// The letter of a [`Term::Just`], or one that no input has.
fn letter<I: Target + ?Sized>(term: &Term) -> impl Grammar<I, String> + use<I> {
    let letter = if let Term::Just(letter) = term { *letter } else { '?' };
    just(I::item(letter)).map(|item: I::Item| item.into().to_string())
}

fn repeated<I: Target + ?Sized>(
    item: impl Grammar<I, String>,
    min: usize,
    max: Option<usize>,
) -> impl Grammar<I, String, No> {
    item.repeat((Bound::Included(min), max.map_or(Bound::Unbounded, Bound::Included))).map(listed)
}

fn typed_empty<I: Target + ?Sized, P: Progress>(
    grammar: impl Grammar<I, String, P>,
) -> impl Grammar<I, String, No> {
    grammar.times(1).map(|value| value.concat())
}

fn joined((first, second): (String, String)) -> String {
    first + &second
}
