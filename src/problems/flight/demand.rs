//! The demand that a flight meets.

/// How customers behave, by class. Learners are never given this.
#[derive(Debug, Clone)]
pub struct Demand {
    /// Mean requests a flight.
    pub mean: Vec<f64>,
    /// The forecast's standard deviations, if it has any.
    pub sd: Option<Vec<f64>>,
    /// Cancellation probabilities.
    pub cancels: Vec<f64>,
}

impl Demand {
    /// Mean requests a flight, of all classes.
    pub fn total(&self) -> f64 {
        self.mean.iter().sum()
    }
}
