//! What keeps a rule alive while a parser may call it.

use std::sync::Arc;

/// A rule's body, unless it needs no holding.
pub(crate) type HeldRule<'g> = Option<Hold<'g>>;

/// A strong reference that knows the address of its value, which `dyn` would work out each time.
#[derive(Clone)]
pub(crate) struct Hold<'g> {
    _value: Arc<dyn Send + Sync + 'g>,
    address: usize,
}

impl<'g> Hold<'g> {
    pub(crate) fn new(value: Arc<dyn Send + Sync + 'g>) -> Self {
        let address = if size_of_val(&*value) > 0 { Arc::as_ptr(&value).addr() } else { 0 };
        Hold { _value: value, address }
    }

    /// The address of the value, or 0 if it has no size.
    #[inline(always)]
    pub(crate) fn address(&self) -> usize {
        self.address
    }
}
