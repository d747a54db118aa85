#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| parser_core_fuzz::reference(bytes));
