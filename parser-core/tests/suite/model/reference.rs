//! The meaning of a grammar by brute force: every parse of every rule from every offset, with its
//! decisions written out. Left recursion is iterated until nothing changes.

use std::cell::Cell;
use std::ops::Range;

use super::letter::Class;
use super::outcome::{Outcome, Parse, Use, Value};
use super::table::{Fixity, Operator, Yard};
use super::term::{
    Frame, ListKind, PATTERNS, Spec, Term, digest, grouped, is_liked, listed, number, tagged,
};

/// The value of an item of a stream, and its letters.
type Item = (Value, Range<usize>);

/// Stands for a rule that derives itself in a confined part.
const ENDLESS: Use = (usize::MAX, 0, 0);

/// How many partial parses an input may take before it is dropped as too ambiguous.
const BUDGET: usize = 6000;

pub(crate) struct Meaning<'a> {
    spec: &'a Spec,
    letters: &'a [char],
    /// The offset that the parsers report for each letter, and for the end.
    offsets: &'a [usize],
    /// By offset and rule.
    table: Vec<Vec<Outcome>>,
    self_deriving: Vec<Use>,
    work: Cell<usize>,
    /// The meaning without the last letter, if a part of the grammar can be confined.
    shorter: Option<Box<Meaning<'a>>>,
}

impl<'a> Meaning<'a> {
    /// `None` if there are too many parses to list.
    pub(crate) fn of(spec: &'a Spec, letters: &'a [char], offsets: &'a [usize]) -> Option<Self> {
        let table = vec![vec![Outcome::default(); spec.rules.len()]; letters.len() + 1];
        let shorter = match letters.split_last() {
            Some((_, fewer))
                if spec.has(|term| matches!(term, Term::Framed(Frame::Confined, ..))) =>
            {
                Some(Box::new(Meaning::of(spec, fewer, offsets)?))
            }
            _ => None,
        };
        let mut meaning = Meaning {
            spec,
            letters,
            offsets,
            table,
            self_deriving: vec![ENDLESS],
            shorter,
            work: Cell::new(0),
        };
        for at in (0..=letters.len()).rev() {
            meaning.settle(at)?;
            // Early rounds made attempts that a rule's final parses rule out.
            meaning.table[at].iter_mut().for_each(|outcome| outcome.furthest = at);
            let self_deriving = meaning.settle(at)?;
            meaning.self_deriving.extend(self_deriving);
        }
        Some(meaning)
    }

    /// Works out the rules at `at` until none changes, and gives those that derive themselves.
    fn settle(&mut self, at: usize) -> Option<Vec<Use>> {
        loop {
            let mut self_deriving = Vec::new();
            let rules = 0..self.spec.rules.len();
            let row = rules.map(|rule| self.rule(rule, at, &mut self_deriving));
            let row: Vec<_> = row.collect::<Option<_>>()?;
            if row == self.table[at] {
                return Some(self_deriving);
            }
            self.table[at] = row;
        }
    }

    /// The successes of the whole grammar from the letter `at`.
    pub(crate) fn from(&self, at: usize) -> Option<Outcome> {
        self.term(&self.spec.start, at)
    }

    /// Whether some rule in `parse` could derive itself any number of times.
    pub(crate) fn stands_for_infinitely_many(&self, parse: &Parse) -> bool {
        parse.uses.iter().any(|used| self.self_deriving.contains(used))
    }

    /// The longest-first items, and how far the attempt after them came
    /// if it failed. A refused value is the last.
    pub(crate) fn items(&self) -> Option<(Vec<Item>, Option<usize>)> {
        let (mut items, mut at) = (Vec::new(), 0);
        while at < self.letters.len() {
            let outcome = self.from(at)?;
            let Some(longest) = outcome.parses.iter().rev().max_by_key(|parse| parse.end) else {
                return Some((items, Some(outcome.furthest)));
            };
            items.push((longest.value(), at..longest.end));
            at = if longest.refused.is_some() { self.letters.len() } else { longest.end };
        }
        Some((items, None))
    }

