//! The command, run as a user runs it.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::{fs, thread};

fn spawn(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_calc"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// The exit status, standard output and standard error.
fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let mut child = spawn(arguments);
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn success(output: &str) -> (i32, String, String) {
    (0, output.into(), String::new())
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn arguments_are_an_expression_wherever_the_options_are() {
    assert_eq!(run(&["2", "*", "-3"], ""), success("-6\n"));
    assert_eq!(run(&["-(1+1)", "/3", "--digits", "2"], ""), success("-0.67\n"));
    assert_eq!(run(&["--parser=list", "--4"], ""), success("4\n"));
    assert_eq!(run(&["--", "-1"], ""), success("-1\n"));
    assert_eq!(run(&["4", "2"], "").0, 1);
}

#[test]
fn bad_usage_exits_with_2() {
    let cases: [&[&str]; 6] = [
        &["1", "--bogus"],
        &["--digits", "-1", "1"],
        &["1", "--digits"],
        &["--parser", "tree"],
        &["--file", "a", "1"],
        &["--file", "no such file"],
    ];
    for arguments in cases {
        let (status, output, errors) = run(arguments, "");
        assert_eq!((status, &*output), (2, ""), "{arguments:?}");
        assert!(errors.starts_with("error: "), "{errors}");
    }
}

#[test]
fn later_lines_run_after_an_error() {
    let path = format!("{}/later.calc", env!("CARGO_TARGET_TMPDIR"));
    fs::write(&path, "x = 4\r\n\r\n\tx % 0\r\nx\r\n").unwrap();
    let report =
        format!("error: division by zero\n --> {path}:3:4\n  |\n3 |     x % 0\n  |       ^\n");
    assert_eq!(run(&["--file", &path], ""), (1, "4\n".into(), report));
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    // Long enough for reads to end inside characters and line ends.
    let clean = "𝑥 = 3 × 2\n\n𝑥 + 1 # sept\n".repeat(5000) + "𝑥";
    let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let files = [
        clean.replace('\n', "\r").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&format!(" {clean}"), u16::to_le_bytes),
        marked.into_bytes(),
    ];
    for file in files {
        assert!(run(&[], file) == success(&("7\n".repeat(5000) + "6\n")));
    }
}

#[test]
fn a_wrong_encoding_is_named() {
    let (status, output, errors) = run(&[], b"1 # caf\xe9\n2 \xd7 3\n");
    assert_eq!((status, &*output), (1, "1\n"));
    assert!(errors.contains("not valid UTF-8") && errors.contains("line 2, column 3"), "{errors}");
    assert!(run(&[], b"\xff\xfe1\x002").2.contains("UTF-16"));
}

#[test]
fn an_endless_line_is_refused_and_the_next_one_runs() {
    let (status, output, errors) = run(&[], "1".repeat(65 << 20) + "\n2\n");
    assert_eq!((status, &*output, errors.matches("the limit").count()), (1, "2\n", 1));
}

#[test]
fn readings_are_counted_then_listed() {
    let listed = "2 readings\n(4 / x) - 2 = 0\n4 / (x - 2): division by zero\n";
    assert_eq!(run(&["--readings", "--parser", "list"], "x = 2\n4/x-2"), success(listed));
    assert_eq!(run(&["--readings", "1+1+1+1+1+1"], "").1.lines().count(), 21);
}

#[test]
fn each_result_comes_before_the_next_line_and_a_closed_pipe_is_quiet() {
    let mut child = spawn(&[]);
    let mut stdin = child.stdin.take().unwrap();
    let mut results = BufReader::new(child.stdout.take().unwrap()).lines();
    for (line, result) in [("5\n", "5"), ("ans*2\r", "10")] {
        stdin.write_all(line.as_bytes()).unwrap();
        assert_eq!(results.next().unwrap().unwrap(), result);
    }
    drop(results);
    while stdin.write_all(b"1\n").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &[][..]));
}

#[test]
fn a_remainder_that_looks_like_a_percentage_is_warned_of() {
    for (line, value) in [("80 + 10% - 2", "80\n"), ("(7)%+4", "3\n"), ("x = 7%\u{a0}−4", "")] {
        let (status, output, errors) = run(&[line], "");
        assert_eq!((status, &*output), (0, value));
        assert!(errors.starts_with("warning: ") && errors.contains("/100"), "{errors}");
    }
    assert_eq!(run(&[], "7 % -4\n7%4\n7%(-4)\n1 # 5% - 1\n"), success("-1\n3\n-1\n1\n"));
}

#[test]
fn digits_round_an_outermost_root() {
    assert_eq!(run(&["--digits", "3", "sqrt(1/2)"], ""), success("0.707\n"));
    assert_eq!(run(&["--digits", "3", "1 + sqrt(2)"], "").0, 1);
}
