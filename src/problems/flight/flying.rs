//! The only way in which policies meet flights.
//!
//! A policy is told of events one at a time, as they happen. The flights' fields are private to
//! this file, so no policy can look ahead, or learn what a rejected customer would have done.

use super::drawing::{Flight, FlightSource, SHOWS, remaining};
use super::policy::{Answers, Fleet, Policy, Request};
use super::{Airline, Demand, Terms};
use crate::problems::numerics::lanes::LANES;
use crate::problems::numerics::random::Stream;
use crate::problems::numerics::vector::vectorised;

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
    /// Scratch space for sorting.
    places: Vec<u32>,
}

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
        let requests = flight.time.iter().zip(&flight.class).zip(&flight.cancels_before);
        self.arrivals.extend(requests.map(|((&time, &class), &before)| Arrival {
            remaining: remaining(time),
            class: class as u16,
            shows: before == SHOWS,
        }));
        // A counting sort: a comparison sort would mispredict at every turn.
        self.places.clear();
        self.places.resize(flight.time.len() + 2, 0);
        let listed = flight.cancelling.iter().map(|&request| (flight.cancels_before[request as usize], request));
        listed.clone().for_each(|(before, _)| self.places[before as usize + 1] += 1);
        let (first, mut sum) = (self.cancellations.len(), 0);
        for place in &mut self.places {
            sum += *place;
            *place = sum;
        }
        self.cancellations.resize(first + flight.cancelling.len(), (0, 0));
        for (before, request) in listed {
            self.cancellations[first + self.places[before as usize] as usize] = (before, request);
            self.places[before as usize] += 1;
        }
        self.ends.push((self.arrivals.len(), self.cancellations.len()));
    }

    /// Room for `count` flights of `demand`, so that the arrays seldom have to move.
    pub fn with_room(demand: &Demand, count: usize) -> Self {
        let room = |mean: f64| (mean * count as f64 + 4.0 * (mean * count as f64).sqrt()) as usize;
        let cancellations = demand.mean.iter().zip(&demand.cancels).map(|(mean, q)| mean * q).sum();
        let (arrivals, cancellations) =
            (Vec::with_capacity(room(demand.total())), Vec::with_capacity(room(cancellations)));
        Self { arrivals, cancellations, ..Self::default() }
    }

    /// Flies every flight under each policy of the fleet, adding to its totals if any are kept.
    /// `accepted` is scratch space.
    pub fn fly(
        &self,
        terms: &Terms,
        fleet: &mut (impl Fleet + ?Sized),
        totals: &mut [Totals],
        accepted: &mut Vec<Answers>,
    ) {
        assert!(fleet.size() <= LANES, "a fleet has at most {LANES} policies");
        let mut start = (0, 0);
        for &end in &self.ends {
            let arrivals = &self.arrivals[start.0..end.0];
            accepted.resize(accepted.len().max(arrivals.len()), [0; LANES]);
            vectorised!({
                sell(arrivals, &self.cancellations[start.1..end.1], fleet, accepted);
                if !totals.is_empty() {
                    settle(terms, arrivals, accepted, totals);
                }
            });
            start = end;
        }
    }
}

/// Tells the fleet of each event in turn, and notes who accepts each request.
#[inline(always)]
fn sell(
    arrivals: &[Arrival],
    cancellations: &[(u32, u32)],
    fleet: &mut (impl Fleet + ?Sized),
    accepted: &mut [Answers],
) {
    let request = |number: usize| {
        let Arrival { remaining, class, .. } = arrivals[number];
        Request { number, class: usize::from(class), remaining }
    };
    fleet.open();
    let mut next = 0;
    for event in 0..=cancellations.len() {
        let cancellation = cancellations.get(event);
        let until = cancellation.map_or(arrivals.len(), |&(before, _)| before as usize);
        for (number, answers) in (next..).zip(&mut accepted[next..until]) {
            fleet.decide(request(number), answers);
        }
        next = until;
        if let Some(&(_, number)) = cancellation {
            fleet.cancelled(request(number as usize), &accepted[number as usize]);
        }
    }
}

/// The accounts at departure: a booking leaves its fare if it shows, and its fee if it cancels.
#[inline(always)]
fn settle(terms: &Terms, arrivals: &[Arrival], accepted: &[Answers], totals: &mut [Totals]) {
    let (mut cash, mut shows) = ([0.0; LANES], [0; LANES]);
    let prices = [terms.fees.as_slice(), terms.fares.as_slice()];
    for (arrival, answers) in arrivals.iter().zip(accepted) {
        let kept = prices[usize::from(arrival.shows)][usize::from(arrival.class)];
        for lane in 0..LANES {
            cash[lane] += f64::from_bits(answers[lane] & kept.to_bits());
            shows[lane] += answers[lane] & u64::from(arrival.shows);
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
    accepted: Vec<Answers>,
}

impl<'a> TrainingFlights<'a> {
    /// Flights of `airline`, drawn from `stream`.
    pub fn new(airline: &'a Airline, stream: Stream) -> Self {
        let source = FlightSource::new(&airline.demand, stream);
        Self {
            terms: &airline.terms,
            source,
            scratch: Flight::default(),
            current: Flights::default(),
            accepted: Vec::new(),
        }
    }

    /// Flies the next flight under `policy`.
    pub fn fly(&mut self, policy: &mut impl Policy) {
        self.current.redraw(&mut self.source, 1, &mut self.scratch);
        self.current.fly(self.terms, std::slice::from_mut(policy), &mut [], &mut self.accepted);
    }
}
