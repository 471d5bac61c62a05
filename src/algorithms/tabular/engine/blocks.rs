//! Step sizes, computed a block of iterations at a time.

use super::plan::{Clock, Plan};
use crate::algorithms::tabular::learner::StepSizes;
use crate::problems::numerics::draws::BLOCK;

/// Under [`Clock::Visits`], α is tabulated for at most this many visits.
const TABULATED: usize = 1 << 20;

/// The step sizes of the current block.
pub struct Block {
    alpha: [f64; BLOCK],
    beta: [f64; BLOCK],
    gamma: [f64; BLOCK],
    epsilon: [f64; BLOCK],
    /// Under [`Clock::Visits`]: α for the first visits.
    by_visits: Vec<f64>,
}

impl Block {
    /// All zero, until the first [`Block::move_to`].
    pub fn new() -> Self {
        let zero = [0.0; BLOCK];
        Self { alpha: zero, beta: zero, gamma: zero, epsilon: zero, by_visits: Vec::new() }
    }

    /// Computes the block that starts at iteration `k`.
    pub fn move_to(&mut self, k: usize, plan: &Plan) {
        for (formula, values) in [
            (Some(plan.alpha), &mut self.alpha),
            (plan.own.beta, &mut self.beta),
            (plan.gamma.filter(|_| plan.objective.is_average()), &mut self.gamma),
            (plan.own.epsilon, &mut self.epsilon),
        ] {
            if let Some(formula) = formula {
                formula.fill(k, values);
            }
        }
        if plan.clock == Clock::Visits && k < TABULATED {
            self.by_visits.extend(self.alpha);
        }
    }

    /// The step sizes at this position in the block.
    #[inline(always)]
    pub fn at(&self, n: usize) -> StepSizes {
        StepSizes { alpha: self.alpha[n], beta: self.beta[n], gamma: self.gamma[n], epsilon: self.epsilon[n] }
    }

    /// α after so many visits.
    #[inline(always)]
    pub fn alpha_after(&self, visits: usize, plan: &Plan) -> f64 {
        self.by_visits.get(visits - 1).copied().unwrap_or_else(|| plan.alpha.at(visits))
    }
}
