//! The calculator's tests, in one binary.

#[cfg(feature = "cli")]
mod command;
mod functions;
mod language;
mod limits;
#[cfg(all(unix, feature = "cli"))]
mod prompt;
mod readings;
mod trees;

use calc::{Calculator, Engine, Error};

/// What a line prints, on which both parsers must agree.
#[track_caller]
fn evaluate(line: &str) -> Result<String, Error> {
    let [heap, list] = [Engine::Heap, Engine::List]
        .map(|engine| Calculator::new().with_engine(engine).evaluate(line));
    assert!(heap == list, "the parsers disagree on {line:.80}: {heap:?} and {list:?}");
    Ok(heap?.map_or(String::new(), |value| value.to_string()))
}
