//! The error of a mean over training runs and test replications.
//!
//! All runs face the same test flights, so luck in the flights moves them together, and more runs do
//! not average it out. The two sources are therefore estimated apart, and added.

use super::statistics::{critical_t, mean, variance};

/// Independent sources of error in a mean: each a variance, with its degrees of freedom.
#[derive(Debug, Clone, Default)]
pub struct Noise(Vec<(f64, f64)>);

impl Noise {
    /// The error of the mean of independent values, if there are at least two.
    pub fn of_mean(values: &[f64]) -> Option<Self> {
        let count = values.len() as f64;
        variance(values).map(|variance| Self(vec![(variance / count, count - 1.0)]))
    }

    /// The part due to the training seed, given values by run and replication.
    pub fn of_runs(values: &[Vec<f64>]) -> Option<Self> {
        Self::of_mean(&values.iter().map(|run| mean(run)).collect::<Vec<_>>())
    }

    /// The part due to the test flights, given values by run and replication.
    pub fn of_flights(values: &[Vec<f64>]) -> Option<Self> {
        let replications = values.iter().map(Vec::len).min().unwrap_or(0);
        let across_runs = |replication: usize| mean(&values.iter().map(|run| run[replication]).collect::<Vec<_>>());
        Self::of_mean(&(0..replications).map(across_runs).collect::<Vec<_>>())
    }

    /// Both sources together.
    pub fn and(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    /// The same with every variance multiplied.
    pub fn times(self, factor: f64) -> Self {
        Self(self.0.into_iter().map(|(variance, freedom)| (variance * factor, freedom)).collect())
    }

    /// The standard error.
    pub fn error(&self) -> f64 {
        self.0.iter().map(|(variance, _)| variance).sum::<f64>().abs().sqrt()
    }

    /// The half-width of an interval that misses with this probability (Welch and Satterthwaite).
    pub fn half_width(&self, miss: f64) -> f64 {
        let error = self.error();
        if error == 0.0 || !error.is_finite() {
            return error;
        }
        let weights = self.0.iter().map(|(variance, freedom)| (variance / (error * error), freedom));
        error * critical_t(miss, 1.0 / weights.map(|(weight, freedom)| weight * weight / freedom).sum::<f64>())
    }
}
