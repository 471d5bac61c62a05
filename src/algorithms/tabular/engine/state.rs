//! What the runs carry from one stage of a step to the next, and the stages that only read their tables.

use super::buffers::StepBuffers;
use super::cells::find;
use super::peaks::Peaks;
use super::range::EntryRange;
use crate::algorithms::tabular::learner::{Learner, StepSizes};
use crate::numerics::draws::Draws;
use crate::numerics::lanes::{LANES, Lanes};
use crate::problems::batch::Batch;

/// What each run keeps besides its table.
#[derive(Default)]
#[repr(C, align(64))]
pub struct State {
    pub buffers: StepBuffers,
    pub peaks: Peaks<Lanes<f64>>,
    /// Where the current state is in the tables, and the entry of the action.
    pub places: Lanes<usize>,
    pub entries: Lanes<usize>,
    pub actions: Lanes<u64>,
    pub ranges: EntryRange<Lanes<f64>>,
}

impl State {
    /// Before the first step.
    pub fn new(start: f64, (value, entry): (f64, f64), discount: f64) -> Self {
        let start = [start; LANES];
        let mut buffers = StepBuffers { rho: start, total_reward: start, total_time: start, ..StepBuffers::default() };
        // A lane without a run computes on these, and must not divide by zero.
        buffers.transitions.time = [1.0; LANES];
        buffers.discount = [discount; LANES];
        let peaks = Peaks { entry: [entry.abs(); LANES], value: [value.abs(); LANES], ..Peaks::new() };
        let ranges = EntryRange { lowest: [entry; LANES], highest: [entry; LANES], lowest_best: [entry; LANES] };
        Self { buffers, peaks, ranges, ..Self::default() }
    }

    /// Picks each run's action, or fails with a state for which the tables have no room yet.
    #[inline(always)]
    pub fn choose<const RUNS: usize>(
        &mut self,
        learner: impl Learner,
        batch: &impl Batch,
        cells: &[f64],
        draws: &Draws<RUNS>,
        step: StepSizes,
        n: usize,
    ) -> Result<(), u64> {
        for lane in 0..batch.size().min(RUNS) {
            let (place, row) = find(cells, batch, batch.state(lane), lane)?;
            let pick = learner.in_lane(lane).choose(&row[1..], step, draws.get(n, lane));
            (self.actions[lane], self.buffers.on_policy[lane]) = (pick.action as u64, pick.on_policy.into());
            (self.places[lane], self.entries[lane]) = (place, place + 1 + pick.action);
            (self.buffers.value[lane], self.buffers.entry[lane]) = (row[0], row[1 + pick.action]);
            if let Some(probability) = learner.probability(&row[1..], step, pick.action) {
                self.buffers.probability[lane] = probability;
            }
        }
        Ok(())
    }

    /// Reads the value of each run's next state, or fails likewise.
    #[inline(always)]
    pub fn observe(&mut self, learner: impl Learner, batch: &impl Batch, cells: &[f64]) -> Result<(), u64> {
        for lane in 0..batch.size().min(LANES) {
            let (_, row) = find(cells, batch, self.buffers.transitions.next[lane], lane)?;
            self.buffers.next_value[lane] = learner.state_value(row[0], &row[1..]);
        }
        Ok(())
    }

    /// Discounts each run's transition by λᵗ.
    #[cold]
    pub fn discount_times(&mut self, size: usize, lambda: f64) {
        for (discount, &time) in self.buffers.discount[..size].iter_mut().zip(&self.buffers.transitions.time) {
            *discount = libm::pow(lambda, time);
        }
    }
}
