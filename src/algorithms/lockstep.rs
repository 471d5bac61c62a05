//! The loop that trains a tabular learner.
//!
//! Each step of a run waits for the one before, so several runs advance together, one stage at a time.
//! The CPU then overlaps their waits, and their updates fill its vector lanes. Runs never affect one another.

use super::boltzmann::{BLOCK, Draws};
use super::learner::{Learner, Objective, Peaks};
use super::metric::{Measure, Metric};
use super::step_size::StepSize;
use super::table::{Row, Tables, place};
use crate::problems::batch::{Batch, Lanes, Transitions};
use crate::problems::environment::Extremes;
use crate::problems::math::{indicator, larger};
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

/// What one run has learnt.
pub struct Trained {
    /// By state, at least as far as it got.
    pub rows: Vec<Row>,
    /// The estimate of the average reward. It stays 0 under discounting.
    pub rho: f64,
    pub peaks: Peaks,
    /// Of the transitions that it met.
    pub extremes: Extremes,
    /// ρ, every so many iterations.
    pub curve: Vec<Measure>,
}

/// The step sizes of a block of iterations.
struct Steps<'a> {
    alpha: [f64; BLOCK],
    second: [f64; BLOCK],
    gamma: [f64; BLOCK],
    /// Under [`Clock::Visits`]: α for the first visits, and its formula for the rest.
    by_visits: Option<(Vec<f64>, &'a StepSize)>,
}

impl Steps<'_> {
    /// Computes the block that starts at iteration `k`.
    fn move_to(&mut self, k: usize, plan: Plan) {
        plan.alpha.fill(k, &mut self.alpha);
        plan.second.fill(k, &mut self.second);
        if let Some(gamma) = plan.gamma.filter(|_| plan.objective.is_average()) {
            gamma.fill(k, &mut self.gamma);
        }
        if let Some((first, _)) = self.by_visits.as_mut().filter(|_| k < TABULATED) {
            first.extend(self.alpha);
        }
    }
}

/// The iterates that are not in tables, and the step in hand.
#[derive(Default)]
#[repr(C, align(64))]
struct State {
    rho: Lanes<f64>,
    total_reward: Lanes<f64>,
    total_time: Lanes<f64>,
    /// The largest |entry|, |V|, |ρ|, |r|, t and −t. Infinite for a lane that has no run.
    peaks: [Lanes<f64>; 6],
    /// 1 if the step counts towards ρ, and otherwise 0.
    counts: Lanes<f64>,
    alpha: Lanes<f64>,
    entry: Lanes<f64>,
    value: Lanes<f64>,
    next_worth: Lanes<f64>,
    /// Where the current state is in the tables.
    places: Lanes<usize>,
    transitions: Transitions,
    actions: Lanes<u32>,
}

impl State {
    /// The updates of all runs at once. `eta` is η, or λ.
    #[inline(always)]
    fn update(&mut self, learner: impl Learner, eta: f64, second: f64, gamma: f64) {
        for lane in 0..LANES {
            let (r, t) = (self.transitions.reward[lane], self.transitions.time[lane]);
            // The bracket of Eqs. 10 and 11, which with ρ = 0 is the r + λV(j) of Eqs. 3 to 6.
            let target = r - self.rho[lane] * t + eta * self.next_worth[lane];
            (self.entry[lane], self.value[lane]) =
                learner.update(self.entry[lane], self.value[lane], target, self.alpha[lane], second);

            // Eq. 12: R ← R + r, T ← T + t, ρ ← (1 − γ)ρ + γR/T. Under discounting γ is 0.
            let gamma = self.counts[lane] * gamma;
            self.total_reward[lane] += self.counts[lane] * r;
            self.total_time[lane] += self.counts[lane] * t;
            self.rho[lane] = (1.0 - gamma) * self.rho[lane] + gamma * (self.total_reward[lane] / self.total_time[lane]);
        }
        // A new peak leaves a sign bit here. They soon become rare.
        let mut records = 0;
        for lane in 0..LANES {
            for (peak, size) in self.peaks.iter().zip(self.sizes(lane)) {
                records |= (peak[lane] - size).to_bits();
            }
        }
        if records >> 63 != 0 {
            self.raise_peaks();
        }
    }

    /// What the peaks are of.
    #[inline(always)]
    fn sizes(&self, lane: usize) -> [f64; 6] {
        let (reward, time) = (self.transitions.reward[lane], self.transitions.time[lane]);
        [self.entry[lane].abs(), self.value[lane].abs(), self.rho[lane].abs(), reward.abs(), time, -time]
    }

    #[cold]
    fn raise_peaks(&mut self) {
        for lane in 0..LANES {
            let sizes = self.sizes(lane);
            for (peak, size) in self.peaks.iter_mut().zip(sizes) {
                peak[lane] = larger(size, peak[lane]);
            }
        }
    }

    fn set_peaks(&mut self, lane: usize, peaks: [f64; 6]) {
        for (peak, value) in self.peaks.iter_mut().zip(peaks) {
            peak[lane] = value;
        }
    }

    /// What a run has learnt. Its lane computes on, but nothing reads it again.
    fn retire(&mut self, lane: usize, rows: Vec<Row>, curve: Vec<Measure>) -> Trained {
        let [entry, value, rho, reward, longest, shortest] = self.peaks.map(|peak| peak[lane]);
        self.set_peaks(lane, [f64::INFINITY; 6]);
        let extremes = Extremes { reward, shortest: -shortest, longest };
        Trained { rows, rho: self.rho[lane], peaks: Peaks { entry, value, rho }, extremes, curve }
    }
}

