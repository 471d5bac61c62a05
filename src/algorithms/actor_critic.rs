//! The actor-critic loop of the paper's sections 3.1 to 3.3. Only the actor's update differs between
//! its three algorithms, and each of those has a file of its own.

use super::algorithm::{Algorithm, Definition, Outcome};
use super::boltzmann::{self, Draw};
use super::case::Case;
use super::learner::{Learner, Objective, Steps, Table};
use super::metric::{Measure, Metric};
use super::step_size::StepSize;
use super::training::{MDP_BETA, Training, extended};
use crate::problems::Problem;
use crate::problems::environment::{Environment, Extremes};
use crate::problems::invalid::Invalid;
use crate::problems::math::larger;
use crate::problems::values::Positive;
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, json};

/// An update of the actor, with any parameters of its own.
pub trait ActorRule: Copy + Send + Sync + Serialize + DeserializeOwned + JsonSchema + 'static {
    /// See [`Definition::NAME`].
    const NAME: &'static str;
    /// See [`Definition::MODULE`].
    const MODULE: &'static str;

    /// The defaults of its own parameters, or `None` if it does not apply to the problem.
    fn defaults(problem: &Problem) -> Option<Value>;

    /// The new P(i, a), from the old one, the critic's `target` r + λV(j), and V(i) before the step.
    fn update(&self, p: f64, alpha: f64, target: f64, v: f64) -> f64;

    /// The bounds that the paper proves for this rule, if any.
    fn proven_bounds(_objective: &Objective, _extremes: Extremes) -> Vec<Measure> {
        Vec::new()
    }
}

/// The parameters of every actor-critic.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
pub struct Settings {
    /// Step size of the critic.
    pub beta: StepSize,
    /// The factor U on the actor's values inside the softmax.
    pub temperature: Positive,
}

/// An actor-critic with the actor's update `R`.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[schemars(rename = "ActorCritic{R}")]
pub struct ActorCritic<R> {
    #[serde(flatten)]
    pub training: Training,
    #[serde(flatten)]
    pub settings: Settings,
    #[serde(flatten)]
    pub rule: R,
}

/// The iterates of one run.
#[derive(Debug, Clone)]
pub struct Agent<R> {
    rule: R,
    temperature: f64,
    actor: Table,
    critic: Vec<f64>,
    objective: Objective,
    /// The largest |P|, |V| and |ρ| at any step.
    peaks: [f64; 3],
}

impl<R> Agent<R> {
    /// All iterates start at zero.
    pub fn new(rule: R, temperature: f64, actions: usize, objective: Objective) -> Self {
        Self { rule, temperature, actor: Table::new(actions), critic: Vec::new(), objective, peaks: [0.0; 3] }
    }
}

impl<R: ActorRule> Learner for Agent<R> {
    const ENTRIES: Metric = Metric::ACTOR;

    #[inline(always)]
    fn step(&mut self, environment: &mut impl Environment, draw: Draw, steps: Steps) {
        let i = environment.state();
        if i >= self.critic.len() {
            self.grow(i + 1);
        }
        let row = Table::row(environment, i);
        let a = boltzmann::select(&self.actor.entries[row.clone()], self.temperature, draw);
        let transition = environment.step(a);

        // Both updates read V from before the step.
        let v = self.critic[i];
        let target = self.objective.target(transition, self.critic.get(transition.next).copied().unwrap_or(0.0));
        let (p, visits) = (&mut self.actor.entries[row.start + a], &mut self.actor.visits[row.start + a]);
        *visits += 1;
        let new_p = self.rule.update(*p, steps.alpha(*visits), target, v);
        // Eqs. 4 and 11.
        let beta = steps.second;
        let new_v = (1.0 - beta) * v + beta * target;
        (*p, self.critic[i]) = (new_p, new_v);
        self.objective.observe(transition, steps.gamma);

        for (peak, iterate) in self.peaks.iter_mut().zip([new_p, new_v, self.objective.rho]) {
            *peak = larger(*peak, iterate.abs());
        }
    }

    #[cold]
    fn grow(&mut self, states: usize) {
        self.actor.grow(states);
        self.critic.resize(self.actor.states(), 0.0);
    }

    fn table(&self) -> &Table {
        &self.actor
    }

    fn objective(&self) -> &Objective {
        &self.objective
    }

    fn value(&self, _: &impl Environment, state: usize) -> f64 {
        self.critic[state]
    }

    fn measures(&self, extremes: Extremes) -> Vec<Measure> {
        let [actor, critic, gain] = self.peaks;
        let mut measures = vec![Metric::MAX_ABS_ACTOR.of(actor), Metric::MAX_ABS_CRITIC.of(critic)];
        measures.extend(self.objective.is_average().then(|| Metric::MAX_ABS_GAIN.of(gain)));
        measures.extend(R::proven_bounds(&self.objective, extremes));
        measures
    }
}

impl<R: ActorRule> Algorithm for ActorCritic<R> {
    fn training_steps(&self, problem: &Problem) -> Option<f64> {
        Some(self.training.steps(problem))
    }

    fn check(&self, problem: &Problem) -> Result<(), Invalid> {
        self.training.check(problem)
    }

    fn run(&self, case: &Case, runs: &[u32]) -> Outcome {
        let new = |actions, objective| Agent::new(self.rule, self.settings.temperature.get(), actions, objective);
        self.training.run(case, runs, &self.settings.beta, new)
    }
}

impl<R: ActorRule> Definition for ActorCritic<R> {
    const NAME: &'static str = R::NAME;
    const MODULE: &'static str = R::MODULE;

    fn defaults(problem: &Problem) -> Option<Value> {
        let beta = match problem {
            Problem::Mdp(_) => MDP_BETA,
            Problem::Airline(_) => "10000/(300000+3k)",
        };
        let shared = extended(Training::defaults(problem), json!({"beta": beta, "temperature": 1}));
        Some(extended(shared, R::defaults(problem)?))
    }

    fn read<'de, D: Deserializer<'de> + Copy>(parameters: D) -> Result<Self, D::Error> {
        let (training, settings) = (Training::deserialize(parameters)?, Settings::deserialize(parameters)?);
        Ok(Self { training, settings, rule: R::deserialize(parameters)? })
    }
}
