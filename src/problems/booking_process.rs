//! The flight as the paper's SMDP: one iteration runs from one request to the next.

use super::airline::{Airline, Terms};
use super::environment::{Environment, Extremes, Transition};
use super::flight::{Flight, FlightSource, SHOWS};
use super::math::indicator;
use super::policy::{Policy, Request};
use super::random::Stream;

/// The action that accepts a request; the other rejects it. It comes first, and so wins a tie.
pub const ACCEPT: usize = 0;

/// Numbers the states (class, time bucket, φ), where φ = ⌊Σ weight × live bookings⌋.
///
/// The paper's state has one time bucket, and the weight fare/θ.
#[derive(Debug, Clone)]
pub struct Features {
    weights: Vec<f64>,
    time_buckets: usize,
    /// States for each value of φ. φ varies slowest, so that it needs no cap.
    stride: usize,
}

/// The load of an empty flight. It is above 0 so that rounding cannot drop an exact multiple of θ
/// into the bucket below.
const EMPTY: f64 = 1e-9;

impl Features {
    /// Features with one weight for each class.
    pub fn new(weights: Vec<f64>, time_buckets: usize) -> Self {
        Self { stride: weights.len() * time_buckets, weights, time_buckets }
    }

    /// About how many states a flight with this mean demand reaches if all are accepted.
    pub fn reach(&self, mean_demand: &[f64]) -> f64 {
        let load: f64 = self.weights.iter().zip(mean_demand).map(|(weight, mean)| weight * (mean + 1.0)).sum();
        (load + 1.0) * self.stride as f64
    }

    /// The part of the state that the request alone decides.
    #[inline(always)]
    fn offset(&self, class: usize, remaining: f32) -> usize {
        if self.time_buckets == 1 {
            return class;
        }
        let bucket = ((remaining * self.time_buckets as f32) as usize).min(self.time_buckets - 1);
        bucket * self.weights.len() + class
    }

    #[inline(always)]
    fn state(&self, offset: usize, load: f64) -> usize {
        load as i32 as usize * self.stride + offset
    }
}

/// What cancellations will change just before some request.
#[derive(Debug, Clone, Copy, Default)]
struct Due {
    cash: f64,
    load: f64,
}

/// A given number of flights, one after another.
///
/// A step's reward is the fare, if accepted, plus the cancellations up to the next request. A
/// flight's last step also takes the bumping cost, and leads to the next flight's first request.
pub struct BookingProcess<'a> {
    terms: &'a Terms,
    features: &'a Features,
    source: FlightSource,
    flights_left: usize,
    flight: Flight,
    /// By request. Slot [`SHOWS`] is never read, so a booking that stays needs no branch.
    due: Vec<Due>,
    request: usize,
    state: usize,
    load: f64,
    shows: usize,
    extremes: Extremes,
}

impl<'a> BookingProcess<'a> {
    /// The first request of `flights` flights, drawn from `stream`.
    pub fn new(airline: &'a Airline, features: &'a Features, flights: usize, stream: Stream) -> Self {
        let mut process = Self {
            terms: &airline.terms,
            features,
            source: FlightSource::new(&airline.demand, stream),
            flights_left: flights,
            flight: Flight::default(),
            due: Vec::new(),
            request: 0,
            state: 0,
            load: EMPTY,
            shows: 0,
            extremes: Extremes::NONE,
        };
        process.open();
        process
    }

    /// The extremes of the transitions so far.
    pub fn extremes(&self) -> Extremes {
        self.extremes
    }

    /// Moves to the first request of the next flight that has any. Returns the horizons that pass.
    #[cold]
    fn open(&mut self) -> f64 {
        (self.request, self.load, self.shows) = (0, EMPTY, 0);
        let mut waited = 0.0;
        while self.flights_left > 0 {
            self.flights_left -= 1;
            self.source.draw(&mut self.flight);
            if let Some(first) = self.flight.elapsed.first() {
                self.due.clear();
                self.due.resize(self.flight.elapsed.len() + 1, Due::default());
                self.state = self.observe();
                return waited + first;
            }
            waited += 1.0;
        }
        self.flight.elapsed.clear();
        self.state = 0;
        waited
    }

    #[inline(always)]
    fn observe(&self) -> usize {
        let remaining = (1.0 - self.flight.elapsed[self.request]) as f32;
        self.features.state(self.features.offset(self.flight.class[self.request] as usize, remaining), self.load)
    }
}

impl Environment for BookingProcess<'_> {
    #[inline(always)]
    fn actions(&self) -> usize {
        2
    }

    #[inline(always)]
    fn state(&self) -> usize {
        self.state
    }

    #[inline(always)]
    fn finished(&self) -> bool {
        self.flight.elapsed.is_empty()
    }

    #[inline(always)]
    fn step(&mut self, action: usize) -> Transition {
        let (class, now) = (self.flight.class[self.request] as usize, self.flight.elapsed[self.request]);
        let cancels_before = self.flight.cancels_before[self.request];
        let accepted = indicator(action == ACCEPT);
        let (fare, weight) = (accepted * self.terms.fares[class], accepted * self.features.weights[class]);
        let later = &mut self.due[cancels_before as usize];
        later.cash += accepted * self.terms.fees[class] - fare;
        later.load -= weight;
        self.shows += usize::from((action == ACCEPT) & (cancels_before == SHOWS));

        self.request += 1;
        let due = self.due[self.request];
        self.load += weight + due.load;
        let mut reward = fare + due.cash;
        let horizons = if let Some(then) = self.flight.elapsed.get(self.request) {
            self.state = self.observe();
            then - now
        } else {
            reward -= self.terms.bumping_cost * self.terms.bumped(self.shows) as f64;
            1.0 - now + self.open()
        };
        let time = horizons * self.terms.horizon;
        self.extremes.include(reward, time);
        Transition { next: self.state, reward, time }
    }
}

/// A frozen policy over [`Features`]. It accepts in states that training never reached.
pub struct TablePolicy<'a> {
    features: &'a Features,
    rejects: Vec<bool>,
    load: f64,
}

impl<'a> TablePolicy<'a> {
    /// The policy that takes these actions, by state.
    pub fn new(features: &'a Features, actions: &[usize]) -> Self {
        Self { features, rejects: actions.iter().map(|&action| action != ACCEPT).collect(), load: EMPTY }
    }
}

impl Policy for TablePolicy<'_> {
    fn open(&mut self) {
        self.load = EMPTY;
    }

    #[inline(always)]
    fn decide(&mut self, request: Request) -> bool {
        let state = self.features.state(self.features.offset(request.class, request.remaining), self.load);
        let accept = !self.rejects.get(state).copied().unwrap_or(false);
        self.load += indicator(accept) * self.features.weights[request.class];
        accept
    }

    #[inline(always)]
    fn cancelled(&mut self, booking: Request) {
        self.load -= self.features.weights[booking.class];
    }
}
