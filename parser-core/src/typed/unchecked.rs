//! The crate's only `unsafe` code. Both parts are shortcuts of the fast path, and the property tests
//! compare its values with those built from the list parser's scripts.

use std::cell::Cell;
use std::marker::PhantomData;
use std::sync::Weak;

use crate::oracle::Hold;

/// What `weak` points to, if `held` is what keeps it alive.
///
/// Upgrading would write to a count that all threads share, at every recursive call.
#[inline(always)]
pub(crate) fn borrow_held<'a, T>(weak: &'a Weak<T>, held: &'a Hold<'_>) -> Option<&'a T> {
    const { assert!(size_of::<T>() > 0) };
    let same = weak.as_ptr().addr() == held.address();
    // SAFETY: `weak` keeps its allocation reserved (or dangles at an address that no value has), and
    // both values have a size, so a `Hold` whose value is at the same address is of that allocation.
    // It is a strong reference that outlives `'a`, so the `T` is alive for `'a`.
    same.then(|| unsafe { &*weak.as_ptr() })
}

thread_local! {
    /// The address of a key, and of the `Option<T>` that is on loan under it.
    static LOAN: Cell<(usize, *mut ())> = const { Cell::new((0, std::ptr::null_mut())) };
}

/// Hands a value to code further down the stack, past frames that do not know its type.
///
/// A left-recursive loop gives its value so far to the call at the head of a branch. `Any` would
/// need `T: 'static`, and a slot in the rule would need `T: Send` and a lock.
pub(crate) struct Key<T> {
    /// Gives each key an address of its own.
    _size: u8,
    _invariant: PhantomData<fn(T) -> T>,
}

impl<T> Key<T> {
    pub(crate) fn new() -> Self {
        Key { _size: 0, _invariant: PhantomData }
    }

    /// Runs `run`, during which [`take`](Self::take) on this thread can have `value`.
    #[inline(always)]
    pub(crate) fn lend<R>(&self, value: T, run: impl FnOnce() -> R) -> R {
        struct Restore((usize, *mut ()));
        impl Drop for Restore {
            #[inline(always)]
            fn drop(&mut self) {
                LOAN.set(self.0);
            }
        }
        let mut value = Some(value);
        let _restore =
            Restore(LOAN.replace((std::ptr::from_ref(self).addr(), (&raw mut value).cast())));
        run()
    }

    /// The value of the innermost loan, if that is under this key.
    #[inline(always)]
    pub(crate) fn take(&self) -> Option<T> {
        let (key, value) = LOAN.get();
        if key != std::ptr::from_ref(self).addr() {
            return None;
        }
        // SAFETY: `LOAN` only names a loan while its `lend` is on this thread's stack, also when
        // unwinding. That call borrows its key, so no other key has the address, and keys are
        // invariant, so `value` points to a live `Option<T>`. `lend` does not touch it meanwhile.
        unsafe { (*value.cast::<Option<T>>()).take() }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    #[test]
    fn borrowing_agrees_with_upgrading() {
        let (own, other) = (Arc::new(1), Arc::new(2));
        let weak = Arc::downgrade(&own);
        let (own, other) = (Hold::new(own), Hold::new(other));
        assert_eq!(borrow_held(&weak, &own), weak.upgrade().as_deref());
        assert_eq!(borrow_held(&weak, &other), None);
        drop(own);
        assert_eq!(borrow_held(&weak, &other), None);
        assert_eq!(borrow_held(&Weak::<i32>::new(), &other), None);
    }

    #[test]
    fn a_loan_is_taken_once_under_its_own_key_and_ends_with_its_call() {
        let (text, number) = (Key::<String>::new(), Key::<u8>::new());
        text.lend("outer".to_owned(), || {
            assert_eq!(number.take(), None);
            number.lend(7, || assert_eq!((text.take(), number.take()), (None, Some(7))));
            assert_eq!((text.take(), text.take()), (Some("outer".to_owned()), None));
        });
        let unwound =
            std::panic::catch_unwind(|| number.lend(1, || std::panic::resume_unwind(Box::new(()))));
        assert!(unwound.is_err());
        assert_eq!(number.take(), None);
    }
}
