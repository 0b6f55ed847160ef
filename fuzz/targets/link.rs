#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| entrofolio::fuzzing::link(text));
