//! The `abnf` example, as its users run it.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

/// The exit code, the output and the diagnostics.
fn run(grammar: &[u8], arguments: &[&str], input: &[u8]) -> (i32, String, String) {
    let [grammar_path, input_path] =
        [("command.abnf", grammar), ("command.txt", input)].map(|(name, bytes)| {
            let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
            fs::write(&path, bytes).unwrap();
            path
        });
    let output = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--offline", "--example", "abnf", "--"])
        .arg(grammar_path)
        .args(arguments)
        .stdin(File::open(input_path).unwrap())
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn it_prints_answers_and_exits_by_them() {
    let pairs = b"pairs = 1*(\"(\" DIGIT \",\" DIGIT \")\")\n";
    let (code, _, errors) = run(pairs, &["pairs", "--recover"], b"(1,2(3,4)(5,,6)(7,8)");
    let help = Vec::from_iter(errors.lines().filter(|line| line.starts_with("help: ")));
    assert_eq!((code, help), (1, vec!["help: insert `)`", "help: delete `,`"]));

    const SUM: &[u8] = b"s = s \"+\" s / DIGIT";
    type Case =
        (&'static [u8], &'static [&'static str], &'static [u8], i32, &'static str, &'static str);
    let lines = "ok\nline 2, column 3: expected s, found end of input\nok\n";
    let cases: [Case; 12] = [
        (SUM, &["s"], b"1+2", 0, "ok\n", ""),
        (SUM, &["s"], b"1+x", 1, "", "<stdin>:1:3"),
        (SUM, &["s"], b"1\n", 1, "", "`--lines`"),
        (SUM, &["s"], b"1\xFF", 1, "", "not UTF-8"),
        (SUM, &["s", "--tree"], b"1", 0, "s 0..1 \"1\"\n  DIGIT 0..1 \"1\"\n", ""),
        (SUM, &["s", "--count"], b"x", 0, "0\n", ""),
        (b"s = s / DIGIT", &["s", "--count"], b"1", 0, "infinite\n", ""),
        (SUM, &["s", "--lines"], b"\xEF\xBB\xBF1\r\n1+\n2", 1, lines, ""),
        (SUM, &["s", "--lines", "--count"], b"1+2+3\n\n", 0, "2\n0\n", ""),
        (SUM, &["t"], b"", 2, "", "no rule `t`"),
        (b"\xEF\xBB\xBFs = t", &["s"], b"", 2, "", "command.abnf:1:5"),
        (b"\xFF\xFEs\0", &["s"], b"", 2, "", "UTF-16"),
    ];
    for (grammar, arguments, input, code, output, words) in cases {
        let found = run(grammar, arguments, input);
        assert_eq!((found.0, found.1.as_str()), (code, output), "{found:?}");
        assert!(found.2.contains(words), "{found:?}");
    }
}
