//! A finite MDP or SMDP: as people write it, validated, and simulated. It knows nothing of flights.

mod process;
pub mod simulator;
pub mod spec;

pub use process::{Choice, Criterion, Mdp, Outcome};
