//! Cyclic graphs, built by the credit card transform.

mod builder;
mod cyclic;
mod disjoint;
mod index;
mod rows;

pub use builder::GraphBuilder;
pub use cyclic::Graph;
pub(crate) use disjoint::DisjointSets;
pub(crate) use index::HashIndex;
pub(crate) use rows::Rows;

/// A node of a [`Graph`]. Nodes are numbered from 0, in the order in which they were first named.
pub type NodeId = u32;

/// A set that numbers its keys in the order of insertion.
pub(crate) type Numbering<K> = indexmap::IndexSet<K, rustc_hash::FxBuildHasher>;

/// The bytes that a [`Numbering`] adds to a key: its hash, and a slot of the table at its usual load.
pub(crate) const ENTRY_OVERHEAD: usize = 24;
