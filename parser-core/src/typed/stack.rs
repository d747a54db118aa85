//! Room on the stack for the builder, which recurses as deeply as the value nests.

use std::hash::{BuildHasher, RandomState};

/// How much stack a parse takes without asking, as any function does.
const FREE: usize = 8 << 10;

/// How much it takes where the system does not say what is left. The threads of such systems start
/// with 512 KiB or more.
const ASSUMED: usize = 256 << 10;

/// The least and the most that is kept for the frames between one rule and the next. A small thread
/// keeps less, or it would add a segment for nearly every call.
const RESERVE: (usize, usize) =
    if cfg!(debug_assertions) { (512 << 10, 512 << 10) } else { (96 << 10, 256 << 10) };

/// How many copies of its value the frames of a rule may hold, besides.
const COPIES: usize = if cfg!(debug_assertions) { 512 } else { 64 };

/// The size of what is added when the stack runs out.
const SEGMENT: usize = 8 << 20;

/// Unoptimised frames are this much larger, which should not change what parses.
const DISCOUNT: usize = if cfg!(debug_assertions) { 8 } else { 1 };

/// The most by which the floor moves.
const SLACK: usize = 256 << 10;

/// The part of the stack that a parse is on. Stacks grow downwards.
#[derive(Clone, Copy)]
pub(super) struct Stack {
    /// A rule may be entered above this address, without a closer look.
    floor: usize,
    /// No rule may be entered below this one. It is 0 until the stack is measured.
    bottom: usize,
    /// How far above the bottom the floor may be.
    slack: usize,
    /// The bytes of all segments that were added.
    added: usize,
}

/// Why a rule cannot be entered.
pub(super) enum Refusal {
    CannotGrow,
    PastLimit,
}

/// What a rule with an `O` for its value needs beyond the reserve.
pub(super) const fn room_for<O>() -> usize {
    match size_of::<O>() {
        ..256 => 0,
        size @ ..0x8_0000 => size * COPIES,
        _ => 0x8_0000 * COPIES,
    }
}

impl Stack {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Stack { floor: address().saturating_sub(FREE), bottom: 0, slack: 0, added: 0 }
    }

    #[inline(always)]
    pub(super) fn has(&self, room: usize) -> bool {
        // An interpreter's addresses say nothing of depth.
        cfg!(miri) || address().saturating_sub(room) > self.floor
    }

    /// Whether there is `room` after all, with some to spare for the caller's next look.
    pub(super) fn finds(&mut self, room: usize) -> bool {
        if self.bottom == 0 {
            self.measure(stacker::remaining_stack());
        }
        self.has(room + FREE)
    }

    fn measure(&mut self, left: Option<usize>) {
        let usable = left.map_or(ASSUMED, |left| {
            left.saturating_sub((left / 4 * 3).clamp(RESERVE.0, RESERVE.1))
        });
        self.bottom = address().saturating_sub(usable).max(1);
        self.slack = (usable / 4).min(SLACK);
        self.move_floor();
    }

    /// A list whose items all cross the floor would add a segment for each, which is hundreds of
    /// times slower than parsing them. So the floor moves each time, and no input can know where to.
    fn move_floor(&mut self) {
        self.floor = self.bottom + RandomState::new().hash_one(()) as usize % (self.slack + 1);
    }

    /// Runs `run` on a new segment, with the stack that describes it. The first segment is free, and
    /// with a later one they may fill `limit` bytes.
    pub(super) fn grow<T>(
        &mut self,
        room: usize,
        limit: usize,
        run: impl FnOnce(Stack) -> T,
    ) -> Result<T, Refusal> {
        let size = SEGMENT + 2 * room;
        let mut next = Stack { added: self.added + size, ..*self };
        if self.added > 0 && next.added / DISCOUNT > limit {
            return self.use_slack(room, run).ok_or(Refusal::PastLimit);
        }
        self.move_floor();
        let grown = stacker::grow(size, || {
            // Where it cannot switch stacks, it calls this on the old one. WebAssembly keeps its
            // calls on a second stack, which nothing can grow.
            let left = stacker::remaining_stack().filter(|_| !cfg!(target_family = "wasm"));
            if left.is_none_or(|left| left < size / 8 * 7) {
                return Err(run);
            }
            next.measure(left);
            Ok(run(next))
        });
        grown.or_else(|run| self.use_slack(room, run).ok_or(Refusal::CannotGrow))
    }

    /// The floor's place must not decide what is refused.
    fn use_slack<T>(&mut self, room: usize, run: impl FnOnce(Stack) -> T) -> Option<T> {
        (self.floor, self.slack) = (self.bottom, 0);
        self.has(room + FREE).then(|| run(*self))
    }
}

#[inline(always)]
fn address() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(&marker).addr()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Goes down until there is no room, and calls `there`.
    fn at_the_floor<T>(mut stack: Stack, there: &mut dyn FnMut(Stack) -> T) -> T {
        let frame = std::hint::black_box([0_u8; 200]);
        let value = if stack.finds(0) { at_the_floor(stack, there) } else { there(stack) };
        std::hint::black_box(&frame);
        value
    }

    #[test]
    fn a_stack_of_unknown_size_is_not_endless() {
        let (mut stack, top) = (Stack::new(), address());
        stack.measure(None);
        let used = top - at_the_floor(stack, &mut |_| address());
        assert!((ASSUMED / 2..=ASSUMED).contains(&used), "{used}");
    }

    /// A floor that stayed would add all 2,000 segments. One that moves may start very low.
    #[test]
    fn calls_at_the_floor_do_not_each_add_a_segment() {
        let mut segments = |mut stack: Stack| {
            let adds = |_: &i32| !stack.finds(0) && stack.grow(0, 0, drop).is_ok();
            (0..2000).filter(adds).count()
        };
        let fewest = (0..20).map(|_| at_the_floor(Stack::new(), &mut segments)).min();
        assert!(fewest < Some(100), "{fewest:?}");
    }
}
