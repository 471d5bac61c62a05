//! What makes one tabular learner differ from another. `lockstep` is the loop that they share.

use super::boltzmann::Draw;
use super::metric::{Measure, Metric};
use crate::problems::environment::Extremes;

/// What is maximised.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Objective {
    /// Reward discounted by λ.
    Discounted(f64),
    /// Average reward per unit time, with the contraction factor η.
    Average(f64),
}

impl Objective {
    /// λ or η.
    pub fn factor(self) -> f64 {
        let (Self::Discounted(factor) | Self::Average(factor)) = self;
        factor
    }

    /// Whether ρ is estimated.
    pub fn is_average(self) -> bool {
        matches!(self, Self::Average(_))
    }
}

/// The largest |entry|, |V| and |ρ| at any step of a run.
#[derive(Debug, Clone, Copy, Default)]
pub struct Peaks {
    pub entry: f64,
    pub value: f64,
    pub rho: f64,
}

/// The rules of a learner with a table over states and actions. Its `second` step size is whatever it
/// needs besides α: the critic's β, or Q-learning's ε.
pub trait Learner: Copy {
    /// What the entries of its table are.
    const ENTRIES: Metric;

    /// The action to take in a state with these entries, and whether the step counts towards ρ.
    fn choose(&self, entries: &[f64], second: f64, draw: Draw) -> (usize, bool);

    /// Its estimate of the value of a state with this V and these entries.
    fn worth(&self, value: f64, entries: &[f64]) -> f64;

    /// The new entry of the action taken and the new V of its state, from the old ones and the
    /// `target` r − ρt + η·worth(j), which under discounting is r + λ·worth(j).
    fn update(&self, entry: f64, value: f64, target: f64, alpha: f64, second: f64) -> (f64, f64);

    /// Anything else that it reports of a run.
    fn measures(&self, _peaks: Peaks, _objective: Objective, _extremes: Extremes) -> Vec<Measure> {
        Vec::new()
    }
}
