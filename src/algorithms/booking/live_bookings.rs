//! How many of the live bookings will show.
//!
//! A booking made at s that cancels with probability q, at a uniform time, and is still live at t,
//! shows with probability (1 − q)/(1 − q(t − s)/(T − s)). That equals 1/(1 + risk·(T − t)), where
//! risk = q/((1 − q)(T − s)) is fixed at booking.

use crate::problems::flight::policy::Request;

/// Sums run over this many bookings at once.
const WIDTH: usize = 32;
/// Added to this, a probability is rounded to a whole number of 2⁻¹⁶ in the float's low bits. Whole
/// numbers sum to the same in any order, which lets the compiler vectorise.
const ROUNDER: f32 = 128.0;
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
        self.slots.push(self.used);
        // A branch lets the CPU start on the next request's sums before this answer is known.
        if accepted {
            if self.used == self.risks.len() * WIDTH {
                self.risks.push([EMPTY; WIDTH]);
            }
            self.risks.as_flattened_mut()[self.used] = odds / request.remaining;
            (self.used, self.count) = (self.used + 1, self.count + 1);
        }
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
        let units = |share: f32| (share + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits());
        let (mut mean, mut variance) = (0, 0);
        for risks in &self.risks {
            for risk in risks {
                let p = 1.0 / (1.0 + risk * remaining);
                mean += units(p);
                variance += units(p - p * p);
            }
        }
        (mean as i32 as f32 / 65536.0, variance as i32 as f32 / 65536.0)
    }
}
