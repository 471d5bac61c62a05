//! The actor-critics as experiments name them: their parameters, and what they report.
//! Their steps are in [`equations`](super::equations).

use super::engine::{EntryRange, Initial, LaneLearner, Plan, Schedules, Trained};
use super::equations::{Actor, Agent, greedy};
use super::formula::Variable;
use super::learner::Objective;
use super::replay;
use super::revised::{Revised, Revision, Temperature, Updates};
use super::selection::{CriticUpdates, Explore, Selection, Ties, Variant};
use super::step_size::StepSize;
use super::training::{self, MDP_BETA, Source, Tabular, Training, extended};
use crate::algorithms::algorithm::{Algorithm, Definition, Role, RunResults};
use crate::algorithms::case::{AlgorithmError, Case};
use crate::algorithms::metric::{Measure, Metric};
use crate::algorithms::policy_table::PolicyTable;
use crate::problems::Problem;
use crate::problems::environment::Extremes;
use crate::problems::validation::ValidationError;
use crate::problems::values::{Count, Finite, Fraction};
#[cfg(feature = "python")]
use crate::{algorithms::learnt::Learnt, problems::external::ExternalEnvironment};
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, json};
use std::fmt::Debug;

/// One kind of actor-critic, with any parameters of its own.
pub trait ActorRule: Debug + Send + Sync + Serialize + DeserializeOwned + JsonSchema + 'static {
    /// See [`Definition::NAME`].
    const NAME: &'static str;
    /// See [`Definition::OWN_KEYS`].
    const OWN_KEYS: &'static [&'static str] = &[];
    /// Whether it can run without a formula, and so needs a loop of its own.
    const HAS_EQUATION: bool = true;

    /// The defaults of its own parameters.
    fn defaults() -> Value {
        json!({})
    }

    /// Its update of the actor.
    fn equation(&self) -> impl Actor;

    /// The formulas that replace that, and the critic's.
    fn updates(&self) -> Updates<'_> {
        Updates::default()
    }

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
    /// The factor U on the actor's values inside the softmax: a number, or a formula in k.
    pub temperature: Temperature,
    /// Where P and V start; by default 0.
    pub initial: Option<InitialValues>,
    /// The λ of the return that the actor's update takes as its target; by default 0, which is one step.
    pub actor_lambda: Option<Fraction>,
    /// The same for the critic.
    pub critic_lambda: Option<Fraction>,
    /// How the actor gives an action; by default `softmax`.
    pub selection: Option<Selection>,
    /// The chance of a uniformly random action instead; by default 0.
    pub epsilon: Option<StepSize>,
    /// The actions that epsilon picks among; by default `all`.
    pub explore: Option<Explore>,
    /// Which action wins a tie for the largest P; by default the `first`.
    pub ties: Option<Ties>,
    /// The steps from which V and the average reward learn; by default `always`.
    pub critic_updates: Option<CriticUpdates>,
    /// On an MDP, with `selection: greedy`: run n draws from a Mersenne Twister with this seed plus n − 1.
    pub twister_seed: Option<Count<0, 4_294_967_295>>,
    /// Record the actor's range, and whether a softmax with a plain exp would have failed.
    pub record_range: Option<bool>,
}

/// Where an actor-critic starts.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a map, such as {actor: 1, critic: 50}")]
pub struct InitialValues {
    /// Every P(i, a).
    actor: Option<Finite>,
    /// Every V(i).
    critic: Option<Finite>,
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

impl Settings {
    /// How it departs from the text, if it does.
    fn variant(&self) -> Option<Variant> {
        let variant = Variant {
            selection: self.selection.unwrap_or_default(),
            explore: self.explore.unwrap_or_default(),
            ties: self.ties.unwrap_or_default(),
            critic_updates: self.critic_updates.unwrap_or_default(),
        };
        (self.epsilon.is_some() || variant != Variant::default()).then_some(variant)
    }
}

impl<R: ActorRule> ActorCritic<R> {
    fn revision(&self) -> Revision<'_> {
        let lambdas = [self.settings.actor_lambda, self.settings.critic_lambda];
        let [actor_lambda, critic_lambda] = lambdas.map(|lambda| lambda.map_or(0.0, Fraction::get));
        Revision { updates: self.rule.updates(), actor_lambda, critic_lambda }
    }

    /// Trains a batch of runs, in a loop that is compiled with the module of `Home`.
    fn train_as<Home>(&self, learner: impl LaneLearner, source: Source, plan: Plan) -> Vec<Trained> {
        match (source, self.settings.twister_seed.zip(self.settings.variant())) {
            (Source::Mdp { mdp, runs, .. }, Some((seed, variant))) => {
                let seeds: Vec<_> = runs.iter().map(|run| (seed.get() as u32).wrapping_add(run - 1)).collect();
                replay::train::<Home>(learner, variant.explore, mdp, &seeds, plan)
            }
            (source, _) => source.train::<Home>(learner, plan),
        }
    }
}

impl<R: ActorRule> Tabular for ActorCritic<R> {
    fn training(&self) -> &Training {
        &self.training
    }

    fn entries(&self) -> Metric {
        Metric::ACTOR
    }

