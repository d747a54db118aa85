//! Compares a tree with `serde_json`'s, for the tests and the conformance run.

use std::collections::BTreeMap;

use serde_json::Value;

use super::grammar::{Json, Tree};

/// Whether both are the same value. Of members with one name, `serde_json` keeps the last.
pub(crate) fn same(ours: &Tree<'_>, theirs: &Value) -> bool {
    match (ours, theirs) {
        (Json::Null, Value::Null) => true,
        (Json::Bool(ours), Value::Bool(theirs)) => ours == theirs,
        (Json::Number(ours), Value::Number(theirs)) => Some(*ours) == theirs.as_f64(),
        (Json::String(ours), Value::String(theirs)) => ours == theirs,
        (Json::Array(ours), Value::Array(theirs)) => {
            ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| same(a, b))
        }
        (Json::Object(ours), Value::Object(theirs)) => {
            let ours: BTreeMap<&str, _> = ours.iter().map(|(name, json)| (&**name, json)).collect();
            ours.len() == theirs.len()
                && ours.iter().all(|(&name, a)| theirs.get(name).is_some_and(|b| same(a, b)))
        }
        _ => false,
    }
}
