//! Writes TypeScript's types from Rust's declarations, and checks that the files hold that text.
//! `UPDATE_TYPES=1 cargo test typescript` rewrites them.

mod options;
mod results;
mod structs;
