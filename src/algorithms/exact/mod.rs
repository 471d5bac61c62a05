//! The optimum of an MDP, and the exact value of a policy. Nothing here samples, or knows of a learner or a flight.

pub mod assessment;
mod elimination;
mod gauss_seidel;
mod packed;
pub mod policy_evaluation;
pub mod policy_iteration;
pub mod softmax_limit;
mod sparse;
mod traps;
pub mod value_iteration;
