//! Computations whose types say whether they make progress, so that a loop that might not end does
//! not compile.
//!
//! One type, [`Computation`], holds the rules. It comes in three forms:
//!
//! | form | works on | runs as | nesting |
//! |---|---|---|---|
//! | [`Direct`] | a [`Shrinking`] state | a function from a state to a result and a state | on the stack, up to [`MAX_DEPTH`] |
//! | [`Cont`] | a [`Shrinking`] state | a function that hands both to a continuation | on the heap, without limit |
//! | [`Io`] | a `Read` and a `Write` | reads and writes | on the heap, without limit |
//!
//! ```
//! use update_monad::indexed::Cont;
//!
//! // The depth of the first nest of brackets. The recursion comes after `(`, so it is allowed.
//! let depth = Cont::recursive(|depth| {
//!     let bracket = |wanted| Cont::<str, _, _>::satisfy(move |&found| found == wanted);
//!     let nest = bracket('(').then(depth).zip(bracket(')')).map(|(inner, _)| inner + 1);
//!     nest.or(Cont::pure(0))
//! });
//! assert_eq!(depth.run("((()))!", |depth, rest| (depth, rest)), (Some(3), "!"));
//! ```
//!
//! # What the types prove
//!
//! - A computation indexed [`Yes`](crate::Yes) has taken at least one item whenever it succeeds.
//! - No computation makes the state grow. A choice goes back only to where it began itself.
//! - Each round of [`many`](Computation::many), and each path from the start of a
//!   [`recursive`](Computation::recursive) body to a use of its handle, takes at least one item.
//!
//! So loops and recursion that are written with these combinators end on finite input.
//!
//! # What they cannot prove
//!
//! - That your closures end. They are ordinary Rust.
//! - Anything about recursion that bypasses `recursive`. A Rust function can call itself inside a
//!   `bind` and claim any index.
//! - That the input is finite: a reader may never end, and your own [`Shrinking`] is taken on trust.
//! - That the end comes soon. Nested choices can backtrack for exponential time.
//!
//! The rules also refuse some programs that would end, such as a recursion that counts down without
//! reading.

mod computation;
mod continuation;
mod direct;
mod form;
mod io;
mod machine;
mod recursion;
mod shrinking;

pub use computation::Computation;
pub use continuation::{Cont, ContForm};
pub use direct::{Direct, DirectForm, Error, ErrorKind, MAX_DEPTH};
pub use form::{Backtracking, Form};
pub use io::{Io, IoForm, getc, putc};
pub use shrinking::Shrinking;
