//! The steps of a batch whose states all have two actions, as on a flight.
//!
//! Each run's current row stays in vector registers. A step then touches the tables twice, to read the next rows and to
//! store the updated ones, and does all else for the eight runs at once.

use super::blocks::Block;
use super::buffers::{LaneLearner, StepBuffers};
use super::cells::Tables;
use super::plan::Plan;
use super::state::State;
use crate::algorithms::tabular::learner::{Learner, Objective, Pick};
use crate::numerics::draws::Draws;
use crate::numerics::lanes::{LANES, Lanes};
use crate::numerics::simd::{Kernel, Simd};
use crate::numerics::vector::in_memory;
use crate::problems::batch::Batch;
use std::ops::Range;

/// Whether this loop does all that a learner and its plan need.
pub fn suits(learner: &impl LaneLearner, plan: &Plan) -> bool {
    learner.scalar().is_plain() && !learner.has_memory() && !plan.counts_visits()
}

/// The tables by state and then by run: a value, two entries, and their visits.
#[inline(always)]
fn by_state(tables: &mut Tables) -> &mut [Lanes<[f64; 5]>] {
    tables.cells.as_chunks_mut().0.as_chunks_mut().0
}

/// A state of each run, with its value and entries.
#[derive(Clone, Copy)]
struct Rows<V> {
    states: V,
    value: V,
    first: V,
    second: V,
}

impl<V: Simd> Rows<V> {
    /// The rows of these states, for which the tables grow if they must.
    #[inline(always)]
    fn read(tables: &mut Tables, batch: &impl Batch, states: V) -> Self {
        let listed = states.words();
        'again: loop {
            let (mut rows, all, listed) = ([&[0.0; 5]; LANES], &*by_state(tables), in_memory(&listed));
            for lane in 0..LANES {
                let Some(of_state) = all.get(listed[lane] as usize) else {
                    tables.grow(batch, listed[lane]);
                    continue 'again;
                };
                rows[lane] = &of_state[lane];
            }
            let [value, first] = V::unzip(rows.map(|row| &row.as_chunks().0[0]));
            let [second, _] = V::unzip(rows.map(|row| &row.as_chunks().0[1]));
            return Self { states, value, first, second };
        }
    }

    #[inline(always)]
    fn write(self, tables: &mut Tables) {
        let (states, value, first, second) =
            (self.states.words(), self.value.floats(), self.first.floats(), self.second.floats());
        let (states, all) = (in_memory(&states), by_state(tables));
        for lane in 0..LANES {
            let row = &mut all[states[lane] as usize][lane];
            (row[0], row[1], row[2]) = (value[lane], first[lane], second[lane]);
        }
    }

    /// Rows that were read before `updated` was stored, as they stand after that.
    #[inline(always)]
    fn after(self, updated: Self) -> Self {
        let stays = self.states.equals(updated.states);
        Self {
            states: self.states,
            value: stays.select(updated.value, self.value),
            first: stays.select(updated.first, self.first),
            second: stays.select(updated.second, self.second),
        }
    }
}

/// Some iterations of a block, under average reward. They stop when a run may have finished, and give their number.
pub struct BinarySteps<'a, B, L, const RUNS: usize> {
    pub batch: &'a mut B,
    pub learner: &'a mut L,
    pub plan: Plan<'a>,
    pub eta: f64,
    pub draws: &'a Draws<RUNS>,
    pub tables: &'a mut Tables,
    pub block: &'a Block,
    pub state: &'a mut State,
    pub iterations: Range<usize>,
}

impl<B: Batch, L: LaneLearner, const RUNS: usize> Kernel for BinarySteps<'_, B, L, RUNS> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Simd>(self) -> usize {
        let Self { batch, learner, plan, eta, draws, tables, block, state, iterations } = self;
        let scalar = *learner.scalar();
        assert!(scalar.is_plain(), "the loop is compiled knowing it");
        let mut rows = Rows::read(tables, batch, V::of_words(|lane| batch.state(lane)));
        for n in iterations.clone() {
            // The four steps of `equations.rs`, for all runs at once.
            let (first, second, mut picks) = (rows.first.floats(), rows.second.floats(), [Pick::of(0); LANES]);
            for lane in 0..LANES {
                picks[lane] =
                    scalar.in_lane(lane).choose(&[first[lane], second[lane]], block.at(n), draws.get(n, lane));
            }
            let actions = V::of_words(|lane| picks[lane].action as u64);
            let is_first = actions.equals(V::splat(0));
            if plan.watch_range {
                state.ranges.include_all(rows.first, rows.second);
            }

            // These are the loop's own, so that only what a learner reads of them is ever computed.
            let mut buffers = StepBuffers::default();
            let may_have_finished = batch.step::<V>(&actions.words(), &mut buffers.transitions);
            let next = Rows::read(tables, batch, V::from_words(buffers.transitions.next));
            let (value, first, second) = (next.value.floats(), next.first.floats(), next.second.floats());
            for lane in 0..LANES {
                buffers.next_value[lane] = scalar.state_value(value[lane], &[first[lane], second[lane]]);
                buffers.on_policy[lane] = picks[lane].on_policy.into();
            }
            (buffers.entry, buffers.value) = (is_first.select(rows.first, rows.second).floats(), rows.value.floats());
            let step = block.at(n);
            buffers.alpha = [step.alpha; LANES];
            buffers.take_average::<V>(&state.buffers);

            learner.learn_all(LANES, Objective::Average(eta), &mut buffers, step);

            state.buffers.take_average::<V>(&buffers);
            buffers.note_peaks::<V>(LANES, &mut state.peaks);
            let (entry, value) = (V::from_floats(buffers.entry), V::from_floats(buffers.value));
            let (first, second) = (is_first.select(entry, rows.first), is_first.select(rows.second, entry));
            let updated = Rows { states: rows.states, value, first, second };
            rows = next.after(updated);
            updated.write(tables);
            if may_have_finished {
                return n + 1 - iterations.start;
            }
        }
        iterations.len()
    }
}
