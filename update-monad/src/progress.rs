//! The progress index: a Boolean in the types that says whether success consumes input.

/// Whether a computation is certain to consume input when it succeeds: [`Yes`] or [`No`].
///
/// A sequence progresses if either part does ([`Or`](Self::Or)). A choice progresses only if both
/// sides do ([`And`](Self::And)). The trait is sealed.
///
/// ```
/// use update_monad::{No, Progress, Yes};
///
/// type Sequence = <No as Progress>::Or<Yes>;
/// type Choice = <No as Progress>::And<Yes>;
/// assert!(Sequence::CONSUMES && !Choice::CONSUMES);
/// ```
pub trait Progress: sealed::Sealed + Copy + Send + Sync + 'static {
    /// The progress of `Self` followed by `J`.
    type Or<J: Progress>: Progress;
    /// The progress of a choice between `Self` and `J`.
    type And<J: Progress>: Progress;
    /// The index as a value.
    const CONSUMES: bool;
}

/// Every success consumes input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Yes;

/// A success may consume nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct No;

impl Progress for Yes {
    type Or<J: Progress> = Yes;
    type And<J: Progress> = J;
    const CONSUMES: bool = true;
}

impl Progress for No {
    type Or<J: Progress> = J;
    type And<J: Progress> = No;
    const CONSUMES: bool = false;
}

/// The bound that loops and recursion put on a [`Progress`] index. Only [`Yes`] meets it.
#[diagnostic::on_unimplemented(
    message = "this may succeed without consuming input, so repeating it or recursing after it might never end",
    label = "must consume input whenever it succeeds"
)]
pub trait Consumes: Progress {}

#[diagnostic::do_not_recommend]
impl Consumes for Yes {}

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Yes {}
    impl Sealed for super::No {}
}
