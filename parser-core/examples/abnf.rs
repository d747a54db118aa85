//! The `abnf` command, without installing it.
//!
//! ```text
//! printf 'http://example.org/' | cargo run --release -p parser-core --example abnf -- uri.abnf URI
//! ```

#[path = "../src/cli/main.rs"]
mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
