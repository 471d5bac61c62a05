//! How many of the live bookings will show.
//!
//! A booking made at s that cancels with probability q, at a uniform time, and is still live at t,
//! shows with probability (1 − q)/(1 − q(t − s)/(T − s)). That equals 1/(1 + risk·(T − t)), where
//! risk = q/((1 − q)(T − s)) is fixed at booking.

use crate::problems::policy::Request;

/// Sums run over this many bookings at once, in the same order on every CPU.
const WIDTH: usize = 8;
/// The risk of an empty slot, which shows with probability 0.
const EMPTY: f32 = f32::INFINITY;

/// The bookings that a policy holds on the current flight.
#[derive(Debug, Clone, Default)]
pub struct LiveBookings {
    risks: Vec<[f32; WIDTH]>,
    /// By request: its slot among the risks.
    slots: Vec<usize>,
    used: usize,
    /// How many are live.
    pub count: usize,
}

/// The odds q/(1 − q) that a booking is cancelled.
pub fn odds(q: f64) -> f32 {
    (q / (1.0 - q)) as f32
}

impl LiveBookings {
    /// Starts a new flight.
    pub fn clear(&mut self) {
        self.risks.clear();
        self.slots.clear();
        (self.used, self.count) = (0, 0);
    }

    /// Notes the answer to a request, whose class cancels with these odds. Call it for every request.
    #[inline(always)]
    pub fn answer(&mut self, request: Request, odds: f32, accepted: bool) {
        if self.used == self.risks.len() * WIDTH {
            self.risks.push([EMPTY; WIDTH]);
        }
        self.risks.as_flattened_mut()[self.used] = [EMPTY, odds / request.remaining][usize::from(accepted)];
        self.slots.push(self.used);
        self.used += usize::from(accepted);
        self.count += usize::from(accepted);
    }

    /// Drops a cancelled booking.
    #[inline(always)]
    pub fn cancel(&mut self, booking: Request) {
        self.risks.as_flattened_mut()[self.slots[booking.number]] = EMPTY;
        self.count -= 1;
    }

    /// The mean and variance of the number that will show.
    #[inline(always)]
    pub fn shows(&self, remaining: f32) -> (f32, f32) {
        let (mut mean, mut squares) = ([0.0; WIDTH], [0.0; WIDTH]);
        for risks in &self.risks {
            for n in 0..WIDTH {
                let p = 1.0 / (1.0 + risks[n] * remaining);
                mean[n] += p;
                squares[n] += p * p;
            }
        }
        let total = |s: [f32; WIDTH]| ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]));
        (total(mean), total(mean) - total(squares))
    }
}
