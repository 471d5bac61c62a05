//! What the tabular learners share: their table, their target, and the loop that drives them.

use super::boltzmann::{BLOCK, Draw, draws};
use super::metric::{Measure, Metric};
use super::step_size::StepSize;
use crate::problems::environment::{Environment, Extremes, Transition};
use crate::problems::math::argmax;
use crate::problems::random::Stream;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// What the k in the step size α counts.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Clock {
    /// Iterations, as the paper prints it.
    Global,
    /// Visits to the state and action being updated.
    Visits,
}

/// A number and a count of visits for each state and action. It starts at zero, and grows as states appear.
#[derive(Debug, Clone)]
pub struct Table {
    actions: usize,
    pub entries: Vec<f64>,
    pub visits: Vec<usize>,
}

impl Table {
    /// An empty table, for states with at most this many actions.
    pub fn new(actions: usize) -> Self {
        Self { actions, entries: Vec::new(), visits: Vec::new() }
    }

    /// The number of states so far.
    pub fn states(&self) -> usize {
        self.entries.len() / self.actions
    }

    /// Makes room for `states` states.
    #[cold]
    pub fn grow(&mut self, states: usize) {
        let size = self.entries.len().max(states * self.actions);
        self.entries.resize(size, 0.0);
        self.visits.resize(size, 0);
    }

    /// Where the available actions of `state` are stored.
    #[inline(always)]
    pub fn row(environment: &impl Environment, state: usize) -> std::ops::Range<usize> {
        let first = state * environment.actions();
        first..first + environment.available(state)
    }

    /// The action with the largest entry in each state; the first on a tie.
    pub fn greedy(&self, environment: &impl Environment) -> Vec<usize> {
        (0..self.states()).map(|state| argmax(self.entries[Self::row(environment, state)].iter().copied())).collect()
    }
}

/// What is maximised: discounted reward, or average reward with its running estimate ρ.
#[derive(Debug, Clone, Copy)]
pub struct Objective {
    /// The discount λ, or under average reward the contraction factor η.
    pub factor: f64,
    /// The estimate ρ. It stays 0 under discounting.
    pub rho: f64,
    average: bool,
    reward: f64,
    time: f64,
}

impl Objective {
    /// Reward discounted by λ.
    pub fn discounted(lambda: f64) -> Self {
        Self { factor: lambda, rho: 0.0, average: false, reward: 0.0, time: 0.0 }
    }

    /// Average reward per unit time.
    pub fn average(eta: f64) -> Self {
        Self { average: true, ..Self::discounted(eta) }
    }

    /// Whether ρ is estimated.
    pub fn is_average(&self) -> bool {
        self.average
    }

    /// r − ρt + ηV(j) of Eqs. 10 and 11, which with ρ = 0 is the r + λV(j) of Eqs. 3 to 6.
    #[inline(always)]
    pub fn target(&self, transition: Transition, next_value: f64) -> f64 {
        transition.reward - self.rho * transition.time + self.factor * next_value
    }

    /// Eq. 12: R ← R + r, T ← T + t, ρ ← (1 − γ)ρ + γR/T.
    #[inline(always)]
    pub fn observe(&mut self, transition: Transition, gamma: f64) {
        if self.average {
            self.reward += transition.reward;
            self.time += transition.time;
            self.rho = (1.0 - gamma) * self.rho + gamma * (self.reward / self.time);
        }
    }
}

/// The step sizes as formulas.
#[derive(Debug, Clone, Copy)]
pub struct Schedules<'a> {
    pub alpha: &'a StepSize,
    pub clock: Clock,
    /// The critic's β, or Q-learning's ε.
    pub second: &'a StepSize,
    pub gamma: Option<&'a StepSize>,
}

/// The step sizes of one iteration.
#[derive(Clone, Copy)]
pub struct Steps<'a> {
    alpha: f64,
    /// Under [`Clock::Visits`]: α for the first visits, and its formula for the rest.
    by_visits: Option<&'a (Vec<f64>, &'a StepSize)>,
    pub second: f64,
    pub gamma: f64,
}

