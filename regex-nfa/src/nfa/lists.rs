//! Lists of states that are described first and evaluated later.
//!
//! The entries of `Rep` are defined in terms of themselves. A lazy language ties that knot for
//! free. Here a list is an index into an arena of expressions, so it can be reserved, used, and
//! filled in afterwards. Appending is then also free, and states share their lists.

use super::automaton::Exit;
use crate::assertion::Assertion;

/// A list of states, in order of preference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct List(u32);

#[derive(Clone, Copy, Debug)]
pub(super) enum Expr {
    Nil,
    State(u32),
    Append(List, List),
    /// The list, with a capture slot set on the way to each of its states.
    Mark(u32, List),
    /// The list, with each of its states behind an assertion.
    Guard(Assertion, List),
}

#[derive(Debug)]
pub(super) struct Lists {
    exprs: Vec<Expr>,
    /// For each expression, the guards under which the current evaluation has reached it.
    reached: Vec<Vec<Assertion>>,
    touched: Vec<List>,
    /// What is left to evaluate: a list, its guard, and how many of `marks` lead to it.
    pending: Vec<(List, Assertion, usize)>,
    marks: Vec<u32>,
    /// The steps left for all evaluations. `a?a?a?…` has quadratically many exits.
    fuel: usize,
}

impl Lists {
    pub(super) fn new(fuel: usize) -> Self {
        Lists {
            exprs: Vec::new(),
            reached: Vec::new(),
            touched: Vec::new(),
            pending: Vec::new(),
            marks: Vec::new(),
            fuel,
        }
    }

    pub(super) fn add(&mut self, expr: Expr) -> List {
        self.exprs.push(expr);
        List(self.exprs.len() as u32 - 1)
    }

    /// A list to be defined later, by [`fill`](Self::fill).
    pub(super) fn reserve(&mut self) -> List {
        self.add(Expr::Nil)
    }

    pub(super) fn fill(&mut self, reserved: List, expr: Expr) {
        self.exprs[reserved.0 as usize] = expr;
    }

    /// Appends an exit for each state of the list, and their marks. `None`: out of fuel.
    ///
    /// An expression is skipped if it was reached before under a guard that is no stricter,
    /// because the earlier path is preferred whenever this one is open. That also ends the list
    /// of a `Rep` whose body can be empty, which contains itself.
    pub(super) fn evaluate(
        &mut self,
        list: List,
        exits: &mut Vec<Exit>,
        all_marks: &mut Vec<u32>,
    ) -> Option<()> {
        self.reached.resize(self.exprs.len(), Vec::new());
        for touched in self.touched.drain(..) {
            self.reached[touched.0 as usize].clear();
        }
        self.pending.push((list, Assertion::ALWAYS, 0));
        // How many of `self.marks` are also the end of `all_marks`, for the next exit to share.
        // Without that, `(a?){n}` would have cubically many marks.
        let mut shared = 0;
        while let Some((list, guard, marks)) = self.pending.pop() {
            let reached = &mut self.reached[list.0 as usize];
            self.fuel = self.fuel.checked_sub(1 + reached.len())?;
            if reached.iter().any(|&earlier| guard.implies(earlier)) {
                continue;
            }
            reached.push(guard);
            self.touched.push(list);
            self.marks.truncate(marks);
            if marks < shared {
                shared = 0;
            }
            match self.exprs[list.0 as usize] {
                Expr::Nil => {}
                Expr::State(target) => {
                    self.fuel = self.fuel.checked_sub(marks - shared)?;
                    all_marks.extend_from_slice(&self.marks[shared..]);
                    shared = marks;
                    let end = all_marks.len() as u32;
                    exits.push(Exit { target, guard, marks: end - marks as u32..end });
                }
                Expr::Append(first, second) => {
                    self.pending.extend([(second, guard, marks), (first, guard, marks)]);
                }
                Expr::Mark(slot, rest) => {
                    self.marks.push(slot);
                    self.pending.push((rest, guard, marks + 1));
                }
                Expr::Guard(assertion, rest) => {
                    self.pending.push((rest, guard.and(assertion), marks));
                }
            }
        }
        Some(())
    }
}
