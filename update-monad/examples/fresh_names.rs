//! Gives each variable of a lambda term a name of its own.
//!
//! The supply of names is a counter whose only update is "go up by n". No part of the program can
//! save the counter and put it back.

use std::fmt;
use std::io::{self, Write};

use update_monad::{Action, Monoid, Update};

/// How far the counter goes up. It saturates: a `Sum` wraps around, so it could wind the counter back.
struct Bump(u64);

impl Monoid for Bump {
    fn empty() -> Self {
        Self(0)
    }

    fn combine(self, next: Self) -> Self {
        Self(next.act(self.0))
    }
}

impl Action<u64> for Bump {
    fn act(&self, counter: u64) -> u64 {
        counter.saturating_add(self.0)
    }
}

type Fresh<A> = Update<u64, Bump, A>;

fn fresh(stem: String) -> Fresh<String> {
    Update::new(move |next| (Bump(1), format!("{stem}{next}")))
}

enum Term {
    Variable(String),
    Lambda(String, Box<Term>),
    Apply(Box<Term>, Box<Term>),
}

/// Renames the bound variables. `scope` pairs old names with new ones, the innermost last.
fn rename(term: Term, mut scope: Vec<(String, String)>) -> Fresh<Term> {
    match term {
        Term::Variable(name) => {
            let bound = scope.into_iter().rfind(|(old, _)| *old == name);
            Update::pure(Term::Variable(bound.map_or(name, |(_, new)| new)))
        }
        Term::Lambda(old, body) => fresh(old.clone()).bind(|new| {
            scope.push((old, new.clone()));
            rename(*body, scope).map(|body| Term::Lambda(new, body.into()))
        }),
        Term::Apply(function, argument) => rename(*function, scope.clone())
            .zip(rename(*argument, scope))
            .map(|(function, argument)| Term::Apply(function.into(), argument.into())),
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Variable(name) => f.write_str(name),
            Term::Lambda(name, body) => write!(f, "(λ{name}. {body})"),
            Term::Apply(function, argument) => write!(f, "({function} {argument})"),
        }
    }
}

fn main() -> io::Result<()> {
    let x = || Box::new(Term::Variable("x".into()));
    let identity = Term::Lambda("x".into(), x());
    let term = Term::Lambda("x".into(), Term::Apply(identity.into(), x()).into());

    let mut out = io::stdout();
    writeln!(out, "before: {term}")?;
    let outcome = rename(term, Vec::new()).run(0);
    assert_eq!(outcome.value.to_string(), "(λx0. ((λx1. x1) x0))");
    writeln!(out, "after:  {}, using {} names", outcome.value, outcome.update.0)
}
