//! Tests sixteen bytes at once for membership of a set.

/// A set of bytes as a bitmap that a byte shuffle can index, after Wojciech Muła's "SIMDized
/// check which bytes are in a set". It holds any ASCII bytes, and all the others or none of them.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(all(target_arch = "x86_64", not(miri))), expect(dead_code))]
pub(crate) struct WideSet {
    /// Bit `h` of entry `l` is set unless the byte `0xhl` is a member.
    outside: [u8; 16],
    /// Entry `h` is the bit for the high nibble `h`. From 8 on, where a shuffle of `outside` gives
    /// zero, it is zero unless those bytes are members.
    bits: [u8; 16],
}

impl WideSet {
    pub(crate) const LANES: usize = 16;

    /// The largest subset of `contains` that can be held. `None` if the processor has no use
    /// for it.
    pub(crate) fn new(contains: impl Fn(u8) -> bool) -> Option<Self> {
        let column =
            |low: u8| (0..8).map(|high| u8::from(!contains(high << 4 | low)) << high).sum();
        let outside = std::array::from_fn(|low| column(low as u8));
        let has_high = u8::from((0x80..=0xFF).all(&contains));
        let bits = std::array::from_fn(|high| if high < 8 { 1 << high } else { has_high });
        is_supported().then_some(WideSet { outside, bits })
    }

    /// Moves `at` over members. It stops early when fewer than sixteen bytes are left.
    #[inline(always)]
    pub(crate) fn skip(&self, input: &[u8], mut at: usize) -> usize {
        while let Some(bytes) = input.get(at..at + Self::LANES).and_then(<[u8]>::first_chunk) {
            let outsiders = self.outsiders(bytes);
            if outsiders != 0 {
                return at + outsiders.trailing_zeros() as usize;
            }
            at += bytes.len();
        }
        at
    }

    /// A bit for each of the bytes that is not a member.
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    #[inline(always)]
    #[expect(unsafe_code)]
    pub(crate) fn outsiders(&self, bytes: &[u8; 16]) -> u32 {
        use std::arch::asm;
        use std::arch::x86_64::{
            _mm_and_si128, _mm_cmpeq_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_set1_epi8,
            _mm_srli_epi16,
        };

        // SAFETY: each load reads exactly one array of sixteen bytes and needs no alignment. The
        // intrinsics are SSE2, which every x86-64 processor has. `pshufb` is SSSE3, without which
        // `new` makes no `WideSet`, and it touches only its two registers. It is assembly because
        // the intrinsic cannot be inlined into a caller that is compiled without SSSE3.
        unsafe {
            let bytes = _mm_loadu_si128(bytes.as_ptr().cast());
            let mut columns = _mm_loadu_si128(self.outside.as_ptr().cast());
            let mut bits = _mm_loadu_si128(self.bits.as_ptr().cast());
            let high_nibbles = _mm_and_si128(_mm_srli_epi16(bytes, 4), _mm_set1_epi8(0x0F));
            asm!(
                "pshufb {columns}, {bytes}",
                "pshufb {bits}, {high_nibbles}",
                columns = inout(xmm_reg) columns,
                bits = inout(xmm_reg) bits,
                bytes = in(xmm_reg) bytes,
                high_nibbles = in(xmm_reg) high_nibbles,
                options(pure, nomem, nostack, preserves_flags),
            );
            _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_and_si128(columns, bits), bits)) as u32
        }
    }

    /// Never called: no `WideSet` is made on this target.
    #[cfg(not(all(target_arch = "x86_64", not(miri))))]
    pub(crate) fn outsiders(&self, _: &[u8; 16]) -> u32 {
        0xFFFF
    }
}

/// Calls `work`. What is inlined into it may use BMI2, whose shifts take a third of the
/// instructions, if the processor has that.
#[inline]
pub(super) fn with_best_instructions<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("bmi2") {
        #[target_feature(enable = "bmi2")]
        fn with_bmi2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        #[expect(unsafe_code)]
        // SAFETY: the processor has BMI2, which is all that the function requires.
        return unsafe { with_bmi2(work) };
    }
    work()
}

fn is_supported() -> bool {
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    return std::arch::is_x86_feature_detected!("ssse3");
    #[cfg(not(all(target_arch = "x86_64", not(miri))))]
    false
}

#[cfg(test)]
mod tests {
    use super::WideSet;

    #[test]
    fn agrees_with_a_loop_on_every_byte_in_every_lane() {
        let sets: [fn(u8) -> bool; 3] =
            [|b| b.is_ascii_alphanumeric(), |b| b != b'"', |b| b < 0x80 && b % 3 == 1];
        for contains in sets {
            let Some(set) = WideSet::new(contains) else {
                return;
            };
            for (lane, byte) in (0..16).flat_map(|lane| (0..=255).map(move |byte| (lane, byte))) {
                let mut bytes = [b'a'; 16];
                bytes[lane] = byte;
                assert_eq!(set.skip(&bytes, 0), bytes.iter().take_while(|&&b| contains(b)).count());
            }
        }
    }
}
