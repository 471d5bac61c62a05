//! The expected number of live bookings that will remain, kept up to date in constant time for each event.
//!
//! Each booking's [chance](crate::algorithms::booking::live_bookings) is worked out once a stretch of time, and taken to
//! move in a straight line until the stretch ends.

use super::cancellations::Estimate;
use crate::algorithms::booking::live_bookings::CancellationTiming;
use crate::numerics::vector::in_memory;
use crate::problems::flight::policy::Request;
use std::array::from_fn;

/// Sums run over this many bookings at once.
const WIDTH: usize = 8;

/// So many slots for bookings. In an empty one the chance of remaining is 0.
#[derive(Debug, Clone, Copy)]
#[repr(align(32))]
struct Block {
    remains: [f32; WIDTH],
    odds: [f32; WIDTH],
    /// One over the time that was left at booking.
    paces: [f32; WIDTH],
    /// The chance at the end of the stretch, and by how much it is lower for each unit of time before.
    chances: [f32; WIDTH],
    slopes: [f32; WIDTH],
}

impl Block {
    const EMPTY: Self = Self {
        remains: [0.0; WIDTH],
        odds: [0.0; WIDTH],
        paces: [0.0; WIDTH],
        chances: [0.0; WIDTH],
        slopes: [0.0; WIDTH],
    };

    /// The chance that a booking which is live at this time will remain.
    #[inline(always)]
    fn chance(&self, slot: usize, timing: &CancellationTiming, remaining: f32) -> f32 {
        self.remains[slot] / (1.0 + self.odds[slot] * timing.at(self.paces[slot] * remaining))
    }
}

/// The bookings of the current flight.
#[derive(Debug, Clone, Default)]
pub struct Holdings {
    blocks: Vec<Block>,
    /// By request: its slot.
    slots: Vec<u32>,
    used: usize,
    /// How many are live.
    pub count: usize,
    /// The time at which the stretch ends, and the sums of the chances and slopes.
    end: f32,
    chance: f32,
    slope: f32,
    /// Of the number that remain then, among those held when it began.
    pub variance: f32,
}

#[inline(always)]
fn sum([a, b, c, d, e, f, g, h]: [f32; WIDTH]) -> f32 {
    a + b + c + d + e + f + g + h
}

impl Holdings {
    /// Starts a new flight.
    pub fn clear(&mut self) {
        self.blocks.clear();
        self.slots.clear();
        (self.used, self.count, self.end, self.chance, self.slope) = (0, 0, 1.0, 0.0, 0.0);
    }

    /// Moves on to the stretch that ends at `end`.
    #[inline(always)]
    pub fn advance(&mut self, end: f32, timing: &CancellationTiming) {
        let per_time = 1.0 / (self.end - end).max(1e-7);
        // A sum for each slot fills the vector lanes, in an order that is the same on every CPU.
        let [mut chances, mut slopes, mut variances] = [[0.0; WIDTH]; 3];
        for block in &mut self.blocks {
            let new: [f32; WIDTH] = from_fn(|slot| block.chance(slot, timing, end));
            (block.slopes, block.chances) = (from_fn(|slot| (new[slot] - block.chances[slot]) * per_time), new);
            chances = from_fn(|slot| chances[slot] + new[slot]);
            slopes = from_fn(|slot| slopes[slot] + block.slopes[slot]);
            variances = from_fn(|slot| variances[slot] + (new[slot] - new[slot] * new[slot]));
        }
        let [chances, slopes, variances] = *in_memory(&[chances, slopes, variances]);
        (self.end, self.chance, self.slope, self.variance) = (end, sum(chances), sum(slopes), sum(variances));
    }

    /// The expected number, at a time within the stretch.
    #[inline(always)]
    pub fn expected(&self, remaining: f32) -> f32 {
        self.chance - self.slope * (remaining - self.end)
    }

    /// The mean and variance of the number that will not show, if each that remains shows with the chance `shows`.
    pub fn absent(&self, remaining: f32, timing: &CancellationTiming, shows: f64) -> (f64, f64) {
        let chance = |slot: usize| self.blocks[slot / WIDTH].chance(slot % WIDTH, timing, remaining);
        let all = (0..self.used).map(|slot| shows * f64::from(chance(slot)));
        all.fold((self.count as f64, 0.0), |(mean, variance), p| (mean - p, variance + p - p * p))
    }

    /// Notes the answer to a request. Call it for every one.
    #[inline(always)]
    pub fn answer(&mut self, request: Request, estimate: Estimate, timing: &CancellationTiming, accepted: bool) {
        self.slots.push(self.used as u32);
        if accepted {
            let slot = self.used % WIDTH;
            if slot == 0 {
                self.blocks.push(Block::EMPTY);
            }
            let block = &mut self.blocks[self.used / WIDTH];
            (block.remains[slot], block.odds[slot], block.paces[slot]) =
                (estimate.remains, estimate.odds, 1.0 / request.remaining);
            let chance = block.chance(slot, timing, self.end);
            let slope = (chance - estimate.takes) / (request.remaining - self.end).max(1e-5);
            (block.chances[slot], block.slopes[slot]) = (chance, slope);
            (self.chance, self.slope) = (self.chance + chance, self.slope + slope);
            (self.used, self.count) = (self.used + 1, self.count + 1);
        }
    }

    /// Drops a cancelled booking.
    #[inline(always)]
    pub fn cancel(&mut self, booking: Request) {
        let slot = self.slots[booking.number] as usize;
        let (block, slot) = (&mut self.blocks[slot / WIDTH], slot % WIDTH);
        self.chance -= std::mem::replace(&mut block.chances[slot], 0.0);
        self.slope -= std::mem::replace(&mut block.slopes[slot], 0.0);
        block.remains[slot] = 0.0;
        self.count -= 1;
    }
}
