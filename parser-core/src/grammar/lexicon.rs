//! Saying once what a token is.

use std::fmt;
use std::sync::{Arc, OnceLock};

use update_monad::{No, Progress};

use super::methods::Grammar;
use crate::combinator::{Around, Fault, Labelled, Lexeme, Marker, compile, nothing};
use crate::error::GrammarErrorKind;
use crate::graph::{Comment, Gap, Lexed, Literal, Mark, Name, Vocabulary};
use crate::input::{Content, TextInput, Unit};

/// What the tokens of a language are: its blanks and comments, its words, and its symbols.
///
/// Each token that it makes takes the blanks and comments after it. They are no part of its value, nor
/// of the [`span`](Grammar::span) or the [`slice`](Grammar::slice) of whatever ends with that token.
/// A grammar of such tokens starts with [`space`](Self::space).
///
/// ```
/// use parser_core::Lexicon;
/// use parser_core::prelude::*;
///
/// let lex = Lexicon::new().nested_comment("(*", "*)").reserved(["let"]).symbols(["=="]);
/// let binding = (lex.keyword::<&str>("let"), lex.name(), lex.symbol("="), lex.name());
/// let parser = HeapParser::new(lex.space().ignore_then(binding.slice()))?;
/// assert_eq!(parser.parse(" let letter = x (* a (* b *) *) "), Ok("let letter = x"));
/// let error = parser.parse("let let = x").unwrap_err();
/// assert_eq!(error.message(), "expected a name, found the keyword `let`");
/// assert_eq!(parser.parse("let a == x").unwrap_err().message(), "expected `=`, found `==`");
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
///
/// It serves any [`TextInput`] and is compiled when first used, so it can live in a `static`. Its
/// faults are reported when a parser is made.
#[derive(Clone, Default)]
#[must_use]
pub struct Lexicon {
    blanks: Option<String>,
    words: Option<String>,
    comments: Vec<Comment>,
    reserved: Vec<Literal>,
    symbols: Vec<Literal>,
    caseless: bool,
    /// For text, and for bytes.
    compiled: [OnceLock<Result<Arc<Vocabulary>, Fault>>; 2],
}

/// Saying what the tokens are.
impl Lexicon {
    /// Whitespace for blanks, `[A-Za-z_][A-Za-z0-9_]*` for words, and nothing else.
    pub fn new() -> Self {
        Lexicon::default()
    }

    fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        Lexicon { compiled: Default::default(), ..self }
    }

    /// Blanks are any number of matches of this [`regex`](crate::regex), such as `[ \t]`.
    pub fn blanks(self, pattern: &str) -> Self {
        self.with(|lexicon| lexicon.blanks = Some(format!("(?:{pattern})*")))
    }

    /// Adds a comment from `open` to the next `\n` or `\r`, which it leaves, or to the end.
    pub fn line_comment(self, open: &str) -> Self {
        self.with(|lexicon| lexicon.comments.push(Comment::line(open)))
    }

    /// Adds a comment from `open` to the next `close`. One that is never closed is no comment, but no
    /// [`symbol`](Self::symbol) matches the start of its opener either.
    pub fn block_comment(self, open: &str, close: &str) -> Self {
        self.with(|lexicon| lexicon.comments.push(Comment::block(open, close)))
    }

    /// Adds a [`block_comment`](Self::block_comment) that can hold others of its kind.
    pub fn nested_comment(self, open: &str, close: &str) -> Self {
        self.with(|lexicon| lexicon.comments.push(Comment::nested(open, close)))
    }

    /// Adds a comment of `open` and then what `rest` finds after it, as in [`token_fn`](crate::token_fn).
    ///
    /// Comments are tried by the length of their openers, longest first, and then in the order in which
    /// they were added. A [`Lexed::Mismatch`] passes on to the next.
    pub fn comment_fn(
        self,
        open: &str,
        rest: impl Fn(&[u8]) -> Lexed + Send + Sync + 'static,
    ) -> Self {
        self.with(|lexicon| lexicon.comments.push(Comment::new(open, None, rest)))
    }

    /// A word is the longest match of this [`regex`](crate::regex).
    pub fn words(self, pattern: &str) -> Self {
        self.with(|lexicon| lexicon.words = Some(pattern.into()))
    }

    /// Adds words that are no [`name`](Self::name).
    pub fn reserved(self, words: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.with(|lexicon| lexicon.reserved.extend(literals(words)))
    }

    /// Adds symbols, so that a shorter [`symbol`](Self::symbol) does not match the start of one. Those
    /// of one byte need no mention.
    pub fn symbols(self, symbols: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.with(|lexicon| lexicon.symbols.extend(literals(symbols)))
    }

    /// Keywords and reserved words have their ASCII letters in either case.
    pub fn caseless(self) -> Self {
        self.with(|lexicon| lexicon.caseless = true)
    }
}

