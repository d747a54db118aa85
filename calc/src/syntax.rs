//! What the grammar builds.

use std::collections::VecDeque;
use std::ops::Range;

/// Some bytes of the line.
pub(crate) type Span = Range<usize>;

/// The variable to assign to, if any, and the expression.
pub(crate) type Statement = (Option<Span>, Expr);

/// `Plus` or `Minus`, before an operand.
pub(crate) type Sign = (Operator, Span);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Plus,
    Minus,
    Times,
    Divide,
    Quotient,
    Modulo,
    Power,
}

impl Operator {
    /// The operator that a token of the grammar stands for.
    #[inline]
    pub(crate) fn spelt(token: &str) -> Self {
        match token {
            "+" => Operator::Plus,
            "-" | "−" => Operator::Minus,
            "*" | "×" => Operator::Times,
            "/" | "÷" => Operator::Divide,
            "//" => Operator::Quotient,
            "%" => Operator::Modulo,
            "^" | "**" => Operator::Power,
            _ => unreachable!("`{token}` is not an operator"),
        }
    }
}

/// One instruction for a stack of values.
#[derive(Debug)]
pub(crate) enum Step {
    Number(Span),
    Variable(Span),
    Sign(Operator, Span),
    Binary(Operator, Span),
    Factorial(Span),
    /// The name of a function, and the number of its arguments.
    Call(Span, u32),
    /// Stands in such a call before each argument from the third on. A function of any number of
    /// arguments takes in the two before it here, so that a long list is never held at once.
    More(Span, u32),
}

impl Step {
    pub(crate) fn as_call(&self) -> Option<(&Span, u32)> {
        match self {
            Step::Call(name, count) => Some((name, *count)),
            _ => None,
        }
    }
}

/// An expression in postfix order. Unlike a tree, it is run and dropped without recursion, however
/// deep it is.
#[derive(Debug)]
pub(crate) struct Expr {
    /// Apart from the last step, so that a lone number allocates nothing.
    operands: VecDeque<Step>,
    last: Step,
}

impl Expr {
    pub(crate) fn number(span: Span) -> Self {
        Expr { operands: VecDeque::new(), last: Step::Number(span) }
    }

    /// A call if the name has arguments, and else a variable.
    pub(crate) fn named((name, arguments): (Span, Option<Vec<Self>>)) -> Self {
        let Some(arguments) = arguments else {
            return Expr { operands: VecDeque::new(), last: Step::Variable(name) };
        };
        let count = arguments.len() as u32;
        let mut arguments = arguments.into_iter();
        let first =
            arguments.by_ref().take(2).reduce(Expr::beside).expect("a call has an argument");
        let all = arguments
            .fold(first, |all, next| all.then(Step::More(name.clone(), count)).beside(next));
        all.then(Step::Call(name, count))
    }

    pub(crate) fn factorial((expr, mark): (Self, Option<Span>)) -> Self {
        match mark {
            Some(mark) => expr.then(Step::Factorial(mark)),
            None => expr,
        }
    }

    pub(crate) fn with_sign(self, (sign, span): Sign) -> Self {
        self.then(Step::Sign(sign, span))
    }

    pub(crate) fn binary(left: Self, (operator, span): (Operator, Span), right: Self) -> Self {
        left.beside(right).then(Step::Binary(operator, span))
    }

    /// The steps of both, which leave two values.
    #[inline]
    fn beside(self, right: Self) -> Self {
        // Moving the shorter side keeps a long chain linear, whichever way it groups.
        let operands = if self.operands.len() >= right.operands.len() {
            let mut steps = self.into_steps();
            steps.extend(right.operands);
            steps
        } else {
            let mut steps = right.operands;
            steps.push_front(self.last);
            self.operands.into_iter().rev().for_each(|step| steps.push_front(step));
            steps
        };
        Expr { operands, last: right.last }
    }

    pub(crate) fn steps(&self) -> impl Iterator<Item = &Step> {
        self.operands.iter().chain([&self.last])
    }

    pub(crate) fn outermost(&self) -> &Step {
        &self.last
    }

    #[inline]
    fn then(self, last: Step) -> Self {
        Expr { operands: self.into_steps(), last }
    }

    fn into_steps(mut self) -> VecDeque<Step> {
        self.operands.push_back(self.last);
        self.operands
    }
}
