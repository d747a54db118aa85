//! What the names of a grammar stand for: its own rules, those bound to it, and the core rules.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use super::rule_list::{RuleList, Written};
use crate::abnf::error::{Error, ErrorKind};

/// The rules that every grammar may use (RFC 5234, appendix B.1).
const CORE: &str = r#"
    ALPHA  = %x41-5A / %x61-7A
    BIT    = "0" / "1"
    CHAR   = %x01-7F
    CR     = %x0D
    CRLF   = CR LF
    CTL    = %x00-1F / %x7F
    DIGIT  = %x30-39
    DQUOTE = %x22
    HEXDIG = DIGIT / "A" / "B" / "C" / "D" / "E" / "F"
    HTAB   = %x09
    LF     = %x0A
    LWSP   = *(WSP / CRLF WSP)
    OCTET  = %x00-FF
    SP     = %x20
    VCHAR  = %x21-7E
    WSP    = SP / HTAB
"#;

#[derive(Clone)]
pub(in crate::abnf) struct Scope {
    pub(in crate::abnf) list: Arc<RuleList>,
    /// By [`key`]: another grammar, and the name of its rule.
    bindings: HashMap<String, (Arc<Scope>, String)>,
}

/// A rule of a scope.
#[derive(Clone, Copy)]
pub(in crate::abnf) struct Found<'s> {
    pub(in crate::abnf) scope: &'s Scope,
    pub(in crate::abnf) written: &'s Written,
}

impl Scope {
    pub(in crate::abnf) fn read(text: &str) -> Result<Self, Error> {
        Ok(Scope { list: Arc::new(RuleList::read(text)?), bindings: HashMap::new() })
    }

    /// A scope of their own, so that no grammar's `DIGIT` changes `HEXDIG`.
    fn core() -> &'static Self {
        static SCOPE: LazyLock<Scope> =
            LazyLock::new(|| Scope::read(CORE).expect("the core rules are ABNF"));
        &SCOPE
    }

    /// The rule that a name or a prose value stands for.
    pub(in crate::abnf) fn find(&self, name: &str) -> Option<Found<'_>> {
        match self.list.get(name) {
            Some(written) => Some(Found { scope: self, written }),
            None => self.inherited(name),
        }
    }

    /// The same, leaving out what the text itself defines.
    pub(in crate::abnf) fn inherited(&self, name: &str) -> Option<Found<'_>> {
        let core = Scope::core();
        self.bound(name).or_else(|| Some(Found { scope: core, written: core.list.get(name)? }))
    }

    pub(in crate::abnf) fn bound(&self, name: &str) -> Option<Found<'_>> {
        if self.bindings.is_empty() {
            return None;
        }
        self.bindings.get(&key(name)).and_then(|(other, rule)| other.find(rule))
    }

    /// The rule of a name that the caller gave.
    pub(in crate::abnf) fn choose(&self, name: &str) -> Result<Found<'_>, Error> {
        self.find(name).ok_or_else(|| {
            let message = format!("the grammar has no rule `{name}`");
            Error::in_argument(ErrorKind::UndefinedRule, &message)
        })
    }

    pub(in crate::abnf) fn bind(
        &mut self,
        name: &str,
        other: &Arc<Scope>,
        rule: &str,
    ) -> Result<(), Error> {
        other.choose(rule)?;
        let wanted = key(name);
        match self.list.get(name) {
            Some(written) if !written.is_open() => {
                let message = format!("the rule `{name}` is defined here, so it cannot be bound");
                return Err(self.list.error(ErrorKind::RedefinedRule, &message, &written.name));
            }
            None if !self.list.references().any(|used| key(used) == wanted) => {
                let message = format!("the grammar does not use `{name}`, so it cannot be bound");
                return Err(Error::in_argument(ErrorKind::UndefinedRule, &message));
            }
            _ => self.bindings.insert(wanted, (other.clone(), rule.to_owned())),
        };
        Ok(())
    }
}

impl<'s> Found<'s> {
    pub(in crate::abnf) fn name(&self) -> &'s str {
        self.scope.list.text(&self.written.name)
    }
}

/// Neither case nor the way that prose is wrapped makes a difference.
fn key(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_ascii_lowercase()
}
