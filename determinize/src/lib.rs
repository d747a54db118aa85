//! Cyclic graphs, subset construction and DFA algebra over any symbol.
