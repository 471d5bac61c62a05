//! Draws everything that customers would do on one flight, whatever the airline answers.

use super::airline::Demand;
use super::math::ln;
use super::random::{Stream, uniform};
use super::vector::vectorised;

/// Arrival gaps are drawn this many at a time; the surplus past departure is dropped.
const BLOCK: usize = 32;

/// In [`Flight::cancels_before`]: the customer would fly. Nobody can cancel before request 0.
pub const SHOWS: u32 = 0;

/// The requests of one flight, in order. Reused from flight to flight, so it allocates only at first.
#[derive(Debug, Clone, Default)]
pub struct Flight {
    /// When each arrives, as a share of the horizon.
    pub elapsed: Vec<f64>,
    /// Its fare class.
    pub class: Vec<u32>,
    /// The request before which it would be cancelled (their count: after the last), or [`SHOWS`].
    pub cancels_before: Vec<u32>,
}

/// A stream of flights.
#[derive(Debug, Clone)]
pub struct FlightSource {
    stream: Stream,
    requests: f64,
    /// One 31-bit word picks among (class 0 shows, class 0 cancels, class 1 shows, …): it has passed
    /// the n-th of them if it exceeds the n-th entry.
    last_words: Vec<i32>,
    words: Vec<u32>,
    cancelling: Vec<u32>,
}

impl FlightSource {
    /// Flights with Poisson requests, drawn from `stream`.
    pub fn new(demand: &Demand, stream: Stream) -> Self {
        let requests = demand.total();
        let shares = demand.mean.iter().zip(&demand.cancels).flat_map(|(mean, q)| [mean * (1.0 - q), mean * q]);
        let mut sum = 0.0;
        let mut last_words: Vec<i32> = shares
            .map(|share| {
                sum += share / requests;
                ((sum * 2_147_483_648.0).round() - 1.0) as i32
            })
            .collect();
        last_words.pop();
        Self { stream, requests, last_words, words: Vec::new(), cancelling: Vec::new() }
    }

    /// Replaces `flight` with the next one.
    pub fn draw(&mut self, flight: &mut Flight) {
        vectorised(
            #[inline(always)]
            || {
                self.draw_arrivals(&mut flight.elapsed);
                self.draw_classes(flight);
                self.draw_cancellations(flight);
            },
        );
    }

    #[inline(always)]
    fn draw_arrivals(&mut self, elapsed: &mut Vec<f64>) {
        elapsed.clear();
        let mean_gap = 1.0 / self.requests;
        let mut now = 0.0;
        while now < 1.0 {
            let mut words = [0; BLOCK];
            self.stream.fill(&mut words);
            let mut times = [0.0; BLOCK];
            for (time, word) in times.iter_mut().zip(words) {
                // 23 bits and a half fit a float exactly, so that no gap is zero.
                let u = ((word >> 9) as i32 as f32 + 0.5) / 8_388_608.0;
                *time = f64::from(-ln(u)) * mean_gap;
            }
            for time in &mut times {
                now += *time;
                *time = now;
            }
            elapsed.extend_from_slice(&times);
        }
        elapsed.truncate(elapsed.partition_point(|&time| time < 1.0));
    }

    /// Also lists in `cancelling` the requests that would be cancelled.
    #[inline(always)]
    fn draw_classes(&mut self, flight: &mut Flight) {
        let count = flight.elapsed.len();
        let padded = count.next_multiple_of(8);
        self.words.resize(padded, 0);
        self.stream.fill(&mut self.words);
        flight.class.clear();
        flight.class.resize(padded, 0);
        for &last in &self.last_words {
            for (fate, &word) in flight.class.iter_mut().zip(&self.words) {
                *fate += u32::from((word >> 1) as i32 > last);
            }
        }
        flight.class.truncate(count);
        self.cancelling.resize(count, 0);
        let (cancelling, mut found) = (self.cancelling.as_mut_slice(), 0);
        for (request, fate) in flight.class.iter_mut().enumerate() {
            cancelling[found] = request as u32;
            found += (*fate & 1) as usize;
            *fate >>= 1;
        }
        self.cancelling.truncate(found);
    }

    #[inline(always)]
    fn draw_cancellations(&mut self, flight: &mut Flight) {
        flight.cancels_before.clear();
        flight.cancels_before.resize(flight.elapsed.len(), SHOWS);
        let words = &mut self.words[..self.cancelling.len()];
        self.stream.fill(words);
        for (&request, &word) in self.cancelling.iter().zip(&*words) {
            let booked = flight.elapsed[request as usize];
            let cancelled = booked + uniform(word) * (1.0 - booked);
            flight.cancels_before[request as usize] = flight.elapsed.partition_point(|&time| time <= cancelled) as u32;
        }
    }
}
