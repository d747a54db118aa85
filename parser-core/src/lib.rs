//! Parser combinators for any grammar: the first parse fast, or all parses in polynomial time.
