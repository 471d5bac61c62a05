//! The best Q-value of each state, sweep after sweep, without computing the choices that cannot have it.
//!
//! A change of V by δ raises no Q-value by more than λ·max δ. So a choice is out of the running while its last Q-value,
//! with all the rise since, is below that of its state's leader. Soon only the leaders are left.

use super::packed::PackedPolicy;
use crate::numerics::math::argmax;
use crate::numerics::vector::prefetch;
use crate::problems::mdp::Mdp;
use std::ops::Range;

/// States are swept so many at a time, so that their choices can be fetched from memory together.
const TOGETHER: usize = 32;

/// A state, and the position of one of its choices.
type Pair = (usize, usize);

/// What a sweep maximises, given r̄(i, a) and Σⱼ p(i, a, j)V(j): Q(i, a), or under average reward the bracket of Δ(i).
#[inline(always)]
pub fn q_value(mdp: &Mdp, values: &[f64], (state, choice): Pair, (reward, expected): (f64, f64)) -> f64 {
    match mdp.criterion.discount() {
        Some(lambda) => reward + lambda * expected,
        None => (reward + expected - values[state]) / mdp.choices[state][choice].time,
    }
}

/// Who leads in each state, and how high the others can be.
pub struct ActionElimination<'a> {
    mdp: &'a Mdp,
    /// The best choice of each state in the last sweep.
    pub leaders: PackedPolicy<'a>,
    /// By choice: its last Q-value, less the rise until then. By state, and one more: where its choices start there.
    ceilings: Vec<f64>,
    firsts: Vec<usize>,
    /// The rise so far.
    risen: f64,
    /// Scratch space.
    pairs: Vec<Pair>,
}

/// Has the CPU fetch these choices and their outcomes, all at once. One by one, each would be waited for.
#[inline(always)]
fn fetch(mdp: &Mdp, pairs: &[Pair]) {
    if mdp.is_large {
        for &(state, choice) in pairs {
            prefetch(&mdp.choices[state][choice..=choice]);
        }
        for &(state, choice) in pairs {
            prefetch(&mdp.choices[state][choice].next);
            prefetch(&mdp.choices[state][choice].probabilities);
        }
    }
}

fn groups(states: usize) -> impl Iterator<Item = Range<usize>> {
    (0..states).step_by(TOGETHER).map(move |first| first..states.min(first + TOGETHER))
}

impl<'a> ActionElimination<'a> {
    /// Makes the first sweep, from `values` that are all 0.
    #[inline(always)]
    pub fn start(mdp: &'a Mdp, values: &[f64], best: &mut [f64]) -> Self {
        let (mut leaders, mut pairs) = (PackedPolicy::new(mdp), Vec::new());
        let (mut ceilings, mut firsts) = (Vec::with_capacity(mdp.pairs()), vec![0]);
        for states in groups(best.len()) {
            pairs.clear();
            for state in states {
                prefetch(mdp.choices.get(state + TOGETHER).map_or(&[], Vec::as_slice));
                let first = ceilings.len();
                let choices = mdp.choices[state].iter().enumerate();
                ceilings.extend(choices.map(|(n, choice)| q_value(mdp, values, (state, n), (choice.reward, 0.0))));
                firsts.push(ceilings.len());
                let leader = argmax(ceilings[first..].iter().copied());
                best[state] = ceilings[first + leader];
                pairs.push((state, leader));
            }
            fetch(mdp, &pairs);
            for &(state, leader) in &pairs {
                leaders.set(state, leader);
            }
        }
        Self { mdp, leaders, ceilings, firsts, risen: 0.0, pairs }
    }

    /// Whether a choice's Q-value is certainly below `level`.
    #[inline(always)]
    fn is_below(&self, ceiling: f64, level: f64) -> bool {
        ceiling + self.risen < level
    }

    /// Makes the next sweep, after a change of V that has raised no Q-value by more than `rise`, which may be infinite.
    #[inline(always)]
    pub fn sweep(&mut self, values: &[f64], rise: f64, best: &mut [f64]) {
        self.risen += rise + 8.0 * f64::EPSILON * (self.risen.abs() + rise.abs());
        let mdp = self.mdp;
        for states in groups(best.len()) {
            self.pairs.resize(self.pairs.len().max(self.firsts[states.end] - self.firsts[states.start]), (0, 0));
            let mut count = 0;
            for state in states {
                let (leader, first) = (self.leaders.choice(state), self.firsts[state]);
                best[state] = q_value(mdp, values, (state, leader), self.leaders.expect(state, values));
                // Every choice is written down, and only a rival is kept: a branch here could not be predicted.
                for (choice, &ceiling) in self.ceilings[first..self.firsts[state + 1]].iter().enumerate() {
                    self.pairs[count] = (state, choice);
                    count += usize::from((choice != leader) & !self.is_below(ceiling, best[state]));
                }
                self.ceilings[first + leader] = best[state] - self.risen;
            }
            fetch(mdp, &self.pairs[..count]);
            for &(state, choice) in &self.pairs[..count] {
                let rival = &mdp.choices[state][choice];
                let q_value = q_value(mdp, values, (state, choice), (rival.reward, rival.expect(values)));
                self.ceilings[self.firsts[state] + choice] = q_value - self.risen;
                if q_value > best[state] {
                    best[state] = q_value;
                    self.leaders.set(state, choice);
                }
            }
        }
    }

    /// The leader of a state, if all its other choices were below `level` in the last sweep.
    #[inline(always)]
    pub fn winner(&self, state: usize, level: f64) -> Option<usize> {
        let (leader, ceilings) =
            (self.leaders.choice(state), &self.ceilings[self.firsts[state]..self.firsts[state + 1]]);
        let is_beaten = |(choice, &ceiling): (usize, &f64)| (choice == leader) | self.is_below(ceiling, level);
        ceilings.iter().enumerate().all(is_beaten).then_some(leader)
    }
}
