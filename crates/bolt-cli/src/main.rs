//! The `bolt` command. It lies in the library, so that the Python package can call its parts.

fn main() -> std::process::ExitCode {
    bolt_cli::unstable::main()
}