impl Steps<'_> {
    /// α for an entry that has now had this many visits.
    #[inline(always)]
    pub fn alpha(&self, visits: usize) -> f64 {
        match self.by_visits {
            None => self.alpha,
            Some((first, formula)) => first.get(visits - 1).copied().unwrap_or_else(|| formula.at(visits)),
        }
    }
}

/// A learner with a table over states and actions.
pub trait Learner {
    /// What the entries of its table are.
    const ENTRIES: Metric;

    /// One iteration: selects an action, takes it, and learns from what follows.
    fn step(&mut self, environment: &mut impl Environment, draw: Draw, steps: Steps);
    /// Makes room for `states` states.
    fn grow(&mut self, states: usize);
    fn table(&self) -> &Table;
    fn objective(&self) -> &Objective;
    /// Its estimate of the value of `state`.
    fn value(&self, environment: &impl Environment, state: usize) -> f64;
    /// Anything else that it reports.
    fn measures(&self, _extremes: Extremes) -> Vec<Measure> {
        Vec::new()
    }
}

/// One training run.
pub struct Run<E, L> {
    pub environment: E,
    pub learner: L,
    /// ρ, every so many iterations.
    pub curve: Vec<Measure>,
    exploration: Stream,
}

impl<E, L> Run<E, L> {
    /// A run that has not started.
    pub fn new(environment: E, learner: L, exploration: Stream) -> Self {
        Self { environment, learner, curve: Vec::new(), exploration }
    }
}

/// Each step waits for the one before, so runs take turns in groups of this size: the CPU overlaps
/// their work, and their flights and tables still fit its first cache.
const SIDE_BY_SIDE: usize = 4;
/// Under [`Clock::Visits`], α is tabulated for at most this many visits.
const TABULATED: usize = 1 << 20;

/// Trains each run for `iterations` steps, or until its environment runs out. Runs never affect one another.
pub fn train<E: Environment, L: Learner>(
    runs: &mut [Run<E, L>],
    schedules: Schedules,
    iterations: usize,
    curve_every: Option<usize>,
) {
    let mut by_visits = (Vec::new(), schedules.alpha);
    let mut group_draws = Vec::with_capacity(SIDE_BY_SIDE);
    let mut next_point = curve_every.unwrap_or(usize::MAX);
    for first in (1..=iterations).step_by(BLOCK) {
        if runs.iter().all(|run| run.environment.finished()) {
            break;
        }
        let (alpha, second) = (schedules.alpha.block::<BLOCK>(first), schedules.second.block::<BLOCK>(first));
        let gamma = schedules.gamma.map_or([0.0; BLOCK], |gamma| gamma.block(first));
        if schedules.clock == Clock::Visits && first < TABULATED {
            by_visits.0.extend(alpha);
        }
        let by_visits = (schedules.clock == Clock::Visits).then_some(&by_visits);
        let first_point = next_point;
        for group in runs.chunks_mut(SIDE_BY_SIDE) {
            group_draws.clear();
            group_draws.extend(group.iter_mut().map(|run| draws(&mut run.exploration)));
            next_point = first_point;
            for n in 0..BLOCK.min(iterations - first + 1) {
                let steps = Steps { alpha: alpha[n], by_visits, second: second[n], gamma: gamma[n] };
                let record = first + n == next_point;
                for (run, draws) in group.iter_mut().zip(&group_draws) {
                    if !run.environment.finished() {
                        run.learner.step(&mut run.environment, draws[n], steps);
                        if record {
                            run.curve.push(Metric::AVERAGE_REWARD.of(run.learner.objective().rho).after(next_point));
                        }
                    }
                }
                if record {
                    next_point += curve_every.unwrap_or(0);
                }
            }
        }
    }
}
