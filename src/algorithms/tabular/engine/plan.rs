//! What the engine is asked to do.

use crate::algorithms::tabular::formula::Formula;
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
    pub temperature: Option<&'a Formula>,
}

/// Where the table starts, if not where the learner says.
#[derive(Debug, Clone, Copy, Default)]
pub struct Initial {
    pub entry: Option<f64>,
    pub value: Option<f64>,
    /// A state that stands for the end of an episode. It is never updated, so it starts at 0.
    pub end: Option<usize>,
}

/// How to train.
#[derive(Debug, Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent switches")]
pub struct Plan<'a> {
    pub objective: Objective,
    /// Whether a transition that takes t is discounted by λᵗ.
    pub discounts_time: bool,
    pub initial: Initial,
    pub alpha: &'a StepSize,
    pub clock: Clock,
    pub gamma: Option<&'a StepSize>,
    pub own: Schedules<'a>,
    /// A run also ends when its environment does.
    pub iterations: usize,
    /// How often to note ρ or, under a discount, the policy.
    pub curve_every: Option<usize>,
    /// The iteration after which to keep a copy of the table.
    pub halfway: Option<usize>,
    /// Whether visits are wanted even if the clock does not need them.
    pub count_visits: bool,
    /// Whether the peaks are wanted. They may be noted anyway.
    pub watch_peaks: bool,
    /// Whether the range of the entries is wanted.
    pub watch_range: bool,
    pub stop: &'a Stop,
}

impl<'a> Plan<'a> {
    /// Whether visits are counted, for the clock or for their own sake.
    #[inline(always)]
    pub fn counts_visits(&self) -> bool {
        self.count_visits || self.clock == Clock::Visits
    }

    /// With only the step size α, on the global clock, and nothing recorded.
    pub fn new(objective: Objective, alpha: &'a StepSize, iterations: usize, stop: &'a Stop) -> Self {
        Self {
            objective,
            discounts_time: false,
            initial: Initial::default(),
            alpha,
            clock: Clock::Global,
            gamma: None,
            own: Schedules::default(),
            iterations,
            curve_every: None,
            halfway: None,
            count_visits: false,
            watch_peaks: false,
            watch_range: false,
            stop,
        }
    }
}
