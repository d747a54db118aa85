//! Regular expressions over any symbol, with lexers, streaming and set operations.
