//! The only way in which policies meet flights.
//!
//! A policy is told of events one at a time, as they happen. The flights' fields are private to
//! this folder, so no policy can look ahead, or learn what a rejected customer would have done.

#[cfg(feature = "python")]
pub mod episode;

use super::drawing::{Flight, FlightSource, SHOWS, remaining};
use super::policy::{Answers, Policy, PolicyBatch, Request};
use super::{Demand, Fate, Terms};
use crate::numerics::lanes::LANES;
use crate::numerics::simd::{Kernel, Simd};
use crate::numerics::vector::{vectorised, vectorised_beside};
use crate::problems::limits::CLASSES;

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
    fate: Fate,
}

impl Arrival {
    #[inline(always)]
    fn request(self, number: usize) -> Request {
        Request { number, class: usize::from(self.class), remaining: self.remaining }
    }
}

impl Totals {
    /// Adds a flight on which so many show.
    fn add(&mut self, terms: &Terms, cash: f64, shows: usize) {
        let bumped = terms.bumped(shows);
        self.cash += cash - terms.bumping_cost * bumped as f64;
        self.boarded += shows - bumped;
        self.bumped += bumped;
    }
}

/// Flights in flat arrays, drawn once for any number of policies.
#[derive(Debug, Clone, Default)]
pub struct Flights {
    arrivals: Vec<Arrival>,
    /// (The request before which it happens, the request cancelled), ascending within a flight.
    cancellations: Vec<(u32, u32)>,
    /// By arrival, what the airline would keep, where bookings have fares of their own.
    kept: Vec<f64>,
    /// Where each flight ends in the two arrays.
    ends: Vec<(usize, usize)>,
    /// Scratch space for sorting.
    places: Vec<u32>,
}

impl Flights {
    /// Replaces these flights with the next `count` of `source`.
    pub fn redraw(&mut self, source: &mut FlightSource, count: usize, scratch: &mut Flight) {
        self.clear();
        for _ in 0..count {
            source.draw(scratch);
            self.push(scratch);
        }
    }

    fn clear(&mut self) {
        self.arrivals.clear();
        self.cancellations.clear();
        self.ends.clear();
    }

    /// A real departure, whose requests paid these fares.
    pub fn real(terms: &Terms, flight: &Flight, fares: &[f64]) -> Self {
        let mut flights = Self::default();
        flights.push(flight);
        let kept = |(arrival, &fare): (&Arrival, &f64)| terms.kept(arrival.class.into(), fare, arrival.fate);
        Self { kept: flights.arrivals.iter().zip(fares).map(kept).collect(), ..flights }
    }

    /// Adds a flight.
    pub fn push(&mut self, flight: &Flight) {
        let opening = self.arrivals.len();
        let requests = flight.time.iter().zip(&flight.class).zip(&flight.cancels_before);
        self.arrivals.extend(requests.map(|((&time, &class), &before)| Arrival {
            remaining: remaining(time),
            class: class as u16,
            fate: if before == SHOWS { Fate::Shows } else { Fate::Cancels },
        }));
        for &request in &flight.staying_away {
            self.arrivals[opening + request as usize].fate = Fate::StaysAway;
        }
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
        let cancellations = (0..).zip(&demand.mean).map(|(class, mean)| mean * demand.cancelling(class, 1.0)).sum();
        let (arrivals, cancellations) =
            (Vec::with_capacity(room(demand.total())), Vec::with_capacity(room(cancellations)));
        Self { arrivals, cancellations, ..Self::default() }
    }

    /// Simulates every flight under each policy of the batch, adding to its totals if any are kept.
    /// `accepted` is scratch space.
    pub fn simulate(
        &self,
        terms: &Terms,
        batch: &mut (impl PolicyBatch + ?Sized),
        totals: &mut [Totals],
        accepted: &mut Vec<Answers>,
    ) {
        assert!(batch.size() <= LANES, "a batch has at most {LANES} policies");
        let (mut start, mut prices) = ((0, 0), [[0.0; 4]; CLASSES]);
        for (class, (prices, &fare)) in prices.iter_mut().zip(&terms.fares).enumerate() {
            for fate in [Fate::Cancels, Fate::Shows, Fate::StaysAway] {
                prices[fate as usize] = terms.kept(class, fare, fate);
            }
        }
        for &end in &self.ends {
            let arrivals = &self.arrivals[start.0..end.0];
            accepted.resize(accepted.len().max(arrivals.len()), [0; LANES]);
            vectorised_beside::<Self, _>(Sale {
                arrivals,
                cancellations: &self.cancellations[start.1..end.1],
                batch,
                accepted,
            });
            if self.kept.is_empty() {
                let kept = arrivals.iter().map(|one| prices[usize::from(one.class) % CLASSES][one.fate as usize]);
                settle(terms, arrivals, kept, accepted, totals);
            } else {
                settle(terms, arrivals, self.kept[start.0..].iter().copied(), accepted, totals);
            }
            start = end;
        }
    }

