//! HTTP's `#` lists, as a recipient must read them (RFC 9110, section 5.6.1.2).
//!
//! The RFC writes `[ element ] *( OWS "," OWS [ element ] )`, and says in prose that empty elements
//! do not count. Here a run of commas and blanks is one separator. That is the same language, but it
//! can be counted, and the blanks between two commas have one parse.

use super::syntax::{Element, Form};

/// The item is written out twice, so lists inside lists double.
const MOST_SEPARATORS: usize = 100;

/// `min#max item`, unless too many lists are inside it.
pub(super) fn expand(
    item: Element,
    (min, max): (u32, Option<u32>),
    span: &std::ops::Range<usize>,
) -> Option<Element> {
    if item.descendants().filter(|it| matches!(it.form, Form::Commas)).count() > MOST_SEPARATORS {
        return None;
    }
    let element = |form| Element { form, span: span.clone() };
    let repeat = |item, min, max| element(Form::Repeat { item: Box::new(item), min, max });
    let margin = repeat(element(Form::Commas), 0, Some(1));
    if max == Some(0) {
        return Some(margin);
    }
    let next = element(Form::Concatenation(vec![element(Form::Commas), item.clone()]));
    let rest = repeat(next, min.saturating_sub(1), max.map(|max| max - 1));
    let items = element(Form::Concatenation(vec![item, rest, margin.clone()]));
    let items = if min == 0 { repeat(items, 0, Some(1)) } else { items };
    Some(element(Form::Concatenation(vec![margin, items])))
}
