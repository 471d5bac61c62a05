//! The available actions of every state, and what can follow each. Only possible transitions are stored.
//!
//! They lie end to end, as the rows of a compressed sparse matrix do, so a sweep reads memory in order.

use super::criterion::Criterion;
use crate::numerics::vector::prefetch;
use crate::problems::environment::Transition;
use std::ops::Range;

/// An expectation is taken in so many sums, whose latencies overlap. Their order is the same on every CPU.
pub const RUNNING_SUMS: usize = 4;

/// One thing that can follow an action.
#[derive(Debug, Clone, Copy)]
pub struct Outcome {
    pub next: usize,
    pub probability: f64,
    pub reward: f64,
    pub time: f64,
}

/// An outcome, as sampling reads it.
#[derive(Debug, Clone, Copy)]
struct Sampled {
    /// The probabilities of its choice, summed up to this one.
    cumulative: f64,
    next: usize,
    reward: f64,
    time: f64,
}

/// For each state, its available actions. A pair is a state and one of those; pairs are numbered from 0, state by state.
#[derive(Debug, Clone)]
pub struct Choices {
    /// By state, and one more: its first pair.
    firsts: Vec<u32>,
    /// By pair: its action, r̄ and t̄.
    actions: Vec<u32>,
    rewards: Vec<f64>,
    times: Vec<f64>,
    /// By pair, and one more: its first outcome.
    starts: Vec<u32>,
    /// By pair: whether its next states are the first so many, each once.
    is_dense: Vec<bool>,
    /// By outcome.
    next: Vec<u32>,
    probabilities: Vec<f64>,
    sampled: Vec<Sampled>,
}

impl Choices {
    /// `add` is called for each state in turn, and pushes its choices: at least one.
    pub fn build(states: usize, mut add: impl FnMut(usize, &mut Self)) -> Self {
        let mut all = Self::default();
        for state in 0..states {
            add(state, &mut all);
            all.end_state();
        }
        all
    }

    /// Gives the state that is being built the choice of `action`, with outcomes whose probabilities sum to 1. Their next
    /// states ascend; one repeats if its reward or time is itself random.
    pub fn push(&mut self, action: usize, outcomes: &[Outcome]) {
        self.actions.push(action as u32);
        self.rewards.push(outcomes.iter().map(|one| one.probability * one.reward).sum());
        self.times.push(outcomes.iter().map(|one| one.probability * one.time).sum());
        self.is_dense.push(outcomes.iter().enumerate().all(|(position, one)| one.next == position));
        let mut cumulative = 0.0;
        for &Outcome { next, probability, reward, time } in outcomes {
            cumulative += probability;
            self.next.push(next as u32);
            self.probabilities.push(probability);
            self.sampled.push(Sampled { cumulative, next, reward, time });
        }
        self.starts.push(self.next.len() as u32);
    }

    /// Likewise, staying there for one unit of time, at this reward.
    pub fn push_staying(&mut self, reward: f64) {
        self.push(0, &[Outcome { next: self.states(), probability: 1.0, reward, time: 1.0 }]);
    }

    /// Likewise, a choice of another process.
    pub fn push_copy(&mut self, choice: Choice) {
        let Choice { all, pair } = choice;
        self.actions.push(all.actions[pair]);
        self.rewards.push(all.rewards[pair]);
        self.times.push(all.times[pair]);
        self.is_dense.push(all.is_dense[pair]);
        self.next.extend_from_slice(choice.next());
        self.probabilities.extend_from_slice(choice.probabilities());
        self.sampled.extend_from_slice(&all.sampled[choice.place()]);
        self.starts.push(self.next.len() as u32);
    }

    /// Whether the state that is being built has been given a choice.
    pub fn has_pushed(&self) -> bool {
        self.actions.len() > self.pairs()
    }

    /// Completes that state, and goes on to the next.
    pub fn end_state(&mut self) {
        self.firsts.push(self.actions.len() as u32);
    }

    /// The number of states.
    #[inline(always)]
    pub fn states(&self) -> usize {
        self.firsts.len() - 1
    }

    /// The number of pairs.
    pub fn pairs(&self) -> usize {
        self.firsts[self.states()] as usize
    }

    /// The pairs of a state.
    #[inline(always)]
    pub fn pairs_of(&self, state: usize) -> Range<usize> {
        self.firsts[state] as usize..self.firsts[state + 1] as usize
    }

    /// How many choices a state has.
    #[inline(always)]
    pub fn count(&self, state: usize) -> usize {
        (self.firsts[state + 1] - self.firsts[state]) as usize
    }

