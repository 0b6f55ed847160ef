//! The `entrofolio` command.

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    entrofolio::command_line()
}

#[cfg(target_arch = "wasm32")]
fn main() {}
