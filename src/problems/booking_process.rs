//! The flight as the paper's SMDP: one iteration runs from one request to the next.

use super::airline::{Airline, Terms};
use super::environment::{Environment, Transition};
use super::features::{ACCEPT, Features, Load, bookings, phi};
use super::flight::{Flight, FlightSource, TICKS, remaining};
use super::random::Stream;
use super::vector::vectorised;

/// What an answer to a request does. A rejection does nothing, which spares the loop a branch.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(32))]
struct Effect {
    fare: f64,
    /// The fee less the fare: the cash if the booking is cancelled.
    refund: f64,
    load: Load,
}

/// A flight and its features, laid out for the loop. All runs share one.
pub struct Model<'a> {
    airline: &'a Airline,
    pub features: Features,
    /// At 2 × class + action. Any byte is a valid position, so a lookup needs no check.
    effects: [Effect; 256],
}

impl<'a> Model<'a> {
    /// The model of `airline` as a learner with these features sees it.
    pub fn new(airline: &'a Airline, features: Features) -> Self {
        let (Terms { fares, fees, .. }, mut effects) = (&airline.terms, [Effect::default(); 256]);
        for (class, ((&fare, fee), load)) in fares.iter().zip(fees).zip(features.loads()).enumerate() {
            effects[2 * class + ACCEPT] = Effect { fare, refund: fee - fare, load };
        }
        Self { airline, features, effects }
    }
}

/// One request: four words, so that a flight's are laid out by vector instructions.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C)]
struct Request {
    /// Ticks since the one before.
    gap: u32,
    offset: u32,
    /// Where the effects of answering it start.
    effects: u32,
    cancels_before: u32,
}

/// What is cancelled just before a request, or before departure. Bookings that will show are
/// entered at the first request, which is past by then.
#[derive(Debug, Clone, Copy, Default)]
struct Due {
    refunds: f64,
    released: Load,
}

/// A given number of flights, one after another.
///
/// A step's reward is the fare, if accepted, plus the cancellations up to the next request. A
/// flight's last step also takes the bumping cost, and leads to the next flight's first request.
pub struct BookingProcess<'a> {
    model: &'a Model<'a>,
    stride: usize,
    days_per_tick: f64,
    source: FlightSource,
    flights_left: usize,
    flight: Flight,
    requests: Vec<Request>,
    /// Empty once the flights have run out.
    due: Vec<Due>,
    request: usize,
    state: usize,
    load: Load,
}

impl<'a> BookingProcess<'a> {
    /// The first request of `flights` flights, drawn from `stream`.
    pub fn new(model: &'a Model, flights: usize, stream: Stream) -> Self {
        let airline = model.airline;
        let mut process = Self {
            model,
            stride: model.features.stride,
            days_per_tick: airline.terms.horizon / f64::from(TICKS),
            source: FlightSource::new(&airline.demand, stream),
            flights_left: flights,
            flight: Flight::default(),
            requests: Vec::new(),
            due: Vec::new(),
            request: 0,
            state: 0,
            load: 0,
        };
        process.open();
        process
    }

    /// Moves to the first request of the next flight that has any. Returns the days that pass.
    fn open(&mut self) -> f64 {
        (self.request, self.load, self.state) = (0, 0, 0);
        let mut waited = 0.0;
        while self.flights_left > 0 {
            self.flights_left -= 1;
            self.source.draw(&mut self.flight);
            if let Some(&first) = self.flight.time.first() {
                vectorised!(self.schedule());
                self.state = self.requests[0].offset as usize;
                return waited + f64::from(first) * self.days_per_tick;
            }
            waited += self.model.airline.terms.horizon;
        }
        self.due.clear();
        waited
    }

    #[inline(always)]
    fn schedule(&mut self) {
        let Flight { time, class, cancels_before, .. } = &self.flight;
        self.due.clear();
        self.due.resize(time.len() + 1, Due::default());
        self.requests.resize(time.len(), Request::default());
        let request = |gap, class, cancels_before| Request { gap, offset: class, effects: 2 * class, cancels_before };
        self.requests[0] = request(0, class[0], cancels_before[0]);
        let later = time.iter().zip(&time[1..]).zip(class[1..].iter().zip(&cancels_before[1..]));
        for (slot, ((before, time), (&class, &cancels_before))) in self.requests[1..].iter_mut().zip(later) {
            *slot = request(time - before, class, cancels_before);
        }
        if self.stride > self.model.airline.terms.classes() {
            for ((request, &class), &time) in self.requests.iter_mut().zip(class).zip(time) {
                request.offset = self.model.features.offset(class as usize, remaining(time)) as u32;
            }
        }
    }

    /// Completes the reward of a flight's last transition, and gives its time.
    #[cold]
    fn depart(&mut self, reward: f64) -> (f64, f64) {
        let terms = &self.model.airline.terms;
        let reward = reward - terms.bumping_cost * terms.bumped(bookings(self.load)) as f64;
        let to_departure = f64::from(TICKS - self.flight.time[self.request]) * self.days_per_tick;
        (reward, to_departure + self.open())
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
        self.due.is_empty()
    }

    #[inline(always)]
    fn step(&mut self, action: usize) -> Transition {
        let (requests, due, following) = (self.requests.as_slice(), self.due.as_mut_slice(), self.request + 1);
        let Request { effects, cancels_before, .. } = requests[self.request];
        let next = requests.get(following).copied();
        let effect = self.model.effects[usize::from((effects as usize + action) as u8)];
        let cancellation = &mut due[cancels_before as usize];
        cancellation.refunds += effect.refund;
        cancellation.released += effect.load;

        let Due { refunds, released } = due[following];
        self.load = self.load + effect.load - released;
        let (reward, time) = if let Some(next) = next {
            (self.request, self.state) = (following, phi(self.load) * self.stride + next.offset as usize);
            (effect.fare + refunds, f64::from(next.gap) * self.days_per_tick)
        } else {
            self.depart(effect.fare + refunds)
        };
        Transition { next: self.state, reward, time }
    }
}
