//! LEB128 and bit fields, against ways of writing them that go bit by bit.

use parser_core::prelude::*;
use parser_core::{GrammarErrorKind, Integer, big_endian_bits, leb128, little_endian_bits};

use crate::model::for_seeds;

/// The shortest spelling of a number, given as its bits from the lowest and the bit that repeats after them.
fn spell(bits: &[bool], fill: bool, is_signed: bool) -> Vec<u8> {
    let needed = bits.iter().rposition(|&bit| bit != fill).map_or(0, |last| last + 1);
    let groups = (needed + usize::from(is_signed)).div_ceil(7).max(1);
    let bit = |at: usize| u8::from(*bits.get(at).unwrap_or(&fill));
    let group = |index: usize| (0..7).map(|at| bit(7 * index + at) << at).sum::<u8>();
    (0..groups).map(|index| group(index) | u8::from(index + 1 < groups) << 7).collect()
}

/// Around every power of two, a number is read if and only if `N` holds it.
fn check_edges<N>(is_signed: bool)
where
    N: Integer + TryFrom<i128> + PartialEq + std::fmt::Debug + 'static,
{
    let parser = HeapParser::new(leb128::<[u8], N>()).unwrap();
    let near = (0..127).flat_map(|power| [-1, 0, 1].map(|step| (1_i128 << power) + step));
    for number in near.flat_map(|n| [n, -n]).chain([i128::MIN, i128::MAX]) {
        if is_signed || number >= 0 {
            let bits: Vec<bool> = (0..128).map(|at| number >> at & 1 == 1).collect();
            let bytes = spell(&bits, number < 0, is_signed);
            assert_eq!(parser.parse(&bytes).ok(), N::try_from(number).ok(), "{number}");
        }
    }
}

#[test]
fn leb128_reads_all_that_its_type_holds_and_no_more() {
    check_edges::<u8>(false);
    check_edges::<u16>(false);
    check_edges::<u32>(false);
    check_edges::<u64>(false);
    check_edges::<u128>(false);
    check_edges::<i8>(true);
    check_edges::<i16>(true);
    check_edges::<i32>(true);
    check_edges::<i64>(true);
    check_edges::<i128>(true);
    let widest = HeapParser::new(leb128::<[u8], u128>()).unwrap();
    assert_eq!(widest.parse(&spell(&[true; 128], false, false)), Ok(u128::MAX));
    assert!(widest.parse(&spell(&[true; 129], false, false)).is_err());
}

#[test]
fn leb128_may_be_padded_up_to_the_width_of_its_type() {
    let parser = HeapParser::new(leb128::<[u8], u32>()).unwrap();
    assert_eq!(parser.parse(b"\x83\x80\x80\x80\0"), Ok(3));
    let error = parser.parse(b"\x83\x80\x80\x80\x80\0").unwrap_err();
    assert_eq!((error.offset(), error.expected()[0].to_string()), (0, "a LEB128 u32".into()));
}

#[test]
fn bit_fields_are_the_bits_in_order() {
    for_seeds(200, |random| {
        let mut widths = [0; 4].map(|_| 1 + random.below(64) as u32);
        widths[3] = 8 - widths[..3].iter().sum::<u32>() % 8;
        let byte = |_| (random.below(16) << 4 | random.below(16)) as u8;
        let bytes: Vec<u8> = (0..widths.iter().sum::<u32>() / 8).map(byte).collect();
        let bits = |order: [u8; 8]| {
            bytes.iter().flat_map(move |byte| order.map(|at| u64::from(byte >> at & 1)))
        };
        let (mut high, mut low) = (bits([7, 6, 5, 4, 3, 2, 1, 0]), bits([0, 1, 2, 3, 4, 5, 6, 7]));
        let big = widths.map(|n| high.by_ref().take(n as usize).fold(0, |all, bit| all << 1 | bit));
        let little = widths.map(|n| (0..n).zip(&mut low).map(|(at, bit)| bit << at).sum());
        let both = big_endian_bits::<[u8], 4>(widths).peek().then(little_endian_bits(widths));
        assert_eq!(HeapParser::new(both).unwrap().parse(&bytes), Ok((big, little)), "{widths:?}");
        true
    });
}

#[test]
fn bit_fields_that_fill_no_whole_bytes_are_refused() {
    for widths in [[3, 4], [0, 8], [65, 7], [u32::MAX, 8]] {
        let fault = HeapParser::new(big_endian_bits::<[u8], 2>(widths)).unwrap_err();
        assert_eq!(fault.kind(), GrammarErrorKind::Format);
    }
    assert!(HeapParser::new(little_endian_bits::<[u8], 0>([])).is_err());
}
