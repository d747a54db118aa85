//! One rule as SVG.

use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat,
    Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};

use crate::error::Visible;
use crate::tools::sketch::{Atom, Part, PartId, Role, Sizes, Sketch};

/// A longer sequence is broken into rows. In pixels.
const WIDEST: i64 = 900;

/// The heading of a diagram.
#[derive(Clone)]
pub(super) struct Title {
    pub(super) rule: usize,
    pub(super) name: String,
    pub(super) anchor: String,
}

type Drawn = Box<dyn Node>;

pub(super) struct Drawer<'d> {
    pub(super) sketch: &'d Sketch,
    pub(super) sizes: &'d Sizes,
    pub(super) titles: &'d [Option<Title>],
    /// The rules that it has linked to.
    pub(super) callees: Vec<usize>,
}

impl Drawer<'_> {
    pub(super) fn diagram(&mut self, rule: usize) -> String {
        // `railroad` recurses with large frames, and brackets can be 200 deep.
        stacker::maybe_grow(8 << 20, 16 << 20, || {
            let line: Vec<Drawn> =
                vec![Box::new(SimpleStart), self.body(rule), Box::new(SimpleEnd)];
            let mut diagram = Diagram::new(Sequence::new(line));
            let size = diagram.compute_geometry();
            diagram.attr("width".to_owned()).or_insert(size.width.to_string());
            diagram.attr("height".to_owned()).or_insert(size.height.to_string());
            // Blanks in a text are kept, so the line break that is put before it must go.
            diagram.to_string().replace(">\n", ">") + "\n"
        })
    }

    fn body(&mut self, rule: usize) -> Drawn {
        let rule = &self.sketch.rules[rule];
        let body = self.part(rule.body);
        match rule.role {
            Role::Plain | Role::Foreign | Role::Hidden => body,
            Role::NonEmpty if self.sizes.least(rule.body, false) > 0 => body,
            Role::NonEmpty => Box::new(LabeledBox::new(body, comment("not empty"))),
            Role::Narrowed(name) | Role::Ahead(name) => {
                Box::new(LabeledBox::new(body, comment(name)))
            }
        }
    }

    fn part(&mut self, id: PartId) -> Drawn {
        match self.sketch.parts[id] {
            _ if self.is_blank(id) => Box::new(Empty),
            Part::Leaf(Atom::Unspelt | Atom::Anything, ref name) => {
                Box::new(NonTerminal::new(Visible(name).to_string()))
            }
            Part::Leaf(_, ref name) => Box::new(Terminal::new(Visible(name).to_string())),
            Part::Sequence(ref parts) => self.sequence(parts),
            Part::Choice(ref branches) if branches.is_empty() => comment("never"),
            Part::Choice(ref branches) => {
                Box::new(Choice::new(branches.iter().map(|&it| self.part(it)).collect()))
            }
            Part::Repeat { item, min, max } => repeat(self.part(item), Box::new(Empty), min, max),
            Part::Call(rule) => match &self.titles[rule] {
                Some(title) => {
                    self.callees.push(title.rule);
                    let name = NonTerminal::new(Visible(&title.name).to_string());
                    Box::new(Link::new(name, format!("#{}", title.anchor)))
                }
                None => self.body(rule),
            },
        }
    }

    /// Blanks after every token would drown the rest.
    fn is_blank(&self, id: PartId) -> bool {
        matches!(self.sketch.parts[id], Part::Call(rule)
            if self.sketch.rules[rule].role == Role::Hidden && self.sizes.least(id, false) == 0)
    }

    fn sequence(&mut self, mut parts: &[PartId]) -> Drawn {
        let (mut rows, mut width) = (Vec::<Vec<Drawn>>::new(), 0);
        while let [first, rest @ ..] = parts {
            let drawn = match rest.first().and_then(|&next| self.list(*first, next)) {
                Some(list) => {
                    parts = &rest[1..];
                    list
                }
                None => {
                    parts = rest;
                    self.part(*first)
                }
            };
            let own = drawn.compute_geometry().width;
            match rows.last_mut() {
                _ if own == 0 => {}
                Some(row) if width + own <= WIDEST => {
                    row.push(drawn);
                    width += own + 10;
                }
                _ => {
                    rows.push(vec![drawn]);
                    width = own;
                }
            }
        }
        let mut rows: Vec<_> = rows.into_iter().map(Sequence::new).collect();
        match rows.len() {
            0 => Box::new(Empty),
            1 => Box::new(rows.remove(0)),
            _ => Box::new(Stack::new(rows)),
        }
    }

    /// Whether its drawing means the same from right to left.
    fn is_reversible(&self, id: PartId) -> bool {
        let inside = self.sketch.written(id).iter().filter(|&&it| !self.is_blank(it));
        match self.sketch.parts[id] {
            Part::Call(rule) if self.titles[rule].is_some() || self.is_blank(id) => true,
            Part::Sequence(_) if inside.clone().count() > 1 => false,
            _ => inside.into_iter().all(|&it| self.is_reversible(it)),
        }
    }

    /// `item *( separator item )` is one loop, with the separator on the way back.
    fn list(&mut self, item: PartId, next: PartId) -> Option<Drawn> {
        let parts = &self.sketch.parts;
        let Part::Repeat { item: round, min, max } = parts[next] else { return None };
        let Part::Sequence(round) = &parts[round] else { return None };
        let (&last, separator) = round.split_last()?;
        let is_same = last == item
            || matches!((&parts[last], &parts[item]), (Part::Call(a), Part::Call(b)) if a == b);
        (is_same && max != Some(0) && separator.iter().all(|&it| self.is_reversible(it))).then(
            || {
                // The way back runs from right to left.
                let back = separator.iter().rev().filter(|&&it| !self.is_blank(it)).copied();
                let back: Vec<PartId> = back.collect();
                let back = Sequence::new(back.into_iter().map(|it| self.part(it)).collect());
                repeat(self.part(item), Box::new(back), min + 1, max.map(|max| max + 1))
            },
        )
    }
}

fn repeat(item: Drawn, back: Drawn, min: u64, max: Option<u64>) -> Drawn {
    let count = match (min, max) {
        (_, Some(0)) => return Box::new(LabeledBox::new(item, comment("0 times"))),
        (0, Some(1)) => return Box::new(Optional::new(item)),
        (1, Some(1)) => return item,
        (..=1, None) => None,
        (_, None) => Some(format!("{min} or more")),
        (0, Some(max)) => Some(format!("up to {max}")),
        (_, Some(max)) if max == min => Some(format!("{min} times")),
        (_, Some(max)) => Some(format!("{min} to {max}")),
    };
    let back = match count {
        Some(count) if back.width() == 0 => comment(&count),
        Some(count) => Box::new(Sequence::new(vec![back, comment(&count)])),
        None => back,
    };
    let rounds = Repeat::new(item, back);
    if min == 0 { Box::new(Optional::new(rounds)) } else { Box::new(rounds) }
}

fn comment(text: &str) -> Drawn {
    Box::new(Comment::new(text.to_owned()))
}
