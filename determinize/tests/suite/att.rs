//! Reading and writing AT&T text.

use determinize::{AttFormat, Automaton, Error, ErrorKind, Limits, Nfa, read_att, write_att};

use crate::model::{Letter, assert_values, dfa_of, for_models};

fn read(text: impl AsRef<[u8]>) -> Result<Nfa<char, (), u64>, Error> {
    read_att(text, |label| label.parse().ok())
}

fn words(text: impl AsRef<[u8]>) -> Vec<String> {
    let dfa = read(text).unwrap().determinize(Limits::default()).unwrap();
    dfa.words().map(String::from_iter).collect()
}

fn written(automaton: &impl Automaton<Symbol = Letter>) -> Vec<u8> {
    let mut text = Vec::new();
    write_att(automaton, &mut text, |letter| letter.0).unwrap();
    text
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn what_is_written_reads_back() {
    for_models(|model| {
        for text in [written(model), written(&model.dfa())] {
            let nfa = read_att(text, |label| label.parse().ok().map(Letter)).unwrap();
            let dfa = nfa.determinize(Limits::default()).unwrap();
            assert_values(&dfa, |word| model.value_of(word).map(drop));
        }
    });
}

#[test]
fn the_first_line_names_the_start() {
    assert_eq!(words("7 3 a\n3 9 <eps>\n0 3 b\n9"), ["a"]);
    assert_eq!(words("1\n0 1 a\n"), [""]);
    assert_eq!(words("1 Infinity\n0 1 a\n0\n"), [""; 0]);
    assert_eq!(words(""), [""; 0]);
}

#[test]
fn state_numbers_are_only_names() {
    let nfa = read("18446744073709551615 0 a").unwrap();
    assert_eq!((nfa.state_count(), *nfa.label(0)), (2, u64::MAX));
}

#[test]
fn files_as_people_save_them() {
    let marked = "\u{FEFF}0 1 é\r\n1\r\n";
    let files = [
        marked.into(),
        utf16(marked, u16::to_le_bytes),
        utf16(marked, u16::to_be_bytes),
        "0 1 é\r1\r".into(),
        "\n \n 0\t 1\té \n\n1".into(),
        "0 1 é 0\n1 0.0\n".into(),
    ];
    for file in files {
        assert_eq!(words(&file), ["é"], "{file:?}");
    }
}

#[test]
fn a_bad_line_is_named() {
    let cases = [
        ("0 1", 3, "missing label"),
        ("0 1 a b", 7, "output label"),
        ("0 1 é 0.5", 7, "weight"),
        ("0 1 a 0 0", 9, "weight"),
        ("x 1 a", 1, "state number"),
        ("0 -1 a", 3, "state number"),
        ("18446744073709551616", 1, "below 2^64"),
        ("0 1 ab", 5, "unknown label"),
        ("0 1 a\u{A0}", 5, r#""a\u{a0}""#),
        ("0 1 \x1b[2J", 5, r#""\u{1b}[2J""#),
        (&"x".repeat(10_000), 1, "xx\"..."),
    ];
    for (line, column, cause) in cases {
        let error = read(format!("0 1 a\r\n\n{line}\n1\n")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax);
        assert_eq!((error.line(), error.column()), (Some(3), Some(column)));
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_bad_encoding_is_named() {
    let cases: [(&[u8], _); 5] = [
        (b"0 1 a\n0 1 \xE9\n", "line 2, column 5: invalid UTF-8"),
        (b"\xFF\xFE0\0\r\0\0\xD8", "line 2, column 1: invalid UTF-16"),
        (b"\xFF\xFE0\0\n", "line 1, column 2: the UTF-16 text is cut short"),
        (b"0\0\n\0", "UTF-16 without a byte-order mark"),
        (b"\xFF\xFE\0\0", "UTF-32"),
    ];
    for (bytes, cause) in cases {
        let error = read(bytes).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Encoding);
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn labels_that_would_not_read_back_are_refused() {
    for label in ["", " ", "a b", "a\n0", "<eps>"] {
        let error = write_att(&dfa_of(&["a"]), Vec::new(), |_| label).unwrap_err();
        assert_eq!(error.kind(), std::io::ErrorKind::InvalidInput, "{label:?}");
    }
}

#[test]
fn epsilon_can_have_another_label() {
    let (text, zero) = ("0 1 0\n1 2 1\n2 3 <eps>\n3", AttFormat::default().epsilon("0"));
    assert_eq!(words(text), ["01"]);
    assert!(zero.read(text, |label| label.parse::<char>().ok()).unwrap().accepts(['1']));
    for (epsilon, label) in [("0", "0"), ("0", "<eps>"), ("a b", "a")] {
        let written =
            AttFormat::default().epsilon(epsilon).write(&dfa_of(&["a"]), Vec::new(), |_| label);
        assert_eq!(written.unwrap_err().kind(), std::io::ErrorKind::InvalidInput);
    }
    for_models(|model| {
        let mut text = Vec::new();
        zero.write(model, &mut text, |letter| letter.0 + 1).unwrap();
        assert!(!text.contains(&b'<'));
        let nfa = zero.read(text, |label| Some(Letter(label.parse::<u8>().ok()? - 1))).unwrap();
        let dfa = nfa.determinize(Limits::default()).unwrap();
        assert_values(&dfa, |word| model.value_of(word).map(drop));
    });
}

#[test]
fn a_label_may_stand_twice() {
    assert_eq!(words("0\t1\ta\ta\n1\t2\t@0@\t@0@\n2\t3\tb\tb\n3\n"), ["ab"]);
    assert_eq!(words("0 1 a a 0.000000\n1 2 @_EPSILON_SYMBOL_@ @0@ 0.000000\n2 0.000000"), ["a"]);
    assert_eq!(words("0 1 1 1\n1 2 0 0\n2 3 <eps> <eps>\n3"), ["10"]);
    assert_eq!(words("0 1 a a\n1 2 b\n2"), ["ab"]);
    assert_eq!(words("0 1 0 0\n1 2 1 0\n2 3 2\n3"), ["012"]);
}

#[test]
fn the_names_of_foma_are_special_in_its_lines_only() {
    let labels = |text: &str| {
        let mut labels = Vec::new();
        let symbol = |label: &str| {
            labels.push(label.to_owned());
            Some(true)
        };
        read_att(text, symbol).map(|_| labels).map_err(|error| error.to_string())
    };
    assert_eq!(labels("0 1 @0@\n0 1 @_EPSILON_SYMBOL_@ 0").unwrap(), ["@0@", "@_EPSILON_SYMBOL_@"]);
    assert_eq!(labels("1\t0\t \t \n").unwrap(), ["@_SPACE_@"]);
    let any = labels("0 1 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@").unwrap_err();
    assert!(any.contains("any other symbol"), "{any}");
}

#[test]
fn a_column_that_may_be_a_label_or_a_weight_is_refused() {
    for (text, line) in [("0 1 1 2", 1), ("0 1 3 3\n1 2 4", 1), ("0 1 a a\n1 2 b 0", 2)] {
        let error = read(text).unwrap_err();
        assert_eq!((error.line(), error.column()), (Some(line), Some(7)), "{text}");
        assert!(error.to_string().contains("may be a weight or an output label"), "{error}");
    }
    assert!(read("0 1 a a 0.5").unwrap_err().to_string().contains("is a weight"));
}
