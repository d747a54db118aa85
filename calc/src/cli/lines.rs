//! Cuts chunks of input into lines, which end with LF, CRLF or CR.

/// The most bytes in a line.
pub(crate) const MAX_LENGTH: usize = 64 << 20;

/// A line without its end, or `None` for one that is past [`MAX_LENGTH`].
pub(crate) type Line<'a> = Option<&'a [u8]>;

#[derive(Default)]
pub(crate) struct Lines {
    /// The start of a line that the last chunk cut.
    partial: Vec<u8>,
    /// Whether the line under way has been refused already.
    refused: bool,
    after_return: bool,
}

impl Lines {
    /// Gives `each` the lines that `chunk` completes. An empty chunk ends the input.
    pub(crate) fn push<E>(
        &mut self,
        chunk: &[u8],
        mut each: impl FnMut(Line<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        if chunk.is_empty() && !self.partial.is_empty() {
            return each(Some(&self.partial));
        }
        let mut start = 0;
        for end in memchr::memchr2_iter(b'\n', b'\r', chunk) {
            let piece = &chunk[start..end];
            start = end + 1;
            let after_return = std::mem::replace(&mut self.after_return, chunk[end] == b'\r');
            if self.partial.is_empty() && !self.refused {
                if !(after_return && piece.is_empty() && chunk[end] == b'\n') {
                    each(Some(piece))?;
                }
                continue;
            }
            self.keep(piece, &mut each)?;
            if !std::mem::take(&mut self.refused) {
                each(Some(&self.partial))?;
                self.partial.clear();
            }
        }
        self.keep(&chunk[start..], &mut each)
    }

    fn keep<E>(
        &mut self,
        piece: &[u8],
        each: &mut impl FnMut(Line<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.partial.len() + piece.len() > MAX_LENGTH {
            (self.partial, self.refused) = (Vec::new(), true);
            each(None)?;
        } else if !self.refused {
            self.partial.extend_from_slice(piece);
        }
        Ok(())
    }
}
