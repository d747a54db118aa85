//! The symbol of text patterns.

use std::fmt;
use std::hash::{Hash, Hasher};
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
#[derive(Clone, Eq)]
pub struct Class {
    ranges: Arc<[(char, char)]>,
    /// A bit for each ASCII member.
    ascii: [u64; 2],
}

impl Class {
    fn new(ranges: Arc<[(char, char)]>) -> Self {
        let mut ascii = [0; 2];
        for code in
            ranges.iter().flat_map(|&(first, last)| first as usize..=(last as usize).min(0x7F))
        {
            ascii[code / 64] |= 1 << (code % 64);
        }
        Class { ranges, ascii }
    }

    /// The members, as ascending ranges that do not overlap.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = RangeInclusive<char>> {
        self.ranges.iter().map(|&(first, last)| first..=last)
    }

    /// Whether `c` is a member.
    #[inline]
    pub fn contains(&self, c: char) -> bool {
        if let Some(word) = self.ascii.get(c as usize / 64) {
            return word >> (c as usize % 64) & 1 == 1;
        }
        let index = self.ranges.partition_point(|&(_, last)| last < c);
        self.ranges.get(index).is_some_and(|&(first, _)| first <= c)
    }

    pub(crate) fn only_member(&self) -> Option<char> {
        match *self.ranges {
            [(first, last)] if first == last => Some(first),
            _ => None,
        }
    }

    pub(crate) fn from_syntax(class: &ClassUnicode) -> Self {
        Class::new(class.iter().map(|range| (range.start(), range.end())).collect())
    }
}

impl PartialEq for Class {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.ranges, &other.ranges) || self.ranges == other.ranges
    }
}

/// Takes constant time, so that each copy in `\w{1000}` costs no more than a letter.
impl Hash for Class {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let len = self.ranges.len();
        (self.ascii, len).hash(state);
        self.ranges.iter().step_by(len / 8 + 1).for_each(|range| range.hash(state));
    }
}

impl From<char> for Class {
    fn from(c: char) -> Self {
        Class::new(Arc::new([(c, c)]))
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
        if let Some(c) = self.only_member() {
            return write!(f, "{}", c.escape_debug());
        }
        let escaped = |c: char| match c {
            '-' | '[' | ']' | '^' => format!("\\{c}"),
            _ => c.escape_debug().to_string(),
        };
        f.write_str("[")?;
        for &(first, last) in self.ranges.iter() {
            f.write_str(&escaped(first))?;
            if first < last {
                write!(f, "-{}", escaped(last))?;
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
