//! Continuation-passing style as a loop.
//!
//! Rust has no tail calls, so continuations that were closures would overflow the stack. Here the
//! continuation is data instead, a stack of [`Frame`]s (Reynolds's defunctionalisation).

use std::rc::Rc;

use super::form::{Code, Primitives};
use crate::value::{Value, typed};

/// A computation with its types erased.
#[expect(missing_debug_implementations, reason = "users never hold one")]
pub struct Node(Operation);

type Link = Code<Node>;

enum Operation {
    Take,
    Put(u8),
    Give(Box<dyn Fn() -> Option<Value>>),
    Defer(Box<dyn Fn() -> Link>),
    FilterMap(Link, Box<dyn Fn(Value) -> Option<Value>>),
    Bind(Link, Box<dyn Fn(Value) -> Link>),
    Or(Link, Link),
    Repeat { body: Link, at_least: usize, collect: fn(Vec<Value>) -> Value },
}

fn link(operation: Operation) -> Link {
    Code::new(Node(operation))
}

pub(super) fn take() -> Link {
    link(Operation::Take)
}

pub(super) fn put(byte: u8) -> Link {
    link(Operation::Put(byte))
}

fn erased(value: Option<impl Sized + 'static>) -> Option<Value> {
    value.map(|value| Box::new(value) as Value)
}

/// A form that runs on this machine.
pub trait OnMachine: 'static {}

impl<F: OnMachine> Primitives for F {
    type Node<A: 'static> = Node;

    fn give<A: 'static>(value: impl Fn() -> Option<A> + 'static) -> Link {
        link(Operation::Give(Box::new(move || erased(value()))))
    }

    fn defer<A: 'static>(code: impl Fn() -> Link + 'static) -> Link {
        link(Operation::Defer(Box::new(code)))
    }

    fn filter_map<A: 'static, B: 'static>(
        code: Link,
        function: impl Fn(A) -> Option<B> + 'static,
    ) -> Link {
        link(Operation::FilterMap(code, Box::new(move |value| erased(function(typed(value))))))
    }

    fn bind<A: 'static, B: 'static>(first: Link, next: impl Fn(A) -> Link + 'static) -> Link {
        link(Operation::Bind(first, Box::new(move |value| next(typed(value)))))
    }

    fn or<A: 'static>(first: Link, second: Link) -> Link {
        link(Operation::Or(first, second))
    }

    fn repeat<A: 'static>(body: Link, at_least: usize) -> Link {
        let collect = |values: Vec<Value>| -> Value {
            Box::new(values.into_iter().map(typed).collect::<Vec<A>>())
        };
        link(Operation::Repeat { body, at_least, collect })
    }
}

/// What the machine takes items from and puts bytes into.
pub(super) trait World {
    /// A place to come back to.
    type Mark: Copy;
    /// Stops the run. Unlike a failure, no choice recovers from it.
    type Error;
    /// Whether [`rewind`](Self::rewind) does anything.
    const REWINDS: bool;

    fn take(&mut self) -> Result<Option<Value>, Self::Error>;
    fn put(&mut self, byte: u8) -> Result<(), Self::Error>;
    fn mark(&self) -> Self::Mark;
    fn rewind(&mut self, mark: Self::Mark);
}

/// An operation that waits for the result of its first operand.
struct Frame<Mark> {
    waiting: Link,
    start: Mark,
    /// For a repeat, its values so far. For a choice, the identical frames that this one stands for.
    count: usize,
}

struct Machine<'w, W: World> {
    world: &'w mut W,
    continuation: Vec<Frame<W::Mark>>,
    /// The values of all unfinished repeats, the innermost last.
    repeated: Vec<Value>,
}

enum Next {
    Run(Link),
    Return(Option<Value>),
}

