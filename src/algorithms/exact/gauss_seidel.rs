//! Sweeps of value iteration that use each new value at once, for a large process with a discount or a total.
//!
//! From the values of a policy, or any below them, these can only rise. A state changes its choice only for a
//! strictly better one, so a policy whose total settles keeps settling, as under policy iteration.

use crate::numerics::math::{larger, max_abs};
use crate::problems::mdp::{Choice, Mdp};
use std::collections::VecDeque;

/// A process packed for sweeping, with each state's chance of staying put solved away.
pub struct Sweeper {
    /// Each state, and where its choices end. Those nearest the best rewards come first, since value spreads from there.
    states: Vec<(u32, u32)>,
    /// Each choice's reward, and where its steps end.
    choices: Vec<(f64, u32)>,
    /// A next state, by its place in `states`, and λ times its probability.
    steps: Vec<(u32, f64)>,
}

/// The states, by their distance to those in which the most is to be had at once.
fn order(mdp: &Mdp) -> Vec<u32> {
    let best = |state| mdp.choices.of(state).map(Choice::reward).fold(f64::NEG_INFINITY, larger);
    let best: Vec<f64> = (0..mdp.states()).map(best).collect();
    let mut roots: Vec<u32> = (0..mdp.states() as u32).collect();
    roots.sort_by(|&a, &b| best[b as usize].total_cmp(&best[a as usize]));
    let (sources, mut seen, mut order) = (mdp.sources(), vec![false; mdp.states()], Vec::new());
    for equals in roots.chunk_by(|&a, &b| best[a as usize] == best[b as usize]) {
        let mut queue: VecDeque<u32> = equals.iter().copied().collect();
        while let Some(state) = queue.pop_front() {
            if !std::mem::replace(&mut seen[state as usize], true) {
                order.push(state);
                queue.extend(
                    sources[state as usize].iter().map(|&(source, _)| source).filter(|&source| !seen[source as usize]),
                );
            }
        }
    }
    order
}

impl Sweeper {
    /// Packs a process whose discount is λ.
    pub fn new(mdp: &Mdp, lambda: f64) -> Self {
        let (order, mut places) = (order(mdp), vec![0; mdp.states()]);
        for (place, &state) in (0..).zip(&order) {
            places[state as usize] = place;
        }
        let mut packed = Self { states: Vec::new(), choices: Vec::new(), steps: Vec::new() };
        for state in order {
            for choice in mdp.choices.of(state as usize) {
                let leaving = choice.next().iter().zip(choice.probabilities()).filter(|(next, _)| **next != state);
                let share = 1.0 - lambda + lambda * leaving.clone().map(|(_, p)| p).sum::<f64>();
                packed.steps.extend(leaving.map(|(&next, p)| (places[next as usize], lambda * p / share)));
                // Resting for ever has the value 0.
                let reward = if choice.reward() == 0.0 { 0.0 } else { choice.reward() / share };
                packed.choices.push((reward, packed.steps.len() as u32));
            }
            packed.states.push((state, packed.choices.len() as u32));
        }
        packed
    }

    /// The best choice of the state at `place`, and its value.
    #[inline(always)]
    fn best(&self, place: usize, values: &[f64]) -> (usize, f64) {
        let first = place.checked_sub(1).map_or(0, |before| self.states[before].1 as usize);
        let mut start = first.checked_sub(1).map_or(0, |before| self.choices[before].1 as usize);
        let mut best = (0, f64::NEG_INFINITY);
        for (position, &(reward, end)) in self.choices[first..self.states[place].1 as usize].iter().enumerate() {
            let q =
                self.steps[start..end as usize].iter().fold(reward, |sum, &(next, p)| sum + p * values[next as usize]);
            best = std::hint::select_unpredictable(q > best.1, (position, q), best);
            start = end as usize;
        }
        best
    }

    /// Raises `values` and improves `policy` until no value rises by more than `enough`, but at most `most` times.
    /// Returns how many sweeps that took.
    pub fn sweep(&self, values: &mut [f64], policy: &mut [usize], enough: f64, most: usize) -> usize {
        let mut own: Vec<f64> = self.states.iter().map(|&(state, _)| values[state as usize]).collect();
        let mut chosen: Vec<usize> = self.states.iter().map(|&(state, _)| policy[state as usize]).collect();
        let mut sweeps = 0;
        while sweeps < most {
            sweeps += 1;
            let mut largest = 0.0;
            for place in 0..own.len() {
                let (choice, value) = self.best(place, &own);
                // An iterative evaluation leaves more than rounding in the values, and that is no improvement.
                let is_better = value - own[place] > 1e-12 * value.abs();
                chosen[place] = std::hint::select_unpredictable(is_better, choice, chosen[place]);
                largest = larger(value - own[place], largest);
                own[place] = larger(value, own[place]);
            }
            if largest <= enough || largest <= 1e-14 * max_abs(own.iter().copied()) || !largest.is_finite() {
                break;
            }
        }
        for (place, &(state, _)) in self.states.iter().enumerate() {
            (values[state as usize], policy[state as usize]) = (own[place], chosen[place]);
        }
        sweeps
    }
}
