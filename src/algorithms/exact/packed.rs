//! One choice of each state, end to end in memory. In the process itself it is scattered among what sampling needs.

use crate::numerics::math::{larger, smaller};
use crate::problems::mdp::{Choice, Mdp, expectation};

/// The outcomes of a choice are copied if it has at most so many. More cost more to read than to find.
const SHORT: usize = 32;

/// A state's choice.
#[derive(Clone, Copy, Default)]
struct Row {
    reward: f64,
    /// The state's place among the copies, its length, and how much of it this choice takes: none if it is not there.
    start: u32,
    room: u8,
    copied: u8,
    choice: u16,
}

/// A policy, with what a sweep reads of its choices.
pub struct PackedPolicy<'a> {
    mdp: &'a Mdp,
    rows: Vec<Row>,
    next: Vec<u32>,
    probabilities: Vec<f64>,
}

impl<'a> PackedPolicy<'a> {
    /// Every state must be [set](Self::set) before it is read.
    pub fn new(mdp: &'a Mdp) -> Self {
        let likely = mdp.states() * mdp.choices[0][0].next.len().min(SHORT);
        let (next, probabilities) = (Vec::with_capacity(likely), Vec::with_capacity(likely));
        Self { mdp, rows: vec![Row::default(); mdp.states()], next, probabilities }
    }

    /// The position of a state's choice.
    #[inline(always)]
    pub fn choice(&self, state: usize) -> usize {
        self.rows[state].choice.into()
    }

    /// Gives a state the choice at this position.
    #[inline(always)]
    pub fn set(&mut self, state: usize, position: usize) {
        let (row, Choice { reward, next, probabilities, .. }) =
            (&mut self.rows[state], &self.mdp.choices[state][position]);
        let count = if next.len() <= SHORT { next.len() } else { 0 };
        if count > row.room.into() {
            (row.start, row.room) = (self.next.len() as u32, count as u8);
            self.next.extend_from_slice(next);
            self.probabilities.extend_from_slice(probabilities);
        } else {
            self.next[row.start as usize..][..count].copy_from_slice(&next[..count]);
            self.probabilities[row.start as usize..][..count].copy_from_slice(&probabilities[..count]);
        }
        (row.reward, row.copied, row.choice) = (*reward, count as u8, position as u16);
    }

    /// r̄(i, a) and Σⱼ p(i, a, j)·values(j), for a state's choice a.
    #[inline(always)]
    pub fn expect(&self, state: usize, values: &[f64]) -> (f64, f64) {
        let Row { reward, start, copied, choice, .. } = self.rows[state];
        if copied == 0 {
            return (reward, self.mdp.choices[state][usize::from(choice)].expect(values));
        }
        let place = start as usize..start as usize + usize::from(copied);
        (reward, expectation(&self.probabilities[place.clone()], &self.next[place], values))
    }

    /// Moves V towards the policy's values less a constant: by two sweeps, or one if the span of its changes is small
    /// `enough`. `drift` is about what a sweep would add to every value, and is left out.
    ///
    /// Each new value is used at once, which takes fewer sweeps. That would turn an error common to all states, which only
    /// the discount shrinks, into one that differs by state. So each update also takes off how far the mean of V has moved.
    #[inline(always)]
    pub fn evaluate(&self, lambda: f64, values: &mut [f64], drift: f64, enough: f64) {
        let (share, mut moved) = (1.0 / values.len() as f64, 0.0);
        for _ in 0..2 {
            let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
            for state in 0..values.len() {
                let (reward, expected) = self.expect(state, values);
                let change = reward + lambda * (expected - moved) - drift - values[state];
                values[state] += change;
                (moved, low, high) = (moved + share * change, smaller(low, change), larger(high, change));
            }
            if high - low <= enough {
                return;
            }
        }
    }
}
