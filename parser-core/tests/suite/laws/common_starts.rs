//! The fast path against the forest, on grammars whose alternatives start with the same rule.
//!
//! The other random grammars box each term by itself. These share rules and boxes as a user's do, so
//! calls are reused, and cycles of left recursion are entered at several rules.

use parser_core::prelude::*;
use parser_core::{ErrorKind, Limits};

use crate::model::{Random, for_seeds};

const RULES: usize = 3;
const LETTERS: [&str; 5] = ["a", "b", "c", "(", ")"];

#[derive(Clone, Debug)]
enum Shape {
    Letter(&'static str),
    /// One of the recursive rules, or past those the one shared box.
    Call(usize),
    Pair(Join, Box<[Shape; 2]>),
    Wrapped(Wrapper, Box<Shape>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Join {
    Then,
    Skip,
    Or,
    Unless,
}

#[derive(Clone, Copy, Debug)]
enum Wrapper {
    Many,
    Label,
    Filter,
    Longest,
    First,
}

fn pair(join: Join, first: Shape, second: Shape) -> Shape {
    Shape::Pair(join, Box::new([first, second]))
}

fn part(random: &mut Random, callees: usize) -> Shape {
    use Wrapper::*;
    match random.below(16) {
        0..7 => Shape::Letter(random.pick(&LETTERS)),
        7..12 => Shape::Call(random.below(callees)),
        12 => pair(
            Join::Then,
            Shape::Letter("("),
            pair(Join::Skip, Shape::Call(0), Shape::Letter(")")),
        ),
        13 => pair(
            random.pick(&[Join::Or, Join::Unless]),
            part(random, callees),
            part(random, callees),
        ),
        _ => Shape::Wrapped(
            random.pick(&[Many, Many, Label, Filter, Longest, First]),
            Box::new(part(random, callees)),
        ),
    }
}

fn alternatives(random: &mut Random, callees: usize) -> Shape {
    let common = Shape::Call(random.below(callees));
    let alternative = |random: &mut Random| {
        let first = if random.below(2) == 0 { common.clone() } else { part(random, callees) };
        match random.pick(&[None, Some(Join::Then), Some(Join::Skip)]) {
            Some(join) => pair(join, first, part(random, callees)),
            None => first,
        }
    };
    let last = alternative(random);
    (0..=random.below(3)).fold(last, |later, _| pair(Join::Or, alternative(random), later))
}

type Shown = Boxed<'static, str, String>;

struct Callees(Vec<Rule<'static, str, String>>, Option<Shown>);

impl Callees {
    fn build(&self, shape: &Shape) -> Shown {
        match shape {
            &Shape::Letter(letter) => literal(letter).to(letter.to_owned()).boxed(),
            &Shape::Call(RULES) => self.1.clone().expect("the box does not call itself"),
            &Shape::Call(rule) => self.0[rule].clone().boxed(),
            Shape::Pair(join, parts) => match parts[0] {
                Shape::Call(rule @ ..RULES) => self.join(*join, self.0[rule].clone(), &parts[1]),
                _ => self.join(*join, self.build(&parts[0]), &parts[1]),
            },
            Shape::Wrapped(wrapper, inner) => {
                let inner = self.build(inner);
                match wrapper {
                    Wrapper::Many => {
                        inner.many1().map(|all| format!("<{}>", all.join(","))).boxed()
                    }
                    Wrapper::Label => inner.label("part").boxed(),
                    Wrapper::Filter => inner.filter(|text| text.len() % 3 > 0).boxed(),
                    Wrapper::Longest => inner.longest().boxed(),
                    Wrapper::First => inner.first().boxed(),
                }
            }
        }
    }

    fn join(
        &self,
        join: Join,
        first: impl Grammar<str, String> + 'static,
        second: &Shape,
    ) -> Shown {
        let second = self.build(second);
        match join {
            Join::Then => (first, second).map(|(a, b)| format!("[{a}{b}]")).boxed(),
            Join::Skip => first.skip(second).map(|a| a + "'").boxed(),
            Join::Or => first.or(second.map(|b| b + "|")).boxed(),
            Join::Unless => first.not_followed_by(second).boxed(),
        }
    }
}

/// A text that is likely to match, unless it takes more than `fuel` steps to find.
fn derive(shape: &Shape, bodies: &[Shape], random: &mut Random, fuel: &mut u32) -> Option<String> {
    *fuel = fuel.checked_sub(1)?;
    let parts = match shape {
        Shape::Letter(letter) => return Some(letter.to_string()),
        &Shape::Call(rule) => vec![&bodies[rule]],
        Shape::Pair(Join::Or, parts) => vec![&parts[random.below(2)]],
        Shape::Pair(Join::Unless, parts) => vec![&parts[0]],
        Shape::Pair(_, parts) => vec![&parts[0], &parts[1]],
        Shape::Wrapped(Wrapper::Many, inner) => vec![&**inner; 1 + random.below(3)],
        Shape::Wrapped(_, inner) => vec![&**inner],
    };
    parts.into_iter().map(|part| derive(part, bodies, random, fuel)).collect()
}

#[test]
fn the_first_parse_and_the_verdict_are_those_of_the_forest() {
    let mut parsed = 0;
    for_seeds(1500, |random| {
        let mut bodies = Vec::from_iter((0..RULES).map(|_| alternatives(random, RULES + 1)));
        bodies.push(alternatives(random, RULES));
        let start = alternatives(random, RULES + 1);
        let grammar = rules(|rules| {
            let mut callees = Callees((0..RULES).map(|_| rules.declare("rule")).collect(), None);
            callees.1 = Some(callees.build(&bodies[RULES]));
            callees.0.iter().zip(&bodies).for_each(|(rule, body)| rule.define(callees.build(body)));
            callees.build(&start)
        });
        let Ok(parser) = HeapParser::new(grammar) else { return false };
        let parser = parser.with_limits(Limits::default().work(3000));
        for _ in 0..12 {
            let Some(text) = derive(&start, &bodies, random, &mut 80) else { continue };
            let first = parser.parse_all(&text).and_then(|mut all| all.next().expect("a parse"));
            let (parse, verdict) = (parser.parse(&text), parser.validate(&text));
            let errors = [first.as_ref().err(), parse.as_ref().err(), verdict.as_ref().err()];
            if errors.iter().flatten().any(|error| error.kind() == ErrorKind::WorkLimit) {
                break;
            }
            let case = format!("{text:?} by {start:?} with {bodies:?}");
            assert_eq!(parser.is_match(&text), Ok(first.is_ok()), "{case}");
            parsed += u32::from(first.is_ok());
            assert_eq!(parse.ok(), first.ok(), "{case}");
        }
        true
    });
    assert!(parsed > 1000, "{parsed}");
}
