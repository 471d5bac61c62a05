//! The problems, validated, and their simulators. No files, no threads, no YAML.

pub mod airline;
pub mod batch;
pub mod booking_process;
pub mod environment;
pub mod features;
pub mod flight;
pub mod invalid;
pub mod limits;
pub mod math;
pub mod mdp;
pub mod mdp_simulator;
pub mod mdp_spec;
pub mod policy;
pub mod random;
pub mod scoring;
pub mod values;
pub mod vector;

#[cfg(test)]
pub mod tests;

use airline::Airline;
use mdp::Mdp;

/// What a method is run on.
#[derive(Debug)]
pub enum Problem {
    /// A finite Markov or semi-Markov decision process.
    Mdp(Mdp),
    /// A single flight leg.
    Airline(Airline),
}
