//! The symbol of text patterns.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

/// A set of characters: the symbol of a regex that was [parsed](crate::Re::parse) from text.
/// It is cheap to clone.
///
/// ```
/// use regex_nfa::Class;
///
/// let class: Class = ['d'..='f', 'a'..='c', '_'..='_'].into_iter().collect();
/// assert!(class.contains('e'));
/// assert_eq!(class.to_string(), "[_a-f]");
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Class(Arc<[(char, char)]>);

impl Class {
    /// The members, as ascending ranges that do not overlap.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = RangeInclusive<char>> {
        self.0.iter().map(|&(first, last)| first..=last)
    }

    /// Whether `c` is a member.
    #[inline]
    pub fn contains(&self, c: char) -> bool {
        let index = self.0.partition_point(|&(_, last)| last < c);
        self.0.get(index).is_some_and(|&(first, _)| first <= c)
    }

    pub(crate) fn from_syntax(class: &ClassUnicode) -> Self {
        Class(
            class
                .iter()
                .map(|range| (range.start(), range.end()))
                .collect(),
        )
    }
}

impl From<char> for Class {
    fn from(c: char) -> Self {
        Class(Arc::new([(c, c)]))
    }
}

impl From<RangeInclusive<char>> for Class {
    fn from(range: RangeInclusive<char>) -> Self {
        Self::from_iter([range])
    }
}

impl FromIterator<RangeInclusive<char>> for Class {
    fn from_iter<I: IntoIterator<Item = RangeInclusive<char>>>(ranges: I) -> Self {
        let ranges = ranges.into_iter().filter(|range| !range.is_empty());
        let ranges = ranges.map(|range| ClassUnicodeRange::new(*range.start(), *range.end()));
        Self::from_syntax(&ClassUnicode::new(ranges))
    }
}

/// Writes a lone character as it is and a set in brackets, escaping what cannot be printed.
impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [(first, last)] = *self.0
            && first == last
        {
            return write!(f, "{}", first.escape_debug());
        }
        f.write_str("[")?;
        for &(first, last) in self.0.iter() {
            write!(f, "{}", first.escape_debug())?;
            if first < last {
                write!(f, "-{}", last.escape_debug())?;
            }
        }
        f.write_str("]")
    }
}

impl fmt::Debug for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Class({self})")
    }
}
