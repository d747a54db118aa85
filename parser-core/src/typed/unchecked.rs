//! The crate's only `unsafe` code. All its parts are shortcuts of the fast path, and the property tests
//! compare its values with those built from the list parser's scripts.

use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::sync::Weak;
use std::sync::atomic::{AtomicU64, Ordering};

use super::cursor::Cursor;
use crate::input::Input;
use crate::oracle::{Hold, Passage};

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
    /// Its name in a [`Shelf`], or 0 until it needs one. It also gives each key an address of its own.
    number: AtomicU64,
    _invariant: PhantomData<fn(T) -> T>,
}

impl<T> Key<T> {
    pub(crate) fn new() -> Self {
        Key { number: AtomicU64::new(0), _invariant: PhantomData }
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

/// Room for one value of any small type, which can be taken back under the key that it was put there with.
pub(crate) struct Shelf {
    /// The number of the key, and how to drop the value.
    owner: Option<(u64, DropValue)>,
    room: Room,
    _stays_on_its_thread: PhantomData<*mut ()>,
}

type Room = MaybeUninit<[u64; 16]>;
type DropValue = unsafe fn(*mut Room);

impl Shelf {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Shelf { owner: None, room: Room::uninit(), _stays_on_its_thread: PhantomData }
    }

    const fn has_room_for<T>() -> bool {
        size_of::<T>() <= size_of::<Room>() && align_of::<T>() <= align_of::<Room>()
    }

    /// Replaces what it has with `value`, which is dropped if there is no room for it.
    ///
    /// # Safety
    ///
    /// The shelf must be dropped before any lifetime in `T` ends.
    #[inline]
    unsafe fn put<T>(&mut self, key: &Key<T>, value: T) {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        unsafe fn drop_as<T>(room: *mut Room) {
            // SAFETY: `clear` passes the room that `put` filled with a `T`.
            unsafe { room.cast::<T>().drop_in_place() }
        }
        self.clear();
        if !Self::has_room_for::<T>() {
            return;
        }
        let mut number = key.number.load(Ordering::Relaxed);
        if number == 0 {
            number = NEXT.fetch_add(1, Ordering::Relaxed);
            key.number.store(number, Ordering::Relaxed);
        }
        // SAFETY: the room is large enough, aligned and empty.
        unsafe { self.room.as_mut_ptr().cast::<T>().write(value) };
        self.owner = Some((number, drop_as::<T>));
    }

    #[inline(always)]
    pub(crate) fn take<T>(&mut self, key: &Key<T>) -> Option<T> {
        self.owner.take_if(|owner| owner.0 == key.number.load(Ordering::Relaxed))?;
        // SAFETY: no two keys ever have one number and keys are invariant, so the room holds a `T`.
        // It now has no owner, so that is not used again.
        Some(unsafe { self.room.as_ptr().cast::<T>().read() })
    }

    #[inline]
    fn clear(&mut self) {
        if let Some((_, drop_value)) = self.owner.take() {
            // SAFETY: the function is that of the value in the room, which is valid by the contract of
            // `put` and now has no owner.
            unsafe { drop_value(&raw mut self.room) }
        }
    }
}

impl Drop for Shelf {
    #[inline]
    fn drop(&mut self) {
        self.clear();
    }
}

impl<I: Input + ?Sized> Cursor<'_, I> {
    /// Keeps the value of a call that has become spare, of the rule at `slot` whose key is `key`.
    #[inline]
    pub(crate) fn shelve<T>(
        &mut self,
        (key, slot): (&Key<T>, usize),
        passage: &Passage,
        value: Option<T>,
    ) {
        let Some(site) = self.site(slot).filter(|site| self.keep_spare(passage, site)) else {
            return;
        };
        self.spare_rule = site.callee;
        match value {
            // SAFETY: a rule with a site is part of the parser's own grammar, not of one that a `bind`
            // gave. Describing it required its type, and so `T`, to outlive the parser. A cursor and its
            // shelf live within one call of that parser.
            Some(value) => unsafe { self.shelf.put(key, value) },
            None => self.shelf.clear(),
        }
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
    fn a_shelf_gives_back_or_drops_each_value_once() {
        let (counted, other, large) = (Key::new(), Key::<Arc<()>>::new(), Key::new());
        let (value, mut shelf) = (Arc::new(()), Shelf::new());
        // SAFETY: these types have no lifetimes.
        unsafe {
            shelf.put(&counted, value.clone());
            assert_eq!((shelf.take(&other), Arc::strong_count(&value)), (None, 2));
            assert!(shelf.take(&counted).is_some_and(|it| Arc::ptr_eq(&it, &value)));
            assert_eq!((shelf.take(&counted), Arc::strong_count(&value)), (None, 1));
            shelf.put(&counted, value.clone());
            shelf.put(&large, (value.clone(), [0u64; 16]));
            assert_eq!((shelf.take(&large), Arc::strong_count(&value)), (None, 1));
            shelf.put(&other, value.clone());
        }
        drop(shelf);
        assert_eq!(Arc::strong_count(&value), 1);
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
