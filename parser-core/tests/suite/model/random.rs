//! Makes grammars, and inputs that they are likely to accept.

use quickcheck::Gen;

use super::lexicon::Lexeme;
use super::table::{Fixity, Operator};
use super::term::{ALPHABET, Frame, ListKind, PATTERNS, Spec, Term};

type Wrapper = fn(Box<Term>) -> Term;

/// Runs `case` once for each seed. It says whether it could check anything, and most must.
pub(crate) fn for_seeds(cases: u64, mut case: impl FnMut(&mut Random) -> bool) {
    struct Running(u64);
    impl Drop for Running {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("failed with PARSER_CORE_SEED={}", self.0);
            }
        }
    }
    let setting = |name| std::env::var(name).ok().map(|text| text.parse().expect("a number"));
    let first: u64 = setting("PARSER_CORE_SEED").unwrap_or(0);
    let cases = setting("PARSER_CORE_CASES").unwrap_or(cases);
    let checked = (first..first + cases).filter(|&seed| {
        let _running = Running(seed);
        case(&mut Random::new(seed, &[]))
    });
    let checked = checked.count() as u64;
    assert!(checked >= cases / 2, "only {checked} of {cases} cases were checked");
}

/// The choices come from the bytes, last first, and then from the seed.
pub(crate) struct Random(Gen, Vec<u8>);

/// What a grammar may use. Leaving features out lets the others meet more often.
#[derive(Clone, Copy)]
struct Style {
    rules: usize,
    text: bool,
    lexemes: bool,
    questions: bool,
    values: bool,
}

impl Random {
    /// Each of the `bytes` makes one choice, so that a fuzzer can steer.
    pub(crate) fn new(seed: u64, bytes: &[u8]) -> Self {
        Random(Gen::from_size_and_seed(1, seed), bytes.iter().rev().copied().collect())
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        const NUMBERS: [usize; 64] = {
            let (mut numbers, mut next) = ([0; 64], 0);
            while next < 64 {
                numbers[next] = next;
                next += 1;
            }
            numbers
        };
        self.pick(&NUMBERS[..bound])
    }