/// Runs `code`, which must give an `A`. A failure is `Ok(None)`.
pub(super) fn run<W: World, A: 'static>(code: &Link, world: &mut W) -> Result<Option<A>, W::Error> {
    let mut machine = Machine { world, continuation: Vec::new(), repeated: Vec::new() };
    let mut next = Next::Run(code.clone());
    loop {
        next = match next {
            Next::Run(code) => machine.enter(code)?,
            Next::Return(result) => match machine.continuation.pop() {
                Some(frame) => machine.resume(frame, result),
                None => return Ok(result.map(typed)),
            },
        };
    }
}

impl<W: World> Machine<'_, W> {
    fn enter(&mut self, code: Link) -> Result<Next, W::Error> {
        let operand = match &code.node().0 {
            Operation::Take => return self.world.take().map(Next::Return),
            Operation::Put(byte) => {
                return self.world.put(*byte).map(|()| Next::Return(erased(Some(()))));
            }
            Operation::Give(value) => return Ok(Next::Return(value())),
            Operation::Defer(find) => return Ok(Next::Run(find())),
            Operation::Or(first, _) => {
                // A loop under its own handler would otherwise add a frame in each round.
                if !W::REWINDS
                    && let Some(top) = self.continuation.last_mut()
                    && Rc::ptr_eq(&top.waiting.0, &code.0)
                {
                    top.count = top.count.saturating_add(1);
                    return Ok(Next::Run(first.clone()));
                }
                first
            }
            Operation::FilterMap(first, _)
            | Operation::Bind(first, _)
            | Operation::Repeat { body: first, .. } => first,
        };
        let next = Next::Run(operand.clone());
        self.wait(code, 0);
        Ok(next)
    }

    fn wait(&mut self, waiting: Link, count: usize) {
        self.continuation.push(Frame { waiting, start: self.world.mark(), count });
    }

    fn resume(&mut self, frame: Frame<W::Mark>, result: Option<Value>) -> Next {
        let Frame { waiting, start, count } = frame;
        match (&waiting.node().0, result) {
            (Operation::Bind(_, next), Some(value)) => Next::Run(next(value)),
            (Operation::FilterMap(_, function), Some(value)) => {
                let result = function(value);
                if result.is_none() {
                    self.world.rewind(start);
                }
                Next::Return(result)
            }
            (Operation::Or(_, second), None) => {
                self.world.rewind(start);
                if count > 0 {
                    self.wait(waiting.clone(), count - 1);
                }
                Next::Run(second.clone())
            }
            (Operation::Repeat { body, .. }, Some(value)) => {
                self.repeated.push(value);
                self.wait(waiting.clone(), count + 1);
                Next::Run(body.clone())
            }
            (Operation::Repeat { at_least, collect, .. }, None) => {
                let values = self.repeated.split_off(self.repeated.len() - count);
                if count < *at_least {
                    return Next::Return(None);
                }
                self.world.rewind(start);
                Next::Return(Some(collect(values)))
            }
            (_, result) => Next::Return(result),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::indexed::{Io, getc, putc};

    /// Endless input that cannot be rewound.
    struct Zeros;

    impl World for Zeros {
        type Mark = ();
        type Error = ();
        const REWINDS: bool = false;

        fn take(&mut self) -> Result<Option<Value>, ()> {
            Ok(erased(Some(0u8)))
        }

        fn put(&mut self, _: u8) -> Result<(), ()> {
            Ok(())
        }

        fn mark(&self) {}

        fn rewind(&mut self, (): ()) {}
    }

    #[test]
    fn a_loop_under_its_own_handler_keeps_a_constant_continuation() {
        let copy = Io::recursive(|copy| getc().bind(putc).then(copy).eof(Io::pure(())));
        let mut machine = Machine { world: &mut Zeros, continuation: vec![], repeated: vec![] };
        let mut next = Next::Run(copy.code);
        for _ in 0..10_000 {
            next = match next {
                Next::Run(code) => machine.enter(code).unwrap(),
                Next::Return(result) => {
                    let frame = machine.continuation.pop().unwrap();
                    machine.resume(frame, result)
                }
            };
            assert!(machine.continuation.len() <= 3);
        }
    }
}
