//! Which tokens of a grammar open what others close. Only errors ask.
//!
//! Spelling says what could be a pair, and the graph whether it is one: every way to the closer must
//! pass the opener.

use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::Plan;
use super::state::{CallKind, RuleId, State, StateId};
use crate::error::Expected;
use crate::input::Unit;

/// How many calls may lie between a mark and its token, or between an opener and its closer.
const DEPTH: usize = 3;

/// Words that close, beside those that start with `end`.
const CLOSERS: [&str; 8] = ["fi", "od", "done", "esac", "until", "next", "wend", "dedent"];
/// Words that stand between an opener and its closer.
const MIDDLES: [&str; 9] = ["then", "else", "of", "is", "as", "in", "with", "to", "when"];

/// A state that takes one fixed token: by itself, or as a call of a rule that wraps the token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Delimiter {
    pub(crate) state: StateId,
    pub(crate) token: StateId,
}

/// What a closer may close.
#[derive(Clone)]
pub(crate) struct Opener {
    pub(crate) delimiter: Delimiter,
    /// The rules that are entered between the two.
    pub(crate) through: Vec<RuleId>,
    /// Whether a call of its rule can pass it only once.
    pub(crate) is_single: bool,
}

enum Closing {
    Word,
    /// It closes what is spelt so.
    Bracket(Vec<String>),
    Quote,
}

/// What has been worked out so far about the states of one plan.
#[derive(Default)]
pub(crate) struct Pairs {
    wrapped: FxHashMap<RuleId, Option<StateId>>,
    openers: FxHashMap<StateId, Vec<Opener>>,
}

impl Pairs {
    /// `state` as a delimiter, if it is one.
    pub(crate) fn delimiter(&mut self, plan: &Plan, state: StateId) -> Option<Delimiter> {
        self.token_of(plan, state, DEPTH).map(|token| Delimiter { state, token })
    }

    fn token_of(&mut self, plan: &Plan, state: StateId, depth: usize) -> Option<StateId> {
        let id = match plan.graph.nodes.get(state as usize)?.state {
            State::Call { rule, .. } => rule,
            _ => return spelling(plan, state).map(|_| state),
        };
        let rule = plan.graph.rule(id);
        if let Some(&known) = self.wrapped.get(&id) {
            return known;
        } else if !rule.kind.is_ordinary() || rule.has_frames || rule.label.as_deref() == Some("") {
            return None;
        }
        let depth = depth.checked_sub(1)?;
        let states = reachable(plan, rule.entry, |_| false);
        let mut marks = states.iter().filter_map(|&it| Some((it, self.token_of(plan, it, depth)?)));
        let only = marks.next().filter(|_| marks.next().is_none());
        let token = only.filter(|&(mark, _)| !may_return(plan, rule.entry, |it| it == mark));
        // With less depth left the answer may be another.
        if depth + 1 == DEPTH {
            self.wrapped.insert(id, token.map(|it| it.1));
        }
        token.map(|it| it.1)
    }

    fn name(&mut self, plan: &Plan, state: StateId) -> Option<String> {
        spelling(plan, self.delimiter(plan, state)?.token)
    }

    /// What `closer` closes: one opener in its own rule, or else one for each caller.
    pub(crate) fn openers(&mut self, plan: &Plan, closer: Delimiter) -> &[Opener] {
        if !self.openers.contains_key(&closer.state) {
            let (mut found, name) = (Vec::new(), spelling(plan, closer.token).unwrap_or_default());
            if let Some(kind) = Closing::of(&name, plan.unit) {
                self.search(plan, closer.state, (&name, &kind), &[], &mut found);
            }
            self.openers.insert(closer.state, found);
        }
        &self.openers[&closer.state]
    }

    /// Looks back from `from`, which is the closer or a call on the way to it.
    fn search(
        &mut self,
        plan: &Plan,
        from: StateId,
        closer: (&str, &Closing),
        through: &[RuleId],
        found: &mut Vec<Opener>,
    ) {
        const MOST_CALLERS: usize = 32;
        let (graph, owner) = (&plan.graph, plan.graph.node(from).owner);
        let entry = graph.rule(owner).entry;
        let mut before: Vec<(StateId, String)> = (path(plan, entry, from).into_iter())
            .filter_map(|state| Some((state, self.name(plan, state)?)))
            .collect();
        before.retain(|(state, name)| {
            closer.1.concerns(name, closer.0, plan.unit)
                && !reachable(plan, entry, |it| it == *state).contains(&from)
        });
        if let Some(state) = closer.1.choose(&before, closer.0, plan.unit) {
            let mut later = Vec::new();
            graph
                .node(state)
                .state
                .for_each_successor(|next| later = reachable(plan, next, |_| false));
            let jumps =
                |it| matches!(graph.node(it).state, State::Call { kind: CallKind::Jump, .. });
            let is_single = !graph.rule(owner).may_reenter
                && !later.into_iter().any(|it| it == state || jumps(it));
            let opener = |delimiter| Opener { delimiter, through: through.to_vec(), is_single };
            return found.extend(self.delimiter(plan, state).map(opener));
        } else if through.len() == DEPTH || matches!(closer.1, Closing::Quote) {
            return;
        }
        for &call in plan.callers[owner as usize].iter().take(MOST_CALLERS) {
            // If the caller has a closer still to come, its opener belongs to that.
            let is_closer = |it| self.name(plan, it).is_some_and(|name| name == closer.0);
            if found.len() < MOST_CALLERS && may_return(plan, graph.after_call(call), is_closer) {
                self.search(plan, call, closer, &[through, &[owner]].concat(), found);
            }
        }
    }
}

