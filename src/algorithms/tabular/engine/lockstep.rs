//! The loop that trains a tabular learner.
//!
//! Each step of a run waits for the one before, so several runs advance together, one stage at a time.
//! The CPU then overlaps their waits, and their updates fill its vector lanes. Runs never affect one another.

use super::binary::{self, BinarySteps};
use super::blocks::Block;
use super::buffers::LaneLearner;
use super::cells::{StateRow, Tables, place};
use super::memory::{Table, Taken};
use super::peaks::Peaks;
use super::plan::{Clock, Plan};
use super::range::EntryRange;
use super::state::State;
use crate::algorithms::metric::{Measure, Metric};
use crate::algorithms::tabular::learner::{Learner, Objective};
use crate::numerics::draws::{BLOCK, Draws};
use crate::numerics::lanes::LANES;
use crate::numerics::simd::{Kernel, Simd};
use crate::numerics::vector::vectorised_beside;
use crate::problems::batch::Batch;
use crate::problems::environment::Extremes;
use std::ops::Range;

/// What one run has learnt.
pub struct Trained {
    /// By state, at least as far as it got.
    pub rows: Vec<StateRow>,
    /// The estimate of the average reward. It stays 0 under discounting.
    pub rho: f64,
    /// These two mean nothing unless the plan asks for them.
    pub peaks: Peaks,
    pub range: EntryRange,
    /// ρ, every so many iterations.
    pub curve: Vec<Measure>,
    /// Under a discount instead: each such iteration, and the policy then, as far as it had got.
    pub policies: Vec<(usize, Vec<usize>)>,
    /// The table at [`Plan::halfway`]; empty if training ended before that.
    pub halfway: Vec<StateRow>,
    /// See [`LaneLearner::diverged`].
    pub diverged: Option<usize>,
}

impl Trained {
    /// Of the transitions that it met.
    pub fn extremes(&self) -> Extremes {
        Extremes { reward: self.peaks.reward, shortest: self.peaks.shortest, longest: self.peaks.longest }
    }
}

/// What is noted of a run on the way.
#[derive(Clone, Default)]
struct Notes {
    curve: Vec<Measure>,
    policies: Vec<(usize, Vec<usize>)>,
    halfway: Vec<StateRow>,
}

/// Everything that the loop works on.
struct Lockstep<'a, B, L, const RUNS: usize> {
    batch: &'a mut B,
    learner: L,
    plan: Plan<'a>,
    draws: Draws<RUNS>,
    tables: Tables,
    block: Block,
    state: State,
}

/// Trains a run on each environment of the batch, each with its own lane of `draws`.
/// The loop is compiled with the module of the type `Home`.
pub fn train<Home, L: LaneLearner, B: Batch, const RUNS: usize>(
    learner: L,
    batch: &mut B,
    draws: Draws<RUNS>,
    plan: Plan,
) -> Vec<Trained> {
    let size = batch.size();
    assert!(size <= RUNS, "at most {RUNS} runs train together");
    let tables = Tables::new(plan.initial, L::Scalar::START);
    let state = State::new(L::Scalar::START, tables.start, plan.objective.factor());
    let mut all = Lockstep { batch, learner, plan, draws, tables, block: Block::new(&plan), state };

    let (mut notes, mut trained) = (vec![Notes::default(); size], (0..size).map(|_| None).collect::<Vec<_>>());
    let mut done = 0;
    loop {
        let at_point = done > 0 && plan.curve_every.is_some_and(|every| done % every == 0);
        for (lane, (notes, trained)) in
            notes.iter_mut().zip(&mut trained).enumerate().filter(|(_, (_, run))| run.is_none())
        {
            let has_ended = done == plan.iterations || all.batch.finished(lane) || plan.stop.is_set();
            if has_ended {
                all.learner.finish(Table { lane, cells: &mut all.tables.cells, peaks: &mut all.state.peaks });
            }
            if at_point {
                all.note_point(lane, done, notes);
            }
            if plan.halfway == Some(done) {
                notes.halfway = all.tables.rows(all.batch, lane);
            }
            if has_ended {
                *trained = Some(all.retire(lane, std::mem::take(notes)));
            }
        }
        if trained.iter().all(Option::is_some) {
            return trained.into_iter().flatten().collect();
        }
        let offset = done % BLOCK;
        if offset == 0 {
            all.block.move_to(done + 1);
            all.draws.refill();
        }
        let to_point = plan.curve_every.map_or(usize::MAX, |every| every - done % every);
        let to_halfway = plan.halfway.filter(|&halfway| halfway > done).map_or(usize::MAX, |halfway| halfway - done);
        let iterations = offset..offset + to_point.min(to_halfway).min(BLOCK - offset).min(plan.iterations - done);
        done += match plan.objective {
            Objective::Average(eta) if B::IS_BINARY && binary::suits(&all.learner, &plan) => {
                let Lockstep { batch, learner, draws, tables, block, state, .. } = &mut all;
                let batch = &mut **batch;
                vectorised_beside::<Home, _>(BinarySteps {
                    batch,
                    learner,
                    plan,
                    eta,
                    draws,
                    tables,
                    block,
                    state,
                    iterations,
                })
            }
            _ => vectorised_beside::<Home, _>((&mut all, iterations)),
        };
    }
}

