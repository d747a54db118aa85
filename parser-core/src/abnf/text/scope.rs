//! What the names of a grammar stand for: its own rules, those bound to it, and the core rules.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use super::rule_list::{RuleList, Written};
use super::syntax::Element;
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

/// `OWS 1*( "," OWS )`, with no name that a tree would show or a grammar could change.
const COMMAS: &str = r#"commas = *( %x20 / %x09 ) 1*( "," *( %x20 / %x09 ) )"#;

#[derive(Clone)]
pub(in crate::abnf) struct Scope {
    pub(in crate::abnf) list: Arc<RuleList>,
    /// By [`key`]: another grammar, and the name of its rule.
    bindings: HashMap<String, (Arc<Scope>, String)>,
}

/// A rule of a scope.
#[derive(Clone, Copy)]
pub(in crate::abnf) struct ScopedRule<'s> {
    pub(in crate::abnf) scope: &'s Scope,
    pub(in crate::abnf) written: &'s Written,
}

impl Scope {
    pub(in crate::abnf) fn read(text: &str) -> Result<Self, Error> {
        let mut list = RuleList::default();
        list.read(text.into())?;
        Ok(Scope { list: Arc::new(list), bindings: HashMap::new() })
    }

    /// Takes in the rules and the bindings of `other`.
    pub(in crate::abnf) fn extend(&mut self, other: &Scope) -> Result<(), Error> {
        let list = Arc::make_mut(&mut self.list);
        other.list.sources().try_for_each(|source| list.read(source.clone()))?;
        for (name, binding) in &other.bindings {
            self.bindings.entry(name.clone()).or_insert_with(|| binding.clone());
        }
        self.bindings.retain(|name, _| list.get(name).is_none_or(Written::is_open));
        Ok(())
    }

    /// The rule for the separator of `#` lists, and its body.
    pub(in crate::abnf) fn commas() -> (ScopedRule<'static>, &'static Element) {
        static SCOPE: LazyLock<Scope> =
            LazyLock::new(|| Scope::read(COMMAS).expect("the separator is ABNF"));
        let written = &SCOPE.list.rules[0];
        (ScopedRule { scope: &SCOPE, written }, written.base.as_ref().expect("it has a base"))
    }

    /// A scope of their own, so that no grammar's `DIGIT` changes `HEXDIG`.
    fn core() -> &'static Self {
        static SCOPE: LazyLock<Scope> =
            LazyLock::new(|| Scope::read(CORE).expect("the core rules are ABNF"));
        &SCOPE
    }

    /// The rule that a name or a prose value stands for.
    pub(in crate::abnf) fn find(&self, name: &str) -> Option<ScopedRule<'_>> {
        match self.list.get(name) {
            Some(written) => Some(ScopedRule { scope: self, written }),
            None => self.inherited(name),
        }
    }

    /// The same, leaving out what the text itself defines.
    pub(in crate::abnf) fn inherited(&self, name: &str) -> Option<ScopedRule<'_>> {
        let core = Scope::core();
        self.bound(name).or_else(|| Some(ScopedRule { scope: core, written: core.list.get(name)? }))
    }

    pub(in crate::abnf) fn bound(&self, name: &str) -> Option<ScopedRule<'_>> {
        if self.bindings.is_empty() {
            return None;
        }
        self.bindings.get(&key(name)).and_then(|(other, rule)| other.find(rule))
    }

    /// The rule of a name that the caller gave.
    pub(in crate::abnf) fn choose(&self, name: &str) -> Result<ScopedRule<'_>, Error> {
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
            None if !self
                .list
                .references()
                .any(|used| key(self.list.text(&used.span)) == wanted) =>
            {
                let message = format!("the grammar does not use `{name}`, so it cannot be bound");
                return Err(Error::in_argument(ErrorKind::UndefinedRule, &message));
            }
            _ => self.insert(name, other, rule),
        }
        Ok(())
    }

    pub(super) fn insert(&mut self, name: &str, other: &Arc<Scope>, rule: &str) {
        self.bindings.insert(key(name), (other.clone(), rule.to_owned()));
    }
}

impl<'s> ScopedRule<'s> {
    pub(in crate::abnf) fn name(&self) -> &'s str {
        self.scope.list.text(&self.written.name)
    }

    /// `port = <port, see …>` bound to another `port` is one rule, and one node of a tree.
    pub(in crate::abnf) fn without_aliases(mut self) -> Self {
        while let Some(bound) = self.scope.bound(self.name())
            && bound.name().eq_ignore_ascii_case(self.name())
            && self.written.increments.is_empty()
        {
            self = bound;
        }
        self
    }

    /// What tells it from all other rules: the addresses of its scope and its text.
    pub(in crate::abnf) fn identity(&self) -> (usize, usize) {
        (std::ptr::from_ref(self.scope).addr(), std::ptr::from_ref(self.written).addr())
    }
}

/// Neither case nor the way that prose is wrapped makes a difference.
fn key(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_ascii_lowercase()
}
