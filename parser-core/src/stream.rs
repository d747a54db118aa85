//! Input that comes in chunks. The stream keeps what is left over, until the caller asks for it.

use std::collections::VecDeque;
use std::fmt;
use std::io::{self, Read};
use std::iter::FusedIterator;
use std::sync::Arc;

use update_monad::{Action, Advance, Position};

use crate::error::{Cause, Error};
use crate::input::{Buffer, Content, StreamInput, View};
use crate::program::{Program, Suspended};

/// Turns chunks of input into items, from [`Parser::stream`](crate::Parser::stream).
///
/// An item is the longest parse from where the last one ended, and the first of those. It is
/// delivered as soon as the input rules out a longer one. The items and errors do not depend on how
/// the input is cut, and positions are those in the whole stream. On the heap, a
/// [`first`](crate::Grammar::first) may wait until its later alternatives have ended too.
///
/// ```
/// use parser_core::Next;
/// use parser_core::prelude::*;
///
/// let parser = HeapParser::new(regex::<str>("[a-z]+").token())?;
/// let mut words = parser.stream();
/// words.push("one tw");
/// assert_eq!(words.pull(), Ok(Next::Item("one".to_owned())));
/// assert_eq!(words.pull(), Ok(Next::NeedMore));
/// words.push("o");
/// words.close();
/// assert_eq!(words.pull(), Ok(Next::Item("two".to_owned())));
/// assert_eq!(words.pull(), Ok(Next::End));
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
pub struct Stream<'p, 'g, I: StreamInput + ?Sized, O> {
    program: &'p Program<'g, I, O>,
    suspended: Suspended<'p, 'g, I, O>,
    buffer: I::Buffer,
    /// Where the next item starts in the buffer.
    start: usize,
    /// How much came before the buffer, and the position after it.
    dropped: usize,
    origin: Position,
    closed: bool,
    /// Whether nothing has come since the last answer of "need more".
    waiting: bool,
    error: Option<Error>,
}

/// What a [`Stream`] has to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next<O> {
    /// The value of the next item.
    Item(O),
    /// Nothing yet: push more, or close the stream.
    NeedMore,
    /// The stream is closed, and every item has been delivered.
    End,
}

impl<'p, 'g, I: StreamInput + ?Sized, O> Stream<'p, 'g, I, O> {
    pub(crate) fn new(program: &'p Program<'g, I, O>) -> Self {
        let (suspended, buffer, start, dropped, origin, closed, waiting, error) =
            Default::default();
        Stream { program, suspended, buffer, start, dropped, origin, closed, waiting, error }
    }

    /// Adds input. Text comes as bytes, and may be cut inside a character. Input after
    /// [`close`](Self::close) or an error is ignored.
    pub fn push(&mut self, chunk: impl AsRef<[I::Unit]>) {
        if self.closed || self.error.is_some() {
            return;
        }
        // Moving no more than was consumed keeps this linear.
        if self.start >= self.content().size() - self.start {
            let consumed = self.content().part(0..self.start).as_bytes();
            self.origin = Advance::over(consumed).act(self.origin);
            self.buffer.drop_front(self.start);
            self.dropped += std::mem::take(&mut self.start);
        }
        self.buffer.append(chunk.as_ref());
        self.waiting = false;
    }

    /// Says that no more input will come.
    pub fn close(&mut self) {
        (self.closed, self.waiting) = (true, false);
    }

    /// The next item, if the input so far decides it.
    ///
    /// # Errors
    ///
    /// If the input is wrong, a `convert` fails or a limit is passed. Every item before that has been
    /// delivered, and every later call gives the same error.
    pub fn pull(&mut self) -> Result<Next<O>, Error> {
        if let Some(error) = &self.error {
            return Err(error.clone());
        } else if self.waiting {
            return Ok(Next::NeedMore);
        }
        self.find_item().map_err(|error| self.fail(error))
    }

    /// What was pushed and is not part of an item that has been delivered. After an error, that
    /// starts with the item that was wrong. Text comes back as bytes, which need not be UTF-8.
    pub fn into_rest(self) -> Vec<I::Unit> {
        self.buffer.into_rest(self.start)
    }

    /// Takes out what no item has used, as if it had never been pushed.
    fn take_rest(&mut self) -> Vec<I::Unit> {
        let used = self.content().part(0..self.start).as_bytes();
        self.origin = Advance::over(used).act(self.origin);
        self.dropped += self.start;
        (self.suspended, self.closed) = Default::default();
        std::mem::take(&mut self.buffer).into_rest(std::mem::take(&mut self.start))
    }

    fn content(&self) -> &I::Content {
        self.buffer.content()
    }

    fn find_item(&mut self) -> Result<Next<O>, Error> {
        let (content, limit) = (self.buffer.content(), self.program.limits.item_size);
        // One more than the limit, to see that an item of that size has ended.
        let end = content.boundary(self.start.saturating_add(limit).saturating_add(1));
        let encoding = self.buffer.fault(self.closed);
        let more = !self.closed || end < content.size() || encoding.is_some();
        let view = View::<I> {
            content: content.part(self.start..end),
            keeper: I::KEEPER,
            state: None,
            base: self.dropped + self.start,
            spans: None,
        };
        if end - self.start > limit || encoding.is_some() {
            // The view is final, so start again as on uncut input. A heap that was resumed may be
            // waiting in a branch that lookahead or the fast path rules out.
            self.suspended = Suspended::default();
        }
        let item = match view.content.size() {
            0 if !more => return Ok(Next::End),
            0 => None,
            _ => self
                .program
                .item(view, more, &mut self.suspended)
                .map_err(|error| error.mapped(&view))?,
        };
        match (item, encoding) {
            (Some((length, value)), _) if length <= limit => {
                self.start += length;
                Ok(Next::Item(value))
            }
            _ if end - self.start > limit => Err(Error::at(Cause::ItemSize(limit), view.base)),
            (_, Some(rest)) => {
                let utf16 = self.dropped + end == 0 && matches!(rest, [0xFF | 0xFE, ..]);
                Err(Error::at(Cause::Encoding { utf16 }, self.dropped + end))
            }
            _ => {
                self.waiting = true;
                Ok(Next::NeedMore)
            }
        }
    }

