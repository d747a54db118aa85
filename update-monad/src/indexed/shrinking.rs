//! States that can only get smaller.

/// A state that is taken apart from the front: text, a slice, or a list of your own.
///
/// Splitting the rest again and again must come to `None`. Termination rests on that.
pub trait Shrinking: 'static {
    /// What one step takes from the state.
    type Item: 'static;

    /// The first item and the strictly smaller state after it, or `None` at the end.
    fn split_item(&self) -> Option<(Self::Item, &Self)>;
}

impl Shrinking for str {
    type Item = char;

    fn split_item(&self) -> Option<(char, &str)> {
        let mut characters = self.chars();
        Some((characters.next()?, characters.as_str()))
    }
}

impl<T: Clone + 'static> Shrinking for [T] {
    type Item = T;

    fn split_item(&self) -> Option<(T, &[T])> {
        self.split_first().map(|(first, rest)| (first.clone(), rest))
    }
}
