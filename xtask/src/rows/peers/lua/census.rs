//! Counts of what a tree of Lua holds.

use full_moon::ast as moon;
use full_moon::visitors::Visitor;

use crate::rows::lua::ast::{Block, Exp, Field, Stat, Suffix};

/// What trees of different types can be compared by.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Census {
    blocks: usize,
    calls: usize,
    fields: usize,
    operators: usize,
    /// The binary operators whose left operand is another, which depends on precedence.
    leaning_left: usize,
}

impl Census {
    pub(super) fn of(chunk: &Block) -> Self {
        let mut census = Census::default();
        census.block(chunk);
        census
    }

    pub(super) fn of_full_moon(chunk: &moon::Ast) -> Self {
        let mut census = Census::default();
        census.visit_ast(chunk);
        census
    }

    fn block(&mut self, block: &Block) {
        self.blocks += 1;
        block.statements.iter().for_each(|stat| self.stat(stat));
        self.all(block.returned.iter().flatten());
    }

    fn stat(&mut self, stat: &Stat) {
        match stat {
            Stat::Empty | Stat::Label(_) | Stat::Break | Stat::Goto(_) => {}
            Stat::Assign(places, values) => self.all(places.iter().chain(values)),
            Stat::Call(call) => self.exp(call),
            Stat::Do(body) => self.block(body),
            Stat::While(it) => self.headed([&it.0], &it.1),
            Stat::Repeat(it) => self.headed([&it.1], &it.0),
            Stat::If(branches, otherwise) => {
                branches.iter().for_each(|(test, body)| self.headed([test], body));
                otherwise.iter().for_each(|body| self.block(body));
            }
            Stat::For(it) => self.headed([&it.1, &it.2].into_iter().chain(&it.3), &it.4),
            Stat::ForIn(it) => self.headed(&it.1, &it.2),
            Stat::Function(it) => self.block(&it.2.body),
            Stat::LocalFunction(_, function) => self.block(&function.body),
            Stat::Local(_, values) => self.all(values),
        }
    }

    fn headed<'a>(&mut self, head: impl IntoIterator<Item = &'a Exp<'a>>, body: &Block) {
        self.all(head);
        self.block(body);
    }

    fn all<'a>(&mut self, all: impl IntoIterator<Item = &'a Exp<'a>>) {
        all.into_iter().for_each(|exp| self.exp(exp));
    }

    fn exp(&mut self, exp: &Exp) {
        match exp {
            Exp::Word(_) | Exp::Numeral(_) | Exp::String(_) | Exp::Name(_) => {}
            Exp::Function(function) => self.block(&function.body),
            Exp::Table(fields) => {
                self.fields += fields.len();
                fields.iter().for_each(|field| match field {
                    Field::Keyed(key, value) => self.all([key, value]),
                    Field::Named(_, value) | Field::Listed(value) => self.exp(value),
                });
            }
            Exp::Group(inner) => self.exp(inner),
            Exp::Suffixed(it) => match &it.1 {
                Suffix::Index(key) => self.all([&it.0, key]),
                Suffix::Member(_) => self.exp(&it.0),
                Suffix::Call(arguments) | Suffix::Method(_, arguments) => {
                    self.calls += 1;
                    self.all([&it.0].into_iter().chain(arguments));
                }
            },
            Exp::Unary(it) => {
                self.operators += 1;
                self.exp(&it.1);
            }
            Exp::Binary(it) => {
                self.operators += 1;
                self.leaning_left += usize::from(matches!(it.0, Exp::Binary(_)));
                self.all([&it.0, &it.2]);
            }
        }
    }
}

impl Visitor for Census {
    fn visit_block(&mut self, _: &moon::Block) {
        self.blocks += 1;
    }

    fn visit_call(&mut self, _: &moon::Call) {
        self.calls += 1;
    }

    fn visit_field(&mut self, _: &moon::Field) {
        self.fields += 1;
    }

    fn visit_expression(&mut self, exp: &moon::Expression) {
        use moon::Expression::{BinaryOperator, UnaryOperator};
        self.operators += usize::from(matches!(exp, BinaryOperator { .. } | UnaryOperator { .. }));
        if let BinaryOperator { lhs, .. } = exp {
            self.leaning_left += usize::from(matches!(**lhs, BinaryOperator { .. }));
        }
    }
}
