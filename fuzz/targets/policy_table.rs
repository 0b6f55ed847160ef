#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| entrofolio::fuzzing::policy_table(bytes));