    fn rule(&self, rule: usize, at: usize, self_deriving: &mut Vec<Use>) -> Option<Outcome> {
        let outcome = self.term(&self.spec.rules[rule], at)?.keep(|parse| {
            let contains_itself = parse.uses.contains(&(rule, at, parse.end));
            self_deriving.extend(contains_itself.then_some((rule, at, parse.end)));
            !contains_itself
        });
        Some(outcome.change(|parse| {
            parse.uses.push((rule, at, parse.end));
            parse.depth += 1;
        }))
    }

    fn term(&self, term: &Term, at: usize) -> Option<Outcome> {
        let start = Parse { end: at, ..Parse::default() };
        let nothing = || Outcome::of(start.clone());
        let text = |end: usize| self.letters[at..end].iter().collect::<String>();
        let token = |matches: &dyn Fn(&str) -> bool| match (at..=self.letters.len())
            .rfind(|&end| matches(&text(end)))
        {
            Some(end) => Outcome::of(Parse { end, values: vec![text(end)], ..start.clone() }),
            None => nothing().keep(|_| false),
        };
        let span = |parse: &Parse| self.span(at, parse);
        let mut outcome = match term {
            Term::Fail => nothing().keep(|_| false),
            Term::Empty => nothing(),
            Term::End => nothing().keep(|_| at == self.letters.len()),
            Term::Any => token(&|text| text.chars().count() == 1),
            Term::Just(letter) => token(&|text| text.chars().eq([*letter])),
            Term::NotJust(letter) => {
                token(&|text| text.chars().count() == 1 && !text.contains(*letter))
            }
            Term::Kind(letter) => token(&|text| {
                text.chars().map(|found| Class::from(&found)).eq([Class::from(letter)])
            }),
            Term::Take(count) => token(&|text| text.chars().count() == *count),
            Term::Literal(wanted) => token(&|text| text == *wanted),
            Term::Caseless(wanted) => token(&|text| text.eq_ignore_ascii_case(wanted)),
            Term::Regex(index) => token(&PATTERNS[*index].2),
            Term::Lexeme(lexeme) => match lexeme.lengths(&self.letters[at..]) {
                Some((length, blanks)) => {
                    let (end, values) = (at + length + blanks, vec![text(at + length)]);
                    Outcome::of(Parse { end, blanks, values, ..start.clone() })
                }
                None => nothing().keep(|_| false),
            },
            Term::Table(atom, all) => self.expression(atom, all, &start, Yard::default(), false)?,
            Term::Call(rule) => self.table[at][*rule].clone(),
            Term::Then(..) => self.sequence(nothing(), &term.parts())?,
            Term::Between(_) => {
                self.sequence(nothing(), &term.parts())?.reduce(|all| all[1].clone())
            }
            Term::Or(_) | Term::Choice(_) => self.branches(&start, &term.parts())?,
            Term::Optional(item) => self.branches(&start, &[item, &Term::Empty])?,
            Term::Times(item, count) => {
                self.sequence(nothing(), &vec![&**item; *count])?.reduce(listed)
            }
            Term::Repeat(item, min, max) => {
                let least = self.sequence(nothing(), &vec![&**item; *min])?;
                self.rounds(least, &[item], max.map_or(usize::MAX, |max| max - min))?.reduce(listed)
            }
            Term::List(kind, item, separator) => self.list(*kind, item, separator, &start)?,
            Term::Committed(attempt, fallback) => {
                let mut outcome = self.term(attempt, at)?;
                if outcome.parses.is_empty() {
                    outcome.add(self.term(fallback, at)?);
                }
                outcome
            }
            Term::First(inner) => {
                let mut outcome = self.term(inner, at)?.singled_out();
                outcome.parses.truncate(1);
                outcome
            }
            Term::Longest(inner) => {
                let outcome = self.term(inner, at)?;
                let furthest = outcome.parses.iter().map(|parse| parse.end).max();
                outcome.keep(|parse| Some(parse.end) == furthest)
            }
            Term::Peek(inner) => Outcome {
                furthest: at,
                ..self.term(inner, at)?.change(|p| (p.end, p.blanks) = (at, 0))
            },
            Term::Not(inner) => {
                let fails = self.term(inner, at)?.parses.is_empty();
                nothing().keep(|_| fails)
            }
            Term::NonEmpty(inner) => self.term(inner, at)?.keep(|parse| parse.end > at),
            Term::Label(_, inner) => self.term(inner, at)?,
            Term::Slice(inner) => {
                self.term(inner, at)?.change(|p| p.values = vec![text(p.end - p.blanks)])
            }
            Term::Spanned(inner) => {
                self.term(inner, at)?.change(|p| p.values.push(format!("@{:?}", span(p))))
            }
            Term::Filter(inner) => (self.term(inner, at)?.singled_out())
                .keep(|parse| parse.value().map_or(true, |value| is_liked(&value))),
            Term::Convert(inner) => self.term(inner, at)?.change(|parse| {
                if parse.value().is_ok_and(|value| !is_liked(&value)) {
                    parse.refused = Some(span(parse));
                }
            }),
            Term::Framed(frame, subject, parts) => {
                let before = self.term(subject, at)?.singled_out().keep(|p| p.refused.is_none());
                let mut all = Outcome { parses: Vec::new(), ..before };
                for mut parse in before.parses {
                    let number = number(&std::mem::take(&mut parse.values)[0]);
                    let rest = self.sequel(*frame, parts, number, parse.end)?;
                    all.add(rest.change(|rest| *rest = parse.then(std::mem::take(rest))));
                }
                all
            }
            Term::Bind(subject, next) => {
                let subjects = self.term(subject, at)?.singled_out().keep(|p| p.refused.is_none());
                self.extend(subjects, |parse| &next[digest(&parse.values[0]) % next.len()])?
            }
        };
        self.spend(outcome.parses.len())?;
        outcome.parses.sort_by(|a, b| a.decisions.cmp(&b.decisions));
        Some(outcome.reduce(|values| values.concat()).named(at, term.name()))
    }

