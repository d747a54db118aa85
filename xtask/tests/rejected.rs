//! The programs in each crate's `tests/rejected`, which must not compile.
//!
//! A comment `//~ CODE words` says that the next line has an error with that code, whose message
//! holds those words. The words are our own: the compiler's change from one version to the next.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use serde_json::Value;
use xtask::cargo;

#[test]
fn update_monad_rejects_loops_without_progress() {
    check_package("update-monad");
}

#[test]
fn parser_core_rejects_what_might_never_end() {
    check_package("parser-core");
}

fn check_package(package: &str) {
    let name = package.replace('-', "_");
    let library = library(package, &name);
    let folder = cargo::root().join(package).join("tests/rejected");
    let programs: Vec<_> = fs::read_dir(folder).unwrap().map(|file| file.unwrap().path()).collect();
    assert!(!programs.is_empty());
    for program in programs {
        let source = fs::read_to_string(&program).unwrap();
        let expected: BTreeMap<u64, &str> = (2..)
            .zip(source.lines())
            .filter_map(|(next, line)| Some((next, line.trim().strip_prefix("//~ ")?)))
            .collect();
        let found = errors(&program, &name, &library);
        let context = format!("{}: {found:#?}", program.display());
        assert!(!expected.is_empty() && expected.keys().eq(found.keys()), "{context}");
        for (line, expectation) in expected {
            let (code, words) = expectation.split_once(' ').unwrap_or((expectation, ""));
            let fits = |error: &String| error.starts_with(code) && error.contains(words);
            assert!(found[&line].iter().any(fits), "no `{expectation}` in {context}");
        }
    }
}

/// Checks a package, and gives the file that describes its library to the compiler.
fn library(package: &str, name: &str) -> PathBuf {
    let mut check = cargo::command();
    check.args(["check", "--quiet", "--message-format=json", "--package", package]);
    let output = check.stderr(Stdio::inherit()).output().unwrap();
    assert!(output.status.success());
    let is_library = |message: &Value| {
        message["reason"] == "compiler-artifact" && message["target"]["name"] == name
    };
    messages(&output.stdout).find(is_library).unwrap()["filenames"][0].as_str().unwrap().into()
}

/// By line, the code and the message of each error.
fn errors(program: &Path, name: &str, library: &Path) -> BTreeMap<u64, Vec<String>> {
    let output = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()))
        .args(["--edition=2024", "--emit=metadata", "--error-format=json"])
        .args(["--out-dir", env!("CARGO_TARGET_TMPDIR")])
        .arg(format!("--extern={name}={}", library.display()))
        .arg(format!("-Ldependency={}", library.parent().unwrap().display()))
        .arg(program)
        .output()
        .unwrap();
    let mut errors = BTreeMap::<_, Vec<_>>::new();
    for error in messages(&output.stderr).filter(|message| message["level"] == "error") {
        let text =
            format!("{}: {}", error["code"]["code"].as_str().unwrap_or(""), error["message"]);
        let mut spans = error["spans"].as_array().unwrap().iter();
        if let Some(span) = spans.find(|span| span["is_primary"] == true) {
            errors.entry(span["line_start"].as_u64().unwrap()).or_default().push(text);
        }
    }
    errors
}

fn messages(output: &[u8]) -> impl Iterator<Item = Value> {
    serde_json::Deserializer::from_slice(output).into_iter().map(Result::unwrap)
}
