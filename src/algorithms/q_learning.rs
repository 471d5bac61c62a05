//! Q-learning with ε-greedy exploration:
//!
//! Q(i, a) ← (1 − α)Q(i, a) + α[r + λ·max_b Q(j, b)].
//!
//! Without a discount the target is r − ρt + η·max_b Q(j, b), and ρ follows Eq. 12 on greedy steps
//! only, so that it estimates the gain of the greedy policy.

use super::algorithm::{Algorithm, Definition, Outcome};
use super::boltzmann::Draw;
use super::case::Case;
use super::learner::{Learner, Objective, Steps, Table};
use super::metric::Metric;
use super::step_size::StepSize;
use super::training::{Training, extended};
use crate::problems::Problem;
use crate::problems::environment::Environment;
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

/// The iterates of one run.
pub struct Agent {
    q: Table,
    objective: Objective,
}

impl Agent {
    /// All iterates start at zero.
    pub fn new(actions: usize, objective: Objective) -> Self {
        Self { q: Table::new(actions), objective }
    }
}

impl Learner for Agent {
    const ENTRIES: Metric = Metric::Q;

    #[inline(always)]
    fn step(&mut self, environment: &mut impl Environment, draw: Draw, steps: Steps) {
        let row = Table::row(environment, environment.state());
        if row.end > self.q.entries.len() {
            self.grow(environment.state() + 1);
        }
        let greedy = argmax(self.q.entries[row.clone()].iter().copied());
        let (u, epsilon) = (draw.uniform(), steps.second);
        // Below ε, u/ε is uniform again.
        let a = if u < epsilon { ((u / epsilon * row.len() as f64) as usize).min(row.len() - 1) } else { greedy };
        let transition = environment.step(a);

        let target = self.objective.target(transition, self.value(environment, transition.next));
        let (q, visits) = (&mut self.q.entries[row.start + a], &mut self.q.visits[row.start + a]);
        *visits += 1;
        let alpha = steps.alpha(*visits);
        *q = (1.0 - alpha) * *q + alpha * target;
        if a == greedy {
            self.objective.observe(transition, steps.gamma);
        }
    }

    fn grow(&mut self, states: usize) {
        self.q.grow(states);
    }

    fn table(&self) -> &Table {
        &self.q
    }

    fn objective(&self) -> &Objective {
        &self.objective
    }

    #[inline(always)]
    fn value(&self, environment: &impl Environment, state: usize) -> f64 {
        let row = self.q.entries.get(Table::row(environment, state));
        row.and_then(|row| row.iter().copied().reduce(larger)).unwrap_or(0.0)
    }
}

impl Algorithm for QLearning {
    fn training_steps(&self, problem: &Problem) -> Option<f64> {
        Some(self.training.steps(problem))
    }

    fn check(&self, problem: &Problem) -> Result<(), Invalid> {
        self.training.check(problem)
    }

    fn run(&self, case: &Case, runs: &[u32]) -> Outcome {
        self.training.run(case, runs, &self.exploration.epsilon, Agent::new)
    }
}

impl Definition for QLearning {
    const NAME: &'static str = "q-learning";
    const MODULE: &'static str = module_path!();

    fn defaults(problem: &Problem) -> Option<Value> {
        let own = match problem {
            Problem::Mdp(_) => json!({"alpha": "10/(10+k)", "clock": "visits", "epsilon": 0.5}),
            // The winner of `experiments/q-learning-tuning.yaml`.
            Problem::Airline(_) => json!({"alpha": "100/(1000+k)", "clock": "visits", "epsilon": 0.1}),
        };
        Some(extended(Training::defaults(problem), own))
    }

    fn read<'de, D: Deserializer<'de> + Copy>(parameters: D) -> Result<Self, D::Error> {
        Ok(Self { training: Training::deserialize(parameters)?, exploration: Exploration::deserialize(parameters)? })
    }
}
