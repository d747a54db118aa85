//! Lua 5.4, from section 9 of its manual. The tokens are in `tokens.rs`.

use parser_core::Operators;
use parser_core::prelude::*;

use super::tokens::{LUA, keyword, mark, numeral, preamble, string};
use super::tree::{
    Block, Body, Exp, Expr, Field, Node, Path, Start, Stat, Suffix, Text, appended, prepended,
    pushed,
};

type Lua<'i, O, P = Yes> = Boxed<'i, Text<'i>, O, P>;

pub(crate) fn chunk<'i>() -> Lua<'i, Block<'i>, No> {
    rules(|rules| {
        let block = rules.declare_or_empty::<Text, Block>("a statement");
        let exp = rules.declare::<Text, Expr>("an expression");
        let name = || LUA.name();
        let explist = list(exp.clone()).boxed();
        let optional_explist = explist.clone().optional().map(Option::unwrap_or_default);
        let ended = || block.clone().skip(keyword("end"));

        // parlist ::= namelist [',' '...'] | '...'
        let namelist = list(name());
        let parlist = (namelist.clone(), mark(",").ignore_then(mark("...")).optional());
        let parlist = parlist.map(appended).or(mark("...").repeat(..=1));
        let funcbody = (parlist.delimited_by(mark("("), mark(")")), ended())
            .map(|(parameters, block)| Box::new(Body { parameters, block }))
            .boxed();

        // field ::= '[' exp ']' '=' exp | Name '=' exp | exp
        let key = exp.clone().map(Box::new).delimited_by(mark("["), mark("]"));
        let value = mark("=").ignore_then(exp.clone());
        let field = ((key.clone(), value.clone()).map(|(key, value)| Field::Keyed(key, value)))
            .or((name(), value).map(|(name, value)| Field::Named(name, value)))
            .or(exp.clone().map(Field::Positional));
        let fieldlist = field.sep_end_by(mark(",").or(mark(";")));
        let table = fieldlist.delimited_by(mark("{"), mark("}")).map(Exp::Table).boxed();

        // args ::= '(' [explist] ')' | tableconstructor | LiteralString
        let literal = table.or(string().map(Exp::String));
        let args = (optional_explist.clone().delimited_by(mark("("), mark(")")))
            .or(literal.clone().spanned().map(|exp| vec![Node::new(exp)]));

        // A `prefixexp` is a name or `(exp)`, then any indexes and calls.
        let named = name().map(Start::Name);
        let enclosed = exp.clone().delimited_by(mark("("), mark(")"));
        let enclosed = enclosed.map(|exp| Start::Parenthesized(Box::new(exp)));
        let index = key.map(Suffix::Index).or(mark(".").ignore_then(name()).map(Suffix::Member));
        let index = index.spanned().boxed();
        let call = (mark(":").ignore_then(name()).optional(), args);
        let call = call.map(|(method, args)| Suffix::Call(method, args)).spanned().boxed();
        // Section 3.3.1: it takes every suffix that it can.
        let suffixes = index.clone().or(call.clone()).fold_many(Vec::new, pushed).longest();
        let prefixexp = (named.clone().or(enclosed.clone()), suffixes);

        let simple = (prefixexp.map(|(start, suffixes)| Exp::Path(Path(start, suffixes))))
            .or(literal)
            .or(numeral().map(Exp::Numeral))
            .or(keyword("nil").map(|_| Exp::Nil))
            .or(keyword("true").map(|_| Exp::Boolean(true)))
            .or(keyword("false").map(|_| Exp::Boolean(false)))
            .or(mark("...").map(|_| Exp::Vararg))
            .or(keyword("function").ignore_then(funcbody.clone()).map(Exp::Function));
        let simple =
            simple.spanned().map(Node::new).placeholder(|span| Node { kind: Exp::Error, span });
        exp.define(operators(simple.label("an expression")));

        // A `var` is a `prefixexp` that is a name, or ends in an index.
        let indexed = (call.clone().many(), index.clone().map(Some)).map(appended);
        let var = (named.clone(), indexed.clone().many()).or((enclosed.clone(), indexed.many1()));
        let var = var.map(|(start, parts)| Path(start, parts.into_iter().flatten().collect()));
        let assignment =
            (mark(",").ignore_then(var).many(), mark("=").ignore_then(explist.clone()));

        // stat ::= varlist '=' explist | functioncall, where the last suffix tells which.
        let after_var = rules.declare_or_empty("a call or an assignment");
        let after_call = rules.declare_or_empty("a suffix");
        let onward = (index, after_var.clone()).or((call, after_call.clone()));
        let onward = onward.map(|(suffix, (later, end))| (pushed(later, suffix), end));
        after_var.define(onward.clone().or(assignment.map(|end| (Vec::new(), Some(end)))));
        after_call.define(onward.clone().or(mark("(").not().map(|()| (Vec::new(), None))));
        let call_or_assign = (named, after_var).or((enclosed, onward));
        let call_or_assign = call_or_assign.map(|(start, (mut suffixes, assignment))| {
            suffixes.reverse();
            let path = Path(start, suffixes);
            match assignment {
                Some((others, values)) => Stat::Assign(prepended(path, others), values),
                None => Stat::Call(path),
            }
        });

        let body = keyword("do").ignore_then(ended());
        let test = |word| keyword(word).ignore_then(exp.clone()).map(Box::new);
        let arms = (exp.clone().skip(keyword("then")), block.clone()).sep_by1(keyword("elseif"));
        let otherwise = keyword("else").ignore_then(block.clone()).optional();
        let range = (exp.clone(), mark(",").ignore_then(exp.clone()).repeat(1..=2));
        let numeric = (name().skip(mark("=")), range, body.clone());
        let generic = (namelist.skip(keyword("in")), explist.clone(), body.clone());
        let loops = numeric
            .map(|(name, (start, rest), body)| Stat::For(name, prepended(start, rest), body));
        let loops = loops.or(generic.map(|(names, values, body)| Stat::ForIn(names, values, body)));
        let method = mark(":").ignore_then(name()).optional();
        let function = (name().sep_by1(mark(".")), method, funcbody.clone());
        let attrib = name().delimited_by(mark("<"), mark(">")).optional();
        let values = mark("=").ignore_then(explist).optional().map(Option::unwrap_or_default);
        let local = (list((name(), attrib)), values).map(|(n, v)| Stat::Local(n, v));
        let local_function = keyword("function").ignore_then((name(), funcbody));
        let local = local.or(local_function.map(|(name, body)| Stat::LocalFunction(name, body)));

        let stat = (keyword("local").ignore_then(local))
            .or((arms, otherwise)
                .delimited_by(keyword("if"), keyword("end"))
                .map(|(arms, otherwise)| Stat::If(arms, otherwise)))
            .or(keyword("for").ignore_then(loops))
            .or(keyword("function")
                .ignore_then(function)
                .map(|(names, method, body)| Stat::Function(names, method, body)))
            .or(call_or_assign)
            .or((test("while"), body.clone()).map(|(test, body)| Stat::While(test, body)))
            .or((keyword("repeat").ignore_then(block.clone()), test("until"))
                .map(|(body, test)| Stat::Repeat(body, test)))
            .or(body.map(Stat::Do))
            .or(keyword("break").map(|_| Stat::Break))
            .or(keyword("goto").ignore_then(name()).map(Stat::Goto))
            .or(name().delimited_by(mark("::"), mark("::")).map(Stat::Label))
            .or(mark(";").map(|_| Stat::Empty));

        // block ::= {stat} [return [explist] [';']]
        let retstat = keyword("return").ignore_then(optional_explist).skip(mark(";").optional());
        let stat = stat.spanned().map(Node::new).label("a statement");
        let stat = stat.placeholder(|span| Node { kind: Stat::Error, span });
        let retstat = retstat.map(Stat::Return).spanned().map(Node::new).label("a statement");
        block.define((stat.many(), retstat.optional()).map(appended));
        preamble().ignore_then(block)
    })
}

