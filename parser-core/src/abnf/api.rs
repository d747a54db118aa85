//! A grammar that has been read, and the way to its rules.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use update_monad::No;

use super::error::Error;
use super::linked::{Linking, link};
use super::rule::Loaded;
use super::text::Scope;
use super::tree::Tree;
use crate::grammar::Grammar;
use crate::input::{Content, TextInput};

/// The rules of an ABNF text. Clones share them.
///
/// ```
/// use parser_core::{HeapParser, Parser, abnf::Abnf};
///
/// let abnf = Abnf::new(r#"version = 1*DIGIT *("." 1*DIGIT)"#)?;
/// let version = HeapParser::new(abnf.rule::<str>("version")?)?;
/// assert!(version.is_match("1.20.3")?);
/// assert!(!version.is_match("1.")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Abnf(pub(super) Arc<Scope>);

impl Abnf {
    /// Reads a grammar. Its names are looked up later, by [`rule`](Self::rule).
    ///
    /// # Errors
    ///
    /// If the text is not ABNF, defines a rule twice, or is past a limit.
    pub fn new(text: &str) -> Result<Self, Error> {
        Scope::read(text).map(|scope| Abnf(Arc::new(scope)))
    }

    /// The names of the rules that the text defines, in its order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.list.rules.iter().map(|rule| self.0.list.text(&rule.name))
    }

    /// Lets `name` stand for the `rule` of another grammar, inside which names keep their own
    /// meanings. `name` is an undefined name, the name of a rule whose definition has prose, or a
    /// prose value with its `<` and `>`.
    ///
    /// # Errors
    ///
    /// If `other` has no such rule, or `name` is none of those things.
    pub fn bind(mut self, name: &str, other: &Abnf, rule: &str) -> Result<Self, Error> {
        Arc::make_mut(&mut self.0).bind(name, &other.0, rule)?;
        Ok(self)
    }

    /// [Binds](Self::bind) each undefined name, and each prose value that cites a name as
    /// `<host, see [URI]>` does, to the rule of that name in `other`. A rule that is all prose and
    /// cites none takes the rule of its own name. What is bound already stays so, and what `other`
    /// lacks stays open.
    #[must_use]
    pub fn with(mut self, other: &Abnf) -> Self {
        Arc::make_mut(&mut self.0).supply(&other.0);
        self
    }

    /// Adds the rules of `other`, as if its text followed this one. Each uses the other's names, and
    /// `=/` there adds alternatives to a rule here.
    ///
    /// # Errors
    ///
    /// If both define a rule with `=`, unless it is all prose here.
    pub fn extend(mut self, other: &Abnf) -> Result<Self, Error> {
        Arc::make_mut(&mut self.0).extend(&other.0)?;
        Ok(self)
    }

    /// A rule as a grammar, which reads text by code point and bytes by value.
    ///
    /// It is typed as one that may match nothing. To repeat it or stream it, add
    /// [`consuming`](Grammar::consuming).
    ///
    /// # Errors
    ///
    /// If there is no such rule, it needs a name or a prose value that stands for nothing, or it is
    /// past a limit.
    pub fn rule<I: TextInput + ?Sized>(
        &self,
        name: &str,
    ) -> Result<impl Grammar<I, Tree, No> + use<I>, Error> {
        link(self.0.choose(name)?, I::Content::unit(), Linking::Strict).map(Loaded::new)
    }
}

impl FromStr for Abnf {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Abnf::new(text)
    }
}

impl fmt::Debug for Abnf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Abnf").field(&self.names().collect::<Vec<_>>()).finish()
    }
}
