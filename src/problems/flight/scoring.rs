//! The validation and test flights of a case, which all its methods and runs share.

use super::Airline;
use super::drawing::{Flight, FlightSource};
use super::flying::{Flights, Totals};
use super::history::History;
use super::policy::Fleet;
use crate::problems::numerics::random::{Purpose, Streams};
use crate::problems::values::Count;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Samples of up to this many requests are kept, at about 10 bytes each. A larger one is drawn
/// again, piece by piece, for each batch of policies: the same flights, in constant memory.
const KEPT_REQUESTS: f64 = 1e7;
/// The size of such a piece, which fits a CPU's cache.
const PIECE_REQUESTS: f64 = 3e4;

/// How policies on a flight are scored.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub struct Evaluation {
    /// Independent groups of test flights.
    pub replications: Count<1, 100_000>,
    /// Test flights in each replication.
    pub flights: Count<1, 10_000_000>,
    /// Separate flights on which runs and settings are chosen.
    pub validation_flights: Count<0, 10_000_000>,
}

impl Default for Evaluation {
    /// The paper's, from its section 4.2.
    fn default() -> Self {
        Self { replications: Count::of(8), flights: Count::of(200), validation_flights: Count::of(0) }
    }
}

/// Replications of flights, drawn when first needed.
pub struct Sample<'a> {
    airline: &'a Airline,
    streams: Streams,
    purpose: Purpose,
    flights: usize,
    kept: Vec<OnceLock<Flights>>,
    claimed: AtomicUsize,
}

impl<'a> Sample<'a> {
    /// `replications` groups of `flights`, each from a stream of its own.
    pub fn new(airline: &'a Airline, streams: Streams, purpose: Purpose, replications: usize, flights: usize) -> Self {
        let kept = (0..replications).map(|_| OnceLock::new()).collect();
        Self { airline, streams, purpose, flights, kept, claimed: AtomicUsize::new(0) }
    }

    /// Flights in each replication.
    pub fn flights(&self) -> usize {
        self.flights
    }

    /// The totals of each policy, by replication and then by policy.
    pub fn score(&self, policies: &mut (impl Fleet + ?Sized)) -> Vec<Vec<Totals>> {
        let (size, mut accepted) = (policies.size(), Vec::new());
        self.totals(size, &mut |flights, totals| flights.fly(&self.airline.terms, policies, totals, &mut accepted))
    }

    /// The same of the one policy that knows each flight in advance.
    pub fn hindsight(&self) -> Vec<Vec<Totals>> {
        self.totals(1, &mut |flights, totals| flights.with_hindsight(&self.airline.terms, &mut totals[0]))
    }

    fn totals(&self, size: usize, add: &mut dyn FnMut(&Flights, &mut [Totals])) -> Vec<Vec<Totals>> {
        let requests = self.airline.demand.total() + 2.0;
        let keep = self.history().is_some() || requests * (self.flights * self.kept.len()) as f64 <= KEPT_REQUESTS;
        if keep {
            // Callers that arrive together share the drawing, rather than wait for one another.
            let claims = std::iter::repeat_with(|| self.claimed.fetch_add(1, Ordering::Relaxed));
            for replication in claims.take_while(|&claim| claim < self.kept.len()) {
                self.drawn(replication);
            }
        }
        let (mut piece, mut scratch) = (Flights::default(), Flight::default());
        let piece_size = (PIECE_REQUESTS / requests).ceil() as usize;
        let score = |replication| {
            let mut totals = vec![Totals::default(); size];
            if keep {
                add(self.drawn(replication), &mut totals);
            } else {
                let mut source = self.source(replication);
                for flown in (0..self.flights).step_by(piece_size) {
                    piece.redraw(&mut source, piece_size.min(self.flights - flown), &mut scratch);
                    add(&piece, &mut totals);
                }
            }
            totals
        };
        (0..self.kept.len()).map(score).collect()
    }

    /// Real departures are for testing only, one in each replication.
    fn history(&self) -> Option<&History> {
        self.airline.history.as_ref().filter(|_| matches!(self.purpose, Purpose::Test))
    }

    fn source(&self, replication: usize) -> FlightSource {
        FlightSource::new(&self.airline.demand, self.streams.get(self.purpose, replication as u32 + 1))
    }

    fn drawn(&self, replication: usize) -> &Flights {
        self.kept[replication].get_or_init(|| {
            if let Some(history) = self.history() {
                let stream = self.streams.get(self.purpose, replication as u32 + 1);
                return history.replay(replication, &self.airline.terms, stream);
            }
            let mut flights = Flights::with_room(&self.airline.demand, self.flights);
            flights.redraw(&mut self.source(replication), self.flights, &mut Flight::default());
            flights
        })
    }
}
