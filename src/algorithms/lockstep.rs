//! The loop that trains a tabular learner.
//!
//! Each step of a run waits for the one before, so several runs advance together, one stage at a time.
//! The CPU then overlaps their waits, and their updates fill its vector lanes. Runs never affect one another.

use super::boltzmann::{BLOCK, Draws};
use super::learner::{Learner, Objective, Peaks};
use super::metric::{Measure, Metric};
use super::step_size::StepSize;
use super::table::Table;
use crate::problems::environment::{Environment, Extremes};
use crate::problems::math::indicator;
use crate::problems::policy::LANES;
use crate::problems::random::Stream;
use crate::problems::vector::vectorised;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// Under [`Clock::Visits`], α is tabulated for at most this many visits.
const TABULATED: usize = 1 << 20;

/// What the k in the step size α counts.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Clock {
    /// Iterations, as the paper prints it.
    Global,
    /// Visits to the state and action being updated.
    Visits,
}

/// How to train.
#[derive(Debug, Clone, Copy)]
pub struct Plan<'a> {
    pub objective: Objective,
    pub alpha: &'a StepSize,
    pub clock: Clock,
    pub second: &'a StepSize,
    pub gamma: Option<&'a StepSize>,
    /// A run also ends when its environment does.
    pub iterations: usize,
    pub curve_every: Option<usize>,
    /// Whether visits are wanted even if the clock does not need them.
    pub count_visits: bool,
}

/// One training run.
pub struct Run<E> {
    pub environment: E,
    pub table: Table,
    /// The estimate of the average reward. It stays 0 under discounting.
    pub rho: f64,
    pub peaks: Peaks,
    /// Of the transitions that it met.
    pub extremes: Extremes,
    /// ρ, every so many iterations.
    pub curve: Vec<Measure>,
    draws: Box<Draws>,
}

impl<E> Run<E> {
    /// A run that has not started: all its iterates are zero.
    pub fn new(environment: E, exploration: Stream) -> Self {
        Self {
            environment,
            table: Table::default(),
            rho: 0.0,
            peaks: Peaks::default(),
            extremes: Extremes::NONE,
            curve: Vec::new(),
            draws: Box::new(Draws::new(exploration)),
        }
    }
}

/// The step sizes of a block of iterations.
struct Steps<'a> {
    alpha: [f64; BLOCK],
    second: [f64; BLOCK],
    gamma: [f64; BLOCK],
    /// Under [`Clock::Visits`]: α for the first visits, and its formula for the rest.
    by_visits: Option<(Vec<f64>, &'a StepSize)>,
    count_visits: bool,
}

/// One number for each run.
type Lanes = [f64; LANES];

/// The iterates that are not in tables, and the step in hand.
#[derive(Default)]
#[repr(align(64))]
struct State {
    rho: Lanes,
    total_reward: Lanes,
    total_time: Lanes,
    /// The largest entry, V, ρ, reward and time.
    peaks: [Lanes; 5],
    shortest: Lanes,
    /// 1 for a run that takes this step, and for one whose step counts towards ρ; otherwise 0.
    active: Lanes,
    counts: Lanes,
    alpha: Lanes,
    entry: Lanes,
    value: Lanes,
    reward: Lanes,
    time: Lanes,
    next_worth: Lanes,
    states: [usize; LANES],
    actions: [usize; LANES],
}

/// Trains up to [`LANES`] runs.
pub fn train<E: Environment>(learner: impl Learner, runs: &mut [Run<E>], plan: Plan) {
    assert!(runs.len() <= LANES, "at most {LANES} runs train together");
    // Too small to change any sum, this keeps R/T defined before a run's first counted step.
    let mut state =
        State { total_time: [f64::MIN_POSITIVE; LANES], shortest: [f64::INFINITY; LANES], ..State::default() };
    let by_visits = (plan.clock == Clock::Visits).then(|| (Vec::new(), plan.alpha));
    let mut steps = Steps {
        alpha: [0.0; BLOCK],
        second: [0.0; BLOCK],
        gamma: [0.0; BLOCK],
        count_visits: plan.count_visits || by_visits.is_some(),
        by_visits,
    };
    let mut done = 0;
    while done < plan.iterations && !runs.iter().all(|run| run.environment.finished()) {
        let offset = done % BLOCK;
        if offset == 0 {
            (steps.alpha, steps.second) = (plan.alpha.block(done + 1), plan.second.block(done + 1));
            if let Some(gamma) = plan.gamma.filter(|_| plan.objective.is_average()) {
                steps.gamma = gamma.block(done + 1);
            }
            if let Some((first, _)) = steps.by_visits.as_mut().filter(|_| done < TABULATED) {
                first.extend(steps.alpha);
            }
            runs.iter_mut().for_each(|run| run.draws.refill());
        }
        let to_point = plan.curve_every.map_or(usize::MAX, |every| every - done % every);
        let length = to_point.min(BLOCK - offset).min(plan.iterations - done);
        vectorised!(advance(learner, plan.objective.factor(), runs, &mut state, &steps, offset..offset + length));
        done += length;
        for (lane, run) in
            runs.iter_mut().enumerate().filter(|(lane, _)| length == to_point && state.active[*lane] > 0.0)
        {
            run.curve.push(Metric::AVERAGE_REWARD.of(state.rho[lane]).after(done));
        }
    }
    for (lane, run) in runs.iter_mut().enumerate() {
        let [entry, value, rho, reward, longest] = state.peaks.map(|peak| peak[lane]);
        (run.rho, run.peaks) = (state.rho[lane], Peaks { entry, value, rho });
        run.extremes = Extremes { reward, shortest: state.shortest[lane], longest };
    }
}

