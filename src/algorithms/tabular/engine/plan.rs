//! What the engine is asked to do.

use crate::algorithms::tabular::learner::Objective;
use crate::algorithms::tabular::step_size::StepSize;
use crate::problems::stop::Stop;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// What the k in the step size α counts.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Clock {
    /// Iterations, as the paper prints it.
    Global,
    /// Visits to the state and action being updated.
    Visits,
}

/// The step sizes that only some learners have.
#[derive(Debug, Clone, Copy, Default)]
pub struct Schedules<'a> {
    pub beta: Option<&'a StepSize>,
    pub epsilon: Option<&'a StepSize>,
}

/// How to train.
#[derive(Debug, Clone, Copy)]
pub struct Plan<'a> {
    pub objective: Objective,
    pub alpha: &'a StepSize,
    pub clock: Clock,
    pub gamma: Option<&'a StepSize>,
    pub own: Schedules<'a>,
    /// A run also ends when its environment does.
    pub iterations: usize,
    pub curve_every: Option<usize>,
    /// Whether visits are wanted even if the clock does not need them.
    pub count_visits: bool,
    /// Whether the peaks are wanted.
    pub watch_peaks: bool,
    /// Whether the range of the entries is wanted.
    pub watch_range: bool,
    pub stop: &'a Stop,
}
