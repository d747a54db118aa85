//! Against `rmpv`, which also writes the inputs.

use rmpv::Value as Theirs;

use super::{Value, count, parse};

fn converted(value: &Value<'_>) -> Theirs {
    match *value {
        Value::Nil => Theirs::Nil,
        Value::Boolean(truth) => truth.into(),
        Value::Unsigned(number) => number.into(),
        Value::Signed(number) => number.into(),
        Value::Float(number) => number.into(),
        Value::Text(text) => str::from_utf8(text).unwrap().into(),
        Value::Binary(bytes) => bytes.into(),
        Value::Extension(kind, bytes) => Theirs::Ext(kind, bytes.to_vec()),
        Value::Array(ref items) => Theirs::Array(items.iter().map(converted).collect()),
        Value::Map(ref pairs) => {
            Theirs::Map(pairs.iter().map(|(k, v)| (converted(k), converted(v))).collect())
        }
    }
}

fn written(value: &Theirs) -> Vec<u8> {
    let mut bytes = Vec::new();
    rmpv::encode::write_value(&mut bytes, value).unwrap();
    bytes
}

/// Every format but that of `f32`, with sizes up to `most`.
fn samples(most: usize) -> Theirs {
    let mut all = vec![Theirs::Nil, true.into(), false.into(), 0.1.into(), u64::MAX.into()];
    for power in 0..63 {
        all.extend(
            [1_i64 << power, (1 << power) - 1, -1 << power, !(1 << power)].map(Theirs::from),
        );
    }
    let sizes = [0, 1, 2, 3, 4, 8, 15, 16, 31, 32, 255, 256, 65_535, 65_536];
    for size in sizes.into_iter().filter(|&size| size <= most) {
        all.extend([
            "x".repeat(size).into(),
            vec![0xC1_u8; size].into(),
            Theirs::Ext(-7, vec![1; size]),
            Theirs::Array(vec![Theirs::Array(vec![size.into()]); size]),
            Theirs::Map(vec![("é".into(), Theirs::Nil); size]),
        ]);
    }
    Theirs::Array(all)
}

#[test]
fn every_format_is_read_as_it_was_written() {
    let value = samples(usize::MAX);
    assert!(converted(&parse(&written(&value)).unwrap()) == value);
    assert_eq!(parse(&written(&Theirs::F32(1.5))), Ok(Value::Float(1.5)));
    assert_eq!(count(b"\x82\xA1a\x92\x01\x02\xC0\x80"), Ok(7));
}

#[test]
fn every_proper_prefix_has_run_out() {
    let bytes = written(&samples(16));
    for length in 0..bytes.len() {
        let error = parse(&bytes[..length]).unwrap_err();
        assert!(error.ran_out() && length - error.offset() <= 16, "{error} at {length}");
    }
}

#[test]
fn errors_have_their_offsets() {
    let message = |bytes| count(bytes).unwrap_err().to_string();
    assert_eq!(message(b"\x92\x01\xC1"), r"offset 2: expected a value, found `\xc1`");
    assert_eq!(message(b"\x01\x02"), r"offset 1: expected end of input, found `\x02`");
    assert_eq!(
        message(b"\xDD\xFF\xFF\xFF\xFF\x01"),
        "offset 6: expected a value, found end of input"
    );
    assert_eq!(
        message(b"\xDB\xFF\xFF\xFF\xFFab"),
        "offset 5: expected 4294967295 bytes, found `ab`"
    );
}

#[test]
fn depth_is_no_trouble() {
    let nested = |depth| [vec![0x91; depth], vec![0xC0]].concat();
    assert_eq!(count(&nested(100_000)), Ok(100_001));
    assert_eq!(count(&nested(2000)[..2000]).unwrap_err().offset(), 2000);
}
