//! Lua's tokens, from section 3.1 of its manual. Each takes the blanks and comments after it.

use parser_core::prelude::*;

pub(super) type Part<'i, O, P = Yes> = Boxed<'i, &'i str, O, P>;

const KEYWORDS: &str = "and break do else elseif end false for function goto if in local nil not \
                        or repeat return then true until while";
const LETTER: &str = "[A-Za-z0-9_]";
const OPENING: &str = r"\[=*\[";
const NUMERAL: &str = r"(?x)
    ([0-9]+(\.[0-9]*)? | \.[0-9]+) ([eE][-+]?[0-9]+)?
  | 0[xX] ([0-9A-Fa-f]+(\.[0-9A-Fa-f]*)? | \.[0-9A-Fa-f]+) ([pP][-+]?[0-9]+)?";
const ESCAPE: &str =
    r#"\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z[ \t-\r]*|x[0-9A-Fa-f]{2}|u\{[0-9A-Fa-f]+\})"#;

pub(super) struct Tokens<'i> {
    pub(super) blank: Part<'i, (), No>,
    pub(super) name: Part<'i, &'i str>,
    pub(super) numeral: Part<'i, &'i str>,
    pub(super) string: Part<'i, &'i str>,
}

impl<'i> Tokens<'i> {
    pub(super) fn new() -> Self {
        let line = regex(OPENING).not().ignore_then(regex_or_empty("[^\r\n]*"));
        let comment = literal("--").ignore_then(long_bracket().or(line));
        let blank = regex("[ \t-\r]+").or(comment).many().to(()).label("").boxed();

        let keyword = choice(KEYWORDS.split(' ').map(literal)).not_followed_by(regex(LETTER));
        let name = keyword.not().ignore_then(regex("[A-Za-z_][A-Za-z0-9_]*"));
        let numeral = regex(NUMERAL).not_followed_by(regex("[A-Za-z0-9_.]"));
        let quoted = format!(r#""([^"\\\r\n]|{ESCAPE})*"|'([^'\\\r\n]|{ESCAPE})*'"#);
        Tokens {
            name: name.label("name").skip(blank.clone()).boxed(),
            numeral: numeral.label("numeral").skip(blank.clone()).boxed(),
            string: regex(&quoted).or(long_bracket()).label("string").skip(blank.clone()).boxed(),
            blank,
        }
    }

    pub(super) fn keyword(&self, word: &str) -> impl Grammar<&'i str, &'i str> + use<'i> {
        literal(word).not_followed_by(regex(LETTER)).skip(self.blank.clone())
    }

    pub(super) fn mark(&self, text: &str) -> impl Grammar<&'i str, &'i str> + use<'i> {
        literal(text).skip(self.blank.clone())
    }

    /// Any of the operators in `list`, which has spaces between them.
    pub(super) fn operator(&self, list: &str) -> Part<'i, &'i str> {
        let one = |text| match text {
            "and" | "or" | "not" => self.keyword(text).boxed(),
            // Two of them start a comment.
            "-" => literal("-").not_followed_by(literal("-")).skip(self.blank.clone()).boxed(),
            _ => self.mark(text).boxed(),
        };
        choice(list.split(' ').map(one)).boxed()
    }
}

/// `[==[ text ]==]`, which closes with as many `=` as it opened with.
fn long_bracket<'i>() -> impl Grammar<&'i str, &'i str> {
    let plain = regex(r"[^\]]+");
    regex(OPENING).bind(move |opening: &str| {
        let closing = literal(&opening.replace('[', "]"));
        let bracket = closing.clone().not().ignore_then(literal("]"));
        plain.clone().or(bracket).many().slice().skip(closing)
    })
}
