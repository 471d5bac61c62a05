//! One step of every run, as a learner updates it.

use super::memory::{Table, Taken};
use super::peaks::Peaks;
use crate::algorithms::tabular::learner::{Average, Iterates, Learner, Objective, Observation, StepSizes};
use crate::numerics::lanes::Lanes;
use crate::numerics::simd::Simd;
use crate::problems::batch::Transitions;

/// The iterates that the step may change, and what it observed.
#[derive(Default)]
#[repr(C, align(64))]
pub struct StepBuffers {
    pub entry: Lanes<f64>,
    pub value: Lanes<f64>,
    pub rho: Lanes<f64>,
    pub total_reward: Lanes<f64>,
    pub total_time: Lanes<f64>,
    /// 1 or 0, as wide as a float so that it selects within vector lanes.
    pub on_policy: Lanes<u64>,
    pub alpha: Lanes<f64>,
    pub next_value: Lanes<f64>,
    /// To the state and action, this visit included; 0 unless the plan counts them.
    pub visits: Lanes<f64>,
    /// What multiplies the next state's value: λ, λᵗ or η.
    pub discount: Lanes<f64>,
    /// See [`Learner::probability`].
    pub probability: Lanes<f64>,
    pub transitions: Transitions,
}

impl StepBuffers {
    /// One run's ρ, R and T.
    #[inline(always)]
    pub fn average(&self, lane: usize) -> Average {
        Average { total_reward: self.total_reward[lane], total_time: self.total_time[lane], rho: self.rho[lane] }
    }

    /// Replaces those.
    #[inline(always)]
    pub fn set_average(&mut self, lane: usize, new: Average) {
        (self.total_reward[lane], self.total_time[lane], self.rho[lane]) = (new.total_reward, new.total_time, new.rho);
    }

    /// Replaces those of all runs.
    #[inline(always)]
    pub fn take_average<V: Simd>(&mut self, from: &Self) {
        self.total_reward = V::from_floats(from.total_reward).floats();
        self.total_time = V::from_floats(from.total_time).floats();
        self.rho = V::from_floats(from.rho).floats();
    }

    /// Takes the step of the first `width` runs into their peaks.
    #[inline(always)]
    pub fn note_peaks<V: Simd>(&self, width: usize, peaks: &mut Peaks<Lanes<f64>>) {
        peaks.include::<V>(width, [&self.entry, &self.value, &self.rho], &self.transitions);
    }

    /// What one run observed.
    #[inline(always)]
    pub fn seen(&self, lane: usize) -> Observation {
        let Transitions { reward, time, .. } = &self.transitions;
        let (next_value, on_policy) = (self.next_value[lane], self.on_policy[lane] != 0);
        Observation { reward: reward[lane], time: time[lane], next_value, on_policy }
    }
}

/// A learner as the engine runs it. Every [`Learner`] is one; only a rule that is not known until run time needs more,
/// or one with a memory, which updates other cells than those of the current step.
pub trait LaneLearner {
    /// What chooses the actions, and observes the next state.
    type Scalar: Learner;

    /// That learner.
    fn scalar(&self) -> &Self::Scalar;

    /// The updates of the first `width` runs at once.
    fn learn_all(&mut self, width: usize, objective: Objective, buffers: &mut StepBuffers, step: StepSizes);

    /// Whether the engine is to call [`LaneLearner::remember`].
    #[inline(always)]
    fn has_memory(&self) -> bool {
        false
    }

    /// Hears of one run's step once `learn_all` has been stored, and may change any cell of its table.
    fn remember(&mut self, _taken: Taken, _buffers: &StepBuffers, _step: StepSizes, _table: Table) {}

    /// Makes the updates that it still owes a run whose training has ended.
    fn finish(&mut self, _table: Table) {}

    /// The iteration at which a run first had an iterate that is not finite, if the learner watches for that.
    fn diverged(&self, _lane: usize) -> Option<usize> {
        None
    }
}

impl<L: Learner> LaneLearner for L {
    type Scalar = Self;

    #[inline(always)]
    fn scalar(&self) -> &Self {
        self
    }

    #[inline(always)]
    fn learn_all(&mut self, width: usize, objective: Objective, buffers: &mut StepBuffers, step: StepSizes) {
        let learner = *self;
        for lane in 0..width {
            let old =
                Iterates { entry: buffers.entry[lane], value: buffers.value[lane], average: buffers.average(lane) };
            let objective = objective.discounting_by(buffers.discount[lane]);
            let new =
                learner.learn(objective, old, buffers.seen(lane), StepSizes { alpha: buffers.alpha[lane], ..step });
            (buffers.entry[lane], buffers.value[lane]) = (new.entry, new.value);
            buffers.set_average(lane, new.average);
        }
    }
}
