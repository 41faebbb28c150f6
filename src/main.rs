//! The `boxproof` command.

fn main() -> std::process::ExitCode {
    boxproof::cli::main()
}
