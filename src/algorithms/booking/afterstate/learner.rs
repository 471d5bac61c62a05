//! The afterstate actor-critic: the paper's bounded actor, with a better state and critic.
//!
//! [`Settings::learn`] receives the airline's terms and flights that it can only fly. So it never
//! sees arrival rates or cancellation probabilities, and it hears of cancellations only among the
//! bookings that it accepted.

use super::actor::{Actor, AfterstatePolicy};
use super::critic::{Critic, Estimate, Seen};
use crate::algorithms::algorithm::{Algorithm, Definition, Outcome};
use crate::algorithms::booking::live_bookings::odds;
use crate::algorithms::case::Case;
use crate::algorithms::metric::{Measure, Metric};
use crate::algorithms::tabular::equations::boltzmann;
use crate::algorithms::tabular::step_size::StepSize;
use crate::problems::Problem;
use crate::problems::flight::Terms;
use crate::problems::flight::flying::TrainingFlights;
use crate::problems::flight::policy::{Policy, Request};
use crate::problems::invalid::Invalid;
use crate::problems::numerics::draws::{BLOCK, Draws};
use crate::problems::numerics::random::{Purpose, Stream};
use crate::problems::values::Count;
use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, json};

/// The actor learns after every so many flights, and after the last: the critic moves little in between.
const ACTOR_EVERY: usize = 10;
/// The U of Eq. 9, for values in top fares: a lead of 2% of the top fare gives odds of e to 1.
const TEMPERATURE: f64 = 50.0;
/// Step size of the running variance of shows at each node.
const VARIANCE_STEP: f32 = 0.02;
/// A bumping cost above this many top fares forbids overbooking anyway, and would swamp single precision.
const DEAREST_BUMP: f64 = 1e4;
/// Moments at which `record_policy` samples the policy.
const RECORDED_MOMENTS: usize = 40;

/// The afterstate actor-critic.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Afterstate")]
pub struct Settings {
    /// Flights of training.
    training_flights: Count<1, 10_000_000>,
    /// Parts into which the horizon is cut, shorter towards departure.
    time_buckets: Count<1, 200>,
    /// Step size of the actor; k counts its updates.
    alpha: StepSize,
    /// Step size of the critic; k counts flights.
    beta: StepSize,
    /// Whether the critic learns at every seat level, or only at those that a flight passed through.
    every_level: bool,
    /// Whether the seat value is averaged over the spread of shows, or read at their mean.
    spread: bool,
    /// Whether to store the policy, as the metric `accepts`.
    record_policy: bool,
}

/// The policy as it flies in training: it explores, and remembers what it saw.
struct Explorer {
    actor: Actor,
    draws: Draws,
    drawn: usize,
    seen: Vec<Seen>,
    /// By class: bookings accepted, and how many of them were cancelled.
    counts: Vec<(u64, u64)>,
    /// By node: the usual variance of the number of shows.
    variances: Vec<f32>,
}

impl Policy for Explorer {
    fn open(&mut self) {
        self.actor.policy.open();
        self.seen.clear();
    }

    #[inline(always)]
    fn decide(&mut self, request: Request) -> bool {
        if self.drawn == 0 {
            self.draws.refill();
        }
        let (policy, class) = (&mut self.actor.policy, request.class);
        let (moment, (shows, variance)) = (policy.moment(request.remaining), policy.live.shows(request.remaining));
        let lead = f64::from(policy.lead(class, moment, shows));
        let accept = boltzmann(&[0.0, lead], TEMPERATURE, self.draws.get(self.drawn)) == 1;
        self.drawn = (self.drawn + 1) % BLOCK;
        policy.live.answer(request, policy.odds[class], accept);
        self.counts[class].0 += u64::from(accept);
        self.seen.push(Seen { moment, class, shows });
        let usual = &mut self.variances[moment.nearest()];
        *usual += VARIANCE_STEP * (variance - *usual);
        accept
    }

    fn cancelled(&mut self, booking: Request) {
        self.actor.policy.cancelled(booking);
        self.counts[booking.class].1 += 1;
    }
}

