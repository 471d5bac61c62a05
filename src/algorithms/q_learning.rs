//! Q-learning with ε-greedy exploration:
//!
//! Q(i, a) ← (1 − α)Q(i, a) + α[r + λ·max Q(j, ·)].
//!
//! Without a discount the target is r − ρt + η·max Q(j, ·), and ρ follows Eq. 12 on greedy steps
//! only, so that it estimates the gain of the greedy policy.

use super::algorithm::{Algorithm, Definition, Outcome};
use super::boltzmann::Draw;
use super::case::Case;
use super::learner::Learner;
use super::metric::Metric;
use super::step_size::StepSize;
use super::training::{Training, extended};
use crate::problems::Problem;
use crate::problems::invalid::Invalid;
use crate::problems::math::{argmax, larger};
use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, json};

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

/// The steps of Q-learning.
#[derive(Debug, Clone, Copy)]
pub struct Agent;

impl Learner for Agent {
    const ENTRIES: Metric = Metric::Q;

    #[inline(always)]
    fn choose(&self, q: &[f64], epsilon: f64, draw: Draw) -> (usize, bool) {
        let (u, greedy) = (
            draw.uniform(),
            match q {
                [first, second] => usize::from(second > first),
                _ => argmax(q.iter().copied()),
            },
        );
        // Below ε, u/ε is uniform again.
        let random = ((u / epsilon * q.len() as f64) as u32 as usize).min(q.len() - 1);
        let a = std::hint::select_unpredictable(u < epsilon, random, greedy);
        (a, a == greedy)
    }

    #[inline(always)]
    fn worth(&self, _: f64, q: &[f64]) -> f64 {
        match q {
            &[first, second] => larger(first, second),
            _ => q.iter().copied().fold(f64::NEG_INFINITY, larger),
        }
    }

    #[inline(always)]
    fn update(&self, q: f64, _: f64, target: f64, alpha: f64, _: f64) -> (f64, f64) {
        ((1.0 - alpha) * q + alpha * target, 0.0)
    }
}

impl Algorithm for QLearning {
    fn training_steps(&self, problem: &Problem) -> Option<f64> {
        Some(self.training.steps(problem))
    }

    fn check(&self, problem: &Problem) -> Result<(), Invalid> {
        self.training.check(problem, ("epsilon", &self.exploration.epsilon))
    }

    fn run(&self, case: &Case, runs: &[u32]) -> Outcome {
        self.training.run(case, runs, Agent, &self.exploration.epsilon)
    }
}

impl Definition for QLearning {
    const NAME: &'static str = "q-learning";
    const MODULE: &'static str = module_path!();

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