    fn span(&self, start: usize, parse: &Parse) -> Range<usize> {
        self.offsets[start]..self.offsets[parse.end - parse.blanks]
    }

    /// All ways on from `before`, a part of an expression that is in `yard`.
    fn expression(
        &self,
        atom: &Term,
        operators: &[Operator],
        before: &Parse,
        yard: Yard,
        has_operand: bool,
    ) -> Option<Outcome> {
        let mut candidates = Vec::from_iter(operators);
        candidates.retain(|operator| has_operand != (operator.fixity == Fixity::Prefix));
        candidates.sort_by_key(|operator| std::cmp::Reverse(operator.level));
        let mut all = Outcome::of(before.clone()).keep(|_| false);
        for (index, operator) in candidates.into_iter().map(Some).chain([None]).enumerate() {
            let before = Parse { values: Vec::new(), ..before.clone().deciding(index) };
            let (term, yard) = match operator {
                Some(operator) => (&operator.term, yard.clone().make_way(operator)),
                None if !has_operand => (atom, Some(yard.clone())),
                None => {
                    all.add(Outcome::of(Parse { values: vec![yard.clone().finish()], ..before }));
                    continue;
                }
            };
            let Some(yard) = yard else { continue };
            let mut taken = self.sequence(Outcome::of(before.clone()), &[term])?;
            for parse in std::mem::take(&mut taken.parses) {
                let (mut yard, value) = (yard.clone(), parse.values.concat());
                match operator {
                    Some(operator) => {
                        yard.push_operator(operator, value, self.span(before.end, &parse))
                    }
                    None => yard.push_operand(value, self.span(before.end, &parse)),
                }
                let has_operand = operator.is_none_or(|taken| taken.fixity == Fixity::Postfix);
                taken.add(self.expression(atom, operators, &parse, yard, has_operand)?);
            }
            all.add(taken);
        }
        Some(all)
    }