impl Settings {
    /// Trains one run. Returns its policy, and the largest |P| at the end, in money.
    pub fn learn(&self, terms: &Terms, mut flights: TrainingFlights, exploration: Stream) -> (AfterstatePolicy, f64) {
        let (buckets, unit) = (self.time_buckets.get(), terms.top_fare());
        let mut critic = Critic::new(buckets, terms.capacity, (terms.bumping_cost / unit).min(DEAREST_BUMP) as f32);
        let mut explorer = Explorer {
            actor: Actor::new(terms.classes(), buckets, terms.capacity),
            draws: Draws::new(exploration),
            drawn: 0,
            seen: Vec::new(),
            counts: vec![(0, 0); terms.classes()],
            variances: vec![0.0; buckets + 1],
        };
        let mut estimates = Vec::with_capacity(terms.classes());
        for flight in 1..=self.training_flights.get() {
            flights.fly(&mut explorer);
            estimates.clear();
            for (class, &(accepted, cancelled)) in explorer.counts.iter().enumerate() {
                // The extra booking keeps the estimate defined, and below 1.
                let q = cancelled as f64 / (accepted + 1) as f64;
                explorer.actor.policy.odds[class] = odds(q);
                estimates.push(Estimate { net: (terms.net_fare(class, q) / unit) as f32, show: (1.0 - q) as f32 });
            }
            critic.learn(&explorer.seen, &estimates, self.beta.at(flight) as f32, self.every_level);
            if flight % ACTOR_EVERY == 0 || flight == self.training_flights.get() {
                let alpha = self.alpha.at(flight.div_ceil(ACTOR_EVERY));
                for (node, (seat_values, &variance)) in critic.seat_values.iter().zip(&explorer.variances).enumerate() {
                    let variance = if self.spread && node > 0 { variance } else { 0.0 };
                    explorer.actor.learn(node, seat_values, variance, &estimates, alpha);
                }
            }
        }
        let magnitude = explorer.actor.magnitude() * unit;
        (explorer.actor.freeze(), magnitude)
    }
}

/// The answer to each class, by expected shows from 0 and at the middles of even parts of the horizon.
fn record(policy: &AfterstatePolicy, terms: &Terms) -> Vec<Measure> {
    let mut measures = Vec::new();
    for class in 0..terms.classes() {
        for part in 1..=RECORDED_MOMENTS {
            let moment = policy.moment(1.0 - (part as f32 - 0.5) / RECORDED_MOMENTS as f32);
            let accepts = |shows: usize| f64::from(policy.lead(class, moment, shows as f32) >= 0.0);
            let levels = 0..terms.capacity + terms.capacity.isqrt();
            measures
                .extend(levels.map(|shows| Metric::ACCEPTS.of(accepts(shows)).class(class).state(shows).after(part)));
        }
    }
    measures
}

impl Algorithm for Settings {
    fn training_steps(&self, problem: &Problem) -> Option<f64> {
        let Problem::Airline(airline) = problem else { return None };
        // Each request is replayed at every level, and about 32 levels cost one tabular step.
        Some(self.training_flights.get() as f64 * airline.demand.total() * (1.0 + airline.terms.capacity as f64 / 32.0))
    }

    fn check(&self, _: &Problem) -> Result<(), Invalid> {
        self.alpha.check("alpha", self.training_flights.get().div_ceil(ACTOR_EVERY) as f64)?;
        self.beta.check("beta", self.training_flights.get() as f64)
    }

    fn run(&self, case: &Case, runs: &[u32]) -> Outcome {
        let airline = case.airline()?;
        let learn = |&run: &u32| {
            let flights = TrainingFlights::new(airline, case.streams.get(Purpose::Training, run));
            self.learn(&airline.terms, flights, case.streams.get(Purpose::Exploration, run))
        };
        let (mut policies, magnitudes): (Vec<_>, Vec<_>) = runs.iter().map(learn).unzip();
        let mut measures = case.score(policies.as_mut_slice())?;
        for ((measures, policy), magnitude) in measures.iter_mut().zip(&policies).zip(magnitudes) {
            measures.push(Metric::MAX_ABS_ACTOR.of(magnitude));
            if self.record_policy {
                measures.extend(record(policy, &airline.terms));
            }
        }
        Ok(measures)
    }
}

impl Definition for Settings {
    const NAME: &'static str = "afterstate-actor-critic";

    fn defaults(problem: &Problem) -> Option<Value> {
        let Problem::Airline(airline) = problem else { return None };
        Some(json!({
            "training_flights": 1000, "time_buckets": (2 * airline.terms.capacity.isqrt()).clamp(8, 64),
            "alpha": "0.3", "beta": "3/(3+k)", "every_level": true, "spread": true, "record_policy": false,
        }))
    }

    fn read<'de, D: Deserializer<'de> + Copy>(parameters: D) -> Result<Self, D::Error> {
        Self::deserialize(parameters)
    }
}
