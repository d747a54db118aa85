//! A partition of states that is refined in time proportional to the states marked.

use crate::StateId;

pub(super) type BlockId = u32;

/// The states `members[start..end]`, of which those before `unmarked` are marked.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    unmarked: u32,
    end: u32,
}

#[derive(Clone, Copy)]
struct Place {
    block: BlockId,
    position: u32,
}

pub(super) struct Partition {
    members: Vec<StateId>,
    places: Vec<Place>,
    blocks: Vec<Block>,
    touched: Vec<BlockId>,
}

impl Partition {
    /// One block, number 0, of `states` states.
    pub(super) fn new(states: u32) -> Self {
        let mut blocks = Vec::with_capacity(states as usize);
        blocks.push(Block::new(0, states));
        let places = (0..states).map(|position| Place { block: 0, position }).collect();
        Self { members: (0..states).collect(), places, blocks, touched: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.blocks.len()
    }

    #[inline]
    pub(super) fn block_of(&self, state: StateId) -> BlockId {
        self.places[state as usize].block
    }

    #[inline]
    pub(super) fn members(&self, block: BlockId) -> &[StateId] {
        let Block { start, end, .. } = self.blocks[block as usize];
        &self.members[start as usize..end as usize]
    }

    /// Whether `state` has a block to itself, so that marking it could split nothing.
    #[inline]
    pub(super) fn is_alone(&self, state: StateId) -> bool {
        let block = self.blocks[self.block_of(state) as usize];
        block.end - block.start == 1
    }

    /// Marks a state that is not marked yet.
    #[inline]
    pub(super) fn mark(&mut self, state: StateId) {
        let Place { block: id, position } = self.places[state as usize];
        let block = &mut self.blocks[id as usize];
        if block.unmarked == block.start {
            self.touched.push(id);
        }
        let displaced = std::mem::replace(&mut self.members[block.unmarked as usize], state);
        self.members[position as usize] = displaced;
        self.places[displaced as usize].position = position;
        self.places[state as usize].position = block.unmarked;
        block.unmarked += 1;
    }

    /// Parts the marked states from the others in each block, and unmarks them.
    /// The smaller part becomes a new block, which is added to `created`.
    #[inline]
    pub(super) fn split(&mut self, created: &mut Vec<BlockId>) {
        while let Some(id) = self.touched.pop() {
            let Block { start, unmarked, end } = self.blocks[id as usize];
            let (marked, rest) = (Block::new(start, unmarked), Block::new(unmarked, end));
            let (smaller, larger) =
                if unmarked - start <= end - unmarked { (marked, rest) } else { (rest, marked) };
            self.blocks[id as usize] = larger;
            if unmarked < end {
                let new = self.blocks.len() as BlockId;
                for &state in &self.members[smaller.start as usize..smaller.end as usize] {
                    self.places[state as usize].block = new;
                }
                self.blocks.push(smaller);
                created.push(new);
            }
        }
    }
}

impl Block {
    fn new(start: u32, end: u32) -> Self {
        Self { start, unmarked: start, end }
    }
}
