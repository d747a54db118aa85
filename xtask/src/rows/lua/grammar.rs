//! Lua 5.4, rule for rule from section 9 of its manual, and with its hard rules factored by hand.

use parser_core::Rules;
use parser_core::prelude::*;

use super::ast::{Block, Exp, Field, Function, Stat, Suffix};
use super::tokens::{Part, Tokens};

type Named<'i, O, P = Yes> = Rule<'i, &'i str, O, P>;

/// How the grammar is written. Both give the same tree.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Spelling {
    /// `var`, `prefixexp` and `functioncall` are left-recursive through each other, and each level
    /// of precedence is a recursive rule.
    Manual,
    /// As Lua's own parser has them: loops, and no two alternatives with a long common start.
    Factored,
}

/// The rules that others refer to before they are defined.
struct Lua<'i> {
    spelling: Spelling,
    tokens: Tokens<'i>,
    block: Named<'i, Block<'i>, No>,
    exp: Named<'i, Exp<'i>>,
    args: Named<'i, Vec<Exp<'i>>>,
    funcbody: Named<'i, Function<'i>>,
    tableconstructor: Named<'i, Exp<'i>>,
}

pub(crate) fn chunk<'i>(spelling: Spelling) -> Part<'i, Block<'i>, No> {
    rules(|rules| {
        let lua = Lua {
            spelling,
            tokens: Tokens::new(),
            block: rules.declare_or_empty("block"),
            exp: rules.declare("exp"),
            args: rules.declare("args"),
            funcbody: rules.declare("funcbody"),
            tableconstructor: rules.declare("tableconstructor"),
        };
        let (assignment_or_call, prefixexp) = match spelling {
            Spelling::Manual => lua.prefixes_by_the_manual(rules),
            Spelling::Factored => lua.prefixes_factored(),
        };
        lua.define_block(lua.stat(assignment_or_call));
        lua.define_exp(prefixexp);
        lua.define_args();
        lua.define_funcbody();
        lua.define_tableconstructor();
        lua.tokens.blank.ignore_then(lua.block)
    })
}

