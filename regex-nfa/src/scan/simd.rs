//! Tests sixteen bytes at once for membership of a set.

/// A set of bytes as a bitmap that a byte shuffle can index, after Wojciech Muła's "SIMDized
/// check which bytes are in a set". It holds any ASCII bytes, and all the others or none of them.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(all(target_arch = "x86_64", not(miri))), expect(dead_code))]
pub(crate) struct WideSet {
    /// Bit `h` of entry `l` is set if the byte `0xhl` is a member.
    ascii: [u8; 16],
    /// All ones if the bytes from 0x80 on are members.
    high: u32,
}

impl WideSet {
    /// The largest subset of `contains` that can be held. `None` if the processor has no use
    /// for it.
    pub(crate) fn new(contains: impl Fn(u8) -> bool) -> Option<Self> {
        let column = |low: u8| {
            (0..8)
                .map(|high| u8::from(contains(high << 4 | low)) << high)
                .sum()
        };
        let ascii = std::array::from_fn(|low| column(low as u8));
        let high = if (0x80..=0xFF).all(&contains) {
            u32::MAX
        } else {
            0
        };
        is_supported().then_some(WideSet { ascii, high })
    }

    /// Moves `at` over members. It stops early when fewer than sixteen bytes are left.
    #[inline(always)]
    pub(crate) fn skip(&self, input: &[u8], mut at: usize) -> usize {
        while let Some(bytes) = input.get(at..).and_then(<[u8]>::first_chunk) {
            let members = self.leading(bytes);
            if members < bytes.len() {
                return at + members;
            }
            at += bytes.len();
        }
        at
    }

    /// How many of the bytes are members, from the first on.
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    #[inline(always)]
    #[expect(unsafe_code)]
    pub(crate) fn leading(&self, bytes: &[u8; 16]) -> usize {
        use std::arch::asm;
        use std::arch::x86_64::{
            _mm_and_si128, _mm_cmpeq_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_set1_epi8,
            _mm_set1_epi64x, _mm_srli_epi16,
        };

        // SAFETY: both loads read exactly one array of sixteen bytes and need no alignment. The
        // intrinsics are SSE2, which every x86-64 processor has. `pshufb` is SSSE3, without which
        // `new` makes no `WideSet`, and it touches only its two registers. It is assembly because
        // the intrinsic cannot be inlined into a caller that is compiled without SSSE3.
        let members = unsafe {
            let bytes = _mm_loadu_si128(bytes.as_ptr().cast());
            let mut columns = _mm_loadu_si128(self.ascii.as_ptr().cast());
            let mut bits = _mm_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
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
            let ascii = _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_and_si128(columns, bits), bits));
            ascii as u32 | (_mm_movemask_epi8(bytes) as u32 & self.high)
        };
        members.trailing_ones() as usize
    }

    /// Never called: no `WideSet` is made on this target.
    #[cfg(not(all(target_arch = "x86_64", not(miri))))]
    pub(crate) fn leading(&self, _: &[u8; 16]) -> usize {
        0
    }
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
        let sets: [fn(u8) -> bool; 3] = [
            |b| b.is_ascii_alphanumeric(),
            |b| b != b'"',
            |b| b < 0x80 && b % 3 == 1,
        ];
        for contains in sets {
            let Some(set) = WideSet::new(contains) else {
                return;
            };
            for (lane, byte) in (0..16).flat_map(|lane| (0..=255).map(move |byte| (lane, byte))) {
                let mut bytes = [b'a'; 16];
                bytes[lane] = byte;
                assert_eq!(
                    set.leading(&bytes),
                    bytes.iter().take_while(|&&b| contains(b)).count()
                );
            }
        }
    }
}
