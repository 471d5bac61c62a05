//! The expected number of live bookings that will remain, kept up to date in constant time for each event.
//!
//! Each booking's [chance](crate::algorithms::booking::live_bookings) is worked out once a bucket, and taken to
//! move in a straight line until the bucket ends.

use super::habits::Estimate;
use crate::algorithms::booking::live_bookings::Lateness;
use crate::problems::flight::policy::Request;

/// Sums run over this many bookings at once.
const WIDTH: usize = 8;

/// Some bookings. In an empty slot everything is 0.
#[derive(Debug, Clone, Default)]
struct Block {
    remains: [f32; WIDTH],
    odds: [f32; WIDTH],
    /// One over the time that was left at booking.
    paces: [f32; WIDTH],
    /// The chance at the end of the bucket, and by how much it is lower for each unit of time before.
    chances: [f32; WIDTH],
    slopes: [f32; WIDTH],
}

impl Block {
    #[inline(always)]
    fn chance(&self, slot: usize, lateness: &Lateness, remaining: f32) -> f32 {
        self.remains[slot] / (1.0 + self.odds[slot] * lateness.at(self.paces[slot] * remaining))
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
    /// The time at which the bucket ends, and the sums of the chances and slopes.
    end: f32,
    chances: f32,
    slopes: f32,
}

impl Holdings {
    /// Starts a new flight.
    pub fn clear(&mut self) {
        self.blocks.clear();
        self.slots.clear();
        (self.used, self.count, self.end, self.chances, self.slopes) = (0, 0, 1.0, 0.0, 0.0);
    }

    /// Moves on to the bucket that ends at `end`. Returns the variance of the number that remain, at that time.
    #[inline(always)]
    pub fn advance(&mut self, end: f32, lateness: &Lateness) -> f32 {
        let (per_time, [mut chances, mut slopes, mut variances]) =
            (1.0 / (self.end - end).max(1e-7), [[0.0; WIDTH]; 3]);
        for block in &mut self.blocks {
            let late: [f32; WIDTH] = std::array::from_fn(|slot| lateness.at(block.paces[slot] * end));
            for slot in 0..WIDTH {
                let chance = block.remains[slot] / (1.0 + block.odds[slot] * late[slot]);
                (block.slopes[slot], block.chances[slot]) = ((chance - block.chances[slot]) * per_time, chance);
                chances[slot] += chance;
                slopes[slot] += block.slopes[slot];
                variances[slot] += chance - chance * chance;
            }
        }
        (self.end, self.chances, self.slopes) = (end, chances.iter().sum(), slopes.iter().sum());
        variances.iter().sum()
    }

    /// The expected number, at a time within the bucket.
    #[inline(always)]
    pub fn expected(&self, remaining: f32) -> f32 {
        self.chances - self.slopes * (remaining - self.end)
    }

    /// The mean and variance of the number that will not show, if each that remains shows with the chance `shows`.
    pub fn absent(&self, remaining: f32, lateness: &Lateness, shows: f64) -> (f64, f64) {
        let all = self
            .blocks
            .iter()
            .flat_map(|block| (0..WIDTH).map(|slot| shows * f64::from(block.chance(slot, lateness, remaining))));
        all.fold((self.count as f64, 0.0), |(mean, variance), p| (mean - p, variance + p - p * p))
    }

    /// Notes the answer to a request. Call it for every one.
    #[inline(always)]
    pub fn answer(&mut self, request: Request, estimate: Estimate, lateness: &Lateness, accepted: bool) {
        self.slots.push(self.used as u32);
        if accepted {
            if self.used == self.blocks.len() * WIDTH {
                self.blocks.push(Block::default());
            }
            let (block, slot) = (&mut self.blocks[self.used / WIDTH], self.used % WIDTH);
            (block.remains[slot], block.odds[slot], block.paces[slot]) =
                (estimate.remains, estimate.odds, 1.0 / request.remaining);
            block.chances[slot] = block.chance(slot, lateness, self.end);
            block.slopes[slot] = (block.chances[slot] - estimate.takes) / (request.remaining - self.end).max(1e-5);
            (self.chances, self.slopes) = (self.chances + block.chances[slot], self.slopes + block.slopes[slot]);
            (self.used, self.count) = (self.used + 1, self.count + 1);
        }
    }

    /// Drops a cancelled booking.
    #[inline(always)]
    pub fn cancel(&mut self, booking: Request) {
        let slot = self.slots[booking.number] as usize;
        let (block, slot) = (&mut self.blocks[slot / WIDTH], slot % WIDTH);
        self.chances -= std::mem::take(&mut block.chances[slot]);
        self.slopes -= std::mem::take(&mut block.slopes[slot]);
        block.remains[slot] = 0.0;
        self.count -= 1;
    }
}
