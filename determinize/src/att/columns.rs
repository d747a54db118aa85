//! What follows the label of an edge: a weight, the label again, or both.

use super::format::AttFormat;
use super::label::quote;

/// A part of the text, and what is wrong with it.
pub(super) type Complaint<'a> = (&'a str, String);

pub(super) const EXPECTED: &str =
    "expected `source target label`, `source target label label` or a final state alone";

/// Epsilon to foma and HFST.
const EPSILONS: [&str; 2] = ["@0@", "@_EPSILON_SYMBOL_@"];

/// To foma and HFST, any symbol that the automaton does not name.
const WILDCARDS: [&str; 2] = ["@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@"];

/// Whether `weight` means "unweighted".
pub(super) fn is_neutral(weight: &str) -> bool {
    weight.parse() == Ok(0.0)
}

/// What the edges so far tell of the fourth column. A number there is an output label if each edge
/// has one and a weight if none has, so it is refused in a text with edges of both kinds.
#[derive(Default)]
pub(super) struct Columns<'a> {
    has_one_label: bool,
    has_two_labels: bool,
    /// The first number that stood in the fourth column of four.
    number: Option<&'a str>,
}

impl<'a> Columns<'a> {
    /// The label of an edge that has the fields `rest` after `label`, unless it reads nothing.
    #[inline]
    pub(super) fn label(
        &mut self,
        format: &AttFormat,
        label: &'a str,
        rest: &[&'a str],
    ) -> Result<Option<&'a str>, Complaint<'a>> {
        let is_epsilon = |label| format.is_epsilon(label) || EPSILONS.contains(&label);
        let (is_twice, weights) = match *rest {
            [output, ..] if output == label || (is_epsilon(label) && is_epsilon(output)) => {
                // `0 1 0 0` means the same either way, and fits in both kinds of text.
                let is_either = rest.len() == 1 && is_neutral(output);
                ((!is_either).then_some(true), &rest[1..])
            }
            _ => (Some(false), rest),
        };
        if let Some((_, extra)) = weights.iter().enumerate().find(|w| w.0 > 0 || !is_neutral(w.1)) {
            let cause = match (is_twice, extra.parse::<f64>()) {
                (Some(false), Ok(_)) => "may be a weight or an output label",
                (Some(false), Err(_)) => "is an output label that differs from the input label",
                _ => "is a weight or an extra field",
            };
            let cause = format!("{cause}, and only unweighted acceptors are read");
            return Err((extra, format!("{} {cause}: {EXPECTED}", quote(extra))));
        }
        if let Some(is_twice) = is_twice {
            self.note(is_twice, rest)?;
        }
        match is_twice {
            Some(true) if WILDCARDS.contains(&label) => {
                Err((label, format!("{label} stands for any other symbol: list those instead")))
            }
            Some(true) => Ok((!is_epsilon(label)).then_some(label)),
            _ => Ok((!format.is_epsilon(label)).then_some(label)),
        }
    }

    #[inline]
    fn note(&mut self, is_twice: bool, rest: &[&'a str]) -> Result<(), Complaint<'a>> {
        self.has_one_label |= !is_twice;
        self.has_two_labels |= is_twice;
        if let (None, &[fourth]) = (self.number, rest) {
            self.number = fourth.parse::<f64>().is_ok().then_some(fourth);
        }
        match self.number {
            Some(number) if self.has_one_label && self.has_two_labels => {
                let cause = "may be a weight or an output label, as only some edges repeat theirs";
                Err((number, format!("{} {cause}: write all edges alike", quote(number))))
            }
            _ => Ok(()),
        }
    }
}
