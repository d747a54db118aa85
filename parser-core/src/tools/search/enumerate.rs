//! Every input of one size, by backtracking over leftmost derivations.

use std::ops::ControlFlow;

use super::survey::Survey;
use crate::tools::sketch::{Atom, Part, PartId, Role, Sentence, Symbol, UNSPELT};

#[derive(Clone, Copy)]
enum Chore {
    Match(PartId),
    /// Go on with a repeat after so many rounds, or a literal after so many symbols.
    Resume(PartId, u64),
    /// Fail unless the word has grown from this size.
    HaveGrown(usize),
}

/// A list of jobs, as an index into `Enumeration::cells`.
type Chores = Option<usize>;

/// A place to come back to: which option to take for the first job, and the sizes to cut back to.
#[derive(Clone, Copy)]
struct Point {
    jobs: Chores,
    option: usize,
    word: usize,
    cells: usize,
}

pub(super) struct Enumeration<'e> {
    survey: &'e Survey,
    /// A job, those after it, and the least size of them all.
    cells: Vec<(Chore, Chores, u64)>,
    word: Sentence,
    /// How many more steps it may take.
    fuel: u64,
}

impl<'e> Enumeration<'e> {
    pub(super) fn new(survey: &'e Survey, fuel: u64) -> Self {
        Enumeration { survey, cells: Vec::new(), word: Sentence::new(), fuel }
    }

    /// Visits the inputs of `size`, and gives the next size that may have some. It breaks if `visit`
    /// does or its fuel runs out.
    pub(super) fn level(
        &mut self,
        size: u64,
        mut visit: impl FnMut(&[Symbol]) -> ControlFlow<()>,
    ) -> ControlFlow<(), Option<u64>> {
        self.cells.clear();
        let jobs = self.push(Chore::Match(self.survey.sketch.start), None);
        let (mut points, mut next) = (vec![Point { jobs, option: 0, word: 0, cells: 1 }], UNSPELT);
        while let Some(point) = points.pop() {
            if self.fuel == 0 {
                return ControlFlow::Break(());
            }
            self.fuel -= 1;
            self.word.truncate(point.word);
            self.cells.truncate(point.cells);
            let Some(cell) = point.jobs else {
                if self.word.len() as u64 == size {
                    visit(&self.word)?;
                }
                continue;
            };
            let (job, rest, _) = self.cells[cell];
            let Some((jobs, options)) = self.take(job, point.option, rest) else { continue };
            if point.option + 1 < options {
                points.push(Point { option: point.option + 1, ..point });
            }
            match self.owed(jobs).saturating_add(self.word.len() as u64) {
                least if least > size => next = next.min(least),
                _ => {
                    let (word, cells) = (self.word.len(), self.cells.len());
                    points.push(Point { jobs, option: 0, word, cells });
                }
            }
        }
        ControlFlow::Continue((next < UNSPELT).then_some(next))
    }

    /// Takes one option of a job. Gives the jobs that are then left, and the number of options.
    fn take(&mut self, job: Chore, option: usize, rest: Chores) -> Option<(Chores, usize)> {
        /// How many spellings of a token are tried.
        const SPELLINGS: usize = 2;
        let Survey { sketch, alphabet, .. } = self.survey;
        let (id, done) = match job {
            Chore::HaveGrown(size) => return (self.word.len() > size).then_some((rest, 1)),
            Chore::Match(id) => (id, 0),
            Chore::Resume(id, done) => (id, done),
        };
        let mut one_of = |symbols: Vec<Symbol>| {
            self.word.push(*symbols.get(option)?);
            Some(symbols.len())
        };
        Some(match sketch.parts[id] {
            Part::Leaf(Atom::Text { ref word, caseless }, _) => match word.get(done as usize) {
                Some(&symbol) => {
                    let options = one_of(alphabet.cases(symbol, caseless))?;
                    (self.push(Chore::Resume(id, done + 1), rest), options)
                }
                None => (rest, 1),
            },
            Part::Leaf(Atom::Class(ref ranges), _) => (rest, one_of(alphabet.within(ranges))?),
            Part::Leaf(Atom::Token(_, ref spellings), _) => {
                self.word.extend(&spellings[option]);
                (rest, spellings.len().min(SPELLINGS))
            }
            Part::Leaf(Atom::Unspelt, _) => return None,
            Part::Leaf(Atom::Anything, _) => (rest, 1),
            Part::Choice(ref branches) => {
                (self.push(Chore::Match(*branches.get(option)?), rest), branches.len())
            }
            Part::Repeat { item, min, .. } if done < min => {
                let rest = self.push(Chore::Resume(id, done + 1), rest);
                (self.push(Chore::Match(item), rest), 1)
            }
            Part::Repeat { max, .. } if option == 0 => (rest, 1 + usize::from(max != Some(done))),
            Part::Repeat { item, .. } => {
                let rest = self.push(Chore::Resume(id, done + 1), rest);
                let rest = self.push(Chore::HaveGrown(self.word.len()), rest);
                (self.push(Chore::Match(item), rest), 2)
            }
            Part::Call(rule) if sketch.rules[rule].role == Role::NonEmpty => {
                let rest = self.push(Chore::HaveGrown(self.word.len()), rest);
                (self.push(Chore::Match(sketch.rules[rule].body), rest), 1)
            }
            Part::Sequence(_) | Part::Call(_) => {
                let parts = sketch.inside(id).iter();
                (parts.rfold(rest, |rest, &part| self.push(Chore::Match(part), rest)), 1)
            }
        })
    }

    fn push(&mut self, job: Chore, rest: Chores) -> Chores {
        let Survey { sketch, sizes, .. } = self.survey;
        let size = match job {
            Chore::Match(id) => sizes.least(id, false),
            Chore::Resume(id, done) => match sketch.parts[id] {
                Part::Repeat { item, min, .. } => {
                    sizes.least(item, false).saturating_mul(min.saturating_sub(done))
                }
                _ => sizes.least(id, false) - done,
            },
            Chore::HaveGrown(_) => 0,
        };
        self.cells.push((job, rest, size.saturating_add(self.owed(rest))));
        Some(self.cells.len() - 1)
    }

    fn owed(&self, jobs: Chores) -> u64 {
        jobs.map_or(0, |cell| self.cells[cell].2)
    }
}
