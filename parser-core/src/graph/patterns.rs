//! Compiles each regex once, so that making a grammar again costs next to nothing.

use std::cell::RefCell;
use std::sync::{Arc, LazyLock, Mutex, PoisonError, Weak};

use regex_nfa::Scanner;
use rustc_hash::FxHashMap;

use super::pattern::Pattern;
use crate::input::Unit;

/// About how many bytes of regexes a thread holds on to, beyond those that are in use.
const HELD: usize = 4 << 20;

/// For text, and for bytes.
type BySource<T> = [FxHashMap<Box<str>, T>; 2];

/// Every regex that some grammar, parser or thread holds.
static ALIVE: LazyLock<Mutex<BySource<Weak<Pattern>>>> = LazyLock::new(Mutex::default);

thread_local! {
    /// A thread's own handles, whose counts no other thread writes to, and their weight.
    static RECENT: RefCell<(BySource<Arc<Pattern>>, usize)> = RefCell::default();
}

impl Pattern {
    /// The pattern of `source`, for text or for bytes.
    pub(crate) fn compile(source: &str, unit: Unit) -> Result<Arc<Self>, regex_nfa::Error> {
        let table = usize::from(unit != Unit::Text);
        match RECENT.try_with(|recent| recent.borrow().0[table].get(source).cloned()) {
            Ok(Some(known)) => Ok(known),
            _ => Self::compile_for_thread(source, table),
        }
    }

    #[cold]
    fn compile_for_thread(source: &str, table: usize) -> Result<Arc<Self>, regex_nfa::Error> {
        let own = Arc::new(Pattern::handle(Self::compile_for_all(source, table)?));
        // A state has at most 256 edges.
        let weight = 4096 + 2 * source.len() + 1024 * own.scanner.state_count();
        // A thread that is ending keeps nothing.
        _ = RECENT.try_with(|recent| {
            let (tables, held) = &mut *recent.borrow_mut();
            if weight <= HELD {
                if *held + weight > HELD {
                    (*tables, *held) = Default::default();
                }
                *held += weight;
                tables[table].insert(source.into(), own.clone());
            }
        });
        Ok(own)
    }

    fn compile_for_all(source: &str, table: usize) -> Result<Arc<Self>, regex_nfa::Error> {
        let alive = || ALIVE.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = alive()[table].get(source).and_then(Weak::upgrade) {
            return Ok(known);
        }
        let scanner = if table == 0 { Scanner::new(source) } else { Scanner::bytes(source) }?;
        let pattern = Arc::new(Pattern::new(source, scanner));
        let alive = &mut alive()[table];
        if alive.len() == alive.capacity() {
            alive.retain(|_, pattern| pattern.strong_count() > 0);
            // Room for as many again keeps the sweeps rare.
            alive.reserve(alive.len());
        }
        alive.insert(source.into(), Arc::downgrade(&pattern));
        Ok(pattern)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_in_use_is_compiled_once_and_the_rest_is_let_go() {
        let shared = |source| Pattern::compile_for_all(source, 0).unwrap();
        let kept = Pattern::compile("kept+", Unit::Text).unwrap();
        drop(Pattern::compile("dropped+", Unit::Text));
        let [first_kept, first_dropped] = ["kept+", "dropped+"].map(|s| Arc::downgrade(&shared(s)));
        assert!(first_dropped.upgrade().is_some());
        for number in 0..HELD / 4096 {
            Pattern::compile(&number.to_string(), Unit::Text).unwrap();
        }
        assert!(first_dropped.upgrade().is_none());
        assert!(first_kept.ptr_eq(&Arc::downgrade(&shared("kept+"))));
        assert_eq!(kept.scanner.longest_prefix(b"keptt"), Some(5));
    }

    #[test]
    fn text_and_bytes_are_told_apart() {
        let length =
            |unit| Pattern::compile(".", unit).unwrap().scanner.longest_prefix("é".as_ref());
        assert_eq!([Unit::Text, Unit::Bytes, Unit::Text].map(length), [Some(2), Some(1), Some(2)]);
    }
}
