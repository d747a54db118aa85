//! Verdicts without parses. Only the language matters here, so rules become minimal DFAs.
//!
//! A rule without recursion is one DFA over bytes. A recursive grammar is a *network*: a few DFAs
//! whose edges are bytes or calls of each other, as in Woods's recursive transition networks. All
//! that is not recursive is merged into them, and the heap runs the rest.

mod automata;
mod network;
mod recogniser;

pub(super) use recogniser::recogniser;
