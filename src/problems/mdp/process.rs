//! A validated finite MDP or SMDP. Only possible transitions are stored.

use crate::problems::environment::Extremes;
use std::collections::VecDeque;

/// What a policy should maximise.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Criterion {
    /// Reward discounted by a factor below 1 (Eq. 2).
    Discounted(f64),
    /// The sum of rewards until absorption.
    Total,
    /// Long-run reward per unit time (Eq. 1).
    Average,
}

impl Criterion {
    /// The factor λ, unless the criterion is average reward.
    pub fn discount(self) -> Option<f64> {
        match self {
            Self::Discounted(discount) => Some(discount),
            Self::Total => Some(1.0),
            Self::Average => None,
        }
    }
}

/// One thing that can follow an action.
#[derive(Debug, Clone, Copy)]
pub struct Outcome {
    pub next: usize,
    pub probability: f64,
    pub reward: f64,
    pub time: f64,
}

/// An action that is available in some state.
#[derive(Debug, Clone)]
pub struct Choice {
    /// Its position among all the actions of the problem.
    pub action: usize,
    /// The expected reward r̄(i, a).
    pub reward: f64,
    /// The expected time t̄(i, a).
    pub time: f64,
    /// The possible next states, ascending.
    pub next: Vec<u32>,
    /// Their probabilities.
    pub probabilities: Vec<f64>,
    /// Their rewards and times.
    pub payoffs: Vec<(f64, f64)>,
    /// The probabilities summed up to each, for sampling.
    pub cumulative: Vec<f64>,
}

impl Choice {
    /// The choice of `action`, with outcomes whose probabilities sum to 1.
    pub fn new(action: usize, outcomes: &[Outcome]) -> Self {
        let mut sum = 0.0;
        let mut running = |p| {
            sum += p;
            sum
        };
        Self {
            action,
            reward: outcomes.iter().map(|o| o.probability * o.reward).sum(),
            time: outcomes.iter().map(|o| o.probability * o.time).sum(),
            next: outcomes.iter().map(|o| o.next as u32).collect(),
            probabilities: outcomes.iter().map(|o| o.probability).collect(),
            payoffs: outcomes.iter().map(|o| (o.reward, o.time)).collect(),
            cumulative: outcomes.iter().map(|o| running(o.probability)).collect(),
        }
    }

    /// The possible next states.
    pub fn successors(&self) -> impl Iterator<Item = usize> + '_ {
        self.next.iter().map(|&next| next as usize)
    }

    /// Σⱼ p(i, a, j)·values(j).
    #[inline(always)]
    pub fn expect(&self, values: &[f64]) -> f64 {
        // Four running sums overlap their latencies, in an order that is the same on every CPU.
        let mut sums = [0.0; 4];
        let (blocks, rest) = self.probabilities.as_chunks::<4>();
        let (next_blocks, next_rest) = self.next.as_chunks::<4>();
        if self.next.len() == values.len() {
            for (p, v) in blocks.iter().zip(values.as_chunks::<4>().0) {
                sums = std::array::from_fn(|n| sums[n] + p[n] * v[n]);
            }
        } else {
            for (p, j) in blocks.iter().zip(next_blocks) {
                sums = std::array::from_fn(|n| sums[n] + p[n] * values[j[n] as usize]);
            }
        }
        let head = (sums[0] + sums[1]) + (sums[2] + sums[3]);
        rest.iter().zip(next_rest).fold(head, |sum, (p, &j)| sum + p * values[j as usize])
    }
}

/// A finite decision process. A policy gives, for each state, a position among its choices.
#[derive(Debug, Clone)]
pub struct Mdp {
    pub criterion: Criterion,
    /// For each state, its available actions: at least one.
    pub choices: Vec<Vec<Choice>>,
}

impl Mdp {
    /// The number of states.
    pub fn states(&self) -> usize {
        self.choices.len()
    }

    /// Whether no action leaves `state`.
    pub fn is_absorbing(&self, state: usize) -> bool {
        self.choices[state].iter().all(|choice| choice.next == [state as u32])
    }

    /// Whether `state` is absorbing and pays nothing.
    pub fn is_terminal(&self, state: usize) -> bool {
        self.is_absorbing(state) && self.choices[state].iter().all(|choice| choice.reward == 0.0)
    }

    /// The process with only the choices of `policy` left.
    pub fn following(&self, policy: &[usize]) -> Self {
        let choices = self.choices.iter().zip(policy).map(|(here, &choice)| vec![here[choice].clone()]);
        Self { criterion: self.criterion, choices: choices.collect() }
    }

    /// For each state outside `targets` that can reach them, a choice that may bring it nearer.
    pub fn ways_to(&self, targets: &[bool]) -> Vec<Option<usize>> {
        let mut sources = vec![Vec::new(); self.states()];
        for (state, here) in self.choices.iter().enumerate() {
            for (position, choice) in here.iter().enumerate() {
                choice.successors().for_each(|next| sources[next].push((state, position)));
            }
        }
        let mut ways = vec![None; self.states()];
        let mut queue: VecDeque<usize> = (0..self.states()).filter(|&state| targets[state]).collect();
        while let Some(reached) = queue.pop_front() {
            for &(state, position) in &sources[reached] {
                if !targets[state] && ways[state].is_none() {
                    ways[state] = Some(position);
                    queue.push_back(state);
                }
            }
        }
        ways
    }

    /// For each state from which `allowed` choices can go on for ever, such a choice.
    pub fn ways_to_stay(&self, allowed: impl Fn(usize, &Choice) -> bool) -> Vec<Option<usize>> {
        let mut ways = vec![Some(0); self.states()];
        loop {
            let before = ways.clone();
            for state in (0..self.states()).filter(|&state| before[state].is_some()) {
                let stays = |choice: &Choice| allowed(state, choice) && choice.successors().all(|j| ways[j].is_some());
                ways[state] = self.choices[state].iter().position(stays);
            }
            if ways == before {
                return ways;
            }
        }
    }

    /// The extremes of reward and time over all possible transitions.
    pub fn extremes(&self) -> Extremes {
        let mut extremes = Extremes::NONE;
        for &(reward, time) in self.choices.iter().flatten().flat_map(|choice| &choice.payoffs) {
            extremes.include(reward, time);
        }
        extremes
    }
}
