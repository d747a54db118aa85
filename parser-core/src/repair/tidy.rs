//! Turns the edit that has won into the one that a person would make, if that parses the same.

use super::candidate::Candidate;
use super::lab::Lab;
use super::scan::Scene;
use super::search::TOKENS_AFTER;
use crate::error::Error;

impl Lab<'_> {
    pub(super) fn tidy(&mut self, scene: &Scene, best: Candidate) -> Result<Candidate, Error> {
        let best = self.respell(scene, best)?;
        self.move_back(scene, best)
    }

    /// Replaces a token with the literal that is most like it: `=` with `==`, not with `or`. The search
    /// tries only one of the words that lead to the same state.
    fn respell(&mut self, scene: &Scene, best: Candidate) -> Result<Candidate, Error> {
        let (text, [change]) = (self.text, &best.changes[..]) else { return Ok(best) };
        let real = change.splice.real.clone();
        let Some(old) = text.bytes.get(real.clone()).filter(|_| change.inserted.is_some()) else {
            return Ok(best);
        };
        let literals = self.words.iter().filter(|it| it.example_of.is_none() && !it.is_shadowed);
        let alike = literals.filter_map(|word| Some((likeness(old, &word.text)?, word)));
        let Some((_, word)) = alike.rev().max_by_key(|it| it.0) else { return Ok(best) };
        let unchanged = Candidate::unchanged(best.base.clone());
        let change = text.change(self.text_before(&unchanged, real.start), real, Some(word));
        self.prefer(scene, unchanged.with(change, 0), best)
    }

    /// Moves a closer or a separator that is inserted at the error back over the blanks before it,
    /// to where a person would write it.
    fn move_back(&mut self, scene: &Scene, best: Candidate) -> Result<Candidate, Error> {
        let (text, Some((before, base))) = (self.text, scene.places.get(1)) else {
            return Ok(best);
        };
        let ([change], Some(&end)) = (&best.changes[..], text.token_ends(*before).first()) else {
            return Ok(best);
        };
        let is_plain =
            change.splice.real == (scene.reached..scene.reached) && !change.splice.is_in_token;
        let word = self.words.iter().find(|word| Some(&word.name) == change.inserted.as_ref());
        let Some(word) = word.filter(|_| is_plain && end < scene.reached) else { return Ok(best) };
        let is_punctuation = matches!(word.text[..], [byte] if b",;)]}:".contains(&byte));
        let is_on_new_line =
            text.bytes.get(end..scene.reached).is_some_and(|it| it.contains(&b'\n'));
        let ends_line = is_on_new_line && text.bytes[end - 1] != b';';
        if text.after_blanks(end) != scene.reached || !is_punctuation && !ends_line {
            return Ok(best);
        }
        let unchanged = Candidate::unchanged(base.clone());
        let mut change = text.change(self.text_before(&unchanged, end), end..end, Some(word));
        if !is_punctuation && !change.splice.text.starts_with(b" ") {
            change.prefix(b' ');
        }
        self.prefer(scene, unchanged.with(change, 0), best)
    }

    /// `tidier` if it comes to the same state as `best`.
    fn prefer(
        &mut self,
        scene: &Scene,
        tidier: Candidate,
        best: Candidate,
    ) -> Result<Candidate, Error> {
        let goal = self.text.after_tokens(scene.reached.max(best.end()), TOKENS_AFTER);
        let mut states = Vec::new();
        for candidate in [&best, &tidier] {
            self.start(candidate, &candidate.base);
            states.push((self.run_to(goal)?.distance(), self.fingerprint()));
        }
        Ok(if states[0] == states[1] { tidier } else { best })
    }
}

/// How many bytes two spellings share at their ends, and at their starts alone. `None` if they are
/// the same, or share less than half.
fn likeness(old: &[u8], new: &[u8]) -> Option<(usize, usize)> {
    let is_same = |pair: &(&u8, &u8)| pair.0.eq_ignore_ascii_case(pair.1);
    let start = old.iter().zip(new).take_while(is_same).count();
    let end = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(is_same).count();
    let shared = start + end;
    (old != new && shared > 0 && 2 * shared >= old.len().max(new.len())).then_some((shared, start))
}
