//! The update monad, as a list of steps for a stack machine.

use std::collections::LinkedList;
use std::fmt;
use std::marker::PhantomData;

use crate::flat_drop::FlatDrop;
use crate::monoid::Action;
use crate::value::{Value, typed};

/// A program that reads a state `S`, changes it only through updates `M`, and gives an `A`.
///
/// It means the function `&S -> (M, A)`. Whatever `M` cannot say, no program can do, so the state
/// needs no hiding.
///
/// ```
/// use update_monad::{Sum, Update};
///
/// // Reads the counter and adds one to it.
/// fn fresh() -> Update<u64, Sum<u64>, String> {
///     Update::new(|next| (Sum(1), format!("x{next}")))
/// }
///
/// let outcome = fresh().zip(fresh()).map(|(a, b)| format!("{a} {b}")).run(7);
/// assert_eq!((outcome.value.as_str(), outcome.update, outcome.state), ("x7 x8", Sum(2), 9));
/// ```
///
/// Each combinator takes constant time. However its binds are nested, a program applies each update
/// once, runs in time linear in its steps, and is run or dropped in bounded stack.
///
/// A program runs once, so its closures are `FnOnce`. They and its values own their data; the state
/// may borrow.
#[must_use = "a program does nothing until it is run"]
pub struct Update<S, M, A> {
    /// Together they leave one more value on the stack, an `A`.
    steps: Steps<S, M>,
    value: PhantomData<fn() -> A>,
}

/// What running an [`Update`] gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Outcome<S, M, A> {
    /// The program's result.
    pub value: A,
    /// All its updates, combined.
    pub update: M,
    /// The state after them.
    pub state: S,
}

/// Linked, so that joining two programs takes constant time whichever is the longer.
type Steps<S, M> = LinkedList<Step<S, M>>;

/// Reads the state, works on the stack of values, and gives the steps to take next.
type Call<S, M> = Box<dyn FnOnce(&S, &mut Vec<Value>) -> Steps<S, M>>;

enum Step<S, M> {
    Emit(M),
    Call(Call<S, M>),
}

impl<S, M: Action<S>, A: 'static> Update<S, M, A> {
    /// The program that makes an update and a value from the state.
    pub fn new(program: impl FnOnce(&S) -> (M, A) + 'static) -> Self {
        Self::from_steps(Steps::new()).call(move |state, values| {
            let (update, value) = program(state);
            values.push(Box::new(value));
            Steps::from([Step::Emit(update)])
        })
    }

    /// Gives `value` and changes nothing.
    pub fn pure(value: A) -> Self {
        Self::gets(move |_| value)
    }

    /// Gives something computed from the state, and changes nothing.
    pub fn gets(view: impl FnOnce(&S) -> A + 'static) -> Self {
        Self::from_steps(Steps::new()).call(move |state, values| give(view(state), values))
    }

    /// Transforms the value.
    pub fn map<B: 'static>(self, function: impl FnOnce(A) -> B + 'static) -> Update<S, M, B> {
        self.call(move |_, values| give(function(pop(values)), values))
    }

    /// Runs `self`, and then the program that `next` makes from its value.
    #[doc(alias = "and_then", alias = "flat_map")]
    pub fn bind<B: 'static>(
        self,
        next: impl FnOnce(A) -> Update<S, M, B> + 'static,
    ) -> Update<S, M, B> {
        self.call(move |_, values| next(pop(values)).steps)
    }

    /// Runs `self` and then `next`, and gives both values: the applicative sequence.
    pub fn zip<B: 'static>(self, next: Update<S, M, B>) -> Update<S, M, (A, B)> {
        self.append(next).call(|_, values| {
            let second = pop::<B>(values);
            give((pop::<A>(values), second), values)
        })
    }

    /// Runs `self` and then `next`, and gives the value of `next`.
    pub fn then<B: 'static>(self, next: Update<S, M, B>) -> Update<S, M, B> {
        let discarded: Self = self.call(|_, values| {
            values.pop();
            Steps::new()
        });
        discarded.append(next)
    }

    /// Runs the program from `state`.
    pub fn run(self, mut state: S) -> Outcome<S, M, A> {
        let mut steps = self.steps;
        let mut values = Vec::new();
        let mut total = M::empty();
        while let Some(step) = steps.pop_front() {
            match step {
                Step::Emit(update) => {
                    state = update.act(state);
                    total = total.combine(update);
                }
                Step::Call(call) => {
                    let mut first = call(&state, &mut values);
                    first.append(&mut steps);
                    steps = first;
                }
            }
        }
        Outcome { value: pop(&mut values), update: total, state }
    }

    fn from_steps(steps: Steps<S, M>) -> Self {
        Self { steps, value: PhantomData }
    }

    fn append<B: 'static>(mut self, mut next: Update<S, M, B>) -> Update<S, M, B> {
        self.steps.append(&mut next.steps);
        Update::from_steps(self.steps)
    }

    fn call<B: 'static>(
        mut self,
        call: impl FnOnce(&S, &mut Vec<Value>) -> Steps<S, M> + 'static,
    ) -> Update<S, M, B> {
        let call = FlatDrop::new(call);
        self.steps
            .push_back(Step::Call(Box::new(|state, values| call.into_inner()(state, values))));
        Update::from_steps(self.steps)
    }
}

impl<S: Clone + 'static, M: Action<S>> Update<S, M, S> {
    /// Gives a copy of the state. [`gets`](Self::gets) reads it without copying.
    pub fn get() -> Self {
        Self::gets(S::clone)
    }
}

impl<S, M: Action<S>> Update<S, M, ()> {
    /// Makes one update.
    pub fn emit(update: M) -> Self {
        let mut program = Self::pure(());
        program.steps.push_back(Step::Emit(update));
        program
    }
}

/// Runs the programs in order and gives all their values.
impl<S, M: Action<S>, A: 'static> FromIterator<Update<S, M, A>> for Update<S, M, Vec<A>> {
    fn from_iter<I: IntoIterator<Item = Update<S, M, A>>>(programs: I) -> Self {
        let mut all = Update::from_steps(Steps::new());
        let mut count = 0;
        for program in programs {
            all = all.append(program);
            count += 1;
        }
        all.call(move |_, values| {
            let list: Vec<A> = values.drain(values.len() - count..).map(typed).collect();
            give(list, values)
        })
    }
}

impl<S, M, A> fmt::Debug for Update<S, M, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Update").finish_non_exhaustive()
    }
}

fn give<S, M>(value: impl Sized + 'static, values: &mut Vec<Value>) -> Steps<S, M> {
    values.push(Box::new(value));
    Steps::new()
}

fn pop<A: 'static>(values: &mut Vec<Value>) -> A {
    typed(values.pop().expect("each program leaves a value"))
}
