//! One thing after another.

use update_monad::Progress;

use super::marker::Marker;
use crate::graph::StateId;
use crate::typed::{Combinator, Cursor, Description, Mode, Out, Skip};

/// Three in a row, of which only the middle has a value.
#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Around<L, G, R, P>(pub(crate) L, pub(crate) G, pub(crate) R, pub(crate) Marker<P>);

impl<L, G, R, P> Combinator for Around<L, G, R, P>
where
    L: Combinator<Input = G::Input>,
    G: Combinator,
    R: Combinator<Input = G::Input>,
    P: Progress,
{
    type Input = G::Input;
    type Output = G::Output;
    type Progress = P;
    const SLOTS: usize = L::SLOTS + G::SLOTS + R::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        let next = self.2.describe(description, slot + L::SLOTS + G::SLOTS, next);
        let next = self.1.describe(description, slot + L::SLOTS, next);
        self.0.describe(description, slot, next)
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        self.0.run::<Skip>(cursor, slot)?;
        let start = cursor.start_passage();
        self.1.fill::<M>(cursor, slot + L::SLOTS, out)?;
        let passage = cursor.end_passage(start);
        let closed = self.2.run::<Skip>(cursor, slot + L::SLOTS + G::SLOTS);
        if closed.is_none() {
            self.1.take_back::<M>(cursor, slot + L::SLOTS, &passage, out);
        }
        closed
    }
}

/// A grammar whose value is not built.
#[derive(Clone)]
pub struct Ignored<G>(pub(crate) G);

impl<G: Combinator> Combinator for Ignored<G> {
    type Input = G::Input;
    type Output = ();
    type Progress = G::Progress;
    const SLOTS: usize = G::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        self.0.describe(description, slot, next)
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
    ) -> Option<M::Value<Self::Output>> {
        self.0.run::<Skip>(cursor, slot)?;
        Some(M::make(|| ()))
    }
}

/// A sequence consumes if any part does.
macro_rules! progress {
    ($only:ident) => { $only::Progress };
    ($first:ident $($rest:ident)+) => { <$first::Progress as Progress>::Or<progress!($($rest)+)> };
}

/// Describes the last part first, as each needs the entry of the next.
macro_rules! describe {
    ($description:ident, $slot:expr, $next:expr;) => { $next };
    ($description:ident, $slot:expr, $next:expr; $part:ident $type:ident $($rest:ident)*) => {{
        let next = describe!($description, $slot + $type::SLOTS, $next; $($rest)*);
        $part.describe($description, $slot, next)
    }};
}

/// Runs the parts in order and nests their values to the right, or else does `$fail`.
macro_rules! run {
    ($cursor:ident, $slot:expr, $fail:expr; $part:ident $type:ident) => {
        match $part.run::<M>($cursor, $slot) {
            Some(value) => value,
            None => $fail,
        }
    };
    ($cursor:ident, $slot:expr, $fail:expr; $part:ident $type:ident $($rest:ident)+) => {
        M::zip(
            run!($cursor, $slot, $fail; $part $type),
            run!($cursor, $slot + $type::SLOTS, $fail; $($rest)+),
            |a, b| (a, b),
        )
    };
}

macro_rules! nested {
    ($only:ident) => { $only };
    ($first:ident $($rest:ident)+) => { ($first, nested!($($rest)+)) };
}

macro_rules! tuple {
    ($($part:ident $type:ident),+) => {
        #[diagnostic::do_not_recommend]
        impl<A: Combinator, $($type: Combinator<Input = A::Input>),+> Combinator for (A, $($type),+) {
            type Input = A::Input;
            type Output = (A::Output, $($type::Output),+);
            type Progress = progress!(A $($type)+);
            const SLOTS: usize = A::SLOTS $(+ $type::SLOTS)+;

            fn describe<'g>(
                &self,
                description: &mut Description<'_, 'g, Self::Input>,
                slot: usize,
                next: StateId,
            ) -> StateId
            where
                Self: 'g,
            {
                let (a, $($part),+) = self;
                describe!(description, slot, next; a A $($part $type)+)
            }

            #[inline(always)]
            fn run<M: Mode>(
                &self,
                cursor: &mut Cursor<'_, Self::Input>,
                slot: usize,
            ) -> Option<M::Value<Self::Output>> {
                let (a, $($part),+) = self;
                let start = cursor.start_passage();
                let first = a.run::<M>(cursor, slot)?;
                let passage = cursor.end_passage(start);
                let rest = 'rest: {
                    Some(run!(cursor, slot + A::SLOTS, break 'rest None; $($part $type)+))
                };
                let Some(rest) = rest else {
                    a.take_back::<M>(cursor, slot, &passage, &mut Some(first));
                    return None;
                };
                let values = M::zip(first, rest, |a, b| (a, b));
                Some(M::map(values, |nested!(a $($part)+)| (a, $($part),+)))
            }
        }
    };
}

tuple!(b B);
tuple!(b B, c C);
tuple!(b B, c C, d D);
tuple!(b B, c C, d D, e E);
tuple!(b B, c C, d D, e E, f F);
tuple!(b B, c C, d D, e E, f F, g G);
tuple!(b B, c C, d D, e E, f F, g G, h H);
tuple!(b B, c C, d D, e E, f F, g G, h H, i I);
tuple!(b B, c C, d D, e E, f F, g G, h H, i I, j J);
