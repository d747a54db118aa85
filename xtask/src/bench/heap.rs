//! An allocator that counts only when asked. Otherwise it costs one load and one branch.
#![expect(unsafe_code, reason = "`GlobalAlloc` is an unsafe trait")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicUsize, Ordering::Relaxed};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

static COUNTING: AtomicBool = AtomicBool::new(false);
/// Signed, because the work may free what was allocated before it began.
static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);
static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);

/// What a piece of work asked of the allocator, on all threads.
#[derive(Clone, Copy, Debug)]
pub struct HeapUse {
    /// The most bytes that it held at once.
    pub peak: usize,
    /// The bytes still held at its end, its result included.
    pub kept: usize,
    /// Its allocations and reallocations.
    pub allocations: usize,
}

/// Runs `work` and counts its use of the heap. Calls cannot overlap.
pub fn heap_use<T>(work: impl FnOnce() -> T) -> (T, HeapUse) {
    LIVE.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    ALLOCATIONS.store(0, Relaxed);
    assert!(!COUNTING.swap(true, Relaxed), "`heap_use` calls overlap");
    let result = std::hint::black_box(work());
    COUNTING.store(false, Relaxed);
    let bytes = |counter: &AtomicIsize| usize::try_from(counter.load(Relaxed)).unwrap_or(0);
    let used =
        HeapUse { peak: bytes(&PEAK), kept: bytes(&LIVE), allocations: ALLOCATIONS.load(Relaxed) };
    (result, used)
}

#[inline]
fn resized(old: usize, new: usize) {
    if COUNTING.load(Relaxed) {
        count(old, new);
    }
}

#[cold]
fn count(old: usize, new: usize) {
    let change = new.cast_signed() - old.cast_signed();
    let live = LIVE.fetch_add(change, Relaxed).wrapping_add(change);
    PEAK.fetch_max(live, Relaxed);
    ALLOCATIONS.fetch_add(usize::from(new > 0), Relaxed);
}

struct Counting;

// SAFETY: every call goes unchanged to `System`, and counting neither allocates nor unwinds.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        resized(0, layout.size());
        // SAFETY: the caller keeps the contract, which is the same for `System`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        resized(0, layout.size());
        // SAFETY: as in `alloc`.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        resized(layout.size(), size);
        // SAFETY: as in `alloc`, and every block comes from `System`.
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        resized(layout.size(), 0);
        // SAFETY: as in `realloc`.
        unsafe { System.dealloc(block, layout) }
    }
}
