//! A run fails whenever it should.

use std::path::Path;
use std::{env, fs, io, process};

use anyhow::Result;

use super::*;

fn utf8(folder: &Path, tally: &mut Tally) -> Result<()> {
    for case in read_cases(&folder.join("cases.jsonl"))? {
        tally.check(case.label(), || case.verdict(str::from_utf8(&case.input()?).is_ok()));
    }
    Ok(())
}

/// Runs the suite `utf8` on a data directory with one folder of `cases`, and one of `inputs`.
fn check(test: &str, folder: &str, cases: &str) -> Result<(), String> {
    let data = env::temp_dir().join(format!("xtask-{test}-{}", process::id()));
    fs::create_dir_all(data.join("inputs")).unwrap();
    fs::create_dir_all(data.join(folder)).unwrap();
    fs::write(data.join(folder).join("cases.jsonl"), cases).unwrap();
    let suite = Suite { name: "verdicts", folder: "utf8", run: utf8 };
    let options = Options { data, filter: None };
    let result = run(&[suite], &["inputs"], &options, io::sink());
    fs::remove_dir_all(options.data).unwrap();
    result.map_err(|error| error.to_string())
}

#[test]
fn text_and_base64_are_read_however_the_file_was_saved() {
    let cases = concat!(
        "\u{feff}{\"text\": \"é\", \"valid\": true}\r\n\r\n",
        r#"{"base64": "/w==", "valid": false}"#
    );
    assert_eq!(check("saved", "utf8", cases), Ok(()));
}

#[test]
fn a_miss_a_bad_case_or_no_case_fails() {
    for cases in [
        r#"{"text": "a", "valid": false}"#,
        r#"{"base64": "/w==", "valid": true}"#,
        r#"{"valid": true}"#,
        r#"{"text": "a"}"#,
        "{",
        "",
    ] {
        let result = check("miss", "utf8", cases);
        assert_eq!(result, Err("failed: verdicts".into()), "{cases}");
    }
}

#[test]
fn a_folder_with_no_suite_fails_and_so_does_running_nothing() {
    assert_eq!(check("stray", "other", ""), Err("failed: other".into()));
    let error = check("stray", "inputs", "").unwrap_err();
    assert!(error.starts_with("no suite to run"), "{error}");
}
