//! Step sizes, computed a block of iterations at a time.

use super::plan::{Clock, Plan};
use crate::algorithms::tabular::learner::StepSizes;
use crate::algorithms::tabular::step_size::{Schedule, StepSize};
use crate::problems::numerics::draws::BLOCK;

/// Under [`Clock::Visits`], α is tabulated for at most this many visits.
const TABULATED: usize = 1 << 20;

/// One step size over the current block; all zero if the learner does not have it.
struct Column {
    values: [f64; BLOCK],
    schedule: Option<Schedule<BLOCK>>,
}

impl Column {
    fn new(step: Option<&StepSize>) -> Self {
        Self { values: [0.0; BLOCK], schedule: step.map(StepSize::schedule) }
    }
}

/// The step sizes of the current block.
pub struct Block {
    alpha: Column,
    beta: Column,
    gamma: Column,
    epsilon: Column,
    /// Its first iteration.
    first: f64,
    clock: Clock,
    /// Under [`Clock::Visits`]: α for the first visits, and for any later one.
    by_visits: Vec<f64>,
    later: Schedule<1>,
}

impl Block {
    /// All zero, until the first [`Block::move_to`].
    pub fn new(plan: &Plan) -> Self {
        Self {
            alpha: Column::new(Some(plan.alpha)),
            beta: Column::new(plan.own.beta),
            gamma: Column::new(plan.gamma.filter(|_| plan.objective.is_average())),
            epsilon: Column::new(plan.own.epsilon),
            first: 0.0,
            clock: plan.clock,
            by_visits: Vec::new(),
            later: plan.alpha.schedule(),
        }
    }

    /// Computes the block that starts at iteration `k`.
    pub fn move_to(&mut self, k: usize) {
        self.first = k as f64;
        for Column { values, schedule } in [&mut self.alpha, &mut self.beta, &mut self.gamma, &mut self.epsilon] {
            if let Some(schedule) = schedule {
                *values = schedule.starting_at(k);
            }
        }
        if self.clock == Clock::Visits && k < TABULATED {
            self.by_visits.extend(self.alpha.values);
        }
    }

    /// The step sizes at this position in the block.
    #[inline(always)]
    pub fn at(&self, n: usize) -> StepSizes {
        let Self { alpha, beta, gamma, epsilon, .. } = self;
        StepSizes {
            k: self.first + f64::from(n as i32),
            alpha: alpha.values[n],
            beta: beta.values[n],
            gamma: gamma.values[n],
            epsilon: epsilon.values[n],
        }
    }

    /// α after so many visits.
    #[inline(always)]
    pub fn alpha_after(&mut self, visits: usize) -> f64 {
        self.by_visits.get(visits - 1).copied().unwrap_or_else(|| self.later.starting_at(visits)[0])
    }
}
