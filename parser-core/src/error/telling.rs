//! What an [`Error`] tells a person, beyond what its equality has.

use super::parse::{Cause, Error};
use super::spot::{Diagnosis, Spot};
use super::wording;

/// The parts that a report shows. They are outside the error's equality, and a stream never waits for
/// them: it tells as much of a word as has come.
impl Error {
    pub(crate) fn diagnosed(mut self, diagnosis: Diagnosis) -> Self {
        *self.told_mut() = diagnosis.into();
        self
    }

    /// The best message that there is, about the [`culprit`](Self::culprit) and without its position.
    ///
    /// ```
    /// use parser_core::prelude::*;
    ///
    /// let block = symbol::<&str>("do").then(literal("end"));
    /// let error = HeapParser::new(block)?.parse("do return 1").unwrap_err();
    /// assert_eq!(error.message(), "expected `end`, found `r`");
    /// assert_eq!(error.headline(), "expected `end`, found `return`");
    /// assert_eq!(error.culprit().span(), 3..9);
    /// assert_eq!(error.opener().unwrap().label(), "this `do` is still open");
    /// # Ok::<(), parser_core::GrammarError>(())
    /// ```
    pub fn headline(&self) -> String {
        match self.cause() {
            Cause::Syntax(expected) => {
                wording::headline(expected, self.found(), self.end(), self.told())
            }
            _ => self.message(),
        }
    }

    /// What a caret should cover: the whole word or token that was found, without blanks after it;
    /// all that a failed [`not`](crate::Grammar::not) matched; or the character at which a token went
    /// wrong. For other errors it is the [`span`](Self::span). Its label is the
    /// [`headline`](Self::headline).
    pub fn culprit(&self) -> Spot {
        let label = self.headline();
        match &self.told().culprit {
            Some(spot) => Spot { label, ..spot.clone() },
            None => Spot { span: self.span(), line: self.line(), column: self.column(), label },
        }
    }

    /// The first character of the token, if the [`culprit`](Self::culprit) is inside one, as a bad
    /// escape is inside a string.
    pub fn token_start(&self) -> Option<Spot> {
        self.told().token_start.clone()
    }

    /// The bracket, quote or keyword that is still open, if what closes it could have come here.
    pub fn opener(&self) -> Option<Spot> {
        self.told().opener.clone()
    }
}
