//! The actor-critic of the paper's sections 3.1 to 3.3. Only the actor's update differs between
//! its three algorithms, and each of those has a file of its own.

use super::algorithm::{Algorithm, Definition, Outcome};
use super::boltzmann::{self, Draw};
use super::case::Case;
use super::learner::{Learner, Objective, Peaks};
use super::metric::{Measure, Metric};
use super::step_size::StepSize;
use super::training::{MDP_BETA, Training, extended};
use crate::problems::Problem;
use crate::problems::environment::Extremes;
use crate::problems::invalid::Invalid;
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
    fn proven_bounds(_objective: Objective, _extremes: Extremes) -> Vec<Measure> {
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

/// The steps of an actor-critic.
#[derive(Debug, Clone, Copy)]
pub struct Agent<R> {
    pub rule: R,
    pub temperature: f64,
}

impl<R: ActorRule> Learner for Agent<R> {
    const ENTRIES: Metric = Metric::ACTOR;

    #[inline(always)]
    fn choose(&self, p: &[f64], _: f64, draw: Draw) -> (usize, bool) {
        (boltzmann::select(p, self.temperature, draw), true)
    }

    #[inline(always)]
    fn worth(&self, v: f64, _: &[f64]) -> f64 {
        v
    }

    /// The critic follows Eqs. 4 and 11: V(i) ← (1 − β)V(i) + β[r + λV(j)].
    #[inline(always)]
    fn update(&self, p: f64, v: f64, target: f64, alpha: f64, beta: f64) -> (f64, f64) {
        (self.rule.update(p, alpha, target, v), (1.0 - beta) * v + beta * target)
    }

    fn measures(&self, peaks: Peaks, objective: Objective, extremes: Extremes) -> Vec<Measure> {
        let mut measures = vec![Metric::MAX_ABS_ACTOR.of(peaks.entry), Metric::MAX_ABS_CRITIC.of(peaks.value)];
        measures.extend(objective.is_average().then(|| Metric::MAX_ABS_GAIN.of(peaks.rho)));
        measures.extend(R::proven_bounds(objective, extremes));
        measures
    }
}

impl<R: ActorRule> Algorithm for ActorCritic<R> {
    fn training_steps(&self, problem: &Problem) -> Option<f64> {
        Some(self.training.steps(problem))
    }

    fn check(&self, problem: &Problem) -> Result<(), Invalid> {
        self.training.check(problem, ("beta", &self.settings.beta))
    }

    fn run(&self, case: &Case, runs: &[u32]) -> Outcome {
        self.training.run(
            case,
            runs,
            Agent { rule: self.rule, temperature: self.settings.temperature.get() },
            &self.settings.beta,
        )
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
