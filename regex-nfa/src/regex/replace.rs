//! What a match is replaced with.

use std::borrow::Cow;

use super::captures::Captures;

/// A replacement for [`Regex::replace_all`](crate::Regex::replace_all): a template as for
/// [`Captures::expand`], a closure from [`Captures`] to a string, or [`NoExpand`].
pub trait Replacer {
    /// Appends the replacement for one match to `dst`.
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut String);

    /// The replacement, if it is the same for every match. That spares finding the groups.
    fn no_expansion(&mut self) -> Option<Cow<'_, str>> {
        None
    }
}

macro_rules! templates {
    ($($template:ty),*) => {$(
        impl Replacer for $template {
            fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut String) {
                caps.expand(self, dst);
            }

            fn no_expansion(&mut self) -> Option<Cow<'_, str>> {
                (!self.contains('$')).then_some(Cow::Borrowed(self))
            }
        }
    )*};
}

templates!(&str, String, &String, Cow<'_, str>, &Cow<'_, str>);

impl<F: FnMut(&Captures<'_>) -> T, T: AsRef<str>> Replacer for F {
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut String) {
        dst.push_str(self(caps).as_ref());
    }
}

/// A replacement in which `$` is not special.
#[derive(Clone, Copy, Debug)]
pub struct NoExpand<'s>(pub &'s str);

impl Replacer for NoExpand<'_> {
    fn replace_append(&mut self, _: &Captures<'_>, dst: &mut String) {
        dst.push_str(self.0);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, str>> {
        Some(self.0.into())
    }
}

impl Captures<'_> {
    /// Appends `replacement` to `dst`, with the text of a group for each `$1`, `$name` or
    /// `${name}`, and `$` for `$$`. A name without braces is as long as it can be, so write
    /// `${1}st`. A group that is unknown or took no part gives nothing.
    pub fn expand(&self, mut replacement: &str, dst: &mut String) {
        while let Some((plain, rest)) = replacement.split_once('$') {
            dst.push_str(plain);
            replacement = if let Some((name, rest)) = split_reference(rest) {
                let group = name.parse().map_or_else(|_| self.name(name), |i| self.get(i));
                dst.push_str(group.map_or("", |group| group.as_str()));
                rest
            } else {
                dst.push('$');
                rest.strip_prefix('$').unwrap_or(rest)
            };
        }
        dst.push_str(replacement);
    }
}

/// Splits what follows a `$` into the name of a group and the rest.
fn split_reference(text: &str) -> Option<(&str, &str)> {
    if let Some(braced) = text.strip_prefix('{') {
        return braced.split_once('}');
    }
    let len = text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    (len > 0).then(|| text.split_at(len))
}
