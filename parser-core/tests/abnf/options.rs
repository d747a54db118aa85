//! The `abnf` command's options and tools, on several files.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

const FILES: [(&str, &[u8]); 8] = [
    ("sum", b"s = s \"+\" s / DIGIT\nspare = gap"),
    ("octets", b"s = 1*( ALPHA / %x80-FF %x80-BF )"),
    ("nest", b"s = \"(\" [ s ] \")\""),
    ("http", b"s = host [ \":\" port ]\nhost = <host, see [URI]>"),
    ("uri", b"host = 1*label\nport = 1*DIGIT"),
    ("dns", b"label = ALPHA"),
    ("more", b"s =/ \"*\""),
    ("check", b"\xFE\xFF\0s\0=\0B\0I\0T"),
];

/// Each case has arguments, an input, the exit code, the output, and words of the diagnostics.
fn check(folder: &str, cases: &[(&str, &str, i32, &str, &str)]) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(folder);
    fs::create_dir_all(&folder).unwrap();
    FILES.iter().for_each(|(name, bytes)| fs::write(folder.join(name), bytes).unwrap());
    for &(arguments, input, code, output, words) in cases {
        fs::write(folder.join("input"), input).unwrap();
        let result = Command::new(env!("CARGO"))
            .args(["run", "--quiet", "--offline", "--example", "abnf", "--manifest-path"])
            .args([env!("CARGO_MANIFEST_PATH"), "--"])
            .args(arguments.split(' '))
            .current_dir(&folder)
            .stdin(File::open(folder.join("input")).unwrap())
            .output()
            .unwrap();
        let [out, err] = [result.stdout, result.stderr].map(|it| String::from_utf8(it).unwrap());
        let is_output = output.strip_suffix('…').map_or(out == output, |it| out.starts_with(it));
        let is_right = result.status.code() == Some(code) && is_output && err.contains(words);
        assert!(is_right, "{arguments}: {}\n{out}\n{err}", result.status);
    }
}

#[test]
fn it_matches_bytes_joins_grammars_and_prints_json() {
    let tree = concat!(
        r#"{"rule":"s","start":0,"end":3,"children":["#,
        r#"{"rule":"s","start":0,"end":1,"children":[{"rule":"DIGIT","start":0,"end":1,"children":[]}]},"#,
        r#"{"rule":"s","start":2,"end":3,"children":[{"rule":"DIGIT","start":2,"end":3,"children":[]}]}]}"#,
        "\n"
    );
    serde_json::from_str::<serde_json::Value>(tree).unwrap();
    check(
        "options",
        &[
            ("octets s", "café", 1, "", "`--bytes`"),
            ("octets s --lines", "a\né", 1, "ok\nline 2…", "line 2 match"),
            ("octets s --bytes", "café", 0, "ok\n", ""),
            ("octets s --bytes --tree", "é", 0, "s 0..2 \"\\xc3\\xa9\"\n", ""),
            ("sum s --tree --json", "1+2", 0, tree, ""),
            ("sum s --tree --json --lines", "+", 1, "{\"error\":\"line 1, column 1: …", ""),
            ("nest s --tree --max-nesting 2", "((()))", 3, "", "nesting limit"),
            ("nest s --tree --max-nesting 2 --lines", "((()))\n(", 3, "line 1…", ""),
            ("http s", "a", 2, "", "`--with FILE`"),
            ("http s --with uri", "a", 2, "", "uri:1:10"),
            ("http s --with uri --with dns", "ab:80", 0, "ok\n", ""),
            ("http s --with dns --with uri --extend more", "*", 0, "ok\n", ""),
            ("sum s --extend nest", "", 2, "", "nest:1:1"),
            ("check s", "1", 0, "ok\n", ""),
        ],
    );
}

#[cfg(feature = "tools")]
#[test]
fn it_checks_generates_and_draws() {
    let report = r#"ambiguous: "0+0+0"
  rule: s, over "0+0+0"
  reading 1: s(s("0+0") "+" s("0"))
  reading 2: s(s("0") "+" s("0+0"))
undefined: gap
unused: spare
"#;
    check(
        "tools",
        &[
            ("check sum s", "", 1, report, ""),
            ("check nest s --budget 50", "", 0, "no ambiguity found in …", ""),
            ("check sum t", "", 2, "", "no rule `t`"),
            ("generate nest s -n 2 --seed 7 --max-size 2", "", 0, "\"()\"\n\"()\"\n", ""),
            ("generate http s", "", 2, "", "cannot see what `<host, see [URI]>`"),
            ("draw http", "", 0, "<!DOCTYPE html>…", ""),
        ],
    );
}
