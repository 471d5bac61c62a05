//! A single flight leg: its terms and demand, drawing flights, simulating a policy, and scoring it.
//! It knows nothing of MDPs.

#[cfg(feature = "python")]
pub mod asking;
pub mod curve;
mod demand;
pub mod drawing;
pub mod features;
pub mod history;
pub mod policy;
mod requests;
pub mod scoring;
pub mod simulation;
pub mod spec;
mod terms;
pub mod training;
mod uneven;

pub use demand::Demand;
pub use terms::{Fate, Refund, Terms};

/// A validated flight.
#[derive(Debug, Clone)]
pub struct Airline {
    pub terms: Terms,
    pub demand: Demand,
    /// Real departures, which stand in for the test flights.
    pub history: Option<history::History>,
}

impl Airline {
    /// The mean sum of the fares requested on one flight.
    pub fn requested_fares(&self) -> f64 {
        self.terms.fares.iter().zip(&self.demand.mean).map(|(fare, mean)| fare * mean).sum()
    }
}
