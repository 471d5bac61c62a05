//! The actor of the afterstate learner: the paper's bounded update, on (class, node, expected shows).

use super::critic::{Estimate, Moment};
use crate::algorithms::booking::live_bookings::LiveBookings;
use crate::algorithms::tabular::equations::{Actor as _, Eq6};
use crate::problems::flight::policy::{Policy, Request};
use crate::problems::numerics::math::{larger, max_abs};
use crate::problems::numerics::vector::vectorised;

/// The learnt policy: P(accept) − P(reject), and the bookings that it holds.
#[derive(Debug, Clone)]
pub struct AfterstatePolicy {
    buckets: usize,
    levels: usize,
    /// By class, node and expected shows.
    leads: Vec<f32>,
    /// By class and node: with fewer live bookings than this, it accepts however many of them may show.
    safe: Vec<usize>,
    /// The estimated odds of cancelling, by class.
    pub odds: Vec<f32>,
    pub live: LiveBookings,
}

impl AfterstatePolicy {
    /// Where in time a request falls.
    #[inline(always)]
    pub fn moment(&self, remaining: f32) -> Moment {
        Moment::new(remaining, self.buckets)
    }

    /// P(accept) − P(reject), interpolated between nodes and between levels.
    #[inline(always)]
    pub fn lead(&self, class: usize, moment: Moment, shows: f32) -> f32 {
        let level = (shows as i32).min(self.levels as i32 - 2);
        let up = shows - level as f32;
        let up = if up < 1.0 { up } else { 1.0 };
        let first = (class * (self.buckets + 1) + moment.node) * self.levels + level as usize;
        let cell = &self.leads[first..first + self.levels + 2];
        let at = |x: usize| cell[x] + up * (cell[x + 1] - cell[x]);
        at(0) + moment.weight * (at(self.levels) - at(0))
    }
}

impl Policy for AfterstatePolicy {
    fn open(&mut self) {
        self.live.clear();
    }

    #[inline(always)]
    fn decide(&mut self, request: Request) -> bool {
        let (class, moment) = (request.class, self.moment(request.remaining));
        let accept = self.live.count < self.safe[class * (self.buckets + 1) + moment.node]
            || self.lead(class, moment, self.live.shows(request.remaining).0) >= 0.0;
        self.live.answer(request, self.odds[request.class], accept);
        accept
    }

    #[inline(always)]
    fn cancelled(&mut self, booking: Request) {
        self.live.cancel(booking);
    }
}

/// The actor's values while it learns, in units of the top fare.
pub struct Actor {
    pub policy: AfterstatePolicy,
    accept: Vec<f64>,
    reject: Vec<f64>,
    /// Scratch space for [`Actor::smooth`].
    padded: Vec<f32>,
    smoothed: Vec<f32>,
}

impl Actor {
    /// All values start at zero.
    pub fn new(classes: usize, buckets: usize, capacity: usize) -> Self {
        // So far past capacity, every further show is bumped for certain.
        let levels = (capacity + 2 + 2 * capacity.isqrt()).next_multiple_of(8);
        let size = classes * (buckets + 1) * levels;
        let (leads, odds, live) = (vec![0.0; size], vec![0.0; classes], LiveBookings::default());
        let policy = AfterstatePolicy { buckets, levels, leads, safe: vec![0; classes * (buckets + 1)], odds, live };
        Self {
            policy,
            accept: vec![0.0; size],
            reject: vec![0.0; size],
            padded: Vec::new(),
            smoothed: vec![0.0; levels],
        }
    }

    /// The policy, ready to fly without exploring.
    pub fn freeze(self) -> AfterstatePolicy {
        let mut policy = self.policy;
        let first_rejection = |leads: &[f32]| leads.iter().position(|&lead| lead < 0.0).unwrap_or(usize::MAX);
        let firsts: Vec<usize> = policy.leads.chunks(policy.levels).map(first_rejection).collect();
        // A lead is read from two nodes and two levels.
        policy.safe = firsts.windows(2).map(|nodes| nodes[0].min(nodes[1]).saturating_sub(1)).collect();
        policy
    }

    /// The largest |P|.
    pub fn magnitude(&self) -> f64 {
        max_abs(self.accept.iter().chain(&self.reject).copied())
    }

    /// Eq. 6 for both actions in every state of one node. Measured from the afterstate of rejecting,
    /// accepting is worth net − show × seat value, rejecting 0, and the state the larger of the two.
    pub fn learn(&mut self, node: usize, seat_values: &[f32], variance: f32, estimates: &[Estimate], alpha: f64) {
        vectorised!({
            self.smooth(seat_values, variance);
            for (class, estimate) in estimates.iter().enumerate() {
                let first = (class * (self.policy.buckets + 1) + node) * self.policy.levels;
                let cells = self.accept[first..].iter_mut().zip(&mut self.reject[first..]);
                for ((seat, lead), (accept, reject)) in
                    self.smoothed.iter().zip(&mut self.policy.leads[first..]).zip(cells)
                {
                    let worth = f64::from(estimate.net - estimate.show * seat);
                    let v = larger(worth, 0.0);
                    *accept = Eq6.update(*accept, alpha, worth, v);
                    *reject = Eq6.update(*reject, alpha, 0.0, v);
                    *lead = (*accept - *reject) as f32;
                }
            }
        });
    }

    /// The seat value by expected shows: the critic's, averaged over a normal spread of actual shows.
    #[inline(always)]
    fn smooth(&mut self, seat_values: &[f32], variance: f32) {
        let radius = (3.5 * variance.max(0.0).sqrt()) as usize;
        self.padded.clear();
        self.padded.resize(radius, seat_values[0]);
        self.padded.extend_from_slice(seat_values);
        self.padded.resize(self.smoothed.len() + 2 * radius, seat_values[seat_values.len() - 1]);
        self.smoothed.fill(0.0);
        // The weights exp(−d²/2σ²), each from the one before.
        let decay = if radius == 0 { 0.0 } else { libm::expf(-0.5 / variance) };
        let (mut weight, mut ratio, mut total) = (0.5, decay, 0.0);
        for distance in 0..=radius {
            let sides = self.padded[radius - distance..].iter().zip(&self.padded[radius + distance..]);
            for (smoothed, (below, above)) in self.smoothed.iter_mut().zip(sides) {
                *smoothed += weight * (below + above);
            }
            total += 2.0 * weight;
            weight = if distance == 0 { ratio } else { weight * ratio };
            ratio *= decay * decay;
        }
        for smoothed in &mut self.smoothed {
            *smoothed /= total;
        }
    }
}
