//! What follows a value: a sequel. A `bind` makes its own during the parse, where nothing is known of
//! it. Those of a count, a length or a tag are known beforehand, and so have lookahead.

use std::sync::Arc;

use super::combinator::{Combinator, Subject};
use super::cursor::Cursor;
use super::description::Description;
use crate::graph::{FAIL, RuleId, RuleKind, Site, StateId};
use crate::input::{Content, Input};

impl<'g, I: Input + ?Sized + 'g> Description<'_, 'g, I> {
    /// Describes a subject that consumes, after which `judge` picks a sequel.
    pub(crate) fn bind(
        &mut self,
        judge: Arc<dyn Subject<I> + 'g>,
        slot: usize,
        next: StateId,
        subject: impl FnOnce(&mut Self, StateId) -> StateId,
    ) -> StateId {
        let number = self.subject(judge, slot);
        #[cfg(feature = "tools")]
        if self.builder.is_analysed() {
            let sequels = &mut self.builder.graph.sequels;
            sequels.by_subject.insert(number, std::mem::take(&mut sequels.waiting));
        }
        self.enclose(RuleKind::Bind { subject: number, consumes: false }, None, next, subject)
    }

    /// Describes a rule for [`sequel_at`](Self::sequel_at) to find at `slot`. Inside what a `bind`
    /// gives there are no slots, and it is left until it is needed.
    pub(crate) fn sequel(&mut self, slot: usize, body: impl FnOnce(&mut Self, StateId) -> StateId) {
        if !self.builder.is_analysed() && self.builder.outline.is_none() {
            return;
        }
        let callee = self.builder.declare(RuleKind::Sequel, None);
        let opened = self.builder.open(callee);
        #[cfg(feature = "tools")]
        let earlier = std::mem::take(&mut self.builder.graph.sequels.waiting);
        let entry = body(self, opened.exit);
        #[cfg(feature = "tools")]
        if self.builder.is_analysed() {
            self.builder.graph.sequels.waiting = earlier;
            self.builder.graph.sequels.waiting.push(callee);
        }
        self.builder.close(opened, entry);
        self.builder.place(slot, Site { callee, ..Site::default() });
        if I::HAS_EFFECTS {
            // No thread comes to this call. It shows whose effects those of the sequel are.
            self.builder.call(callee, FAIL);
        }
    }

    /// Describes a grammar that a value has led to.
    pub(crate) fn grow<G: Combinator<Input = I> + 'g>(&mut self, grammar: &G) -> RuleId {
        self.whole(RuleKind::Plain, G::SLOTS, |it, slot, exit| grammar.describe(it, slot, exit))
    }

    /// The rule of `grammar`, which is the sequel at `slot`.
    pub(crate) fn sequel_at<G: Combinator<Input = I> + 'g>(
        &mut self,
        cursor: &Cursor<'_, I>,
        slot: usize,
        grammar: &G,
    ) -> RuleId {
        cursor.site(slot).map_or_else(|| self.grow(grammar), |site| site.callee)
    }
}

impl<I: Input + ?Sized> Cursor<'_, I> {
    /// Hides the input from `end` on.
    #[inline(always)]
    pub(super) fn confine(&mut self, end: usize) {
        // That of a recovering parse is empty.
        self.view.content = self.view.content.part(0..end.min(self.view.content.size()));
        self.tape = self.tape.up_to(end);
    }

    /// Runs `run`, which must end at `end`, with the input from there on hidden.
    #[inline(always)]
    pub(crate) fn within(
        &mut self,
        end: usize,
        run: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let (content, confinement) = (self.view.content, self.start_confinement());
        self.confine(end);
        let filled = run(self);
        self.end_confinement(confinement, filled.is_some());
        self.view.content = content;
        filled
    }
}
