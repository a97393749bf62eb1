//! The `xforth` command.

mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