    fn fail(&mut self, error: Error) -> Error {
        let error = error.located_after(self.dropped, self.origin, self.content());
        self.error.insert(error).clone()
    }
}

impl<I: StreamInput + ?Sized, O> fmt::Debug for Stream<'_, '_, I, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("offset", &(self.dropped + self.start))
            .finish_non_exhaustive()
    }
}

/// The items of a reader, from [`Parser::read`](crate::Parser::read). As an iterator it ends after
/// any error; [`pull`](Self::pull) can go on after a source that was not ready.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Reader<'p, 'g, I: StreamInput + ?Sized, O, R> {
    stream: Stream<'p, 'g, I, O>,
    /// What the stream has handed back. It comes before the source.
    unread: VecDeque<u8>,
    source: R,
    chunk: Box<[u8]>,
}

/// How much of what was handed back is pushed at a time, as most of it may be handed back again.
const REREAD: usize = 1 << 10;

struct Rest<'r, 'p, 'g, I: StreamInput + ?Sized, O, R>(&'r mut Reader<'p, 'g, I, O, R>);

impl<I: StreamInput + ?Sized, O, R: Read> Read for Rest<'_, '_, '_, I, O, R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let Reader { stream, unread, source, .. } = &mut *self.0;
        let count = if unread.is_empty() { source.read(out)? } else { unread.read(out)? };
        stream.origin = Advance::over(&out[..count]).act(stream.origin);
        stream.dropped += count;
        Ok(count)
    }
}

impl<'p, 'g, I: StreamInput + ?Sized, O, R> Reader<'p, 'g, I, O, R> {
    pub(crate) fn new(stream: Stream<'p, 'g, I, O>, source: R) -> Self {
        Reader { stream, unread: VecDeque::new(), source, chunk: vec![0; 64 << 10].into() }
    }
}

impl<I: StreamInput<Unit = u8> + ?Sized, O, R: Read> Reader<'_, '_, I, O, R> {
    /// The next item, or [`NeedMore`](Next::NeedMore) if the source would block or has timed out.
    /// Nothing is lost then, so call again when it is ready.
    ///
    /// # Errors
    ///
    /// As for [`Stream::pull`], or if reading fails in any other way.
    pub fn pull(&mut self) -> Result<Next<O>, Error> {
        use io::ErrorKind::{TimedOut, WouldBlock};
        self.read_on(|kind| matches!(kind, WouldBlock | TimedOut))
    }

    fn read_on(&mut self, may_pause: impl Fn(io::ErrorKind) -> bool) -> Result<Next<O>, Error> {
        loop {
            let next = self.stream.pull()?;
            if !matches!(next, Next::NeedMore) {
                return Ok(next);
            }
            let read = match self.unread.is_empty() {
                true => self.source.read(&mut self.chunk),
                false => self.unread.read(&mut self.chunk[..REREAD]),
            };
            match read {
                Ok(0) => self.stream.close(),
                Ok(count) => self.stream.push(&self.chunk[..count]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) if may_pause(error.kind()) => return Ok(Next::NeedMore),
                Err(error) => {
                    let offset = self.stream.dropped + self.stream.content().size();
                    return Err(self.stream.fail(Error::at(Cause::Io(Arc::new(error)), offset)));
                }
            }
        }
    }

    /// Lends what comes after the last item, such as the body after a head. The next item starts
    /// after what is read from it, and positions count those bytes too.
    pub fn rest(&mut self) -> impl Read {
        self.stream.take_rest().into_iter().rev().for_each(|byte| self.unread.push_front(byte));
        Rest(self)
    }

    /// A reader of all that comes after the last item: what was read and not used, then the source.
    /// Its `into_inner` gives the two apart.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// use std::io::Read;
    ///
    /// let head = HeapParser::new(regex::<str>("[0-9]+").skip(literal("\n")))?;
    /// let mut reader = head.read(&b"2\n\xFF\xFE"[..]);
    /// assert_eq!(reader.next(), Some(Ok("2".to_owned())));
    ///
    /// let mut body = Vec::new();
    /// reader.into_rest().read_to_end(&mut body)?;
    /// assert_eq!(body, [0xFF, 0xFE]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn into_rest(self) -> io::Chain<io::Cursor<Vec<u8>>, R> {
        let mut unused = self.stream.into_rest();
        unused.extend(self.unread);
        io::Cursor::new(unused).chain(self.source)
    }
}

impl<I: StreamInput<Unit = u8> + ?Sized, O, R: Read> Iterator for Reader<'_, '_, I, O, R> {
    type Item = Result<O, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.stream.error.is_some() {
            return None;
        }
        match self.read_on(|_| false) {
            Ok(Next::Item(value)) => Some(Ok(value)),
            Ok(Next::NeedMore | Next::End) => None,
            Err(error) => Some(Err(error)),
        }
    }
}

impl<I: StreamInput<Unit = u8> + ?Sized, O, R: Read> FusedIterator for Reader<'_, '_, I, O, R> {}

impl<I: StreamInput + ?Sized, O, R> fmt::Debug for Reader<'_, '_, I, O, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("stream", &self.stream).finish_non_exhaustive()
    }
}
