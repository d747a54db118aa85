use regex_nfa::{Language, Regex, Status};

use crate::random::{EVERYTHING, Random};

#[test]
fn the_status_is_exact_however_the_text_is_cut() {
    let mut random = Random::new(8);
    for _ in 0..300 {
        let pattern = random.pattern(&EVERYTHING, 3);
        let whole = regex::Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap();
        let language = Language::new(&pattern).unwrap();
        let regex = Regex::new(&pattern).unwrap();
        let mut matcher = regex.matcher();
        let texts: Vec<_> = (0..6).map(|_| random.text(3, 2)).collect();
        for text in texts.into_iter().chain(language.words().take(3)) {
            let dfa = language.as_dfa();
            let is_dead = Some(dfa.run(dfa.start(), text.chars())) == dfa.dead_state();
            let expected = match (whole.is_match(&text), is_dead) {
                (true, _) => Status::Matched,
                (false, false) => Status::CouldMatch,
                (false, true) => Status::Dead,
            };
            matcher.reset();
            for chunk in text.as_bytes().chunks(1 + random.below(3)) {
                assert!(matcher.feed(chunk) != Status::Dead || is_dead);
            }
            assert_eq!(matcher.status(), expected, "{pattern} on {text:?}");
            assert_eq!(
                language.contains(&text),
                expected == Status::Matched,
                "{pattern} on {text:?}"
            );
            assert_eq!(regex.is_whole_match(&text), expected == Status::Matched);
        }
    }
}

#[test]
fn bytes_that_cannot_become_a_match_are_dead_at_once() {
    let status = |pattern, bytes: &[u8]| Regex::new(pattern).unwrap().matcher().feed(bytes);
    assert_eq!(status("é?", b"\xC3"), Status::CouldMatch);
    assert_eq!(status("é?", b"\xC4"), Status::Dead);
    assert_eq!(status("𝛃", b"\xF0\x9D"), Status::CouldMatch);
    assert_eq!(status("𝛃", b"\xF0\x9E"), Status::Dead);
    assert_eq!(status(".*", b"\xED"), Status::CouldMatch);
    for invalid in [&b"\xFF"[..], b"a\xC3a", b"\xED\xA0", b"\x80"] {
        assert_eq!(status(".*", invalid), Status::Dead);
    }
    assert_eq!(status(r"a\bb", b""), Status::Dead);
}
