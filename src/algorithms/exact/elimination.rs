//! The best Q-value of each state, sweep after sweep, without computing the choices that cannot have it.
//!
//! A change of V by δ raises no Q-value by more than λ·max δ or, under average reward, (max δ − min δ) over the shortest
//! expected time. So a choice is out of the running while its last Q-value, with all the rise since, is below that of its
//! state's leader. Soon only the leaders are left.

use super::packed::{PackedPolicy, states_of};
use crate::numerics::lanes::LANES;
use crate::numerics::math::{larger, smaller};
use crate::numerics::simd::Simd;
use crate::problems::mdp::{Choice, Mdp};
use std::hint::select_unpredictable;

/// The choices that are read next are fetched from memory for so many states together. One by one, each would be waited for.
const TOGETHER: usize = 32;

/// What a sweep maximises, given r̄(i, a) and Σⱼ p(i, a, j)V(j): Q(i, a), or under average reward the Δ(i) of that action.
#[inline(always)]
fn q_given(mdp: &Mdp, value: f64, (reward, expected): (f64, f64), time: impl Fn() -> f64) -> f64 {
    match mdp.criterion.discount() {
        Some(lambda) => reward + lambda * expected,
        None => (reward + expected - value) / time(),
    }
}

/// The same of a choice of `state`.
#[inline(always)]
pub fn q_value(mdp: &Mdp, values: &[f64], state: usize, choice: Choice) -> f64 {
    q_given(mdp, values[state], (choice.reward(), choice.expect(values)), || choice.time())
}

/// Who leads in each state, and how high the others can be.
pub struct ActionElimination<'a> {
    mdp: &'a Mdp,
    /// The best choice of each state in the last sweep.
    pub leaders: PackedPolicy<'a>,
    /// By pair: its last Q-value, less the rise until then; −∞ for a leader. By state: the highest of those.
    ceilings: Vec<f64>,
    highest: Vec<f64>,
    /// The rise so far.
    risen: f64,
    /// Scratch space, for a state and the pair of a choice that may beat its leader.
    rivals: Vec<(u32, u32)>,
}

impl<'a> ActionElimination<'a> {
    /// Makes the first sweep, from values that are all 0.
    #[inline(always)]
    pub fn start(mdp: &'a Mdp, best: &mut [f64]) -> Self {
        let (choices, mut leaders) = (&mdp.choices, PackedPolicy::new(&mdp.choices));
        let (mut ceilings, mut highest) = (vec![0.0; mdp.pairs()], vec![0.0; best.len()]);
        for first in (0..best.len()).step_by(TOGETHER) {
            let (states, mut positions) = (first..best.len().min(first + TOGETHER), [0; TOGETHER]);
            for state in states.clone() {
                let pairs = choices.pairs_of(state);
                let (mut leader, mut second) = ((pairs.start, f64::NEG_INFINITY), f64::NEG_INFINITY);
                for pair in pairs.clone() {
                    let q = q_given(mdp, 0.0, (choices.at(pair).reward(), 0.0), || choices.at(pair).time());
                    (ceilings[pair], second) = (q, larger(second, smaller(q, leader.1)));
                    leader = (select_unpredictable(q > leader.1, pair, leader.0), larger(q, leader.1));
                }
                (ceilings[leader.0], best[state], highest[state]) = (f64::NEG_INFINITY, leader.1, second);
                positions[state - first] = leader.0 - pairs.start;
                choices.at(leader.0).prefetch();
            }
            for state in states {
                leaders.set(state, positions[state - first]);
            }
        }
        let rivals = vec![(0, 0); TOGETHER.min(best.len()) * mdp.counts().max().unwrap_or(0)];
        Self { mdp, leaders, ceilings, highest, risen: 0.0, rivals }
    }

    /// Whether a Q-value with this ceiling is certainly below `level`.
    #[inline(always)]
    fn is_below(&self, ceiling: f64, level: f64) -> bool {
        ceiling + self.risen < level
    }

    /// Makes the next sweep, after a change of V that has raised no Q-value by more than `rise`.
    #[inline(always)]
    pub fn sweep<V: Simd>(&mut self, values: &[f64], rise: f64, best: &mut [f64]) {
        self.risen += rise + 8.0 * f64::EPSILON * (self.risen.abs() + rise.abs());
        let (mdp, slices) = (self.mdp, best.len().div_ceil(LANES));
        for first in (0..slices).step_by(TOGETHER / LANES) {
            // Every state is written down, and only one in doubt is kept: a branch here could not be predicted.
            let (mut in_doubt, mut count) = ([0; TOGETHER], 0);
            for slice in first..slices.min(first + TOGETHER / LANES) {
                let (rewards, expected) = self.leaders.expect::<V>(slice, values);
                for state in states_of(slice, best.len()) {
                    let time = || mdp.choices.get(state, self.leaders.position(state)).time();
                    best[state] = q_given(mdp, values[state], (rewards[state % LANES], expected[state % LANES]), time);
                    in_doubt[count % TOGETHER] = state;
                    count += usize::from(!self.is_below(self.highest[state], best[state]));
                }
            }
            self.try_rivals(&in_doubt[..count], values, best);
        }
    }

    /// Computes the choices of these states that may beat their leaders.
    #[inline(always)]
    fn try_rivals(&mut self, states: &[usize], values: &[f64], best: &mut [f64]) {
        let (choices, mut count) = (&self.mdp.choices, 0);
        for &state in states {
            let level = best[state];
            for pair in choices.pairs_of(state) {
                self.rivals[count] = (state as u32, pair as u32);
                count += usize::from(!self.is_below(self.ceilings[pair], level));
            }
        }
        for &(_, pair) in &self.rivals[..count] {
            choices.at(pair as usize).prefetch();
        }
        for &(state, pair) in &self.rivals[..count] {
            let (state, mut loser) = (state as usize, pair as usize);
            let mut q = q_value(self.mdp, values, state, choices.at(loser));
            if q > best[state] {
                let (first, leader) = (choices.pairs_of(state).start, self.leaders.position(state));
                self.leaders.set(state, loser - first);
                self.ceilings[loser] = f64::NEG_INFINITY;
                (loser, q) = (first + leader, std::mem::replace(&mut best[state], q));
            }
            self.ceilings[loser] = q - self.risen;
        }
        for &state in states {
            self.highest[state] =
                self.ceilings[choices.pairs_of(state)].iter().copied().fold(f64::NEG_INFINITY, larger);
        }
    }

    /// The leader of a state, if all its other choices were below `level` in the last sweep.
    #[inline(always)]
    pub fn winner(&self, state: usize, level: f64) -> Option<usize> {
        self.is_below(self.highest[state], level).then(|| self.leaders.position(state))
    }
}