/// Everything that the loop works on.
struct Lockstep<'a, B, L> {
    batch: &'a mut B,
    learner: L,
    plan: Plan<'a>,
    draws: Vec<Draws>,
    tables: Tables,
    steps: Steps<'a>,
    state: State,
}

/// Trains a run on each environment of the batch, each with its own stream of `exploration`.
pub fn train(
    learner: impl Learner,
    batch: &mut impl Batch,
    exploration: impl Iterator<Item = Stream>,
    plan: Plan,
) -> Vec<Trained> {
    let size = batch.size();
    assert!(size <= LANES, "at most {LANES} runs train together");
    // Too small to change any sum, this keeps R/T defined before a run's first counted step.
    let mut state =
        State { total_time: [f64::MIN_POSITIVE; LANES], peaks: [[f64::INFINITY; LANES]; 6], ..State::default() };
    (0..size).for_each(|lane| state.set_peaks(lane, [0.0, 0.0, 0.0, 0.0, 0.0, f64::NEG_INFINITY]));
    let by_visits = (plan.clock == Clock::Visits).then(|| (Vec::new(), plan.alpha));
    let steps = Steps { alpha: [0.0; BLOCK], second: [0.0; BLOCK], gamma: [0.0; BLOCK], by_visits };
    let draws = exploration.map(Draws::new).collect();
    let mut all = Lockstep { batch, learner, plan, draws, tables: Tables::default(), steps, state };

    let (mut curves, mut trained) = (vec![Vec::new(); size], (0..size).map(|_| None).collect::<Vec<_>>());
    let mut done = 0;
    loop {
        let at_point = done > 0 && plan.curve_every.is_some_and(|every| done % every == 0);
        for (lane, (curve, trained)) in
            curves.iter_mut().zip(&mut trained).enumerate().filter(|(_, (_, run))| run.is_none())
        {
            curve.extend(at_point.then(|| Metric::AVERAGE_REWARD.of(all.state.rho[lane]).after(done)));
            if done == plan.iterations || all.batch.finished(lane) {
                *trained = Some(all.state.retire(lane, all.tables.rows(all.batch, lane), std::mem::take(curve)));
            }
        }
        if trained.iter().all(Option::is_some) {
            return trained.into_iter().flatten().collect();
        }
        let offset = done % BLOCK;
        if offset == 0 {
            all.steps.move_to(done + 1, plan);
            all.draws.iter_mut().for_each(Draws::refill);
        }
        let to_point = plan.curve_every.map_or(usize::MAX, |every| every - done % every);
        done += vectorised!(all.advance(offset..offset + to_point.min(BLOCK - offset).min(plan.iterations - done)));
    }
}

impl<B: Batch, L: Learner> Lockstep<'_, B, L> {
    /// Takes these iterations of a block, but stops when a run may have finished. Returns how many it took.
    #[inline(always)]
    fn advance(&mut self, iterations: Range<usize>) -> usize {
        for n in iterations.clone() {
            self.select(n);
            let may_have_finished = self.batch.step(&self.state.actions, &mut self.state.transitions);
            self.learn(n);
            if may_have_finished {
                return n + 1 - iterations.start;
            }
        }
        iterations.len()
    }

    /// Selects an action a in each run's state i.
    #[inline(always)]
    fn select(&mut self, n: usize) {
        let Self { batch, learner, plan, draws, tables, steps, state: s } = self;
        let size = batch.size().min(LANES);
        let states = batch.states();
        tables.reach(*batch, states.into_iter().fold(0, u32::max));
        let cells = tables.cells.as_mut_slice();
        for (lane, draws) in draws[..size].iter().enumerate() {
            let i = states[lane];
            let place = place(*batch, i, lane);
            let row = &cells[place..place + 1 + batch.available(i as usize)];
            let (a, counts) = learner.choose(&row[1..], steps.second[n], draws.get(n));
            (s.actions[lane], s.counts[lane], s.places[lane]) = (a as u32, indicator(counts), place);
            (s.value[lane], s.entry[lane]) = (row[0], row[1 + a]);
        }
        s.alpha = [steps.alpha[n]; LANES];
        if plan.count_visits || steps.by_visits.is_some() {
            for lane in 0..size {
                let visits = &mut cells[s.places[lane] + 1 + batch.actions() + s.actions[lane] as usize];
                *visits += 1.0;
                if let Some((first, formula)) = &steps.by_visits {
                    s.alpha[lane] =
                        first.get(*visits as usize - 1).copied().unwrap_or_else(|| formula.at(*visits as usize));
                }
            }
        }
    }

    /// Learns from each run's transition. Every update reads the table from before the step.
    #[inline(always)]
    fn learn(&mut self, n: usize) {
        let Self { batch, learner, plan, tables, steps, state: s, .. } = self;
        let size = batch.size().min(LANES);
        tables.reach(*batch, s.transitions.next.into_iter().fold(0, u32::max));
        let cells = tables.cells.as_mut_slice();
        for lane in 0..size {
            let j = s.transitions.next[lane];
            let place = place(*batch, j, lane);
            let row = &cells[place..place + 1 + batch.available(j as usize)];
            s.next_worth[lane] = learner.worth(row[0], &row[1..]);
        }

        s.update(*learner, plan.objective.factor(), steps.second[n], steps.gamma[n]);
        for lane in 0..size {
            cells[s.places[lane] + 1 + s.actions[lane] as usize] = s.entry[lane];
            cells[s.places[lane]] = s.value[lane];
        }
    }
}
