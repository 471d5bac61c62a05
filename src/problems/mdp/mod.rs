//! A finite MDP or SMDP: as people write it, validated, and simulated. It knows nothing of flights.

mod choices;
mod criterion;
mod derived;
mod graph;
pub mod listing;
mod process;
pub mod simulator;
pub mod spec;
mod start;

pub use choices::{Choice, Choices, Outcome, RUNNING_SUMS};
pub use criterion::Criterion;
pub use process::Mdp;
pub use start::Start;
