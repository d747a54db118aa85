//! Tokens that a regex cannot say, or not as fast.

use std::sync::Arc;

use update_monad::{No, Yes};

use super::methods::Grammar;
use crate::combinator::{Called, Lexeme, Marker};
use crate::error::GrammarErrorKind;
use crate::graph::{Custom, Lexed, UpTo};
use crate::input::{Content, TextInput};

/// All that comes before the next `delimiter`, which may be nothing. It leaves the delimiter, and
/// fails if there is none. On bytes, write it as `b"--"`.
/// The search is that of the `memchr` crate.
///
/// ```
/// # use parser_core::prelude::*;
/// use parser_core::up_to;
///
/// let data = up_to::<&str>("]]>").delimited_by(literal("<![CDATA["), literal("]]>"));
/// assert_eq!(HeapParser::new(data)?.parse("<![CDATA[a[b[0]] > 1]]>"), Ok("a[b[0]] > 1"));
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
#[doc(alias = "take_until")]
pub fn up_to<I: TextInput + ?Sized>(
    delimiter: &I::Content,
) -> impl Grammar<I, I::Slice, No> + use<I> {
    let leaf = match delimiter.as_bytes() {
        [] => Err(Arc::new((GrammarErrorKind::MayBeEmpty, "a delimiter must not be empty".into()))),
        bytes => Ok(Called(Arc::new(UpTo::new(bytes)), Marker::<No>::NEW)),
    };
    Lexeme(Marker::NEW, leaf)
}

/// A token that `function` finds at the start of the rest of the input, as bytes. It is called only
/// where one of the bytes `starts` is next. Give it a [`label`](Grammar::label) for errors.
///
/// Whenever `function` looks for a byte and comes to the end, it must answer [`Lexed::More`]. A length
/// of 0, past the end or inside a character of text is no token.
///
/// ```
/// # use parser_core::prelude::*;
/// use parser_core::{Lexed, token_fn};
///
/// /// Any number of backticks, and all up to as many again.
/// fn code(rest: &[u8]) -> Lexed {
///     let fence = rest.iter().take_while(|&&byte| byte == b'`').count();
///     match rest[fence..].windows(fence).position(|window| window == &rest[..fence]) {
///         Some(length) => Lexed::Token(length + 2 * fence),
///         None => Lexed::More(None),
///     }
/// }
///
/// let parser = HeapParser::new(token_fn::<&str>(*b"`", code).sep_by(literal(" ")))?;
/// assert_eq!(parser.parse("`a` ``b`c``"), Ok(vec!["`a`", "``b`c``"]));
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
pub fn token_fn<I: TextInput + ?Sized>(
    starts: impl IntoIterator<Item = u8>,
    function: impl Fn(&[u8]) -> Lexed + Send + Sync + 'static,
) -> impl Grammar<I, I::Slice> {
    let custom =
        Custom { starts: starts.into_iter().collect(), unit: I::Content::unit(), function };
    Lexeme(Marker::NEW, Ok(Called(Arc::new(custom), Marker::<Yes>::NEW)))
}