impl Closing {
    fn of(name: &str, unit: Unit) -> Option<Self> {
        const NAMES: [(&str, &str); 5] = [
            ("Right", "Left"),
            ("Close", "Open"),
            ("RIGHT", "LEFT"),
            ("CLOSE", "OPEN"),
            ("R", "L"),
        ];
        let text = unquoted(name, unit);
        let mirror =
            |c| [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')].into_iter().find(|it| it.1 == c);
        if let Some(word) = word_of(name, unit) {
            if word.starts_with("end") || CLOSERS.contains(&&*word) {
                return Some(Closing::Word);
            }
            let names = NAMES.iter().filter(|it| unit == Unit::Tokens && text.contains(it.0));
            let names: Vec<String> = names.map(|it| text.replacen(it.0, it.1, 1)).collect();
            return (!names.is_empty()).then_some(Closing::Bracket(names));
        } else if text.chars().all(|c| matches!(c, '"' | '\'' | '`')) {
            return Some(Closing::Quote);
        } else if let Some(tag) = text.strip_prefix("</") {
            let tag = format!("<{tag}");
            return Some(Closing::Bracket(vec![tag.trim_end_matches('>').into(), tag]));
        }
        // `*/` closes its reverse, where a lone `/` does not.
        let mirrored: String = text.chars().rev().map(|c| mirror(c).map_or(c, |it| it.0)).collect();
        (mirrored != text).then(|| Closing::Bracket(vec![mirrored]))
    }

    /// Whether a token that is spelt `name` opens or closes what this one, spelt `own`, closes.
    fn concerns(&self, name: &str, own: &str, unit: Unit) -> bool {
        let text = unquoted(name, unit);
        name == own
            || match self {
                Closing::Word => word_of(name, unit).is_some_and(|word| {
                    let is_bracket = unit == Unit::Tokens
                        && [
                            "paren", "brace", "bracket", "comma", "colon", "ident", "name",
                            "newline",
                        ]
                        .iter()
                        .any(|it| word.contains(it));
                    !is_bracket && !MIDDLES.contains(&&*word)
                }),
                // `#[` and `${` are closed as `[` and `{` are.
                Closing::Bracket(openers) => openers.iter().any(|opener| text.ends_with(opener)),
                Closing::Quote => false,
            }
    }

    /// The opener among the tokens that concern it, which are nearest first.
    fn choose(&self, before: &[(StateId, String)], own: &str, unit: Unit) -> Option<StateId> {
        if let Closing::Quote = self {
            return before.first().filter(|_| before.len() % 2 == 1).map(|it| it.0);
        }
        let mut closed = 0;
        let index = before.iter().position(|(_, name)| {
            closed += if name == own { 1 } else { -1 };
            closed < 0
        })?;
        let is_one_of = |index: usize, words: &[&str]| {
            let word = before.get(index).and_then(|it| word_of(&it.1, unit));
            word.is_some_and(|word| words.contains(&&*word))
        };
        let is_body = is_one_of(index, &["do", "loop"]) && is_one_of(index + 1, &["while", "for"]);
        Some(before[index + usize::from(is_body)].0)
    }
}

fn spelling(plan: &Plan, state: StateId) -> Option<String> {
    let State::Token { terminal, .. } = &plan.graph.node(state).state else { return None };
    let Expected::Literal(text) = terminal.expected(plan.unit) else { return None };
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

/// The `(` of a token that prints as `Mark("(")` or `'('`, and the `End` of `Keyword(End)`.
fn unquoted(name: &str, unit: Unit) -> &str {
    if unit != Unit::Tokens {
        return name;
    }
    let inner = name.strip_suffix(')').and_then(|it| it.split_once('(')).map_or(name, |it| it.1);
    let within = |quote| inner.strip_prefix(quote)?.strip_suffix(quote);
    within('"').or_else(|| within('\'')).unwrap_or(inner)
}

/// In lower case, if it is a word.
fn word_of(name: &str, unit: Unit) -> Option<String> {
    let text = unquoted(name, unit).trim_start_matches(['\\', '#', '@', '.', '%']);
    text.starts_with(char::is_alphabetic).then(|| text.to_lowercase())
}

/// The states of a rule from `from` on, each with the one before it, short of those that `stop`.
fn walk(
    plan: &Plan,
    from: StateId,
    mut stop: impl FnMut(StateId) -> bool,
) -> Vec<(StateId, usize)> {
    let (mut states, mut seen, mut index) = (Vec::new(), FxHashSet::default(), 0);
    let mut reach = |states: &mut Vec<_>, state, before| {
        if seen.insert(state) && !stop(state) {
            states.push((state, before));
        }
    };
    reach(&mut states, from, 0);
    while let Some(&(state, _)) = states.get(index) {
        plan.graph.node(state).state.for_each_successor(|next| reach(&mut states, next, index));
        index += 1;
    }
    states
}

fn reachable(plan: &Plan, from: StateId, stop: impl FnMut(StateId) -> bool) -> Vec<StateId> {
    walk(plan, from, stop).into_iter().map(|it| it.0).collect()
}

fn may_return(plan: &Plan, from: StateId, stop: impl FnMut(StateId) -> bool) -> bool {
    walk(plan, from, stop).iter().any(|it| matches!(plan.graph.node(it.0).state, State::Return))
}

/// The last states before `to` on a shortest way from `from`, nearest first.
fn path(plan: &Plan, from: StateId, to: StateId) -> Vec<StateId> {
    const LONGEST: usize = 256;
    let states = walk(plan, from, |_| false);
    let back = |&index: &usize| (index > 0).then(|| states[index].1);
    let indices = std::iter::successors(states.iter().position(|it| it.0 == to), back);
    indices.skip(1).take(LONGEST).map(|index| states[index].0).collect()
}
