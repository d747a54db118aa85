//! Which rules of another grammar fill the gaps of this one.

use std::sync::Arc;

use super::scope::Scope;
use super::syntax::Form;

impl Scope {
    /// Binds each name and prose value that stands for nothing yet, if `other` has its rule.
    pub(in crate::abnf) fn supply(&mut self, other: &Arc<Scope>) {
        let list = self.list.clone();
        // A rule that is only prose over there is left for another grammar to supply.
        let has = |name: &&str| {
            other.bound(name).is_some()
                || other.list.get(name).is_some_and(|it| it.base.is_some() && !it.is_prose())
        };
        for written in &list.rules {
            let name = list.text(&written.name);
            let rule = match &written.base {
                None if self.inherited(name).is_none() => Some(name).filter(has),
                Some(base) if written.is_prose() => {
                    let prose = list.text(&base.span);
                    let rule = cited(prose).into_iter().chain([name]).find(has);
                    rule.filter(|_| self.bound(name).or(self.bound(prose)).is_none())
                }
                _ => None,
            };
            if let Some(rule) = rule {
                self.insert(name, other, rule);
            }
        }
        for element in list.references() {
            let text = list.text(&element.span);
            let rule = if matches!(element.form, Form::Prose) { cited(text) } else { Some(text) };
            if let Some(rule) = rule.filter(has).filter(|_| self.find(text).is_none()) {
                self.insert(text, other, rule);
            }
        }
    }
}

/// The name in `<host>`, `<host, see [URI]>` or `<host as defined in RFC 3986>`. Prose such as
/// `<token without dots>` means something else than its first word.
fn cited(prose: &str) -> Option<&str> {
    let inside = prose[1..prose.len() - 1].trim();
    let end = inside.find(|it: char| !it.is_ascii_alphanumeric() && it != '-');
    let (name, rest) = inside.split_at(end.unwrap_or(inside.len()));
    let rest = rest.trim_start_matches(|it: char| it.is_whitespace() || ",;:(".contains(it));
    let is_citation = rest.split_whitespace().next().is_none_or(|word| {
        let word = word.to_ascii_lowercase();
        let leads = ["see", "as", "from", "defined", "specified", "in", "of", "per", "section"];
        leads.contains(&word.as_str()) || word.starts_with('[') || word.starts_with("rfc")
    });
    is_citation.then_some(name)
}
