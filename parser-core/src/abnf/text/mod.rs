//! From ABNF text to a table of rules by name.

mod layout;
mod reader;
mod rule_list;
mod scope;
mod syntax;

pub(super) use scope::{Found, Scope};
pub(super) use syntax::{Element, Form};
