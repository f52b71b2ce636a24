fn main() -> std::process::ExitCode {
    forthstrap::main()
}
