//! The untyped grammar graph that the engines run, and all that is known of it in advance.

mod builder;
mod classes;
mod columns;
mod comment;
mod components;
mod effects;
mod function;
mod glance;
mod inventory;
mod lexeme;
mod lookahead;
mod loops;
mod outline;
mod pairs;
mod pattern;
mod patterns;
mod plan;
mod recursion;
mod resume;
mod sequel;
mod shape;
mod sharing;
#[cfg_attr(not(feature = "tools"), expect(dead_code, reason = "repair needs a part of it"))]
mod spelling;
mod starts;
mod state;
mod tables;
mod terminal;
mod vocabulary;
mod wide;
mod words;

pub(crate) use builder::{BLIND, Builder, Site};
pub(crate) use classes::{Classes, Outlook};
pub(crate) use columns::{Columns, Sorted, Window};
pub(crate) use comment::Comment;
pub(crate) use components::Cycles;
pub use function::Lexed;
pub(crate) use function::{Custom, Function, UpTo};
pub(crate) use inventory::{Inventory, PUNCTUATION, Word};
pub(crate) use lexeme::{Gap, Mark, Name};
pub(crate) use lookahead::{END, Lookahead};
pub(crate) use loops::{Entry, Loop};
pub(crate) use outline::Outline;
pub(crate) use pairs::{Delimiter, Opener, Pairs};
pub(crate) use pattern::Pattern;
pub(crate) use plan::{Goal, Plan};
pub(crate) use resume::Partial;
pub(crate) use sequel::{Sequel, Shortfall};
#[cfg(feature = "tools")]
pub(crate) use spelling::plainest_first;
#[cfg(feature = "tools")]
pub(crate) use state::OperandStates;
pub(crate) use state::{
    CallKind, FAIL, Fork, ForkKind, Graph, GraphRule, ROOT, RuleId, RuleKind, State, StateId,
    StateNode,
};
pub(crate) use tables::{CONTESTED, NO_BRANCH, Row, Tables};
pub(crate) use terminal::{ItemTests, Literal, Tape, Terminal, spelt, take};
pub(crate) use vocabulary::{Vocabulary, Whole};
pub(crate) use words::{Words, text_at, word_length};