impl<'i> Lua<'i> {
    fn explist(&self) -> impl Grammar<&'i str, Vec<Exp<'i>>> + use<'i> {
        self.exp.clone().sep_by1(self.tokens.mark(","))
    }

    fn namelist(&self) -> impl Grammar<&'i str, Vec<&'i str>> + use<'i> {
        self.tokens.name.clone().sep_by1(self.tokens.mark(","))
    }

    fn group(&self) -> impl Grammar<&'i str, Exp<'i>> + use<'i> {
        let inner = self.exp.clone().delimited_by(self.tokens.mark("("), self.tokens.mark(")"));
        inner.map(Box::new).map(Exp::Group)
    }

    /// `[` exp `]`, where `[[` would start a string.
    fn index(&self) -> impl Grammar<&'i str, Exp<'i>> + use<'i> {
        let open = literal("[").not_followed_by(regex(r"[\[=]")).skip(self.tokens.blank.clone());
        self.exp.clone().delimited_by(open, self.tokens.mark("]"))
    }

    fn name_after(&self, mark: &str) -> impl Grammar<&'i str, &'i str> + use<'i> {
        self.tokens.mark(mark).ignore_then(self.tokens.name.clone())
    }

    fn define_block(&self, stat: Part<'i, Stat<'i>>) {
        let values = self.explist().optional().map(Option::unwrap_or_default);
        let retstat =
            values.delimited_by(self.tokens.keyword("return"), self.tokens.mark(";").optional());
        let block = (stat.many(), retstat.optional());
        self.block.define(block.map(|(statements, returned)| Block { statements, returned }));
    }

    fn stat(&self, assignment_or_call: Part<'i, Stat<'i>>) -> Part<'i, Stat<'i>> {
        let (keyword, mark) = (|word| self.tokens.keyword(word), |text| self.tokens.mark(text));
        let (name, exp) = (|| self.tokens.name.clone(), || self.exp.clone());
        let (block, funcbody) = (|| self.block.clone(), || self.funcbody.clone());

        let label = self.name_after("::").skip(mark("::"));
        let body = block().delimited_by(keyword("do"), keyword("end"));
        let repeat = (block().delimited_by(keyword("repeat"), keyword("until")), exp());
        let branch = |word| (exp().delimited_by(keyword(word), keyword("then")), block());
        let branches = branch("if").map(|first| vec![first]).foldl(branch("elseif"), pushed);
        let otherwise = keyword("else").ignore_then(block()).map(Box::new).optional();
        let after = |text| mark(text).ignore_then(exp());
        let numeric = (name(), after("="), after(","), after(",").optional(), body.clone());
        let generic = (self.namelist().skip(keyword("in")), self.explist(), body.clone());
        let function = (name().sep_by1(mark(".")), self.name_after(":").optional(), funcbody());
        let local_function = (keyword("local"), keyword("function")).ignore_then(name());
        let attrib = self.name_after("<").skip(mark(">")).optional();
        let attnamelist = (name(), attrib).sep_by1(mark(","));
        let values = mark("=").ignore_then(self.explist()).optional();

        (mark(";").map(|_| Stat::Empty))
            .or(assignment_or_call)
            .or(label.map(Stat::Label))
            .or(keyword("break").map(|_| Stat::Break))
            .or(keyword("goto").ignore_then(name()).map(Stat::Goto))
            .or(body.clone().map(Stat::Do))
            .or(keyword("while").ignore_then((exp(), body)).map(Box::new).map(Stat::While))
            .or(repeat.map(Box::new).map(Stat::Repeat))
            .or((branches, otherwise).skip(keyword("end")).map(|(yes, no)| Stat::If(yes, no)))
            .or(keyword("for").ignore_then(numeric).map(Box::new).map(Stat::For))
            .or(keyword("for").ignore_then(generic).map(Box::new).map(Stat::ForIn))
            .or(keyword("function").ignore_then(function).map(Box::new).map(Stat::Function))
            .or((local_function, funcbody()).map(|(name, it)| Stat::LocalFunction(name, it.into())))
            .or((keyword("local").ignore_then(attnamelist), values)
                .map(|(names, values)| Stat::Local(names, values.unwrap_or_default())))
            .boxed()
    }

    /// The two statements that start with a `prefixexp`, and that as an operand.
    fn prefixes_by_the_manual(&self, rules: &Rules<'i>) -> (Part<'i, Stat<'i>>, Part<'i, Exp<'i>>) {
        let [var, prefixexp, functioncall]: [Named<Exp>; 3] =
            ["var", "prefixexp", "functioncall"].map(|name| rules.declare(name));
        let (prefix, args) = (|| prefixexp.clone(), || self.args.clone());
        var.define(
            (self.tokens.name.clone().map(Exp::Name))
                .or((prefix(), self.index()).map(|(a, b)| a.suffixed(Suffix::Index(b))))
                .or((prefix(), self.name_after(".")).map(|(a, b)| a.suffixed(Suffix::Member(b)))),
        );
        prefixexp.define(var.clone().or(functioncall.clone()).or(self.group()));
        functioncall.define(
            ((prefix(), args()).map(|(a, args)| a.suffixed(Suffix::Call(args)))).or((
                prefix(),
                self.name_after(":"),
                args(),
            )
                .map(|(a, name, args)| a.suffixed(Suffix::Method(name, args)))),
        );

        let varlist = var.sep_by1(self.tokens.mark(","));
        let assignment = (varlist.skip(self.tokens.mark("=")), self.explist());
        // Section 3.3.1: a `(` that could start the arguments of a call does so.
        let call = functioncall.not_followed_by(literal("(")).map(Stat::Call);
        (
            assignment.map(|(places, values)| Stat::Assign(places, values)).or(call).boxed(),
            prefixexp.not_followed_by(literal("(")).boxed(),
        )
    }

    /// The same as one loop, which leaves it to `convert` to refuse `f() = 1` and a lone `a.b`.
    fn prefixes_factored(&self) -> (Part<'i, Stat<'i>>, Part<'i, Exp<'i>>) {
        let method = (self.name_after(":"), self.args.clone());
        let suffix = (self.index().map(Suffix::Index))
            .or(self.name_after(".").map(Suffix::Member))
            .or(self.args.clone().map(Suffix::Call))
            .or(method.map(|(name, args)| Suffix::Method(name, args)));
        let primary = self.tokens.name.clone().map(Exp::Name).or(self.group());
        let suffixed = primary.foldl(suffix, Exp::suffixed).boxed();

        let values = self.tokens.mark("=").ignore_then(self.explist());
        let stat = (suffixed.clone().sep_by1(self.tokens.mark(",")), values.optional());
        let stat = stat.convert(|(mut places, values)| match (&places[..], values) {
            (_, Some(values)) if places.iter().all(is_var) => Ok(Stat::Assign(places, values)),
            ([call @ Exp::Suffixed(_)], None) if !is_var(call) => Ok(Stat::Call(places.remove(0))),
            _ => Err("this is neither an assignment nor a call"),
        });
        (stat.boxed(), suffixed)
    }

    /// The levels of precedence are those of section 3.4.8.
    fn define_exp(&self, prefixexp: Part<'i, Exp<'i>>) {
        let tokens = &self.tokens;
        let word = choice(["nil", "false", "true"].map(|word| tokens.keyword(word)));
        let functiondef = tokens.keyword("function").ignore_then(self.funcbody.clone());
        let simple = (word.map(Exp::Word))
            .or(tokens.numeral.clone().map(Exp::Numeral))
            .or(tokens.string.clone().map(Exp::String))
            .or(tokens.mark("...").map(Exp::Word))
            .or(functiondef.map(Box::new).map(Exp::Function))
            .or(prefixexp)
            .or(self.tableconstructor.clone())
            .boxed();
        let unary = recursive(|unary: Named<Exp>| {
            let prefixed = (tokens.operator("- not # ~"), unary.clone());
            prefixed.map(Box::new).map(Exp::Unary).or(self.to_the_right(simple, "^", unary))
        });
        let to_the_left = |operand, operators| self.to_the_left(operand, operators);
        let sum = ["* / // %", "+ -"].into_iter().fold(unary, to_the_left);
        let concatenation = recursive(|rest| self.to_the_right(sum, "..", rest));
        let looser = ["<< >>", "&", "~", "|", "< > <= >= ~= ==", "and", "or"];
        self.exp.define(looser.into_iter().fold(concatenation, to_the_left));
    }

    fn to_the_left(&self, operand: Part<'i, Exp<'i>>, operators: &str) -> Part<'i, Exp<'i>> {
        let operator = self.tokens.operator(operators);
        match self.spelling {
            Spelling::Manual => recursive(|level| {
                let longer = (level, operator, operand.clone());
                longer.map(|(left, operator, right)| Exp::binary(left, operator, right)).or(operand)
            }),
            Spelling::Factored => operand.chainl1(operator, Exp::binary).boxed(),
        }
    }

    fn to_the_right(
        &self,
        operand: Part<'i, Exp<'i>>,
        operator: &str,
        rest: Named<'i, Exp<'i>>,
    ) -> Part<'i, Exp<'i>> {
        let operator = self.tokens.mark(operator);
        match self.spelling {
            Spelling::Manual => (operand.clone(), operator, rest)
                .map(|(left, operator, right)| left.binary(operator, right))
                .or(operand)
                .boxed(),
            Spelling::Factored => (operand, (operator, rest).optional())
                .map(|(left, rest)| match rest {
                    Some((operator, right)) => left.binary(operator, right),
                    None => left,
                })
                .boxed(),
        }
    }

    fn define_args(&self) {
        let list = self.explist().optional().map(Option::unwrap_or_default);
        self.args.define(
            (list.delimited_by(self.tokens.mark("("), self.tokens.mark(")")))
                .or(self.tableconstructor.clone().map(|table| vec![table]))
                .or(self.tokens.string.clone().map(|text| vec![Exp::String(text)])),
        );
    }

    fn define_funcbody(&self) {
        let mark = |text| self.tokens.mark(text);
        let more = (mark(","), mark("...")).optional().map(|more| more.is_some());
        let parlist = (self.namelist(), more).or(mark("...").map(|_| (Vec::new(), true)));
        let head = parlist.optional().delimited_by(mark("("), mark(")"));
        let funcbody = (head, self.block.clone().skip(self.tokens.keyword("end")));
        self.funcbody.define(funcbody.map(|(parlist, body)| {
            let (parameters, is_variadic) = parlist.unwrap_or_default();
            Function { parameters, is_variadic, body }
        }));
    }

    fn define_tableconstructor(&self) {
        let mark = |text| self.tokens.mark(text);
        let value = mark("=").ignore_then(self.exp.clone());
        let field = ((self.index(), value.clone()).map(|(a, b)| Field::Keyed(a, b)))
            .or((self.tokens.name.clone(), value).map(|(a, b)| Field::Named(a, b)))
            .or(self.exp.clone().map(Field::Listed));
        let fieldsep = mark(",").or(mark(";"));
        let fieldlist = field.sep_by1(fieldsep.clone()).skip(fieldsep.optional());
        let table = fieldlist.optional().delimited_by(mark("{"), mark("}"));
        self.tableconstructor.define(table.map(|fields| Exp::Table(fields.unwrap_or_default())));
    }
}

fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

fn is_var(exp: &Exp) -> bool {
    match exp {
        Exp::Suffixed(it) => matches!(it.1, Suffix::Index(_) | Suffix::Member(_)),
        _ => matches!(exp, Exp::Name(_)),
    }
}