impl<B: Batch, L: LaneLearner, const RUNS: usize> Kernel for (&mut Lockstep<'_, B, L, RUNS>, Range<usize>) {
    type Output = usize;

    #[inline(always)]
    fn run<V: Simd>(self) -> usize {
        self.0.advance::<V>(self.1)
    }
}

impl<B: Batch, L: LaneLearner, const RUNS: usize> Lockstep<'_, B, L, RUNS> {
    /// Notes a point of a run's learning curve.
    fn note_point(&self, lane: usize, done: usize, notes: &mut Notes) {
        if self.plan.objective.is_average() {
            notes.curve.push(Metric::AVERAGE_REWARD.of(self.state.buffers.rho[lane]).after(done));
        } else {
            let rows = self.tables.rows(self.batch, lane);
            notes.policies.push((done, rows.iter().map(|row| self.learner.scalar().policy(&row.entries)).collect()));
        }
    }

    /// What a run has learnt. Its lane computes on, but nothing reads it again.
    fn retire(&self, lane: usize, Notes { curve, policies, halfway }: Notes) -> Trained {
        let State { buffers, peaks, ranges, .. } = &self.state;
        let (rows, diverged) = (self.tables.rows(self.batch, lane), self.learner.diverged(lane));
        Trained {
            rows,
            rho: buffers.rho[lane],
            peaks: peaks.get(lane),
            range: ranges.get(lane),
            curve,
            policies,
            halfway,
            diverged,
        }
    }

    /// Takes these iterations of a block, but stops when a run may have finished. Returns how many it took.
    #[inline(always)]
    fn advance<V: Simd>(&mut self, iterations: Range<usize>) -> usize {
        for n in iterations.clone() {
            self.select(n);
            let may_have_finished = self.batch.step::<V>(&self.state.actions, &mut self.state.buffers.transitions);
            self.learn::<V>(n);
            if may_have_finished {
                return n + 1 - iterations.start;
            }
        }
        iterations.len()
    }

    /// Selects an action a in each run's state i.
    #[inline(always)]
    fn select(&mut self, n: usize) {
        let Self { batch, learner, plan, draws, tables, block, state: s } = self;
        let (size, step) = (batch.size().min(LANES), block.at(n));
        let scalar = *learner.scalar();
        // Each branch is compiled knowing the answer, which takes the question out of the loop.
        #[expect(clippy::if_same_then_else)]
        while let Err(state) = if scalar.is_plain() {
            s.choose(scalar, *batch, &tables.cells, draws, step, n)
        } else {
            s.choose(scalar, *batch, &tables.cells, draws, step, n)
        } {
            tables.grow(*batch, state);
        }
        let cells = tables.cells.as_mut_slice();
        if plan.watch_range {
            for lane in 0..size {
                s.ranges.include(lane, &cells[s.places[lane] + 1..][..batch.available(batch.state(lane) as usize)]);
            }
        }
        s.buffers.alpha[..B::WIDTH].fill(step.alpha);
        if plan.counts_visits() {
            for lane in 0..size {
                let visits = &mut cells[s.entries[lane] + batch.actions()];
                *visits += 1.0;
                s.buffers.visits[lane] = *visits;
                if plan.clock == Clock::Visits {
                    s.buffers.alpha[lane] = block.alpha_after(*visits as i64 as usize);
                }
            }
        }
    }

    /// Learns from each run's transition. Every update reads the table from before the step.
    #[inline(always)]
    fn learn<V: Simd>(&mut self, n: usize) {
        let Self { batch, learner, plan, tables, block, state: s, .. } = self;
        let size = batch.size().min(LANES);
        while let Err(state) = s.observe(*learner.scalar(), *batch, &tables.cells) {
            tables.grow(*batch, state);
        }

        // Deciding here leaves no branch among the lanes.
        match plan.objective {
            Objective::Discounted(lambda) => {
                if plan.discounts_time {
                    s.discount_times(size, lambda);
                }
                learner.learn_all(B::WIDTH, Objective::Discounted(lambda), &mut s.buffers, block.at(n));
            }
            Objective::Average(eta) => {
                learner.learn_all(B::WIDTH, Objective::Average(eta), &mut s.buffers, block.at(n));
            }
        }
        if plan.watch_peaks {
            s.buffers.note_peaks::<V>(B::WIDTH, &mut s.peaks);
        }
        let cells = tables.cells.as_mut_slice();
        for lane in 0..size {
            cells[s.entries[lane]] = s.buffers.entry[lane];
            cells[s.places[lane]] = s.buffers.value[lane];
        }
        if learner.has_memory() {
            for lane in 0..size {
                let next = s.buffers.transitions.next[lane];
                let (first, restarts) = (place(*batch, next, lane) + 1, batch.state(lane) != next);
                let taken = Taken {
                    value: s.places[lane],
                    entry: s.entries[lane],
                    next: first..first + batch.available(next as usize),
                    restarts,
                    ends_episode: restarts | batch.has_departed(lane),
                };
                learner.remember(taken, &s.buffers, block.at(n), Table { lane, cells, peaks: &mut s.peaks });
            }
        }
    }
}