/// Making the tokens.
impl Lexicon {
    /// This word, unless it is the start of a longer one. It need not be reserved.
    pub fn keyword<I: TextInput + ?Sized>(&self, word: &str) -> impl Grammar<I, I::Slice> + use<I> {
        let mark = self.vocabulary::<I>().and_then(|vocabulary| {
            Mark::keyword(Literal::new(word.as_bytes(), self.caseless), vocabulary).ok_or_else(
                || {
                    let message = format!("the keyword `{word}` is no word of its lexicon");
                    Arc::new((GrammarErrorKind::Pattern, message))
                },
            )
        });
        Lexeme(Marker::NEW, mark)
    }

    /// A word that is not reserved. Errors call it `a name`.
    #[doc(alias = "identifier")]
    pub fn name<I: TextInput + ?Sized>(&self) -> impl Grammar<I, I::Slice> + use<I> {
        Lexeme(Marker::NEW, self.vocabulary::<I>().map(Name))
    }

    /// This text, unless it is the start of one of the longer [`symbols`](Self::symbols) or of a comment.
    pub fn symbol<I: TextInput + ?Sized>(&self, text: &str) -> impl Grammar<I, I::Slice> + use<I> {
        let mark = self.vocabulary::<I>().and_then(|vocabulary| match text {
            "" => Err(empty("a symbol")),
            _ => Ok(Mark::symbol(Literal::new(text.as_bytes(), false), vocabulary)),
        });
        Lexeme(Marker::NEW, mark)
    }

    /// Any other token, such as a number or a string: `grammar`, then blanks and comments.
    pub fn token<I, O, P, G>(&self, grammar: G) -> impl Grammar<I, O, P> + use<I, O, P, G>
    where
        I: TextInput + ?Sized,
        P: Progress,
        G: Grammar<I, O, P>,
    {
        Around(nothing(), grammar, self.space(), Marker::NEW)
    }

    /// All the blanks and comments here, if any. Errors do not mention them.
    pub fn space<I: TextInput + ?Sized>(&self) -> impl Grammar<I, I::Slice, No> + use<I> {
        Labelled(Lexeme(Marker::NEW, self.vocabulary::<I>().map(Gap)), "".into())
    }

    fn vocabulary<I: TextInput + ?Sized>(&self) -> Result<Arc<Vocabulary>, Fault> {
        let unit = I::Content::unit();
        self.compiled[usize::from(unit != Unit::Text)].get_or_init(|| self.compile(unit)).clone()
    }

    fn compile(&self, unit: Unit) -> Result<Arc<Vocabulary>, Fault> {
        if self.comments.iter().any(|comment| comment.is_faulty) {
            return Err(empty("the delimiter of a comment"));
        }
        let blanks = compile(self.blanks.as_deref().unwrap_or(r"\s*"), unit, false)?;
        let word = compile(self.words.as_deref().unwrap_or("[A-Za-z_][A-Za-z0-9_]*"), unit, false)?;
        if word.may_be_empty() {
            return Err(empty("a word"));
        }
        let cased = |word: &Literal| match self.caseless {
            true => Literal::new(word.bytes(), true),
            false => word.clone(),
        };
        let reserved = self.reserved.iter().map(cased).collect();
        let (comments, symbols) = (self.comments.clone(), self.symbols.clone());
        Ok(Arc::new(Vocabulary::new([blanks, word], comments, reserved, symbols, unit)))
    }
}

impl fmt::Debug for Lexicon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Lexicon");
        fields.field("blanks", &self.blanks).field("words", &self.words).finish_non_exhaustive()
    }
}

fn literals(texts: impl IntoIterator<Item: AsRef<str>>) -> impl Iterator<Item = Literal> {
    texts.into_iter().map(|text| Literal::new(text.as_ref().as_bytes(), false))
}

fn empty(what: &str) -> Fault {
    Arc::new((GrammarErrorKind::MayBeEmpty, format!("{what} must not be empty")))
}
