//! The choices that AT&T text leaves open.

use super::label::EPSILON;

/// A dialect of AT&T text. The default is that of [`read_att`](crate::read_att) and
/// [`write_att`](crate::write_att).
///
/// ```
/// use determinize::AttFormat;
///
/// // Without a symbol table, OpenFst writes epsilon as `0`.
/// let openfst = AttFormat::default().epsilon("0");
/// let nfa = openfst.read("0 1 0\n1 2 7\n2\n", |label| label.parse::<u8>().ok())?;
/// assert!(nfa.accepts([7]));
///
/// let mut text = Vec::new();
/// openfst.write(&nfa, &mut text, |symbol| symbol)?;
/// assert_eq!(text, b"0\t1\t0\n1\t2\t7\n2\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AttFormat {
    pub(super) epsilon: String,
}

impl Default for AttFormat {
    fn default() -> Self {
        Self { epsilon: EPSILON.into() }
    }
}

impl AttFormat {
    /// The label of an edge that reads nothing. `<eps>`, the default, is always read as one too.
    #[must_use]
    pub fn epsilon(self, label: &str) -> Self {
        Self { epsilon: label.into() }
    }

    #[inline]
    pub(super) fn is_epsilon(&self, label: &str) -> bool {
        // Most labels differ in their first byte, which spares a call to compare them.
        let first = label.as_bytes().first();
        label == EPSILON || (first == self.epsilon.as_bytes().first() && label == self.epsilon)
    }
}
