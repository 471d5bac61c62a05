//! Q-learning with ε-greedy exploration:
//!
//! Q(i, a) ← (1 − α)Q(i, a) + α[r + λ·max Q(j, ·)].
//!
//! Without a discount the target is r − ρt + η·max Q(j, ·), and ρ follows Eq. 12 on greedy steps
//! only, so that it estimates the gain of the greedy policy.

use super::engine::Schedules;
use super::equations::{average_reward, target};
use super::learner::{Iterates, Learner, Objective, Observation, Pick, StepSizes};
use super::step_size::StepSize;
use super::training::{Reporter, Training, extended};
use crate::algorithms::algorithm::{Algorithm, Definition, Outcome};
use crate::algorithms::case::Case;
use crate::algorithms::metric::Metric;
use crate::problems::Problem;
use crate::problems::invalid::Invalid;
use crate::problems::numerics::draws::Draw;
use crate::problems::numerics::math::{argmax, larger};
use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, json};

/// The steps of Q-learning.
#[derive(Debug, Clone, Copy)]
pub struct Agent;

impl Learner for Agent {
    const START: f64 = 0.0;

    /// With probability ε a uniformly random action, and otherwise the one with the largest Q(i, ·).
    #[inline(always)]
    fn choose(&self, q: &[f64], step: StepSizes, draw: Draw) -> Pick {
        let greedy = match q {
            [first, second] => usize::from(second > first),
            _ => argmax(q.iter().copied()),
        };
        let action = draw.with_chance(step.epsilon, q.len(), greedy);
        Pick { action, on_policy: action == greedy }
    }

    /// What is observed of the next state: max Q(j, ·).
    #[inline(always)]
    fn worth(&self, _: f64, q: &[f64]) -> f64 {
        match q {
            &[first, second] => larger(first, second),
            _ => q.iter().copied().fold(f64::NEG_INFINITY, larger),
        }
    }

    #[inline(always)]
    fn learn(&self, objective: Objective, old: Iterates, seen: Observation, step: StepSizes) -> Iterates {
        let (q, alpha) = (old.entry, step.alpha);
        let entry = (1.0 - alpha) * q + alpha * target(objective, seen, old.average.rho);
        let counted = if objective.is_average() { average_reward(old.average, seen, step.gamma) } else { old.average };
        Iterates { entry, average: old.average.replaced_if(seen.on_policy, counted), ..old }
    }
}

/// Q-learning, discounted or for average reward.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct QLearning {
    #[serde(flatten)]
    training: Training,
    #[serde(flatten)]
    exploration: Exploration,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
struct Exploration {
    /// The chance of a uniformly random action.
    epsilon: StepSize,
}

impl Reporter for QLearning {
    const ENTRIES: Metric = Metric::Q;

    fn schedules(&self) -> Schedules<'_> {
        Schedules { beta: None, epsilon: Some(&self.exploration.epsilon) }
    }
}

impl Algorithm for QLearning {
    fn training_steps(&self, problem: &Problem) -> Option<f64> {
        Some(self.training.steps(problem))
    }

    fn check(&self, problem: &Problem) -> Result<(), Invalid> {
        self.training.check(problem, self.schedules())
    }

    fn run(&self, case: &Case, runs: &[u32]) -> Outcome {
        self.training.run(case, runs, Agent, self)
    }
}

impl Definition for QLearning {
    const NAME: &'static str = "q-learning";

    fn defaults(problem: &Problem) -> Option<Value> {
        let own = match problem {
            Problem::Mdp(_) => json!({"alpha": "10/(10+k)", "clock": "visits", "epsilon": "0.5"}),
            // The winner of `experiments/q-learning-tuning.yaml`.
            Problem::Airline(_) => json!({"alpha": "0.2", "epsilon": "0.03"}),
        };
        Some(extended(Training::defaults(problem), own))
    }

    fn read<'de, D: Deserializer<'de> + Copy>(parameters: D) -> Result<Self, D::Error> {
        Ok(Self { training: Training::deserialize(parameters)?, exploration: Exploration::deserialize(parameters)? })
    }
}
