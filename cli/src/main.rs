//! The `spanpack` command.

fn main() -> std::process::ExitCode {
    spanpack_cli::command::run(std::env::args_os())
}
