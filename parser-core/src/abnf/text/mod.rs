//! From ABNF text to a table of rules by name.

mod hints;
mod layout;
mod list;
mod pages;
mod reader;
mod rule_list;
mod scope;
mod supply;
mod syntax;

pub(super) use hints::for_hexadecimal;
pub(super) use scope::{Scope, ScopedRule};
pub(super) use syntax::{Element, Form};