/// These iterations of a block. `eta` is η, or λ.
#[inline(always)]
fn advance<E: Environment>(
    learner: impl Learner,
    eta: f64,
    runs: &mut [Run<E>],
    s: &mut State,
    steps: &Steps,
    iterations: Range<usize>,
) {
    for n in iterations {
        let (second, gamma) = (steps.second[n], steps.gamma[n]);
        s.alpha = [steps.alpha[n]; LANES];
        (s.active, s.counts) = ([0.0; LANES], [0.0; LANES]);

        // Select an action a in the current state i, and simulate it. Every update reads the table from before the step.
        for (lane, run) in (0..LANES).zip(&mut *runs).filter(|(_, run)| !run.environment.finished()) {
            let i = run.environment.state();
            let row = run.table.row(&run.environment, i);
            let (a, counts) = learner.choose(row.entries, second, run.draws.get(n));
            if steps.count_visits {
                row.visits[a] += 1.0;
                if let Some((first, formula)) = &steps.by_visits {
                    let visits = row.visits[a] as usize;
                    s.alpha[lane] = first.get(visits - 1).copied().unwrap_or_else(|| formula.at(visits));
                }
            }
            (s.states[lane], s.actions[lane], s.entry[lane], s.value[lane]) = (i, a, row.entries[a], *row.value);
            (s.active[lane], s.counts[lane]) = (1.0, indicator(counts));

            let transition = run.environment.step(a);
            (s.reward[lane], s.time[lane]) = (transition.reward, transition.time);
            s.next_worth[lane] = learner.worth(&run.table.row(&run.environment, transition.next));
        }

        for lane in 0..LANES {
            // The bracket of Eqs. 10 and 11, which with ρ = 0 is the r + λV(j) of Eqs. 3 to 6.
            let target = s.reward[lane] - s.rho[lane] * s.time[lane] + eta * s.next_worth[lane];
            (s.entry[lane], s.value[lane]) =
                learner.update(s.entry[lane], s.value[lane], target, s.alpha[lane], second);

            // Eq. 12: R ← R + r, T ← T + t, ρ ← (1 − γ)ρ + γR/T. Under discounting γ is 0.
            let gamma = s.counts[lane] * gamma;
            s.total_reward[lane] += s.counts[lane] * s.reward[lane];
            s.total_time[lane] += s.counts[lane] * s.time[lane];
            s.rho[lane] = (1.0 - gamma) * s.rho[lane] + gamma * (s.total_reward[lane] / s.total_time[lane]);

            // The extremes of a finished run stay as they are: its last reward and time are still there.
            // `math::larger` would compile to masked stores here, which are slow.
            let iterates = [
                s.active[lane] * s.entry[lane],
                s.active[lane] * s.value[lane],
                s.rho[lane],
                s.reward[lane],
                s.time[lane],
            ];
            for (peak, iterate) in s.peaks.iter_mut().zip(iterates) {
                peak[lane] = peak[lane].max(iterate.abs());
            }
            s.shortest[lane] = s.shortest[lane].min(s.time[lane]);
        }

        for (lane, run) in (0..LANES).zip(&mut *runs).filter(|(lane, _)| s.active[*lane].to_bits() != 0) {
            let row = run.table.row(&run.environment, s.states[lane]);
            (row.entries[s.actions[lane]], *row.value) = (s.entry[lane], s.value[lane]);
        }
    }
}
