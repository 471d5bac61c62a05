//! The flight as the paper's SMDP: one iteration runs from one request to the next.

use super::interleaving::{Code, Interleaver, Opening, STAYS_AWAY, class, wait};
use crate::numerics::draws::BLOCK;
use crate::numerics::lanes::{LANES, Lanes};
use crate::numerics::simd::{Portable, Simd};
use crate::numerics::tape::Tape;
use crate::numerics::vector::in_memory;
use crate::problems::batch::{Batch, Transitions};
use crate::problems::flight::drawing::{TICKS, remaining};
use crate::problems::flight::features::{ACCEPT, Features, Load, bookings, phis};
use crate::problems::flight::{Fate, Terms};

/// What accepting a request does.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(32))]
struct Effect {
    /// The fare, and the fee less the fare: the cash if the booking is cancelled. A no-show is a cancellation at departure.
    cash: [f64; 2],
    /// The bits of its [`Load`], twice, since pairs are the quickest to read.
    load: [f64; 2],
}

/// What each run has cancelled just before one request, or before departure.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
struct Due {
    refunds: Lanes<f64>,
    released: Lanes<Load>,
}

impl Due {
    const NONE: Self = Self { refunds: [0.0; LANES], released: [0; LANES] };
}

/// For each run, a given number of flights, one after another.
///
/// A step's reward is the fare, if accepted, plus the cancellations up to the next request. A
/// flight's last step also takes the bumping cost, and leads to the next flight's first request.
pub struct BookingProcesses<'a> {
    terms: &'a Terms,
    features: &'a Features,
    size: usize,
    /// At the low byte of a request's code. Any byte is a valid position, so a lookup needs no check.
    effects: [Effect; 256],
    days_per_tick: f64,
    tape: Tape<Interleaver>,
    /// The number of the current request, from 0, and of the next at which a flight opens or a block ends.
    number: usize,
    next_event: usize,
    /// How many of the block's openings are past.
    opened: usize,
    /// By the number of a request, modulo its length: a power of two that is longer than any flight.
    due: Vec<Due>,
    /// By run: the current request, the live bookings and the state.
    times: Lanes<u32>,
    codes: Lanes<Code>,
    loads: Lanes<Load>,
    states: Lanes<u64>,
    /// By run: the number of its flight's first request, and the flights after that one, unless it has finished.
    firsts: Lanes<usize>,
    flights_left: Lanes<Option<usize>>,
}

impl<'a> BookingProcesses<'a> {
    /// So many runs, each at the first request of its `flights` flights. The tape has at least that many.
    pub fn new(terms: &'a Terms, features: &'a Features, flights: usize, size: usize, tape: Tape<Interleaver>) -> Self {
        let mut effects = [Effect::default(); 256];
        for (class, ((&fare, fee), load)) in terms.fares.iter().zip(&terms.fees).zip(features.loads()).enumerate() {
            effects[class] = Effect { cash: [fare, fee - fare], load: [f64::from_bits(load); 2] };
            let refund = terms.kept(class, fare, Fate::StaysAway) - fare;
            effects[STAYS_AWAY as usize + class] = Effect { cash: [fare, refund], ..effects[class] };
        }
        let mut all = Self {
            terms,
            features,
            size,
            effects,
            days_per_tick: terms.horizon / f64::from(TICKS),
            tape,
            number: 0,
            next_event: 0,
            opened: 0,
            due: vec![Due::NONE],
            times: [0; LANES],
            codes: [0; LANES],
            loads: [0; LANES],
            states: [0; LANES],
            firsts: [0; LANES],
            flights_left: std::array::from_fn(|lane| (lane < size).then_some(flights)),
        };
        all.next_block();
        all.read_requests::<Portable>();
        all.depart([0; LANES], &mut Transitions::default());
        all
    }

    /// Moves on to the next block, with room for the cancellations of its flights.
    #[cold]
    fn next_block(&mut self) {
        self.tape.advance();
        self.opened = 0;
        let (old, new) = (self.due.len(), (self.tape.current().longest + 1).next_power_of_two());
        if new > old {
            let mut due = vec![Due::NONE; new];
            for number in self.number..self.number + old {
                due[number % new] = self.due[number % old];
            }
            self.due = due;
        }
    }

    /// Enters what the cancellations of the current requests would do, and gives what is cancelled before the next.
    #[inline(always)]
    fn schedule(&mut self, if_cancelled: &Due) -> &Due {
        let (number, last) = (self.number, self.due.len() - 1);
        let due = &mut self.due[..=last];
        for lane in 0..LANES {
            let cancellation = &mut due[(number + wait(self.codes[lane]) as usize) & last];
            cancellation.refunds[lane] += if_cancelled.refunds[lane];
            cancellation.released[lane] += if_cancelled.released[lane];
        }
        // Bookings that will show were entered at their own request, which is past.
        due[number & last] = Due::NONE;
        &due[(number + 1) & last]
    }

