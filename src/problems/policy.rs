//! Booking policies, and the only way in which they meet flights.
//!
//! A policy is told of events one at a time, as they happen. The flights' fields are private to
//! this file, so no policy can look ahead, or learn what a rejected customer would have done.

use super::airline::{Airline, Terms};
use super::flight::{Flight, FlightSource, SHOWS};
use super::math::indicator;
use super::random::Stream;
use super::vector::vectorised;

/// A request for a seat.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Request {
    /// Its position on this flight, from 0.
    pub number: usize,
    pub class: usize,
    /// The share of the horizon that is left: above 0, and at most 1.
    pub remaining: f32,
}

/// Accepts or rejects requests.
pub trait Policy {
    /// Bookings open for a new flight.
    fn open(&mut self);
    /// Whether to accept `request`.
    fn decide(&mut self, request: Request) -> bool;
    /// A booking that this policy accepted is cancelled.
    fn cancelled(&mut self, booking: Request);
}

/// What a policy achieved, summed over flights.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Totals {
    /// Fares, less refunds, plus fees, less the cost of bumping.
    pub cash: f64,
    pub boarded: usize,
    pub bumped: usize,
}

#[derive(Debug, Clone, Copy)]
struct Arrival {
    remaining: f32,
    class: u16,
    shows: bool,
}

/// Flights in flat arrays, drawn once for any number of policies.
#[derive(Debug, Default)]
pub struct Flights {
    arrivals: Vec<Arrival>,
    /// (The request before which it happens, the request cancelled), ascending within a flight.
    cancellations: Vec<(u32, u32)>,
    /// Where each flight ends in the two arrays.
    ends: Vec<(usize, usize)>,
}

/// At most this many policies fly side by side, which lets the CPU overlap their work.
const LANES: usize = 8;

impl Flights {
    /// Replaces these flights with the next `count` of `source`.
    pub fn redraw(&mut self, source: &mut FlightSource, count: usize, scratch: &mut Flight) {
        self.arrivals.clear();
        self.cancellations.clear();
        self.ends.clear();
        for _ in 0..count {
            source.draw(scratch);
            self.push(scratch);
        }
    }

    /// Adds a flight.
    pub fn push(&mut self, flight: &Flight) {
        let requests = flight.elapsed.iter().zip(&flight.class).zip(&flight.cancels_before);
        self.arrivals.extend(requests.map(|((elapsed, &class), &before)| Arrival {
            remaining: (1.0 - elapsed) as f32,
            class: class as u16,
            shows: before == SHOWS,
        }));
        let first = self.cancellations.len();
        self.cancellations.resize(first + flight.elapsed.len(), (0, 0));
        let (listed, mut found) = (&mut self.cancellations[first..], 0);
        for (request, &before) in flight.cancels_before.iter().enumerate() {
            listed[found] = (before, request as u32);
            found += usize::from(before != SHOWS);
        }
        listed[..found].sort_unstable_by_key(|&(before, request)| u64::from(before) << 32 | u64::from(request));
        self.cancellations.truncate(first + found);
        self.ends.push((self.arrivals.len(), self.cancellations.len()));
    }

    /// Gives back spare room, before the flights are kept for long.
    pub fn shrink(&mut self) {
        self.arrivals.shrink_to_fit();
        self.cancellations.shrink_to_fit();
    }

    /// Flies every flight under each policy, adding to its totals.
    pub fn fly<P: Policy>(&self, terms: &Terms, policies: &mut [P], totals: &mut [Totals]) {
        let mut accepted = Vec::new();
        for (policies, totals) in policies.chunks_mut(LANES).zip(totals.chunks_mut(LANES)) {
            let mut start = (0, 0);
            for &end in &self.ends {
                let arrivals = &self.arrivals[start.0..end.0];
                accepted.resize(arrivals.len(), [false; LANES]);
                vectorised(
                    #[inline(always)]
                    || {
                        sell(arrivals, &self.cancellations[start.1..end.1], policies, &mut accepted);
                        settle(terms, arrivals, &accepted, totals);
                    },
                );
                start = end;
            }
        }
    }
}

/// Tells the policies of each event in turn, and notes which requests each accepts.
#[inline(always)]
fn sell<P: Policy>(
    arrivals: &[Arrival],
    cancellations: &[(u32, u32)],
    policies: &mut [P],
    accepted: &mut [[bool; LANES]],
) {
    let request = |number: usize| {
        let Arrival { remaining, class, .. } = arrivals[number];
        Request { number, class: usize::from(class), remaining }
    };
    for policy in policies.iter_mut() {
        policy.open();
    }
    let mut next = 0;
    for event in 0..=cancellations.len() {
        let cancellation = cancellations.get(event);
        let until = cancellation.map_or(arrivals.len(), |&(before, _)| before as usize);
        for (number, answers) in (next..).zip(&mut accepted[next..until]) {
            let request = request(number);
            for (policy, answer) in policies.iter_mut().zip(answers) {
                *answer = policy.decide(request);
            }
        }
        next = until;
        if let Some(&(_, number)) = cancellation {
            let booking = request(number as usize);
            for (policy, held) in policies.iter_mut().zip(accepted[number as usize]) {
                if held {
                    policy.cancelled(booking);
                }
            }
        }
    }
}

/// The accounts at departure: a booking leaves its fare if it shows, and its fee if it cancels.
#[inline(always)]
fn settle(terms: &Terms, arrivals: &[Arrival], accepted: &[[bool; LANES]], totals: &mut [Totals]) {
    let (mut cash, mut shows) = ([0.0; LANES], [0u32; LANES]);
    let prices = [terms.fees.as_slice(), terms.fares.as_slice()];
    for (arrival, answers) in arrivals.iter().zip(accepted) {
        let kept = prices[usize::from(arrival.shows)][usize::from(arrival.class)];
        for lane in 0..LANES {
            cash[lane] += indicator(answers[lane]) * kept;
            shows[lane] += u32::from(answers[lane]) & u32::from(arrival.shows);
        }
    }
    for ((total, cash), shows) in totals.iter_mut().zip(cash).zip(shows) {
        let bumped = terms.bumped(shows as usize);
        total.cash += cash - terms.bumping_cost * bumped as f64;
        total.boarded += shows as usize - bumped;
        total.bumped += bumped;
    }
}

/// An endless supply of flights for a learner. It can fly them, but not read them or their model.
pub struct TrainingFlights<'a> {
    terms: &'a Terms,
    source: FlightSource,
    scratch: Flight,
    current: Flights,
}

impl<'a> TrainingFlights<'a> {
    /// Flights of `airline`, drawn from `stream`.
    pub fn new(airline: &'a Airline, stream: Stream) -> Self {
        let source = FlightSource::new(&airline.demand, stream);
        Self { terms: &airline.terms, source, scratch: Flight::default(), current: Flights::default() }
    }

    /// Flies the next flight under `policy`.
    pub fn fly(&mut self, policy: &mut impl Policy) {
        self.current.redraw(&mut self.source, 1, &mut self.scratch);
        self.current.fly(self.terms, std::slice::from_mut(policy), &mut [Totals::default()]);
    }
}
