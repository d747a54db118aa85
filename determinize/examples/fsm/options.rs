//! The command line.

use std::ffi::OsString;

use determinize::{AttFormat, Limits};

#[derive(Default)]
pub(crate) struct Options {
    pub(crate) limits: Limits,
    /// The dialect, if one was chosen.
    pub(crate) format: Option<AttFormat>,
    /// The command and its files.
    pub(crate) words: Vec<OsString>,
}

impl Options {
    /// Options may stand anywhere, as `--name value` or `--name=value`.
    pub(crate) fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Self, String> {
        let mut options = Self::default();
        while let Some(argument) = arguments.next() {
            let text = argument.to_str().unwrap_or_default();
            let (name, joined) = text.split_once('=').map_or((text, None), |(a, b)| (a, Some(b)));
            let mut value = || {
                let value = joined.map(OsString::from).or_else(|| arguments.next());
                let value = value.ok_or_else(|| format!("{name} needs a value"))?;
                value.into_string().map_err(|value| format!("{value:?} is not UTF-8"))
            };
            let limits = options.limits;
            match name {
                "--states" => options.limits = limits.states(number(&value()?)?),
                "--memory" => {
                    options.limits = limits.memory(number(&value()?)?.saturating_mul(1 << 20));
                }
                "--epsilon" => {
                    options.format = Some(AttFormat::default().epsilon(&label(value()?)?))
                }
                _ => options.words.push(argument),
            }
        }
        Ok(options)
    }
}

fn number(value: &str) -> Result<usize, String> {
    value.parse().map_err(|_| format!("expected a number, found {value:?}"))
}

fn label(value: String) -> Result<String, String> {
    if value.is_empty() || value.contains(|c: char| c == ' ' || c.is_control()) {
        return Err(format!("expected a label, found {value:?}"));
    }
    Ok(value)
}
