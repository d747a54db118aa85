//! Published ABNF grammars, and the public suites of the languages that they define.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use parser_core::abnf::{Abnf, ErrorKind, Tree};
use parser_core::{HeapParser, No, Parser};
use xtask::conformance::{Suite, Tally, read_cases};

pub(super) const GRAMMARS: Suite = Suite { name: "abnf grammars", folder: "abnf", run: grammars };
pub(super) const URI: Suite = Suite { name: "uri by abnf", folder: "uri", run: uri };
pub(super) const TOML: Suite = Suite { name: "toml by abnf", folder: "toml-test", run: toml };
pub(super) const JSON: Suite = Suite { name: "json by abnf", folder: "json-test-suite", run: json };
pub(super) const COMMANDTALK: Suite =
    Suite { name: "commandtalk counts", folder: "commandtalk", run: commandtalk };

/// Every rule of every file becomes a parser, unless it needs prose.
fn grammars(folder: &Path, tally: &mut Tally) -> Result<()> {
    let mut paths = fs::read_dir(folder)?.map(|it| Ok(it?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    for path in paths.iter().filter(|path| path.extension().is_some_and(|it| it == "abnf")) {
        tally.check(path.display(), || {
            let (abnf, mut loaded) = (read(path)?, 0);
            for name in abnf.names() {
                let rule = match abnf.rule::<str>(name) {
                    Err(error) if error.kind() == ErrorKind::Prose => continue,
                    rule => rule?,
                };
                HeapParser::new(rule)?;
                loaded += 1;
            }
            ensure!(loaded > 0, "no rule loads");
            Ok(())
        });
    }
    Ok(())
}

fn uri(folder: &Path, tally: &mut Tally) -> Result<()> {
    let files = [
        ("uri.jsonl", "URI"),
        ("uri-reference.jsonl", "URI-reference"),
        ("ipv4.jsonl", "IPv4address"),
        ("ipv6.jsonl", "IPv6address"),
    ];
    (files.into_iter())
        .try_for_each(|(file, rule)| verdicts(folder, file, "rfc3986-uri.abnf", rule, tally))
}

fn toml(folder: &Path, tally: &mut Tally) -> Result<()> {
    verdicts(folder, "valid.jsonl", "toml-1.0.0.abnf", "toml", tally)
}

fn json(folder: &Path, tally: &mut Tally) -> Result<()> {
    verdicts(folder, "cases.jsonl", "rfc8259-json.abnf", "JSON-text", tally)
}

/// The automata, the tree and the count must each give the published verdict.
fn verdicts(folder: &Path, file: &str, grammar: &str, rule: &str, tally: &mut Tally) -> Result<()> {
    let parser = load(&folder.with_file_name("abnf").join(grammar), rule)?;
    for case in read_cases(&folder.join(file))? {
        tally.check(case.label(), || {
            let Ok(text) = String::from_utf8(case.input()?) else {
                return case.verdict(false);
            };
            case.verdict(parser.is_match(&text)?).context("is_match")?;
            case.verdict(parser.parse(&text).is_ok()).context("parse")?;
            case.verdict(parser.count(&text)? > 0).context("count")
        });
    }
    Ok(())
}

fn commandtalk(folder: &Path, tally: &mut Tally) -> Result<()> {
    let parser = load(&folder.join("grammar.abnf"), "sentence")?;
    for case in read_cases(&folder.join("sentences.jsonl"))? {
        tally.check(case.label(), || {
            let (text, parses): (String, u64) = (case.field("text")?, case.field("parses")?);
            let count = parser.count(&text)?;
            ensure!(count == parses, "{count} parses, expected {parses}");
            ensure!(parser.is_match(&text)? == (parses > 0), "the verdict differs from the count");
            Ok(())
        });
    }
    Ok(())
}

fn load(path: &Path, rule: &str) -> Result<HeapParser<'static, str, Tree, No>> {
    Ok(HeapParser::new(read(path)?.rule(rule)?)?)
}

fn read(path: &Path) -> Result<Abnf> {
    let text = fs::read_to_string(path).with_context(|| format!("cannot read {path:?}"))?;
    Abnf::new(&text).with_context(|| format!("{path:?}"))
}