/// Section 3.4.8, from lower to higher priority.
fn operators<'i>(
    simple: impl Grammar<Text<'i>, Expr<'i>> + 'i,
) -> impl Grammar<Text<'i>, Expr<'i>> {
    let unary = |op, a, span| Node { kind: Exp::Unary(op, Box::new(a)), span };
    let binary = |a, op, b, span| Node { kind: Exp::Binary(op, Box::new([a, b])), span };
    let any_of = |ops: &str| choice(ops.split(' ').map(mark)).label("an operator");
    Operators::new(simple)
        .left(1, keyword("or").label("an operator"), binary)
        .left(2, keyword("and").label("an operator"), binary)
        .left(3, any_of("< > <= >= ~= =="), binary)
        .left(4, any_of("|"), binary)
        .left(5, any_of("~"), binary)
        .left(6, any_of("&"), binary)
        .left(7, any_of("<< >>"), binary)
        .right(8, any_of(".."), binary)
        .left(9, any_of("+ -"), binary)
        .left(10, any_of("* / // %"), binary)
        .prefix(11, keyword("not").or(any_of("# - ~")).label("an expression"), unary)
        .right(12, any_of("^"), binary)
}

/// `item {',' item}`. Most lists have one item, and `sep_by1` would make room for four.
fn list<'i, T>(item: impl Grammar<Text<'i>, T>) -> impl Grammar<Text<'i>, Vec<T>> {
    item.clone().map(|first| vec![first]).foldl(mark(",").ignore_then(item), pushed)
}