    /// Reads each run's current request, and gives the part of its state that this decides.
    #[inline(always)]
    fn read_requests<V: Simd>(&mut self) -> V {
        let (block, position) = (self.tape.current(), self.number % BLOCK);
        let (times, codes) = (&block.times[position], &block.codes[position]);
        self.times = *times;
        self.codes = *codes;
        if self.features.has_time() {
            V::of_words(|lane| self.features.offset(class(codes[lane]) as usize, remaining(times[lane])) as u64)
        } else {
            V::of_words(|lane| codes[lane].into()).and(V::splat(class(Code::MAX).into()))
        }
    }

    /// Completes the transitions that end a flight, whose last requests came at `before`. Says whether a run has finished.
    #[cold]
    fn depart(&mut self, before: Lanes<u32>, transitions: &mut Transitions) -> bool {
        let (now, mut finished) = (self.number % BLOCK, false);
        self.next_event = self.number - now + BLOCK;
        while let Some(&Opening { position, lane, empty }) = self.tape.current().openings.get(self.opened) {
            if position > now {
                self.next_event = self.number - now + position;
                break;
            }
            self.opened += 1;
            let was_running = !self.finished(lane);
            transitions.reward[lane] -= self.terms.bumping_cost * self.terms.bumped(bookings(self.loads[lane])) as f64;
            transitions.time[lane] = f64::from(TICKS - before[lane]) * self.days_per_tick + self.open(lane, empty);
            finished |= was_running && self.finished(lane);
        }
        finished
    }

    /// Starts a run's flight, which follows so many without a request. Returns the days up to its first request.
    #[inline(always)]
    fn open(&mut self, lane: usize, empty: usize) -> f64 {
        let left = self.flights_left[lane].unwrap_or(0);
        let waited = (0..empty.min(left)).fold(0.0, |waited, _| waited + self.terms.horizon);
        self.flights_left[lane] = left.checked_sub(empty + 1);
        // A run's last transition leads to a request of the first class, at once.
        let (class, time) = if self.finished(lane) { (0, 0) } else { (class(self.codes[lane]), self.times[lane]) };
        self.states[lane] = self.features.offset(class as usize, remaining(time)) as u64;
        (self.loads[lane], self.firsts[lane]) = (0, self.number);
        waited + f64::from(time) * self.days_per_tick
    }
}

impl Batch for BookingProcesses<'_> {
    const WIDTH: usize = LANES;
    const IS_BINARY: bool = true;

    #[inline(always)]
    fn size(&self) -> usize {
        self.size
    }

    #[inline(always)]
    fn actions(&self) -> usize {
        2
    }

    #[inline(always)]
    fn available(&self, _: usize) -> usize {
        2
    }

    #[inline(always)]
    fn state(&self, lane: usize) -> u64 {
        self.states[lane]
    }

    #[inline(always)]
    fn finished(&self, lane: usize) -> bool {
        self.flights_left[lane].is_none()
    }

    #[inline(always)]
    fn has_departed(&self, lane: usize) -> bool {
        self.firsts[lane] == self.number
    }

    #[inline(always)]
    fn step<V: Simd>(&mut self, actions: &Lanes<u64>, transitions: &mut Transitions) -> bool {
        let accepts = V::from_words(*actions).equals(V::splat(ACCEPT as u64));
        let effects = self.codes.map(|code| &self.effects[usize::from(code as u8)]);
        let [fares, refunds] = V::unzip(effects.map(|effect| &effect.cash));
        let [loads, _] = V::unzip(effects.map(|effect| &effect.load));
        let (fares, booked) = (accepts.and(fares), accepts.and(loads));
        let if_cancelled = Due { refunds: accepts.and(refunds).floats(), released: booked.words() };
        let cancelled = self.schedule(in_memory(&if_cancelled));
        let mut reward = fares.add(V::from_floats(cancelled.refunds));
        let released = V::from_words(cancelled.released);
        let loads = V::from_words(self.loads).add_words(booked).subtract_words(released);
        self.loads = loads.words();

        self.number += 1;
        if self.number.is_multiple_of(BLOCK) {
            self.next_block();
        }
        let (before, after) = (self.times, &self.tape.current().times[self.number % BLOCK]);
        let mut time = V::of(|lane| f64::from(after[lane].wrapping_sub(before[lane]) as i32) * self.days_per_tick);
        let stride = V::splat(self.features.stride as u64);
        let mut next = phis(loads).multiply_words(stride).add_words(self.read_requests());
        self.states = next.words();
        let mut finished = false;
        if self.number == self.next_event {
            // It works on a copy, so that the usual step can stay in registers.
            let mut copy = Transitions { reward: reward.floats(), time: time.floats(), next: self.states };
            finished = self.depart(before, &mut copy);
            (reward, time, next) = (V::from_floats(copy.reward), V::from_floats(copy.time), V::from_words(self.states));
        }
        *transitions = Transitions { reward: reward.floats(), time: time.floats(), next: next.words() };
        finished
    }
}