    /// What follows a count, a length or a tag of `number` that ends at `at`.
    fn sequel(&self, frame: Frame, parts: &[Term], number: usize, at: usize) -> Option<Outcome> {
        let nothing = Outcome::of(Parse { end: at, ..Parse::default() });
        match frame {
            Frame::Counted => {
                Some(self.sequence(nothing, &vec![&parts[0]; number])?.reduce(listed))
            }
            Frame::Switch => self.term(parts.get(number).unwrap_or(&Term::Fail), at),
            Frame::SwitchOr => self.term(&parts[number.min(parts.len() - 1)], at),
            Frame::Confined if at + number > self.letters.len() => {
                self.term(&Term::Take(number), at)
            }
            Frame::Confined => {
                let mut meanings = std::iter::successors(Some(self), |it| it.shorter.as_deref());
                let part = meanings.find(|it| it.letters.len() == at + number)?;
                let whole = part.term(&parts[0], at)?.keep(|parse| parse.end == at + number);
                Some(whole.change(|parse| {
                    parse.uses =
                        Vec::from_iter(part.stands_for_infinitely_many(parse).then_some(ENDLESS));
                }))
            }
        }
    }

    fn spend(&self, work: usize) -> Option<()> {
        self.work.set(self.work.get() + work);
        (self.work.get() < BUDGET).then_some(())
    }

    fn extend<'t>(&self, before: Outcome, next: impl Fn(&Parse) -> &'t Term) -> Option<Outcome> {
        let mut after = Outcome { parses: Vec::new(), ..before };
        for parse in &before.parses {
            let rest = self.term(next(parse), parse.end)?;
            after.add(rest.change(|rest| *rest = parse.then(std::mem::take(rest))));
        }
        Some(after)
    }

    fn sequence(&self, before: Outcome, parts: &[&Term]) -> Option<Outcome> {
        parts.iter().try_fold(before, |before, part| self.extend(before, |_| part))
    }

    fn branches(&self, start: &Parse, branches: &[&Term]) -> Option<Outcome> {
        let mut all = Outcome::of(start.clone()).keep(|_| false);
        for (index, branch) in branches.iter().enumerate() {
            let taken = self.sequence(Outcome::of(start.clone().deciding(index)), &[branch])?;
            all.add(taken.reduce(|values| tagged(index, &values[0])));
        }
        Some(all)
    }

    /// Up to `most` more rounds. Going on is decision 0, and stopping is 1.
    fn rounds(&self, before: Outcome, round: &[&Term], most: usize) -> Option<Outcome> {
        if most == 0 || before.parses.is_empty() {
            return Some(before);
        }
        let once = self.sequence(before.clone().change(|parse| parse.decisions.push(0)), round)?;
        let mut all = self.rounds(once, round, most - 1)?;
        all.add(before.change(|parse| parse.decisions.push(1)));
        Some(all)
    }

    fn list(&self, kind: ListKind, item: &Term, between: &Term, start: &Parse) -> Option<Outcome> {
        let first = self.sequence(Outcome::of(start.clone().deciding(0)), &[item])?;
        let mut all = self.rounds(first, &[between, item], usize::MAX)?;
        if matches!(kind, ListKind::SepEndBy | ListKind::SepEndBy1) {
            all = self.rounds(all, &[between], 1)?;
        }
        if matches!(kind, ListKind::SepBy | ListKind::SepEndBy) {
            all.add(Outcome::of(start.clone().deciding(1)));
        }
        Some(all.reduce(|values| match kind {
            ListKind::ChainLeft => chained(&values, &|length| length - 2),
            ListKind::ChainRight => chained(&values, &|_| 1),
            _ => listed(values.into_iter().step_by(2).collect()),
        }))
    }
}

/// Groups operands and operators. `top` gives the outermost operator among so many values.
fn chained(values: &[String], top: &dyn Fn(usize) -> usize) -> String {
    if let [only] = values {
        return only.clone();
    }
    let at = top(values.len());
    grouped(chained(&values[..at], top), values[at].clone(), chained(&values[at + 1..], top))
}
