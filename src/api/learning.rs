//! The bounded actor-critic on a user's environment.

use super::{Error, checked};
use crate::algorithms::tabular::engine::{Clock, Plan, Schedules, train};
use crate::algorithms::tabular::equations::{Agent, Eq6};
use crate::algorithms::tabular::learner::Objective;
use crate::algorithms::tabular::step_size::StepSize;
use crate::algorithms::tabular::training::{ETA, GAMMA, MDP_ALPHA, MDP_BETA, MDP_ITERATIONS, greedy};
use crate::problems::environment::{Environment, Transition};
use crate::problems::numerics::random::{Purpose, Streams};
use crate::problems::values::{Fraction, Positive};

/// The most entries of a learner's table.
const MAX_ENTRIES: usize = 1 << 26;
const TOO_LARGE: &str = "a state's number is too large for a table; number the states from 0";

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
    policy: Vec<usize>,
    values: Vec<f64>,
    actor: Vec<Vec<f64>>,
    gain: Option<f64>,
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
        let mut environment = Guarded { actions: environment.actions().max(1), inner: environment, fault: None };
        environment.check_state();
        let (mut batch, exploration) = (vec![environment], Streams::new(self.seed, "").get(Purpose::Exploration, 1));
        let Self { objective, ref alpha, ref beta, ref gamma, temperature, iterations, .. } = *self;
        let plan = Plan {
            objective,
            alpha,
            clock: Clock::Global,
            own: Schedules { beta: Some(beta), epsilon: None },
            gamma: Some(gamma),
            iterations,
            curve_every: None,
            count_visits: false,
            watch_range: false,
        };
        for (name, step) in [("alpha", alpha), ("beta", beta)] {
            step.check(name, iterations as f64).map_err(|invalid| Error(format!("{name}: {invalid}")))?;
        }
        let agent = Agent { actor: Eq6, temperature, reading: None };
        let run = train(agent, &mut batch, std::iter::once(exploration), plan).remove(0);
        if let Some(fault) = batch[0].fault {
            return Err(Error(fault.into()));
        }
        Ok(Learnt {
            policy: greedy(&run.rows),
            values: run.rows.iter().map(|row| row.value).collect(),
            actor: run.rows.into_iter().map(|row| row.entries).collect(),
            gain: objective.is_average().then_some(run.rho),
        })
    }
}

impl Learnt {
    /// The action with the largest actor value in each state; the first on a tie.
    #[must_use]
    pub fn policy(&self) -> &[usize] {
        &self.policy
    }

    /// The critic's V, by state.
    #[must_use]
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The actor's P, by state and action.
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

/// Ends training at the first thing that a user's environment should not have done.
struct Guarded<E> {
    inner: E,
    actions: usize,
    fault: Option<&'static str>,
}

impl<E: Environment> Guarded<E> {
    fn check_state(&mut self) {
        if self.inner.finished() {
            return;
        }
        if self.inner.state() >= MAX_ENTRIES / self.actions {
            self.fault = Some(TOO_LARGE);
        } else if !(1..=self.actions).contains(&self.inner.available(self.inner.state())) {
            self.fault = Some("a state has no action, or more than `actions()`; give it from one to that many");
        }
    }
}

impl<E: Environment> Environment for Guarded<E> {
    fn actions(&self) -> usize {
        self.actions
    }

    fn available(&self, state: usize) -> usize {
        self.inner.available(state).min(self.actions)
    }

    fn state(&self) -> usize {
        self.inner.state()
    }

    fn step(&mut self, action: usize) -> Transition {
        let transition = self.inner.step(action);
        if !(transition.reward.is_finite() && transition.time.is_finite() && transition.time > 0.0) {
            self.fault =
                Some("a step gave a reward that is not finite, or a time that is not above 0; correct the environment");
        }
        self.check_state();
        if transition.next >= MAX_ENTRIES / self.actions {
            self.fault = Some(TOO_LARGE);
            return Transition { next: 0, ..transition };
        }
        transition
    }

    fn finished(&self) -> bool {
        self.fault.is_some() || self.inner.finished()
    }
}
