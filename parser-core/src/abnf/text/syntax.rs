//! ABNF as it is written.

use std::ops::Range;

/// One `name = body` or `name =/ body`.
pub(super) struct Clause {
    pub(super) name: Range<usize>,
    pub(super) is_incremental: bool,
    pub(super) body: Element,
}

#[derive(Clone)]
pub(in crate::abnf) struct Element {
    pub(in crate::abnf) form: Form,
    pub(in crate::abnf) span: Range<usize>,
}

#[derive(Clone)]
pub(in crate::abnf) enum Form {
    /// A rule's name, which is the text of the span.
    Name,
    /// `<…>`, which is the text of the span.
    Prose,
    Quoted {
        text: String,
        caseless: bool,
    },
    Values(Vec<u32>),
    Range(u32, u32),
    /// What separates the items of a `#` list.
    Commas,
    Concatenation(Vec<Element>),
    Alternation(Vec<Element>),
    /// Also `[item]`, which RFC 5234 defines as `*1(item)`.
    Repeat {
        item: Box<Element>,
        min: u32,
        max: Option<u32>,
    },
}

impl Element {
    /// One part stands for itself.
    pub(super) fn joining(parts: Vec<Element>, form: fn(Vec<Element>) -> Form) -> Element {
        match <[Element; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => {
                let ends = parts.first().zip(parts.last());
                let span = ends.map_or(0..0, |(first, last)| first.span.start..last.span.end);
                Element { form: form(parts), span }
            }
        }
    }

    /// Moves all its spans on, for a text that is put after another.
    pub(super) fn shift(&mut self, by: usize) {
        self.span = self.span.start + by..self.span.end + by;
        match &mut self.form {
            Form::Concatenation(parts) | Form::Alternation(parts) => {
                parts.iter_mut().for_each(|part| part.shift(by));
            }
            Form::Repeat { item, .. } => item.shift(by),
            _ => {}
        }
    }

    /// This element and all inside it.
    pub(super) fn descendants(&self) -> impl Iterator<Item = &Element> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let element = stack.pop()?;
            match &element.form {
                Form::Concatenation(parts) | Form::Alternation(parts) => stack.extend(parts),
                Form::Repeat { item, .. } => stack.push(item),
                _ => {}
            }
            Some(element)
        })
    }
}
