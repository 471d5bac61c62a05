//! Lays the flights of a batch of runs side by side, so that one step reads the next request of all of them at once.
//!
//! Nothing here depends on a method or on its answers, so one recording serves every method of a case.

use crate::numerics::draws::{BLOCK, interleave};
use crate::numerics::lanes::{LANES, Lanes};
use crate::numerics::tape::Series;
use crate::numerics::vector::vectorised;
use crate::problems::flight::drawing::{Flight, FlightSource, SHOWS};
use crate::problems::limits::CLASSES;

/// A request's class and what its customer would do, in one word. The low byte is the class, plus [`STAYS_AWAY`] for a
/// no-show. The rest counts the requests until it is cancelled: 0 for never, and for a no-show until departure.
pub type Code = u32;

/// The bit of a no-show.
pub const STAYS_AWAY: u32 = CLASSES.next_power_of_two() as u32;

/// The class in a code.
#[inline(always)]
pub fn class(code: Code) -> u32 {
    code % STAYS_AWAY
}

/// The requests until the cancellation in a code.
#[inline(always)]
pub fn wait(code: Code) -> u32 {
    code >> 8
}

/// Where a run's next flight begins.
#[derive(Debug, Clone, Copy)]
pub struct Opening {
    /// The position of its first request in the block.
    pub position: usize,
    pub lane: usize,
    /// The flights just before it that had no request.
    pub empty: usize,
}

/// The next [`BLOCK`] requests of each run.
#[derive(Clone)]
#[repr(align(32))]
pub struct Block {
    /// The ticks at which they arrive.
    pub times: [Lanes<u32>; BLOCK],
    pub codes: [Lanes<Code>; BLOCK],
    /// In order of position.
    pub openings: Vec<Opening>,
    /// The most requests that any flight has had so far.
    pub longest: usize,
}

impl Default for Block {
    fn default() -> Self {
        Self { times: [[0; LANES]; BLOCK], codes: [[0; LANES]; BLOCK], openings: Vec::new(), longest: 0 }
    }
}

/// One run's flights.
#[derive(Clone, Default)]
struct Run {
    source: Option<FlightSource>,
    flights_left: usize,
    flight: Flight,
    codes: Vec<Code>,
    /// How many requests of that flight are laid out.
    used: usize,
}

impl Run {
    /// Moves to the next flight that has a request, and returns how many it passed over.
    #[inline(always)]
    fn open(&mut self) -> usize {
        let mut empty = 0;
        self.used = 0;
        while let (Some(source), 1..) = (&mut self.source, self.flights_left) {
            self.flights_left -= 1;
            source.draw(&mut self.flight);
            if !self.flight.time.is_empty() {
                encode(&self.flight, &mut self.codes);
                return empty;
            }
            empty += 1;
        }
        // A run that has no flights left idles on requests that are cancelled at once, and so reaches no new state.
        (self.flight.time, self.codes) = ((0..BLOCK as u32).collect(), vec![1 << 8; BLOCK]);
        empty
    }
}

#[inline(always)]
fn encode(flight: &Flight, codes: &mut Vec<Code>) {
    let count = flight.time.len() as u32;
    codes.resize(count as usize, 0);
    for ((number, code), (class, &before)) in
        (0..count).zip(&mut *codes).zip(flight.class.iter().zip(&flight.cancels_before))
    {
        *code = class | if before == SHOWS { 0 } else { (before - number) << 8 };
    }
    for &number in &flight.staying_away {
        codes[number as usize] = flight.class[number as usize] | STAYS_AWAY | (count - number) << 8;
    }
}

/// The blocks of a batch of runs.
#[derive(Clone, Default)]
pub struct Interleaver {
    runs: Lanes<Run>,
    longest: usize,
}

impl Interleaver {
    /// A run for each source, which gives it so many flights.
    pub fn new(sources: impl IntoIterator<Item = FlightSource>, flights: usize) -> Self {
        let mut all = Self::default();
        for (run, source) in all.runs.iter_mut().zip(sources) {
            (run.source, run.flights_left) = (Some(source), flights);
        }
        all
    }
}

impl Series for Interleaver {
    type Item = Block;

    fn draw(&mut self, block: &mut Block) {
        block.openings.clear();
        vectorised!({
            let (mut times, mut codes) = ([[0; BLOCK]; LANES], [[0; BLOCK]; LANES]);
            for (lane, run) in self.runs.iter_mut().enumerate() {
                let mut position = 0;
                while position < BLOCK {
                    if run.used == run.codes.len() {
                        block.openings.push(Opening { position, lane, empty: run.open() });
                        self.longest = self.longest.max(run.codes.len());
                    }
                    let count = (run.codes.len() - run.used).min(BLOCK - position);
                    times[lane][position..][..count].copy_from_slice(&run.flight.time[run.used..][..count]);
                    codes[lane][position..][..count].copy_from_slice(&run.codes[run.used..][..count]);
                    (position, run.used) = (position + count, run.used + count);
                }
            }
            interleave(&times, &mut block.times);
            interleave(&codes, &mut block.codes);
        });
        block.openings.sort_unstable_by_key(|opening| opening.position);
        block.longest = self.longest;
    }
}
