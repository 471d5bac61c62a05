//! One choice of each state, laid out so that eight states are swept at once: the sliced ELLPACK format.
//!
//! The n-th outcomes of a slice's states make a column, in which a state that has fewer has the probability 0.

use crate::numerics::lanes::{LANES, Lanes};
use crate::numerics::math::larger;
use crate::numerics::simd::Simd;
use crate::numerics::vector::prefetch;
use crate::problems::mdp::{Choices, RUNNING_SUMS};
use std::ops::Range;

/// A slice is packed if no action that is available in its states has more outcomes. The others are read where they are.
const SHORT: usize = 32;
/// Columns are fetched from memory so far ahead.
const AHEAD: usize = 32;
/// The most sweeps of one evaluation.
const SWEEPS: usize = 3;

/// An outcome of each state of a slice.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Column {
    probabilities: Lanes<f64>,
    next: Lanes<u32>,
}

impl Column {
    /// Each probability times the value of its next state.
    #[inline(always)]
    fn terms<V: Simd>(&self, values: &[f64]) -> V {
        V::from_floats(self.probabilities).multiply(V::of(
            #[inline(always)]
            |lane| values[self.next[lane] as usize],
        ))
    }
}

/// The policy's choices in eight consecutive states.
#[derive(Clone, Default)]
struct Slice {
    rewards: Lanes<f64>,
    positions: Lanes<u16>,
    /// Its columns, none if it is not packed. Sums take the order of `Choice::expect`, and so have its bits: those
    /// columns before `rest` go into the running sums.
    columns: Range<u32>,
    rest: u32,
}

/// A policy, with what a sweep reads of its choices.
pub struct PackedPolicy<'a> {
    choices: &'a Choices,
    slices: Vec<Slice>,
    columns: Vec<Column>,
}

/// The states of a slice, among so many.
#[inline(always)]
pub fn states_of(slice: usize, states: usize) -> Range<usize> {
    slice * LANES..states.min((slice + 1) * LANES)
}

impl<'a> PackedPolicy<'a> {
    /// With room for any policy. Every state must be [set](Self::set) before it is read.
    pub fn new(choices: &'a Choices) -> Self {
        let mut end = 0;
        let slice = |slice| {
            let (states, start) = (states_of(slice, choices.states()), end);
            let (mut longest, mut left) = (0, 0);
            for pair in choices.pairs_of(states.start).start..choices.pairs_of(states.end - 1).end {
                let count = choices.at(pair).next().len();
                (longest, left) = (longest.max(count), left.max(count % RUNNING_SUMS));
            }
            let rest = start + (longest - longest % RUNNING_SUMS) as u32;
            end = if longest <= SHORT { rest + left as u32 } else { start };
            Slice { columns: start..end, rest, ..Slice::default() }
        };
        let slices = (0..choices.states().div_ceil(LANES)).map(slice).collect();
        Self { choices, slices, columns: vec![Column::default(); end as usize] }
    }

    /// The position of a state's choice.
    #[inline(always)]
    pub fn position(&self, state: usize) -> usize {
        self.slices[state / LANES].positions[state % LANES].into()
    }

    /// Gives a state the choice at this position.
    #[inline(always)]
    pub fn set(&mut self, state: usize, position: usize) {
        let (slice, lane, choice) = (&mut self.slices[state / LANES], state % LANES, self.choices.get(state, position));
        (slice.rewards[lane], slice.positions[lane]) = (choice.reward(), position as u16);
        if slice.columns.is_empty() {
            return;
        }
        let (next, probabilities) = (choice.next(), choice.probabilities());
        let whole = next.len() - next.len() % RUNNING_SUMS;
        for (columns, outcomes) in
            [(slice.columns.start..slice.rest, 0..whole), (slice.rest..slice.columns.end, whole..next.len())]
        {
            let (next, probabilities) = (&next[outcomes.clone()], &probabilities[outcomes]);
            let (used, spare) = self.columns[columns.start as usize..columns.end as usize].split_at_mut(next.len());
            for n in 0..next.len() {
                (used[n].next[lane], used[n].probabilities[lane]) = (next[n], probabilities[n]);
            }
            for column in spare {
                column.probabilities[lane] = 0.0;
            }
        }
    }

    /// r̄(i, a) and Σⱼ p(i, a, j)·values(j), for the choice a of each state i of a slice.
    #[inline(always)]
    pub fn expect<V: Simd>(&self, slice: usize, values: &[f64]) -> (&Lanes<f64>, Lanes<f64>) {
        let Slice { rewards, columns, rest, .. } = &self.slices[slice];
        if columns.is_empty() {
            return (rewards, self.expect_in_place(slice, values));
        }
        for column in self.columns.get(columns.start as usize + AHEAD..columns.end as usize + AHEAD).unwrap_or_default()
        {
            prefetch(std::slice::from_ref(column));
        }
        let mut sums = [V::splat(0); RUNNING_SUMS];
        for column in columns.start as usize..*rest as usize {
            let sum = &mut sums[(column - columns.start as usize) % RUNNING_SUMS];
            *sum = sum.add(self.columns[column].terms(values));
        }
        let mut sum = sums[0].add(sums[1]).add(sums[2].add(sums[3]));
        for column in &self.columns[*rest as usize..columns.end as usize] {
            sum = sum.add(column.terms(values));
        }
        (rewards, sum.floats())
    }

    #[inline(always)]
    fn expect_in_place(&self, slice: usize, values: &[f64]) -> Lanes<f64> {
        let mut expected = [0.0; LANES];
        for state in states_of(slice, values.len()) {
            expected[state % LANES] = self.choices.get(state, self.position(state)).expect(values);
        }
        expected
    }

    /// Moves V towards the policy's values less a constant: by a few sweeps, or until all its changes are small
    /// `enough`. `drift` is about what a sweep would add to every value, and is left out.
    ///
    /// Each slice's new values are used at once, which takes fewer sweeps. That would turn an error common to all states,
    /// which only the discount shrinks, into one that differs by state. So each update also takes off how far the mean of V
    /// has moved.
    #[inline(always)]
    pub fn evaluate<V: Simd>(&self, lambda: f64, values: &mut [f64], drift: f64, enough: f64) {
        let (share, mut moved) = (1.0 / values.len() as f64, 0.0);
        for _ in 0..SWEEPS {
            let mut largest = V::splat(0);
            for slice in 0..self.slices.len() {
                let ((rewards, expected), common) = (self.expect::<V>(slice, values), lambda * moved + drift);
                let (own, mut changes) = (&mut values[slice * LANES..], [0.0; LANES]);
                let update = |(lane, value): (usize, &mut f64)| {
                    let new = rewards[lane] + lambda * expected[lane] - common;
                    changes[lane] = new - std::mem::replace(value, new);
                };
                // Only the last slice may be short. A whole one is updated in vector registers.
                match own.first_chunk_mut::<LANES>() {
                    Some(whole) => whole.iter_mut().enumerate().for_each(update),
                    None => own.iter_mut().enumerate().for_each(update),
                }
                largest = V::from_floats(changes).abs().larger(largest);
                let [a, b, c, d, e, f, g, h] = changes;
                moved += share * (((a + e) + (c + g)) + ((b + f) + (d + h)));
            }
            if largest.floats().into_iter().fold(0.0, larger) <= enough {
                return;
            }
        }
    }
}
