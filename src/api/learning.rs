//! The bounded actor-critic on a user's environment.

use super::guarded::Guarded;
use super::{Error, checked};
use crate::algorithms::tabular::engine::{Plan, Schedules, train};
use crate::algorithms::tabular::equations::{Agent, Eq6};
use crate::algorithms::tabular::learner::{Learner, Objective};
use crate::algorithms::tabular::step_size::StepSize;
use crate::algorithms::tabular::training::{ETA, GAMMA, MDP_ALPHA, MDP_BETA, MDP_ITERATIONS};
use crate::numerics::draws::Draws;
use crate::numerics::random::{Purpose, Streams};
use crate::problems::batch::alone;
use crate::problems::environment::Environment;
use crate::problems::stop::Stop;
use crate::problems::values::{Fraction, Positive};

/// The paper's Algorithms 1 and 2. The defaults are its settings for small MDPs.
#[derive(Debug, Clone)]
pub struct BoundedActorCritic {
    objective: Objective,
    alpha: StepSize,
    beta: StepSize,
    gamma: StepSize,
    temperature: f64,
    iterations: usize,
    seed: u64,
}

/// What training found, for the states from 0 up to the highest that it reached.
#[derive(Debug, Clone)]
pub struct Learnt {
    pub(super) policy: Vec<usize>,
    pub(super) values: Vec<f64>,
    pub(super) actor: Vec<Vec<f64>>,
    pub(super) gain: Option<f64>,
}

impl BoundedActorCritic {
    fn new(objective: Objective) -> Self {
        let [alpha, beta, gamma] =
            [MDP_ALPHA, MDP_BETA, GAMMA].map(|text| text.to_owned().try_into().expect("the paper's are valid"));
        Self { objective, alpha, beta, gamma, temperature: 1.0, iterations: MDP_ITERATIONS, seed: 0 }
    }

    /// Algorithm 1, which maximises discounted reward.
    ///
    /// # Errors
    /// If `discount` is not from 0 to 1.
    pub fn discounted(discount: f64) -> Result<Self, Error> {
        Ok(Self::new(Objective::Discounted(checked::<Fraction, _>("discount", discount)?.get())))
    }

    /// Algorithm 2, which maximises reward per unit time, with the paper's η of 0.999999.
    #[must_use]
    pub fn average_reward() -> Self {
        Self::new(Objective::Average(ETA))
    }

    /// Sets the step sizes of the actor and the critic, as formulas in k such as `150/(300+k)`.
    ///
    /// # Errors
    /// If one is no formula, or does not start from 0 to 1.
    pub fn step_sizes(self, alpha: &str, beta: &str) -> Result<Self, Error> {
        Ok(Self { alpha: checked("alpha", alpha.to_owned())?, beta: checked("beta", beta.to_owned())?, ..self })
    }

    /// Sets the factor U on the actor's values in the softmax. Below 1 it explores more.
    ///
    /// # Errors
    /// If it is not above 0.
    pub fn temperature(self, temperature: f64) -> Result<Self, Error> {
        Ok(Self { temperature: checked::<Positive, _>("temperature", temperature)?.get(), ..self })
    }

    /// Sets the number of steps to train for.
    #[must_use]
    pub fn iterations(self, iterations: usize) -> Self {
        Self { iterations, ..self }
    }

    /// Sets the seed of the learner's choice of actions.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Trains from zero, until the iterations are done or the environment is finished.
    ///
    /// # Errors
    /// If the environment gives a state without actions, a state number too large for a table, a reward
    /// that is not finite, or a time that is not above 0; or if a step size leaves the range from 0 to 1.
    pub fn train(&self, environment: impl Environment) -> Result<Learnt, Error> {
        let (mut batch, exploration) =
            (alone(Guarded::new(environment)), Streams::new(self.seed, "").get(Purpose::Exploration, 1));
        let Self { objective, ref alpha, ref beta, ref gamma, temperature, iterations, .. } = *self;
        let (stop, own) = (Stop::default(), Schedules { beta: Some(beta), ..Schedules::default() });
        let plan = Plan { own, gamma: Some(gamma), ..Plan::new(objective, alpha, iterations, &stop) };
        for (name, step) in [("alpha", alpha), ("beta", beta)] {
            step.check(name, iterations as f64).map_err(|invalid| Error(format!("{name}: {invalid}")))?;
        }
        let agent = Agent { actor: Eq6, temperature, variant: None };
        let run = train::<Self, _, _, _>(agent, &mut batch, Draws::new(exploration), plan).remove(0);
        batch.0[0].outcome()?;
        Ok(Learnt {
            policy: run.rows.iter().map(|row| agent.policy(&row.entries)).collect(),
            values: run.rows.iter().map(|row| row.value).collect(),
            actor: run.rows.into_iter().map(|row| row.entries).collect(),
            gain: objective.is_average().then_some(run.rho),
        })
    }
}

impl Learnt {
    /// The best action in each state; the first on a tie.
    #[must_use]
    pub fn policy(&self) -> &[usize] {
        &self.policy
    }

    /// The estimate of V, by state.
    #[must_use]
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The actor's P, by state and action; from [`ModelBased`](crate::ModelBased), the Q-values.
    #[must_use]
    pub fn actor(&self) -> &[Vec<f64>] {
        &self.actor
    }

    /// The estimate ρ of the reward per unit time, unless there is a discount.
    #[must_use]
    pub fn gain(&self) -> Option<f64> {
        self.gain
    }
}
