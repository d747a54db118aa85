//! Searching text: lazy DFAs find where a match is, and the NFA finds its groups.

mod api;
mod captures;
mod dfa;
mod engine;
mod factor;
mod iter;
mod matcher;
mod opening;
mod pairs;
mod pool;
mod prefilter;
mod replace;
mod required;
mod searcher;
#[cfg_attr(not(feature = "word-lists"), path = "no_words.rs")]
mod words;

pub use api::{Regex, escape};
pub use captures::{Captures, Match};
pub use iter::{CaptureMatches, CaptureNames, Matches, Split};
pub use matcher::{Matcher, Status};
pub use replace::{NoExpand, Replacer};
