//! What makes one tabular learner differ from another. The engine is the loop that they share.

use crate::numerics::draws::Draw;
use crate::numerics::math::{argmax, select};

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

    /// The same for one transition, whose time may give it a discount of its own.
    #[inline(always)]
    pub fn discounting_by(self, discount: f64) -> Self {
        match self {
            Self::Discounted(_) => Self::Discounted(discount),
            Self::Average(_) => self,
        }
    }

    /// Whether ρ is estimated.
    #[inline(always)]
    pub fn is_average(self) -> bool {
        matches!(self, Self::Average(_))
    }
}

/// What one step may change.
#[derive(Debug, Clone, Copy)]
pub struct Iterates {
    /// P(i, a), or Q(i, a).
    pub entry: f64,
    /// V(i), for a learner that has a critic.
    pub value: f64,
    pub average: Average,
}

/// The estimate of the average reward, and the sums behind it.
#[derive(Debug, Clone, Copy)]
pub struct Average {
    /// R.
    pub total_reward: f64,
    /// T.
    pub total_time: f64,
    pub rho: f64,
}

impl Average {
    /// `other` if the condition holds, without a branch that the CPU could not predict.
    #[inline(always)]
    pub fn replaced_if(self, condition: bool, other: Self) -> Self {
        Self {
            total_reward: select(condition, other.total_reward, self.total_reward),
            total_time: select(condition, other.total_time, self.total_time),
            rho: select(condition, other.rho, self.rho),
        }
    }
}

/// The action that a learner takes.
#[derive(Debug, Clone, Copy)]
pub struct Pick {
    pub action: usize,
    /// Whether it is one of the policy that is being evaluated. An action that ε chose is not.
    pub on_policy: bool,
}

impl Pick {
    /// An action of the policy that is being evaluated.
    #[inline(always)]
    pub fn of(action: usize) -> Self {
        Self { action, on_policy: true }
    }
}

/// What followed an action.
#[derive(Debug, Clone, Copy)]
pub struct Observation {
    pub reward: f64,
    pub time: f64,
    /// See [`Learner::state_value`].
    pub next_value: f64,
    /// See [`Pick::on_policy`].
    pub on_policy: bool,
}

/// The step sizes at one iteration. Those that a learner does not have are 0.
#[derive(Debug, Clone, Copy)]
pub struct StepSizes {
    /// The iteration, from 1.
    pub k: f64,
    pub alpha: f64,
    pub beta: f64,
    pub gamma: f64,
    /// The chance of a uniformly random action.
    pub epsilon: f64,
    /// The softmax's U, for a learner that reads it from a schedule.
    pub temperature: f64,
}

/// The steps of a learner with a table over states and actions.
pub trait Learner: Copy {
    /// Where every iterate starts, unless the plan says otherwise.
    const START: f64;

    /// The learner as it chooses for one run of its batch.
    #[inline(always)]
    fn in_lane(self, _lane: usize) -> Self {
        self
    }

    /// The action to take in a state with these entries.
    fn choose(&self, entries: &[f64], step: StepSizes, draw: Draw) -> Pick;

    /// The chance that `choose` had of taking this action, if its updates need that.
    #[inline(always)]
    fn probability(&self, _entries: &[f64], _step: StepSizes, _action: usize) -> Option<f64> {
        None
    }

    /// The action of the learnt policy in a state with these entries.
    fn policy(&self, entries: &[f64]) -> usize {
        argmax(entries.iter().copied())
    }

    /// Whether it chooses and learns in its usual way, for which the engine has a quicker loop. No result depends on this.
    fn is_plain(&self) -> bool {
        true
    }

    /// Its estimate of the value of a state with this V and these entries.
    fn state_value(&self, value: f64, entries: &[f64]) -> f64;

    /// The iterates after a step.
    fn learn(&self, objective: Objective, old: Iterates, seen: Observation, step: StepSizes) -> Iterates;
}
