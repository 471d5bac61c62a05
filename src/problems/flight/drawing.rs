//! Draws everything that customers would do on one flight, whatever the airline answers.

pub use super::requests::{Flight, SHOWS, TICKS};

use super::Demand;
use super::uneven::Uneven;
use crate::numerics::math::ln_ratio;
use crate::numerics::random::{CHUNK, Stream};
use crate::numerics::vector::vectorised;

/// The share of the horizon that is left at this tick.
#[inline(always)]
pub fn remaining(time: u32) -> f32 {
    (TICKS - time) as i32 as f32 / TICKS as f32
}

/// A stream of flights.
#[derive(Debug, Clone)]
pub struct FlightSource {
    stream: Stream,
    /// In ticks.
    mean_gap: f32,
    /// One 31-bit word picks among (class 0 shows, class 0 cancels, class 1 shows, …): it has passed
    /// the n-th of them if it exceeds the n-th entry.
    last_words: Vec<[i32; 4]>,
    /// How many gaps to draw at first. The surplus past departure is dropped.
    likely: usize,
    words: Vec<u32>,
    /// Unless the demand is steady.
    uneven: Option<Uneven>,
}

impl FlightSource {
    /// Flights with Poisson requests, drawn from `stream`.
    pub fn new(demand: &Demand, stream: Stream) -> Self {
        let requests = demand.total();
        let cancels = demand.cancels.iter().map(|curve| curve.at(0.0));
        let shares = demand.mean.iter().zip(cancels).flat_map(|(mean, q)| [mean * (1.0 - q), mean * q]);
        let mut sum = 0.0;
        let mut last_words: Vec<i32> = shares
            .map(|share| {
                sum += share / requests;
                ((sum * 2_147_483_648.0).round() - 1.0) as i32
            })
            .collect();
        last_words.pop();
        last_words.resize(last_words.len().next_multiple_of(4), i32::MAX);
        Self {
            stream,
            mean_gap: (f64::from(TICKS) / requests) as f32,
            last_words: last_words.as_chunks().0.to_vec(),
            likely: ((requests + requests.sqrt()) as usize + 1).next_multiple_of(CHUNK),
            words: Vec::new(),
            uneven: (!demand.is_steady()).then(|| Uneven::new(demand)),
        }
    }

    #[inline(always)]
    fn draw_arrivals(&mut self, times: &mut Vec<u32>) {
        let (mut count, mut now, mut wanted) = (0, 0, self.likely);
        loop {
            times.resize(count + wanted, 0);
            let batch = &mut times[count..];
            self.stream.fill(batch);
            for word in batch.iter_mut() {
                *word = whole_ticks(ln_ratio(2_147_483_648.0, (*word >> 1) as i32 as f32 + 0.5) * self.mean_gap);
            }
            // No gap is longer than the horizon, so a chunk cannot overflow.
            for chunk in batch.as_chunks_mut::<CHUNK>().0 {
                for time in chunk.iter_mut() {
                    now += *time;
                    *time = now;
                }
                if now >= TICKS {
                    count += chunk.iter().filter(|&&time| time < TICKS).count();
                    times.truncate(count);
                    return;
                }
                count += CHUNK;
            }
            wanted = 2 * CHUNK;
        }
    }

    #[inline(always)]
    fn draw_classes(&mut self, flight: &mut Flight) {
        let count = flight.time.len();
        self.words.resize(count.next_multiple_of(CHUNK), 0);
        self.stream.fill(&mut self.words);
        let fates = &mut flight.class;
        fates.clear();
        fates.resize(self.words.len(), 0);
        for &[a, b, c, d] in &self.last_words {
            for (fate, &word) in fates.iter_mut().zip(&self.words) {
                let word = (word >> 1) as i32;
                *fate += u32::from(word > a) + u32::from(word > b) + u32::from(word > c) + u32::from(word > d);
            }
        }
        // Those that cancel are found from a mask, which needs no branch for each request.
        flight.cancelling.clear();
        fates[count..].fill(0);
        fates.resize(count.next_multiple_of(64), 0);
        for (first, fates) in (0..).step_by(64).zip(fates.as_chunks_mut::<64>().0) {
            let mut halves = [0; 2];
            for (half, fates) in halves.iter_mut().zip(fates.as_chunks_mut::<32>().0) {
                for (n, fate) in fates.iter_mut().enumerate() {
                    *half |= (*fate & 1) << n;
                    *fate >>= 1;
                }
            }
            let mut mask = u64::from(halves[1]) << 32 | u64::from(halves[0]);
            flight.cancelling.extend((0..mask.count_ones()).map(|_| {
                let request = first + mask.trailing_zeros();
                mask &= mask - 1;
                request
            }));
        }
        fates.truncate(count);
    }

    /// Finds where each cancellation falls by bisection, several at a time so that their waits overlap.
    #[inline(always)]
    fn draw_cancellations(&mut self, flight: &mut Flight) {
        let times = flight.time.as_slice();
        flight.cancels_before.clear();
        flight.cancels_before.resize(times.len(), SHOWS);
        for requests in flight.cancelling.chunks(CHUNK) {
            let mut moments = self.stream.words::<CHUNK>();
            for (n, moment) in moments.iter_mut().enumerate() {
                let booked = times[requests[n.min(requests.len() - 1)] as usize];
                *moment = booked + ((u64::from(*moment) * u64::from(TICKS - booked)) >> 32) as u32;
            }
            let (mut last_before, mut span) = ([0; CHUNK], times.len());
            while span > 1 {
                let half = span / 2;
                for (last, moment) in last_before.iter_mut().zip(moments) {
                    *last = std::hint::select_unpredictable(times[*last + half] <= moment, *last + half, *last);
                }
                span -= half;
            }
            for (&request, last) in requests.iter().zip(last_before) {
                flight.cancels_before[request as usize] = last as u32 + 1;
            }
        }
    }

    /// Replaces `flight` with the next one.
    pub fn draw(&mut self, flight: &mut Flight) {
        vectorised!({
            self.draw_arrivals(&mut flight.time);
            if let Some(uneven) = &self.uneven {
                uneven.complete(&mut self.stream, flight);
            } else {
                self.draw_classes(flight);
                self.draw_cancellations(flight);
            }
        });
    }
}

/// A gap as a whole number of ticks, from 1 to the horizon.
#[inline(always)]
fn whole_ticks(gap: f32) -> u32 {
    let gap = if gap > 1.0 { gap } else { 1.0 };
    let gap = if gap < TICKS as f32 { gap } else { TICKS as f32 };
    // Added to 2⁵², a small number is rounded into the low bits. Unlike a cast, this vectorises.
    (f64::from(gap) + 4_503_599_627_370_496.0).to_bits() as u32
}
