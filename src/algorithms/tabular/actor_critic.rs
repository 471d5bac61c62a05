//! The actor-critics as experiments name them: their parameters, and what they report.
//! Their steps are in [`equations`](super::equations).

use super::engine::Peaks;
use super::engine::Schedules;
use super::equations::{Actor, Agent};
use super::learner::Objective;
use super::step_size::StepSize;
use super::training::{MDP_BETA, Reporter, Training, extended};
use crate::algorithms::algorithm::{Algorithm, Definition, Outcome};
use crate::algorithms::case::Case;
use crate::algorithms::metric::{Measure, Metric};
use crate::problems::Problem;
use crate::problems::environment::Extremes;
use crate::problems::invalid::Invalid;
use crate::problems::values::Positive;
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, json};
use std::fmt::Debug;

/// One kind of actor-critic, with any parameters of its own.
pub trait ActorRule: Debug + Send + Sync + Serialize + DeserializeOwned + JsonSchema + 'static {
    /// See [`Definition::NAME`].
    const NAME: &'static str;

    /// The defaults of its own parameters, or `None` if it does not apply to the problem.
    fn defaults(problem: &Problem) -> Option<Value>;

    /// Its equation.
    fn actor(&self) -> impl Actor;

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

impl<R: ActorRule> Reporter for ActorCritic<R> {
    const ENTRIES: Metric = Metric::ACTOR;

    fn schedules(&self) -> Schedules<'_> {
        Schedules { beta: Some(&self.settings.beta), epsilon: None }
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
        self.training.check(problem, self.schedules())
    }

    fn run(&self, case: &Case, runs: &[u32]) -> Outcome {
        let agent = Agent { actor: self.rule.actor(), temperature: self.settings.temperature.get() };
        self.training.run(case, runs, agent, self)
    }
}

impl<R: ActorRule> Definition for ActorCritic<R> {
    const NAME: &'static str = R::NAME;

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
