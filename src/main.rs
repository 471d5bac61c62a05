//! The `bac` program.

fn main() -> std::process::ExitCode {
    bounded_actor_critic::main()
}