    /// The choice of a pair.
    #[inline(always)]
    pub fn at(&self, pair: usize) -> Choice<'_> {
        Choice { all: self, pair }
    }

    /// The choice at this position among those of a state.
    #[inline(always)]
    pub fn get(&self, state: usize, position: usize) -> Choice<'_> {
        self.at(self.firsts[state] as usize + position)
    }

    /// The choices of a state.
    #[inline(always)]
    pub fn of(&self, state: usize) -> impl ExactSizeIterator<Item = Choice<'_>> + Clone {
        self.pairs_of(state).map(|pair| self.at(pair))
    }

    /// Those of all states.
    pub fn all(&self) -> impl Iterator<Item = Choice<'_>> {
        (0..self.pairs()).map(|pair| self.at(pair))
    }

    /// r̄(i, a), by pair.
    #[inline(always)]
    pub fn rewards(&self) -> &[f64] {
        &self.rewards
    }

    /// The same, to change what exact methods take them to be. The outcomes keep their own.
    pub fn rewards_mut(&mut self) -> &mut [f64] {
        &mut self.rewards
    }
}

impl Default for Choices {
    fn default() -> Self {
        Self {
            firsts: vec![0],
            actions: Vec::new(),
            rewards: Vec::new(),
            times: Vec::new(),
            starts: vec![0],
            is_dense: Vec::new(),
            next: Vec::new(),
            probabilities: Vec::new(),
            sampled: Vec::new(),
        }
    }
}

/// An action that is available in some state.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    all: &'a Choices,
    pair: usize,
}

impl<'a> Choice<'a> {
    /// Its position among all the actions of the problem.
    pub fn action(self) -> usize {
        self.all.actions[self.pair] as usize
    }

    /// The expected reward r̄(i, a).
    #[inline(always)]
    pub fn reward(self) -> f64 {
        self.all.rewards[self.pair]
    }

    /// The expected time t̄(i, a).
    #[inline(always)]
    pub fn time(self) -> f64 {
        self.all.times[self.pair]
    }

    #[inline(always)]
    fn place(self) -> Range<usize> {
        self.all.starts[self.pair] as usize..self.all.starts[self.pair + 1] as usize
    }

    /// The possible next states.
    #[inline(always)]
    pub fn next(self) -> &'a [u32] {
        &self.all.next[self.place()]
    }

    /// Their probabilities.
    #[inline(always)]
    pub fn probabilities(self) -> &'a [f64] {
        &self.all.probabilities[self.place()]
    }

    /// Has the CPU fetch its next states and their probabilities, without waiting for them.
    #[inline(always)]
    pub fn prefetch(self) {
        prefetch(self.next());
        prefetch(self.probabilities());
    }

    /// The possible next states, as positions.
    pub fn successors(self) -> impl Iterator<Item = usize> + 'a {
        self.next().iter().map(|&next| next as usize)
    }

    /// Whether it can lead only to `state`.
    pub fn stays_in(self, state: usize) -> bool {
        self.successors().all(|next| next == state)
    }

    /// What can follow it.
    pub fn outcomes(self) -> impl Iterator<Item = Outcome> + 'a {
        self.place().map(move |position| {
            let Sampled { next, reward, time, .. } = self.all.sampled[position];
            Outcome { next, probability: self.all.probabilities[position], reward, time }
        })
    }

    /// The transition that a uniform number selects.
    #[inline(always)]
    pub fn sample(self, u: f64) -> Transition {
        // The last outcome takes whatever rounding leaves of the unit interval.
        let all = &self.all.sampled[self.place()];
        let passed = match all {
            [_] => 0,
            [first, _] => usize::from(first.cumulative <= u),
            _ => all[..all.len() - 1].partition_point(|one| one.cumulative <= u),
        };
        let Sampled { next, reward, time, .. } = all[passed];
        Transition::new(next, reward).lasting(time)
    }

    /// The expected value of the next state, discounted as the criterion asks.
    pub fn expect_discounted(self, criterion: Criterion, values: &[f64]) -> f64 {
        if let Criterion::DiscountedInTime(_) = criterion {
            self.outcomes().map(|one| one.probability * criterion.discount_after(one.time) * values[one.next]).sum()
        } else {
            criterion.discount_after(1.0) * self.expect(values)
        }
    }

    /// Σⱼ p(i, a, j)·values(j).
    #[inline(always)]
    pub fn expect(self, values: &[f64]) -> f64 {
        let (probabilities, next) = (self.probabilities(), self.next());
        let ((blocks, rest), mut sums) = (probabilities.as_chunks::<RUNNING_SUMS>(), [0.0; RUNNING_SUMS]);
        let (next_blocks, next_rest) = next.as_chunks::<RUNNING_SUMS>();
        if self.all.is_dense[self.pair] {
            let values = &values.as_chunks::<RUNNING_SUMS>().0[..blocks.len()];
            for block in 0..blocks.len() {
                for n in 0..RUNNING_SUMS {
                    sums[n] += blocks[block][n] * values[block][n];
                }
            }
        } else {
            for block in 0..blocks.len() {
                for n in 0..RUNNING_SUMS {
                    sums[n] += blocks[block][n] * values[next_blocks[block][n] as usize];
                }
            }
        }
        let head = (sums[0] + sums[1]) + (sums[2] + sums[3]);
        (0..rest.len()).fold(head, |sum, n| sum + rest[n] * values[next_rest[n] as usize])
    }
}
