//! Operands and operators in a table.
//!
//! Its states are those of `prefix* atom (postfix / infix prefix* atom)*`, which has no ambiguity and
//! knows no precedence. Grouping is left to the value. Only operators that do not group restrict the
//! language: the states are there once for each set of their levels that can be *open*, which a level
//! is from such an operator until a looser one.

mod climb;
mod table;

pub(crate) use climb::Applied;
pub(crate) use table::{Fixity, Table};
