//! Sets that can only be joined.

/// Union-find with path halving.
pub(crate) struct DisjointSets {
    parents: Vec<usize>,
}

impl DisjointSets {
    pub(crate) fn new(len: usize) -> Self {
        let parents = (0..len).collect();
        Self { parents }
    }

    /// Adds members, each in a set of its own, until there are `len`.
    pub(crate) fn grow(&mut self, len: usize) {
        self.parents.extend(self.parents.len()..len);
    }

    fn root(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    /// Puts two members in one set, and tells whether they were apart.
    pub(crate) fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        self.parents[a] = b;
        a != b
    }
}
