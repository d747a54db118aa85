//! Which rules get a diagram, what they are called, and the page around them.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;

use railroad::svg::encode_minimal;

use super::diagram::{Drawer, Title};
use crate::error::Visible;
use crate::graph::{Cycles, RuleId};
use crate::tools::sketch::{Part, PartId, Role, Sizes, Sketch};

/// A rule without a name is drawn where it is called, but not inside more than so many others.
const DEEPEST: usize = 12;

/// `only_used` leaves out the rules that the start does not lead to.
pub(crate) fn page(sketch: &Sketch, only_used: bool) -> String {
    let (titles, sizes) = (titles(sketch, only_used), Sizes::of(sketch));
    let mut users = vec![BTreeSet::new(); titles.len()];
    let mut diagrams = Vec::new();
    for (rule, title) in titles.iter().enumerate() {
        if let Some(title) = title.as_ref().filter(|title| title.rule == rule) {
            let mut drawer = Drawer { sketch, sizes: &sizes, titles: &titles, callees: Vec::new() };
            diagrams.push((title, drawer.diagram(rule)));
            drawer.callees.iter().for_each(|&callee| _ = users[callee].insert(rule));
        }
    }
    let link = |title: &Title| format!("<a href=\"#{}\">{}</a>", title.anchor, text(&title.name));
    let name = diagrams.first().map_or("grammar".into(), |(title, _)| text(&title.name));
    let mut html = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n<title>{name}</title>\n\
         <style>\n{}</style>\n</head>\n<body>\n<nav>\n",
        include_str!("page.css"),
    );
    diagrams.iter().for_each(|(title, _)| _ = writeln!(html, "{}", link(title)));
    html += "</nav>\n";
    if !sketch.unseen.is_empty() {
        _ = writeln!(html, "<p>The tools cannot see {}.</p>", text(&sketch.unseen.join("; ")));
    }
    for (title, svg) in &diagrams {
        _ = write!(html, "<section id=\"{}\">\n<h2>{}</h2>\n{svg}", title.anchor, link(title));
        let users = users[title.rule].iter().filter_map(|&user| titles[user].as_ref());
        let users: Vec<String> = users.map(link).collect();
        if !users.is_empty() {
            _ = writeln!(html, "<p>Used in {}</p>", users.join(", "));
        }
        html += "</section>\n";
    }
    html + "</body>\n</html>\n"
}

fn text(words: &str) -> String {
    encode_minimal(&Visible(words).to_string()).into_owned()
}

/// By rule: the diagram that it links to, unless it is drawn in place.
fn titles(sketch: &Sketch, only_used: bool) -> Vec<Option<Title>> {
    let (rules, used) = (&sketch.rules, sketch.used_rules());
    let shapes = shapes(sketch);
    let callees: Vec<Vec<usize>> = rules.iter().map(|rule| callees(sketch, rule.body)).collect();
    let (mut calls, mut unnamed_calls) = (vec![0; rules.len()], Vec::new());
    for (caller, callees) in callees.iter().enumerate() {
        for &callee in callees {
            calls[callee] += 1;
            if rules[callee].name.is_none() {
                unnamed_calls.push((caller as RuleId, callee as RuleId));
            }
        }
    }
    let cycles = Cycles::of(rules.len(), &unnamed_calls);
    // A rule that only wraps a labelled one is that one, and one without calls is cheap to copy.
    let is_wrapper = |id: usize| matches!(sketch.parts[rules[id].body], Part::Call(inner) if rules[inner].name.is_some());
    // Many small choices may share a label such as "an operator", which then names none of them.
    let mut meanings = HashMap::<_, BTreeSet<_>>::new();
    for (rule, shape) in rules.iter().zip(&shapes).filter(|(rule, _)| rule.role != Role::Foreign) {
        meanings.entry(&rule.name).or_default().insert(shape);
    }
    let is_vague = |id: usize| {
        let is_blank =
            |&callee: &usize| rules[callee].role == Role::Hidden && callees[callee].is_empty();
        calls[id] == 1
            && meanings.get(&rules[id].name).is_some_and(|shapes| shapes.len() > 1)
            && callees[id].iter().all(is_blank)
    };
    let mut has_diagram: Vec<bool> = (0..rules.len())
        .map(|id| match calls[id] {
            _ if rules[id].name.is_some() => !is_vague(id),
            _ if is_wrapper(id) => false,
            0 => true,
            1 => false,
            _ => cycles.contains(id as RuleId) || !callees[id].is_empty(),
        })
        .collect();
    let mut stack: Vec<_> =
        (0..rules.len()).filter(|&id| has_diagram[id]).map(|id| (id, 0)).collect();
    while let Some((id, depth)) = stack.pop() {
        for &callee in &callees[id] {
            if !has_diagram[callee] {
                has_diagram[callee] = depth == DEEPEST && !is_wrapper(callee);
                stack.push((callee, if depth == DEEPEST { 0 } else { depth + 1 }));
            }
        }
    }
    // A grammar's function that is called twice makes two rules of one label and one shape.
    let (mut same, mut anchors) = (HashMap::new(), HashMap::new());
    let mut unnamed = 0;
    let title = |id: usize| {
        let key = (&rules[id].name, if rules[id].name.is_some() { shapes[id] } else { id });
        let new = || {
            let mut name = rules[id].name.clone().unwrap_or_else(|| {
                unnamed += usize::from(id > 0);
                if id == 0 { "grammar".to_owned() } else { format!("rule {unnamed}") }
            });
            let mut anchor = name.replace(|it: char| !it.is_ascii_alphanumeric(), "-");
            let count = anchors.entry(anchor.clone()).and_modify(|it| *it += 1).or_insert(1);
            if *count > 1 {
                anchor += &format!(".{count}");
                name += &format!(" ({count})");
            }
            Title { rule: id, name, anchor }
        };
        (has_diagram[id] && (used[id] || !only_used))
            .then(|| same.entry(key).or_insert_with(new).clone())
    };
    (0..rules.len()).map(title).collect()
}

/// By rule: a number that it shares only with rules that are drawn alike.
fn shapes(sketch: &Sketch) -> Vec<usize> {
    let (mut numbers, mut shapes) = (HashMap::new(), Vec::<usize>::new());
    for (id, part) in sketch.parts.iter().enumerate() {
        let inside: Vec<_> = sketch.written(id).iter().map(|&it| shapes.get(it).copied()).collect();
        let shape = match part {
            Part::Leaf(_, name) => format!("leaf {name}"),
            Part::Sequence(_) => format!("sequence {inside:?}"),
            Part::Choice(_) => format!("choice {inside:?}"),
            Part::Repeat { min, max, .. } => format!("repeat {min} {max:?} {inside:?}"),
            Part::Call(rule) => match (&sketch.rules[*rule], inside[0]) {
                (callee, Some(body)) => format!("call {:?} {:?} {body}", callee.name, callee.role),
                (_, None) => format!("rule {rule}"),
            },
        };
        shapes.push(*numbers.entry(shape).or_insert(id));
    }
    sketch.rules.iter().map(|rule| shapes[rule.body]).collect()
}

/// The rule of each call in a body.
fn callees(sketch: &Sketch, body: PartId) -> Vec<usize> {
    let (mut callees, mut seen, mut stack) = (Vec::new(), BTreeSet::new(), vec![body]);
    while let Some(id) = stack.pop() {
        match sketch.parts[id] {
            _ if !seen.insert(id) => {}
            Part::Call(rule) => callees.push(rule),
            _ => stack.extend(sketch.written(id)),
        }
    }
    callees
}
