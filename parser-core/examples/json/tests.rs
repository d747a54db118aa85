//! The grammar against `serde_json`, and the program on files as people have them.

use clap::Parser as _;
use parser_core::prelude::*;
use quickcheck::{Arbitrary, Gen};
use serde_json::Value;

use crate::grammar::document;
use crate::reference::same;
use crate::{Engine, Options, count};

fn pick(random: &mut Gen, choices: &[&'static str]) -> &'static str {
    random.choose(choices).unwrap()
}

fn string(random: &mut Gen) -> String {
    match bool::arbitrary(random) {
        true => Value::from(String::arbitrary(random)).to_string(),
        false => pick(random, &[r#""""#, r#""\u00e9\/\b\f""#, r#""\uD83E\udd80é""#]).into(),
    }
}

fn value(random: &mut Gen, depth: usize) -> String {
    let length = usize::arbitrary(random) % 4;
    let mut list = |named: bool| {
        let mut item = |_| {
            let name = if named { string(random) + pick(random, &[":", " :"]) } else { "".into() };
            name + &value(random, depth - 1)
        };
        (0..length).map(&mut item).collect::<Vec<_>>().join(",")
    };
    let text = match depth {
        1 | 3 => format!("[{}]", list(false)),
        2 | 4 => format!("{{{}}}", list(true)),
        _ => match length {
            0 => string(random),
            1 => pick(random, &["true", "false", "null", "[ ]", "{ }"]).into(),
            2 => i64::arbitrary(random).to_string(),
            _ => pick(random, &["-0", "0.1", "1.5e10", "-12E-3", "2e+2", "5e-324"]).into(),
        },
    };
    let blanks = ["", "", " ", "\r\n\t"];
    [pick(random, &blanks), &text, pick(random, &blanks)].concat()
}

#[test]
fn documents_and_damaged_ones_mean_what_serde_json_says() {
    let mut random = Gen::from_size_and_seed(6, 8259);
    let mut texts = Vec::new();
    for round in 0..400 {
        let text = value(&mut random, round % 5);
        let mut damaged: Vec<char> = text.chars().collect();
        let at = usize::arbitrary(&mut random) % damaged.len();
        damaged.splice(
            at..=at,
            pick(&mut random, &["", ",", "0", "\"", "\\", "]", "\n", "."]).chars(),
        );
        texts.extend([text, damaged.into_iter().collect()]);
    }
    #[cfg(feature = "tools")]
    {
        let source = HeapParser::new(document()).unwrap();
        texts.extend(parser_core::tools::Tools::new(&source).generate().take(400));
    }
    let (heap, list) = (HeapParser::new(document()).unwrap(), ListParser::new(document()).unwrap());
    let mut verdicts = [0, 0];
    for text in &texts {
        let ours = heap.parse(text);
        assert_eq!(ours, list.parse(text), "{text}");
        verdicts[usize::from(ours.is_ok())] += 1;
        match (ours, serde_json::from_str::<Value>(text)) {
            (Ok(ours), Ok(theirs)) => assert!(same(&ours, &theirs), "{text}"),
            (Err(error), Ok(_)) => panic!("{text}: {error}"),
            // The RFC's grammar allows a lone surrogate, which only `RawValue` lets through.
            (ours, Err(_)) => {
                let raw = serde_json::from_str::<&serde_json::value::RawValue>(text);
                assert_eq!(ours.is_ok(), raw.is_ok(), "{text}");
            }
        }
    }
    assert!(verdicts[0] > 200 && verdicts[1] >= 400, "{verdicts:?}");
}

/// The count or the report, which is the same on both parsers.
#[track_caller]
fn run(input: impl AsRef<[u8]>, stream: bool) -> Result<usize, String> {
    let [heap, list] = [Engine::Heap, Engine::List]
        .map(|engine| count(input.as_ref(), engine, stream).map_err(|report| report.to_string()));
    assert_eq!(heap, list);
    heap
}

#[track_caller]
fn refused(input: impl AsRef<[u8]>, stream: bool, words: &str) {
    let report = run(input, stream).unwrap_err();
    assert!(report.contains(words), "{report}");
}

#[test]
fn a_file_and_a_stream_agree() {
    for stream in [false, true] {
        assert_eq!(run("\u{feff}{\"a\": [1, null]}\r\n", stream), Ok(4));
        assert_eq!(run("7", stream), Ok(1));
        let report =
            "expected `,` or `]`, found `x`\n --> line 2, column 4\n  |\n2 |  2 x]\n  |    ^";
        refused("\u{feff}[1,\r\n 2 x]", stream, report);
        refused(b"[\n\"caf\xe9\"]", stream, "not UTF-8\n --> line 2, column 5");
        for utf16 in [&b"\xff\xfe1\0"[..], b"\xfe\xff\x001", b"1\0", b"\0[\0]"] {
            refused(utf16, stream, "UTF-16, not UTF-8\n --> line 1, column 1");
        }
        let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
        assert_eq!(run(nested(1024), stream), Ok(1024));
        refused(nested(1025), stream, "nesting limit of 1024");
    }
}

#[test]
fn only_a_stream_has_any_number_of_values() {
    assert_eq!((run("", true), run("1 [2]\n{}\"a\"", true)), (Ok(0), Ok(5)));
    refused("", false, "expected value, found end of input");
    refused("1 2", false, "line 1, column 3");
    refused("01", true, "line 1, column 2");
}

#[test]
fn an_error_late_in_a_stream_has_its_place() {
    let item = format!("\"{}\"", "a".repeat(997));
    refused(format!("{item}\n").repeat(700) + "[,]", true, "701 | [,]");
    refused(format!("{item} ").repeat(700) + "[,]", true, "line 1, column 700002");
}

#[test]
fn usage() {
    let parses = |line: &str| Options::try_parse_from(line.split(' ')).is_ok();
    assert!(parses("json a --parser list") && parses("json --stream"));
    assert!(!parses("json") && !parses("json a b") && !parses("json a --parser tree"));
}

#[test]
fn recovery_reports_every_error_with_its_edit() {
    let text = r#"{"a": [1 2, 3, 4], "b" true, "c": [5,, 6], "d": null"#;
    let mut reports = Vec::new();
    let last =
        crate::recover(text.as_bytes(), Engine::Heap, &mut |it| reports.push(it.to_string()));
    reports.push(last.unwrap_err().to_string());
    let help = reports.iter().filter_map(|it| it.lines().find_map(|it| it.strip_prefix("help: ")));
    assert_eq!(Vec::from_iter(help), ["insert `,`", "insert `:`", "delete `,`", "insert `}`"]);

    let recovered = HeapParser::new(document()).unwrap().recover(text);
    let theirs: Value = serde_json::from_str(recovered.repaired_text().unwrap()).unwrap();
    assert_eq!(theirs, serde_json::json!({"a": [1, 2, 3, 4], "b": true, "c": [5, 6], "d": null}));
    assert_eq!(recovered.value.unwrap().count(), 11);
}