    /// Adds the most that each flight could earn if it were known in advance: all who leave their seat empty, the
    /// highest fare of the others up to the capacity, and beyond it any who pay more than bumping costs.
    pub fn with_hindsight(&self, terms: &Terms, totals: &mut Totals) {
        let (mut start, mut fares) = (0, Vec::new());
        for &(end, _) in &self.ends {
            let mut cash = 0.0;
            fares.clear();
            for (position, &Arrival { class, fate, .. }) in (start..).zip(&self.arrivals[start..end]) {
                let usual = || terms.kept(class.into(), terms.fares[usize::from(class)], fate);
                let kept = self.kept.get(position).copied().unwrap_or_else(usual);
                if fate == Fate::Shows { fares.push(kept) } else { cash += kept }
            }
            fares.sort_by(|a, b| b.total_cmp(a));
            let shows = fares.partition_point(|&fare| fare > terms.bumping_cost).max(terms.capacity.min(fares.len()));
            totals.add(terms, cash + fares[..shows].iter().sum::<f64>(), shows);
            start = end;
        }
    }
}

/// The arguments of [`sell`], for one flight.
struct Sale<'a, P: ?Sized> {
    arrivals: &'a [Arrival],
    cancellations: &'a [(u32, u32)],
    batch: &'a mut P,
    accepted: &'a mut [Answers],
}

impl<P: PolicyBatch + ?Sized> Kernel for Sale<'_, P> {
    type Output = ();

    #[inline(always)]
    fn run<V: Simd>(self) {
        sell::<V>(self.arrivals, self.cancellations, self.batch, self.accepted);
    }
}

/// Tells the batch of each event in turn, and notes who accepts each request.
#[inline(always)]
fn sell<V: Simd>(
    arrivals: &[Arrival],
    cancellations: &[(u32, u32)],
    batch: &mut (impl PolicyBatch + ?Sized),
    accepted: &mut [Answers],
) {
    let request = |number: usize| arrivals[number].request(number);
    batch.open();
    let mut next = 0;
    for event in 0..=cancellations.len() {
        let cancellation = cancellations.get(event);
        let until = cancellation.map_or(arrivals.len(), |&(before, _)| before as usize);
        for (number, answers) in (next..).zip(&mut accepted[next..until]) {
            batch.decide::<V>(request(number), answers);
        }
        next = until;
        if let Some(&(_, number)) = cancellation {
            batch.cancelled::<V>(request(number as usize), &accepted[number as usize]);
        }
    }
}

/// The accounts at departure, given what the airline would keep of each booking.
fn settle(
    terms: &Terms,
    arrivals: &[Arrival],
    kept: impl Iterator<Item = f64>,
    accepted: &[Answers],
    totals: &mut [Totals],
) {
    let (cash, shows) = vectorised!({
        let (mut cash, mut shows) = ([0.0; LANES], [0; LANES]);
        for ((arrival, kept), answers) in arrivals.iter().zip(kept).zip(accepted) {
            for lane in 0..LANES {
                cash[lane] += f64::from_bits(answers[lane] & kept.to_bits());
                shows[lane] += answers[lane] & arrival.fate.seats();
            }
        }
        (cash, shows)
    });
    for ((total, cash), shows) in totals.iter_mut().zip(cash).zip(shows) {
        total.add(terms, cash, shows as usize);
    }
}

/// An endless supply of flights for a learner. It can simulate them, but not read them or their model.
pub struct TrainingFlights<'a> {
    terms: &'a Terms,
    source: FlightSource,
    scratch: Flight,
    current: Flights,
    accepted: Vec<Answers>,
}

impl<'a> TrainingFlights<'a> {
    /// The flights of `source`, sold on these terms.
    pub fn new(terms: &'a Terms, source: FlightSource) -> Self {
        Self { terms, source, scratch: Flight::default(), current: Flights::default(), accepted: Vec::new() }
    }

    /// Simulates the next flight under `policy`, and returns its cash.
    pub fn simulate(&mut self, policy: &mut impl Policy) -> f64 {
        let mut totals = [Totals::default()];
        self.current.redraw(&mut self.source, 1, &mut self.scratch);
        self.current.simulate(self.terms, std::slice::from_mut(policy), &mut totals, &mut self.accepted);
        for number in self.scratch.staying_away.iter().map(|&number| number as usize) {
            if self.accepted[number][0] != 0 {
                policy.stayed_away(self.current.arrivals[number].request(number));
            }
        }
        totals[0].cash
    }
}
