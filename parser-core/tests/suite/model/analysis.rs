//! Says which grammars the parsers must accept. It errs towards seeing recursion.

use super::table::Fixity;
use super::term::{ListKind, Spec, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Recursion {
    /// Both parsers run it.
    Guarded,
    /// The heap runs it.
    Left,
    /// A rule may depend on its own outcome at the same offset.
    Doubtful,
}

/// How a rule comes to call another before it consumes.
#[derive(Clone, Copy, Default, PartialEq)]
struct Path {
    /// Through a lookahead, `first`, `longest`, a committed choice, or what a `bind` gives.
    asks: bool,
    /// Through the subject of a `filter` or a `bind`.
    judges: bool,
    /// With something that consumes after it.
    grows: bool,
}

impl Spec {
    pub(crate) fn recursion(&self) -> Recursion {
        let mut empty = vec![false; self.rules.len()];
        for _ in &self.rules {
            empty = self.rules.iter().map(|body| may_be_empty(body, &empty)).collect();
        }
        let of_rule = |rule: usize| {
            let mut reached = Vec::new();
            left_calls(&self.rules[rule], Path::default(), &empty, &mut reached);
            let mut next = 0;
            while let Some(&(callee, path)) = reached.get(next) {
                left_calls(&self.rules[callee], path, &empty, &mut reached);
                next += 1;
            }
            reached.into_iter().filter(move |&(callee, _)| callee == rule).map(|(_, path)| {
                let is_doubtful = path.asks || path.judges && !path.grows;
                if is_doubtful { Recursion::Doubtful } else { Recursion::Left }
            })
        };
        (0..self.rules.len()).flat_map(of_rule).max().unwrap_or(Recursion::Guarded)
    }
}

fn may_be_empty(term: &Term, rules: &[bool]) -> bool {
    use Term::*;
    let empty = |part: &Term| may_be_empty(part, rules);
    match term {
        Empty | End | Take(0) | Regex(0) | Optional(_) | Peek(_) | Not(_) => true,
        Times(_, 0) | Repeat(_, 0, _) | List(ListKind::SepBy, ..) => true,
        Fail | Any | Just(_) | NotJust(_) | Take(_) | Literal(_) | Caseless(_) | Regex(_) => false,
        List(ListKind::SepEndBy, ..) => true,
        Kind(_) | Framed(..) | NonEmpty(_) | Table(..) => false,
        Lexeme(lexeme) => lexeme.may_be_empty(),
        Call(rule) => rules[*rule],
        List(_, first, _) | Bind(first, _) => empty(first),
        Or(_) | Choice(_) | Committed(..) => term.parts().into_iter().any(empty),
        _ => term.parts().into_iter().all(empty),
    }
}

fn left_calls(term: &Term, mut path: Path, empty: &[bool], found: &mut Vec<(usize, Path)>) {
    use Term::*;
    let parts = term.parts();
    match term {
        Call(rule) if !found.contains(&(*rule, path)) => found.push((*rule, path)),
        Then(..) | Between(_) | List(..) => {
            for (index, part) in parts.iter().enumerate() {
                let grows = !matches!(term, List(..))
                    && parts[index + 1..].iter().any(|later| !may_be_empty(later, empty));
                left_calls(part, Path { grows: path.grows || grows, ..path }, empty, found);
                if !may_be_empty(part, empty) {
                    break;
                }
            }
        }
        Table(atom, operators) => {
            let prefixes = operators.iter().filter(|operator| operator.fixity == Fixity::Prefix);
            for part in prefixes.map(|prefix| &prefix.term).chain([&**atom]) {
                left_calls(part, path, empty, found);
            }
        }
        Framed(_, subject, _) => left_calls(subject, Path { judges: true, ..path }, empty, found),
        Bind(subject, next) => {
            left_calls(subject, Path { judges: true, ..path }, empty, found);
            for part in next.iter().filter(|_| may_be_empty(subject, empty)) {
                left_calls(part, Path { asks: true, ..path }, empty, found);
            }
        }
        _ => {
            path.asks |= matches!(term, Committed(..) | First(_) | Longest(_) | Peek(_) | Not(_));
            path.judges |= matches!(term, Filter(_));
            parts.into_iter().for_each(|part| left_calls(part, path, empty, found));
        }
    }
}
