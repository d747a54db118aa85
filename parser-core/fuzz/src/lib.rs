//! The suite's properties, with a fuzzer's bytes in place of the random choices.
//!
//! From `parser-core`, run `cargo fuzz run --sanitizer none TARGET`.

#![allow(dead_code, unused_imports, reason = "the suite uses more of its modules than this does")]
#![allow(unexpected_cfgs, reason = "the suite asks for the features of `parser-core`")]

#[path = "../../tests/suite/model/mod.rs"]
mod model;

#[path = "../../tests/suite/laws"]
mod laws {
    pub(crate) mod parsers;
    pub(crate) mod parses;
    pub(crate) mod streams;
}

use laws::parses::{agrees_with_the_reference, has_one_first_parse};
use laws::streams::has_the_items_of_the_reference;
use model::Random;

/// Both parsers give the parses of the brute-force reference.
pub fn reference(bytes: &[u8]) {
    let random = &mut Random::new(0, bytes);
    random.pick(&[
        agrees_with_the_reference::<str>,
        agrees_with_the_reference::<[char]>,
        has_one_first_parse::<str>,
    ])(random);
}

/// A stream gives the items of the reference, however it is cut.
pub fn streams(bytes: &[u8]) {
    let random = &mut Random::new(0, bytes);
    random.pick(&[has_the_items_of_the_reference::<str>, has_the_items_of_the_reference::<[char]>])(
        random,
    );
}
