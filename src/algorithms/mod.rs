//! The algorithms, one to a file, each readable beside its equations. No files, no threads, no YAML.
//!
//! Nothing is re-exported here: the cache learns which files an algorithm rests on from the module
//! names that its source mentions.

pub mod accept_all;
pub mod actor_critic;
pub mod afterstate;
pub mod afterstate_actor;
pub mod afterstate_critic;
pub mod algorithm;
pub mod bid_price;
pub mod boltzmann;
pub mod booking_limits;
pub mod bounded;
pub mod case;
pub mod convex;
pub mod emsr;
pub mod learner;
pub mod live_bookings;
pub mod lockstep;
pub mod metric;
pub mod policy_evaluation;
pub mod policy_iteration;
pub mod projected;
pub mod q_learning;
pub mod step_size;
pub mod table;
pub mod training;
pub mod upper_bound;
pub mod value_iteration;

#[cfg(test)]
mod tests;
