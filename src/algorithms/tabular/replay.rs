//! The order of random draws in the procedure that was recovered from Tables 1-3, for `twister_seed`.
//!
//! One Mersenne Twister serves both the simulator and the learner:
//!
//! 1. The first step takes the first action, without a draw.
//! 2. One draw gives the next state, and the learner is updated by the lines of [`equations`](super::equations).
//! 3. One draw is compared with ε. If it is below, and ε has several actions to pick from, one more picks among them.
//!
//! Steps 2 and 3 then repeat. `docs/model.md` says where the procedure came from.

use super::engine::{self, LaneLearner, Plan, StepBuffers, Table, Taken, Trained};
use super::learner::{Iterates, Learner, Objective, Observation, Pick, StepSizes};
use super::selection::Explore;
use crate::numerics::draws::{Draw, Draws};
use crate::numerics::lanes::LANES;
use crate::numerics::twister::Twister;
use crate::problems::batch::Together;
use crate::problems::mdp::simulator::MdpSimulator;
use crate::problems::mdp::{Choice, Mdp};

/// A learner that selects its actions with the twister's draws.
#[derive(Clone, Copy)]
struct EpsilonGreedy<'a, L> {
    learner: L,
    explore: Explore,
    /// Of each run of the batch, from its own on.
    twisters: &'a [Twister],
}

impl<L: Learner> Learner for EpsilonGreedy<'_, L> {
    const START: f64 = L::START;

    fn in_lane(self, lane: usize) -> Self {
        Self { twisters: &self.twisters[lane..], ..self }
    }

    fn choose(&self, p: &[f64], step: StepSizes, _: Draw) -> Pick {
        if step.k == 1.0 {
            return Pick::of(0);
        }
        let twister = &self.twisters[0];
        let (greedy, candidates) = (self.learner.policy(p), self.explore.candidates(p.len()));
        if twister.draw() >= step.epsilon || candidates == 0 {
            return Pick::of(greedy);
        }
        let position = if candidates > 1 { (twister.draw() * candidates as f64) as usize } else { 0 };
        Pick { action: self.explore.candidate(position, greedy), on_policy: false }
    }

    fn probability(&self, p: &[f64], step: StepSizes, action: usize) -> Option<f64> {
        self.learner.probability(p, step, action).map(|usual| if step.k == 1.0 { 1.0 } else { usual })
    }

    fn policy(&self, p: &[f64]) -> usize {
        self.learner.policy(p)
    }

    fn state_value(&self, value: f64, p: &[f64]) -> f64 {
        self.learner.state_value(value, p)
    }

    fn learn(&self, objective: Objective, old: Iterates, seen: Observation, step: StepSizes) -> Iterates {
        self.learner.learn(objective, old, seen, step)
    }
}

/// That selection, with any learner's own updates.
struct Replay<'a, L: LaneLearner> {
    selection: EpsilonGreedy<'a, L::Scalar>,
    updates: L,
}

impl<'a, L: LaneLearner> LaneLearner for Replay<'a, L> {
    type Scalar = EpsilonGreedy<'a, L::Scalar>;

    fn scalar(&self) -> &Self::Scalar {
        &self.selection
    }

    #[inline(always)]
    fn learn_all(&mut self, width: usize, objective: Objective, buffers: &mut StepBuffers, step: StepSizes) {
        self.updates.learn_all(width, objective, buffers, step);
    }

    fn has_memory(&self) -> bool {
        self.updates.has_memory()
    }

    fn remember(&mut self, taken: Taken, buffers: &StepBuffers, step: StepSizes, table: Table) {
        self.updates.remember(taken, buffers, step, table);
    }

    fn finish(&mut self, table: Table) {
        self.updates.finish(table);
    }

    fn diverged(&self, lane: usize) -> Option<usize> {
        self.updates.diverged(lane)
    }
}

/// Trains a run from each seed. Only a `start` with several states takes a draw of its own, before all others.
pub fn train<Home>(learner: impl LaneLearner, explore: Explore, mdp: &Mdp, seeds: &[u32], plan: Plan) -> Vec<Trained> {
    let twisters: &Vec<_> = &seeds.iter().map(|&seed| Twister::new(seed)).collect();
    let simulator = |twister| match mdp.start().map(Choice::next) {
        Some(&[only]) => MdpSimulator::starting_in(only as usize, mdp, twister),
        _ => MdpSimulator::new(mdp, twister),
    };
    let mut batch = Together::<_, LANES>(twisters.iter().map(simulator).collect());
    let replay =
        Replay { selection: EpsilonGreedy { learner: *learner.scalar(), explore, twisters }, updates: learner };
    // The engine hands each choice a draw of its own, which this selection ignores.
    engine::train::<Home, _, _, _>(replay, &mut batch, Draws::<LANES>::recorded(Vec::new(), 0), plan)
}
