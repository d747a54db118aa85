//! Runs the code of the manual as doctests. No packaged crate holds these pages.

#[doc = include_str!("../../README.md")]
struct Readme;

#[doc = include_str!("../../docs/tutorial.md")]
struct Tutorial;

#[doc = include_str!("../../docs/errors.md")]
struct Errors;

#[doc = include_str!("../../docs/languages.md")]
struct Languages;

#[doc = include_str!("../../docs/tokens.md")]
struct Tokens;

#[doc = include_str!("../../docs/protocols.md")]
struct Protocols;

#[doc = include_str!("../../docs/state.md")]
struct State;

#[doc = include_str!("../../docs/switching.md")]
struct Switching;

#[doc = include_str!("../../docs/abnf.md")]
struct Abnf;

#[doc = include_str!("../../docs/tools.md")]
struct Tools;

#[doc = include_str!("../../docs/recovery.md")]
struct Recovery;