    fn plan<'a>(&'a self, usual: Plan<'a>) -> Plan<'a> {
        let Settings { beta, epsilon, temperature, initial, .. } = &self.settings;
        let [entry, value] =
            initial.map_or([None; 2], |initial| [initial.actor, initial.critic].map(|x| x.map(Finite::get)));
        Plan {
            own: Schedules { beta: Some(beta), epsilon: epsilon.as_ref(), temperature: Some(temperature.formula()) },
            initial: Initial { entry, value, end: None },
            count_visits: usual.count_visits || self.rule.updates().read(Variable::Visits),
            watch_peaks: true,
            watch_range: self.settings.record_range == Some(true),
            ..usual
        }
    }

    fn train(&self, source: Source, plan: Plan) -> Vec<Trained> {
        let (actor, revision, variant) = (self.rule.equation(), self.revision(), self.settings.variant());
        if R::HAS_EQUATION
            && revision.is_empty()
            && let Some(temperature) = self.settings.temperature.constant()
        {
            let plan = Plan { own: Schedules { temperature: None, ..plan.own }, ..plan };
            return self.train_as::<R>(Agent { actor, temperature, variant }, source, plan);
        }
        let equation = |p, alpha, target, v_i| actor.update(p, alpha, target, v_i);
        let is_flight = matches!(source, Source::Flights { .. });
        self.train_as::<Revised>(Revised::new(revision, &equation, variant, is_flight), source, plan)
    }

    fn policy(&self, p: &[f64]) -> usize {
        greedy(p, self.settings.ties.unwrap_or_default())
    }

    fn state_value(&self, v_i: f64, _: &[f64]) -> f64 {
        v_i
    }

    fn measures(&self, run: &Trained, plan: &Plan, extremes: Extremes) -> Vec<Measure> {
        let peaks = run.peaks;
        let mut measures = vec![Metric::MAX_ABS_ACTOR.of(peaks.entry), Metric::MAX_ABS_CRITIC.of(peaks.value)];
        measures.extend(plan.objective.is_average().then(|| Metric::MAX_ABS_GAIN.of(peaks.rho)));
        // The theorems speak of the paper's updates, from zero.
        if self.revision().is_empty() && [plan.initial.entry, plan.initial.value].iter().flatten().all(|x| *x == 0.0) {
            measures.extend(R::proven_bounds(plan.objective, extremes));
        }
        if plan.watch_range {
            measures.extend([Metric::MIN_ACTOR.of(run.range.lowest), Metric::MAX_ACTOR.of(run.range.highest)]);
            let fails = self.settings.temperature.constant().map(|temperature| plain_exp_fails(run.range, temperature));
            measures.extend(fails.map(|fails| Metric::PLAIN_EXP_FAILS.of(fails.into())));
        }
        measures
    }
}

/// Whether Eq. 9, computed as it is written, would have come to ∞/∞ or 0/0 at some choice.
pub fn plain_exp_fails(range: EntryRange, temperature: f64) -> bool {
    libm::exp(temperature * range.highest).is_infinite() || libm::exp(temperature * range.lowest_best) == 0.0
}

impl<R: ActorRule> Algorithm for ActorCritic<R> {
    fn training_steps(&self, problem: &Problem) -> Option<f64> {
        Some(self.training.steps(problem))
    }

    fn training_flights(&self) -> usize {
        self.training.flights()
    }

    fn check(&self, problem: &Problem) -> Result<(), ValidationError> {
        if self.settings.twister_seed.is_some() && self.settings.selection != Some(Selection::Greedy) {
            return Err(ValidationError::at(
                "twister_seed",
                "it fixes the draws of ε-greedy selection; add `selection: greedy`",
            ));
        }
        self.settings.temperature.check(self.training.most_steps(problem))?;
        self.training.check(problem, Some(&self.settings.beta), self.settings.epsilon.as_ref())
    }

    fn run(&self, case: &Case, runs: &[u32]) -> RunResults {
        training::run(self, case, runs)
    }

    #[cfg(feature = "python")]
    fn learn_on(&self, case: &Case, environment: ExternalEnvironment) -> Result<Learnt, AlgorithmError> {
        if self.settings.twister_seed.is_some() {
            return Err(AlgorithmError::NeedsModel("twister_seed"));
        }
        training::learn_on(self, case, environment)
    }

    fn policy_table(&self, case: &Case, run: u32) -> Result<PolicyTable, AlgorithmError> {
        training::policy_table(self, case, run)
    }
}

impl<R: ActorRule> Definition for ActorCritic<R> {
    const NAME: &'static str = R::NAME;
    const ROLE: Role = Role::Learner;
    const OWN_KEYS: &'static [&'static str] = R::OWN_KEYS;

    fn defaults(problem: &Problem) -> Option<Value> {
        let own = match problem {
            Problem::Mdp(_) => json!({"beta": MDP_BETA, "twister_seed": null}),
            Problem::Airline(_) => json!({"beta": "10000/(300000+3k)"}),
        };
        let shared = json!({
            "temperature": 1, "selection": null, "epsilon": null, "explore": null, "ties": null, "critic_updates": null,
            "record_range": null, "initial": null, "actor_lambda": null, "critic_lambda": null,
        });
        let shared = extended(own, shared);
        Some(extended(extended(Training::defaults(problem), shared), R::defaults()))
    }

    fn read<'de, D: Deserializer<'de> + Copy>(parameters: D) -> Result<Self, D::Error> {
        let (training, settings) = (Training::deserialize(parameters)?, Settings::deserialize(parameters)?);
        Ok(Self { training, settings, rule: R::deserialize(parameters)? })
    }
}
