//! Finds the places where a match may start, much faster than a DFA can.

use memchr::memmem::Finder;

use crate::class::Class;
use crate::nfa::Nfa;
use crate::re::Re;
use crate::scan::WideSet;

#[derive(Debug)]
pub(super) struct Prefilter {
    first: FirstBytes,
    required: Option<Required>,
}

impl Prefilter {
    /// `None` if a match can be empty, and so start anywhere.
    pub(super) fn new(re: &Re<Class>, nfa: &Nfa<Class>) -> Option<Self> {
        let classes = nfa.entries().iter().map(|exit| nfa.symbol(exit.target()));
        let first = FirstBytes::new(first_bytes(classes.collect::<Option<Vec<_>>>()?));
        Some(Prefilter {
            first,
            required: Required::new(re),
        })
    }

    /// The first offset from `at` on where a match may start. Within one search, `literal` keeps
    /// the offset at which the required literal was last found.
    #[inline]
    pub(super) fn next(
        &self,
        text: &[u8],
        mut at: usize,
        literal: &mut Option<usize>,
    ) -> Option<usize> {
        let Some(required) = &self.required else {
            return self.first.find(text, at);
        };
        loop {
            let found = match *literal {
                Some(found) if at <= found => found,
                _ => {
                    let found = *literal.insert(at + required.literal.find(&text[at..])?);
                    let lead = text[at..found].iter().rev();
                    at = found
                        - lead
                            .take_while(|&&byte| required.lead[usize::from(byte)])
                            .count();
                    found
                }
            };
            match self.first.find(&text[..=found], at) {
                None => at = found + 1,
                start => return start,
            }
        }
    }
}

type ByteSet = [bool; 256];

/// The bytes that the members of some classes start with, or a few more.
fn first_bytes<'a>(classes: impl IntoIterator<Item = &'a Class>) -> ByteSet {
    let first_byte = |c: &char| usize::from(c.encode_utf8(&mut [0; 4]).as_bytes()[0]);
    let mut set = [false; 256];
    for range in classes.into_iter().flat_map(Class::ranges) {
        set[first_byte(range.start())..=first_byte(range.end())].fill(true);
    }
    set[0x80..0xC0].fill(false);
    set
}

#[derive(Debug)]
struct FirstBytes {
    set: ByteSet,
    /// The members, padded with repeats, if there are no more.
    few: Option<[u8; 3]>,
    /// The other bytes.
    others: Option<WideSet>,
}

impl FirstBytes {
    fn new(set: ByteSet) -> Self {
        let members: Vec<u8> = (0..=u8::MAX)
            .filter(|&byte| set[usize::from(byte)])
            .collect();
        let few = (1..=3)
            .contains(&members.len())
            .then(|| std::array::from_fn(|i| members[i % members.len()]));
        FirstBytes {
            set,
            few,
            others: WideSet::new(|byte| !set[usize::from(byte)]),
        }
    }

    #[inline]
    fn find(&self, text: &[u8], mut at: usize) -> Option<usize> {
        if let Some([a, b, c]) = self.few {
            return Some(at + memchr::memchr3(a, b, c, &text[at..])?);
        }
        loop {
            if let Some(others) = &self.others {
                at = others.skip(text, at);
            }
            if self.set[usize::from(*text.get(at)?)] {
                return Some(at);
            }
            at += 1;
        }
    }
}

/// A literal that every match contains.
#[derive(Debug)]
struct Required {
    literal: Finder<'static>,
    /// The bytes that a match may have before it.
    lead: ByteSet,
}

impl Required {
    /// Takes the longest literal of the regex's outermost sequence, and the first of those.
    fn new(re: &Re<Class>) -> Option<Self> {
        let mut parts = Vec::new();
        flatten(re, &mut parts);
        let char_of = |part: &&Re<Class>| match part {
            Re::Sym(class) => class.only_member(),
            _ => None,
        };
        let (mut best, mut best_start, mut start) = (String::new(), 0, 0);
        for run in parts.split(|part| char_of(part).is_none()) {
            let literal: String = run.iter().filter_map(char_of).collect();
            if literal.trim().len() > best.trim().len() {
                (best, best_start) = (literal, start);
            }
            start += run.len() + 1;
        }
        let lead = parts[..best_start].iter().flat_map(|part| part.nodes());
        let mut lead = first_bytes(lead.filter_map(|node| match node {
            Re::Sym(class) => Some(class),
            _ => None,
        }));
        let has_wide_chars = lead[0xC0..].contains(&true);
        lead[0x80..0xC0].fill(has_wide_chars);
        (!best.is_empty()).then(|| Required {
            literal: Finder::new(&best).into_owned(),
            lead,
        })
    }
}

fn flatten<'a>(re: &'a Re<Class>, parts: &mut Vec<&'a Re<Class>>) {
    match re {
        Re::Seq(inner) => inner.iter().for_each(|part| flatten(part, parts)),
        Re::Group(_, body) => flatten(body, parts),
        _ => parts.push(re),
    }
}