    pub(crate) fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        match self.1.pop() {
            Some(byte) => options[usize::from(byte) % options.len()],
            None => *self.0.choose(options).expect("an option"),
        }
    }

    /// `text` allows literals and regexes.
    pub(crate) fn spec(&mut self, text: bool) -> Spec {
        let (questions, values) = (self.below(2) == 0, self.below(3) == 0);
        let lexemes = text && self.below(3) == 0;
        let style = Style { rules: 1 + self.below(3), text, lexemes, questions, values };
        let rules = (0..style.rules).map(|rule| self.rule(style, rule)).collect();
        let start = match self.below(4) {
            1 if questions && style.rules > 1 => {
                then(Term::Longest(Box::new(Term::Call(0))), self.term(style, 2))
            }
            0 => Term::Call(0),
            1 => then(Term::Call(0), self.term(style, 2)),
            _ => self.term(style, 3),
        };
        Spec { start, rules }
    }

    fn rule(&mut self, style: Style, rule: usize) -> Term {
        let shape = self.below(5);
        if shape == 0 {
            return self.term(style, 3);
        } else if shape == 4 && style.questions {
            // Committed choices that start alike and nest, as in a PEG.
            let opening = then(Term::Just('a'), Term::Call(self.below(style.rules)));
            let [long, short] = [(); 2].map(|()| then(opening.clone(), self.term(style, 1)));
            let rest = Term::Committed(Box::new(short), Box::new(self.term(style, 1)));
            return Term::Committed(Box::new(long), Box::new(rest));
        }
        let mut branches: Vec<Term> = (0..1 + self.below(3))
            .map(|_| match (shape, self.below(3)) {
                // What the fast path runs as a loop.
                (2, 0) if self.below(2) == 0 => {
                    Term::Label("step", Box::new(then(Term::Call(rule), self.consuming(style, 2))))
                }
                (1 | 2, 0 | 1) => then(Term::Call(rule), self.consuming(style, 2)),
                (1 | 2, _) => self.consuming(style, 2),
                (3, 0) => then(self.term(style, 1), Term::Call(self.below(style.rules))),
                _ => self.term(style, 2),
            })
            .collect();
        let base = if shape < 3 { self.consuming(style, 1) } else { self.term(style, 0) };
        branches.insert(self.below(branches.len() + 1), base);
        match self.below(8) {
            0 => Term::Label("rule", Box::new(Term::Or(branches))),
            1 => Term::Choice(branches),
            _ => Term::Or(branches),
        }
    }

    fn term(&mut self, style: Style, depth: usize) -> Term {
        if depth == 0 || self.below(5) == 0 {
            return self.leaf(style);
        } else if self.below(16) == 0 {
            return self.table(style, depth - 1);
        } else if style.lexemes && self.below(6) == 0 {
            return Term::Spanned(Box::new(self.term(style, depth)));
        }
        let part = |random: &mut Self| Box::new(random.term(style, depth - 1));
        let parts = |random: &mut Self, least: usize, spread: usize| {
            (0..least + random.below(spread)).map(|_| *part(random)).collect()
        };
        match self.below(37) {
            0..=3 => Term::Or(parts(self, 2, 2)),
            4 => Term::Choice(parts(self, 0, 4)),
            5 | 6 => Term::Optional(part(self)),
            7..=9 => {
                let item = self.consuming(style, depth - 1);
                self.repeat(item, &[0, 0, 0, 1, 1, 2])
            }
            10 => Term::Times(part(self), self.below(4)),
            11 | 12 => {
                use ListKind::*;
                let kind = self.pick(&[SepBy, SepBy1, SepEndBy, SepEndBy1, ChainLeft, ChainRight]);
                Term::List(kind, part(self), Box::new(self.consuming(style, depth - 1)))
            }
            13 => Term::Between(Box::new([*part(self), *part(self), *part(self)])),
            14 => Term::NonEmpty(part(self)),
            15 => Term::Label(self.pick(&["", "thing"]), part(self)),
            16 => self.pick::<Wrapper>(&[Term::Slice, Term::Spanned])(part(self)),
            17..=19 if style.questions => Term::Committed(part(self), part(self)),
            20..=24 if style.questions => {
                use Term::{First, Longest, Not, Peek};
                self.pick::<Wrapper>(&[First, First, Longest, Longest, Peek, Not])(part(self))
            }
            25..=27 if style.values => Term::Bind(part(self), parts(self, 1, 2)),
            28..=31 if style.values => {
                self.pick::<Wrapper>(&[Term::Filter, Term::Filter, Term::Convert])(part(self))
            }
            32 | 33 | 36 if style.values => self.framed(style, depth - 1),
            34 => self.counts_in_counts(style),
            35 => self.labelled_sequence(style),
            _ if self.below(4) == 0 => Term::Or(parts(self, 2, 2)),
            _ => Term::Then(part(self), part(self)),
        }
    }

    fn framed(&mut self, style: Style, depth: usize) -> Term {
        use Frame::*;
        let frame = self.pick(&[Counted, Counted, Confined, Confined, Confined, Switch, SwitchOr]);
        let subject = match self.below(3) {
            0 => self.consuming(style, depth),
            _ => Term::NonEmpty(Box::new(Term::Any)),
        };
        let parts = match frame {
            Counted => vec![self.consuming(style, depth + 1)],
            Confined => vec![self.term(style, depth + 1)],
            Switch | SwitchOr => (0..1 + self.below(3)).map(|_| self.term(style, depth)).collect(),
        };
        Term::Framed(frame, Box::new(subject), parts)
    }

    fn repeat(&mut self, item: Term, minima: &[usize]) -> Term {
        let min = self.pick(minima);
        let max = self.pick(&[None, None, None, Some(min), Some(min + 1), Some(min + 2)]);
        Term::Repeat(Box::new(item), min, max)
    }

    /// Two or three counted repeats, in shapes that are built with no box between them.
    fn counts_in_counts(&mut self, style: Style) -> Term {
        let letter = Term::Just(self.pick(&ALPHABET));
        let innermost = match self.below(2) {
            0 => self.repeat(letter.clone(), &[0, 1, 2]),
            _ => self.term(style, 1),
        };
        let has_letters = self.below(2) == 0;
        (0..2).fold(innermost, |inner, _| match has_letters {
            true => self.repeat(then(letter.clone(), inner), &[0, 1, 2]),
            false => Term::Times(Box::new(inner), 1 + self.below(2)),
        })
    }

    fn labelled_sequence(&mut self, style: Style) -> Term {
        let first = self.leaf(style);
        let second = if self.below(3) == 0 { Term::Fail } else { self.leaf(style) };
        Term::Label("row", Box::new(then(first, second)))
    }

    pub(crate) fn table_spec(&mut self, text: bool) -> Spec {
        let lexemes = text && self.below(3) == 0;
        let style = Style { rules: 1, text, lexemes, questions: false, values: false };
        let depth = self.below(3) / 2;
        Spec { start: Term::Call(0), rules: vec![self.table(style, depth)] }
    }

    fn table(&mut self, style: Style, depth: usize) -> Term {
        use Fixity::*;
        let operators = (0..1 + self.below(5)).map(|_| {
            let fixity = self.pick(&[Prefix, Postfix, Left, Right, Ungrouped, Ungrouped]);
            let term = match (fixity, self.below(4)) {
                (Prefix | Postfix, 0) => self.consuming(style, depth),
                (_, 0) => self.term(style, depth),
                _ => Term::Just(self.pick(&['b', 'é', 'è', 'c', 'd'])),
            };
            Operator { fixity, level: self.below(3) as u32, term }
        });
        let operators = operators.collect();
        Term::Table(Box::new(self.consuming(style, depth)), operators)
    }

    /// One of the three shapes whose combinators are typed as consuming.
    fn consuming(&mut self, style: Style, depth: usize) -> Term {
        let letter = Term::Just(self.pick(&ALPHABET));
        match self.below(3) {
            0 => letter,
            1 => then(letter, self.term(style, depth.saturating_sub(1))),
            _ => Term::NonEmpty(Box::new(self.term(style, depth))),
        }
    }

    fn leaf(&mut self, style: Style) -> Term {
        if style.lexemes && self.below(2) == 0 {
            return Term::Lexeme(Lexeme::random(self));
        }
        match self.below(32) {
            0..=7 => Term::Call(self.below(style.rules)),
            8 | 9 => Term::Empty,
            10 => Term::Any,
            11 => Term::NotJust(self.pick(&ALPHABET)),
            12 => Term::Take(self.below(3)),
            13 if self.below(2) == 0 => Term::Fail,
            13 | 14 => Term::End,
            15..=17 if style.text => Term::Regex(self.below(PATTERNS.len())),
            18 | 19 if style.text => Term::Literal(self.pick(&["aa", "ab", "aé", "bab", "éa"])),
            20 if style.text => Term::Caseless(self.pick(&["A", "aB"])),
            31 => Term::Kind(self.pick(&ALPHABET)),
            _ => Term::Just(self.pick(&ALPHABET)),
        }
    }

    /// Up to `most` letters: so many derivations of the grammar, at times with a slip.
    pub(crate) fn input(&mut self, spec: &Spec, items: usize, most: usize) -> Vec<char> {
        let mut letters = Vec::new();
        for _ in 0..items {
            let mut fuel = self.below(most.min(63) + 1);
            self.derive(spec, &spec.start, &mut fuel, &mut letters);
        }
        letters.truncate(most);
        let at = self.below(letters.len().min(63) + 1);
        match self.below(10) {
            0 => letters.insert(at, self.pick(&ALPHABET)),
            1 if at < letters.len() => _ = letters.remove(at),
            2 if at < letters.len() => letters[at] = self.pick(&ALPHABET),
            _ => {}
        }
        letters
    }

    /// A way to make inputs of any length: two parts of a short one are repeated, as in the pumping
    /// lemma. Of a few tries, it takes the first that `accepts` agrees with.
    pub(crate) fn pump(
        &mut self,
        spec: &Spec,
        accepts: &dyn Fn(&[char]) -> bool,
    ) -> impl Fn(usize) -> Vec<char> + use<> {
        let pumped = |parts: &[Vec<char>; 5], times: usize| {
            let [u, v, w, x, y] = parts;
            [&u[..], &v.repeat(times), w, &x.repeat(times), y].concat()
        };
        let mut parts = [""; 5].map(|_| vec!['a']);
        for _ in 0..40 {
            let letters = self.input(spec, 1, 10);
            let mut cuts = [(); 4].map(|()| self.below(letters.len() + 1));
            cuts.sort();
            let [a, b, c, d] = cuts;
            if a < b || c < d {
                parts = [0..a, a..b, b..c, c..d, d..letters.len()].map(|it| letters[it].to_vec());
                if accepts(&pumped(&parts, 5)) {
                    break;
                }
            }
        }
        move |length| pumped(&parts, length / (parts[1].len() + parts[3].len()))
    }

    /// Each call and each optional round uses fuel.
    fn derive(&mut self, spec: &Spec, term: &Term, fuel: &mut usize, letters: &mut Vec<char>) {
        let is_spent = *fuel == 0;
        let mut extra = |most: usize| {
            let rounds = self.below(4).min(most).min(*fuel);
            *fuel -= rounds;
            rounds
        };
        let parts: Vec<&Term> = match term {
            Term::Just(letter) | Term::Kind(letter) => return letters.push(*letter),
            Term::Any | Term::NotJust(_) => return letters.push(self.pick(&ALPHABET)),
            Term::Take(count) => return letters.extend((0..*count).map(|_| self.pick(&ALPHABET))),
            Term::Literal(text) | Term::Caseless(text) => {
                return letters.extend(text.to_lowercase().chars());
            }
            Term::Regex(index) => return letters.extend(PATTERNS[*index].1.chars()),
            Term::Lexeme(lexeme) => return letters.extend(lexeme.sample(self).chars()),
            Term::Table(atom, operators) => {
                let (count, mut parts, mut atom_at) = (extra(3) + extra(3), vec![&**atom], 0);
                for _ in 0..count {
                    let Operator { fixity, term, .. } = &operators[self.below(operators.len())];
                    match fixity {
                        Fixity::Prefix => parts.insert(atom_at, term),
                        Fixity::Postfix => parts.push(term),
                        _ => {
                            parts.extend([term, atom]);
                            atom_at = parts.len() - 1;
                        }
                    }
                }
                parts
            }
            Term::Peek(_) | Term::Not(_) => return,
            Term::Call(_) if is_spent => return,
            Term::Call(rule) => {
                *fuel -= 1;
                vec![&spec.rules[*rule]]
            }
            Term::Optional(item) => vec![item; self.below(2)],
            Term::Times(item, count) => vec![item; *count],
            Term::Repeat(item, min, max) => vec![item; min + extra(max.map_or(3, |max| max - min))],
            Term::List(ListKind::SepEndBy | ListKind::SepEndBy1, item, separator) => {
                [&**item, &**separator].into_iter().cycle().take(1 + extra(3)).collect()
            }
            Term::List(_, item, separator) => {
                [vec![&**item], [&**separator, &**item].repeat(extra(3))].concat()
            }
            Term::Or(_) | Term::Choice(_) | Term::Committed(..) => {
                let mut branches = term.parts();
                if *fuel <= 1 {
                    branches.retain(|branch| {
                        !branch.parts().iter().any(|p| matches!(p, Term::Call(_)))
                    });
                }
                Vec::from_iter((!branches.is_empty()).then(|| self.pick(&branches)))
            }
            Term::Framed(Frame::Counted, count, item) => {
                [vec![&**count], vec![&item[0]; extra(2)]].concat()
            }
            Term::Bind(subject, next) | Term::Framed(_, subject, next) => {
                vec![subject, &next[self.below(next.len())]]
            }
            _ => term.parts(),
        };
        parts.into_iter().for_each(|part| self.derive(spec, part, fuel, letters));
    }
}

fn then(first: Term, second: Term) -> Term {
    Term::Then(Box::new(first), Box::new(second))
}
