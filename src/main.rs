//! The `xforth` command.

mod cli;

/// The compiler makes many small allocations, on which this is about twice as quick.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cli::main()
}
