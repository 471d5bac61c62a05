//! The best merit of each state, sweep after sweep, without computing the choices that cannot have it.
//!
//! A sweep closes the gap between two choices by at most λ·(max Δ − min Δ). So a choice that was further behind than
//! all the closing since is still behind (Hastings's test). Soon only each state's leader is left.

use crate::problems::mdp::{Choice, Mdp, expectation};
use crate::problems::numerics::math::{larger, select, smaller};

/// A leader with at most so many outcomes is copied beside the others. A longer one costs more to read than to find.
const SHORT: usize = 16;

/// What a sweep maximises: Q(i, a), or under average reward the bracket of Δ(i), given Σⱼ p(i, a, j)V(j) and V(i).
#[inline(always)]
pub fn merit(discount: Option<f64>, choice: &Choice, expected: f64, own: f64) -> f64 {
    match discount {
        Some(lambda) => choice.reward + lambda * expected,
        None => (choice.reward + expected - own) / choice.time,
    }
}

/// The best choice of a state, when it was last contested.
#[derive(Clone, Copy)]
struct Leader {
    /// The closing in all at which another may have caught up.
    safe_until: f64,
    reward: f64,
    choice: u32,
    /// Where the state's choices start among all choices.
    first: u32,
    /// The state's place among the copies, and how much of it this choice takes: none if it is not there.
    start: u32,
    room: u16,
    copied: u16,
}

/// Who leads in each state, and by how much.
pub struct Contest<'a> {
    mdp: &'a Mdp,
    leaders: Vec<Leader>,
    /// By choice: the closing in all at which it may have caught up.
    behind_until: Vec<f64>,
    /// The closing so far.
    closed: f64,
    /// The outcomes of the leaders, in order of state.
    next: Vec<u32>,
    probabilities: Vec<f64>,
    /// Whether V is still zero.
    is_first: bool,
    /// Scratch space.
    merits: Vec<(usize, f64)>,
}

impl<'a> Contest<'a> {
    /// For sweeps that start from V = 0.
    pub fn new(mdp: &'a Mdp) -> Self {
        let (mut first, mut start) = (0, 0);
        let leader = |choices: &Vec<Choice>| {
            let room =
                choices.iter().map(|choice| choice.next.len()).filter(|&count| count <= SHORT).max().unwrap_or(0);
            let leader = Leader { safe_until: 0.0, reward: 0.0, choice: 0, first, start, room: room as u16, copied: 0 };
            (first, start) = (first + choices.len() as u32, start + room as u32);
            leader
        };
        let leaders = mdp.choices.iter().map(leader).collect();
        let (next, probabilities) = (vec![0; start as usize], vec![0.0; start as usize]);
        Self {
            mdp,
            leaders,
            behind_until: vec![0.0; first as usize],
            closed: 0.0,
            next,
            probabilities,
            is_first: true,
            merits: Vec::new(),
        }
    }

    /// Allows for a sweep that has closed no gap by more than `closing`.
    pub fn close(&mut self, closing: f64) {
        self.is_first = false;
        self.closed = (self.closed + closing) * (1.0 + 4.0 * f64::EPSILON);
    }

    /// The choice of a state, if it was ahead of all others by more than `slack` in the last sweep.
    #[inline(always)]
    pub fn winner(&self, state: usize, slack: f64) -> Option<usize> {
        let leader = &self.leaders[state];
        (leader.safe_until > self.closed * (1.0 + 4.0 * f64::EPSILON) + 2.0 * slack).then_some(leader.choice as usize)
    }

    /// The best merit of a state.
    #[inline(always)]
    pub fn best(&mut self, discount: Option<f64>, values: &[f64], state: usize) -> f64 {
        let (leader, closed) = (&mut self.leaders[state], self.closed);
        let place = leader.start as usize..leader.start as usize + usize::from(leader.copied);
        if let (Some(lambda), true) = (discount, leader.safe_until > closed && leader.copied > 0) {
            return leader.reward + lambda * expectation(&self.probabilities[place.clone()], &self.next[place], values);
        }
        let choices = &self.mdp.choices[state];
        if leader.safe_until > closed {
            let choice = &choices[leader.choice as usize];
            let count = choice.next.len();
            if count <= usize::from(leader.room) {
                self.next[place.start..][..count].copy_from_slice(&choice.next);
                self.probabilities[place.start..][..count].copy_from_slice(&choice.probabilities);
                (leader.reward, leader.copied) = (choice.reward, count as u16);
            }
            return merit(discount, choice, choice.expect(values), values[state]);
        }
        let untils = &mut self.behind_until[leader.first as usize..][..choices.len()];
        let mut best = f64::NEG_INFINITY;
        self.merits.clear();
        for (n, choice) in choices.iter().enumerate().filter(|(n, _)| untils[*n] <= closed) {
            let expected = if self.is_first { 0.0 } else { choice.expect(values) };
            let merit = merit(discount, choice, expected, values[state]);
            leader.choice = std::hint::select_unpredictable(merit > best, n as u32, leader.choice);
            best = larger(best, merit);
            self.merits.push((n, merit));
        }
        for &(n, merit) in &self.merits {
            untils[n] = closed + (best - merit);
        }
        let rivals = (0..).zip(&*untils).map(|(n, &until)| select(n == leader.choice, f64::INFINITY, until));
        (leader.safe_until, leader.copied) = (rivals.fold(f64::INFINITY, smaller), 0);
        best
    }
}
