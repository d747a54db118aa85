//! Cuts text into lines and fields, in one pass.

/// One more than a line may have.
const MAX_FIELDS: usize = 6;

/// The lines of a text. LF, CRLF and CR all end one, and spaces and tabs part its fields.
pub(super) struct Lines<'a> {
    text: &'a str,
    at: usize,
    fields: [&'a str; MAX_FIELDS],
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, at: 0, fields: [""; MAX_FIELDS] }
    }

    /// The next line that is not blank, and its first fields.
    #[inline]
    pub(super) fn next(&mut self) -> Option<(&'a str, &[&'a str])> {
        let bytes = self.text.as_bytes();
        let (mut start, mut at, mut count) = (self.at, self.at, 0);
        while let Some(&byte) = bytes.get(at) {
            match byte {
                b' ' | b'\t' => at += 1,
                b'\n' | b'\r' if count > 0 => break,
                b'\n' | b'\r' => (start, at) = (at + 1, at + 1),
                _ => {
                    let first = at;
                    while bytes.get(at).is_some_and(|&byte| !ends_field(byte)) {
                        at += 1;
                    }
                    if count < MAX_FIELDS {
                        self.fields[count] = &self.text[first..at];
                        count += 1;
                    }
                }
            }
        }
        self.at = at;
        (count > 0).then(|| (&self.text[start..at], &self.fields[..count]))
    }
}

#[inline]
fn ends_field(byte: u8) -> bool {
    byte <= b' ' && matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}
