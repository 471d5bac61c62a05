//! The loop of the afterstate actor-critic: the paper's bounded actor, with a better state and critic.
//!
//! [`Settings::learn`] receives the airline's terms and flights that it can only simulate. So it never sees a rate, and it
//! hears of cancellations and no-shows only among the bookings that it accepted.

use super::actor::{Actor, radius};
use super::cancellations::{Counts, Scout};
use super::critic::{Critic, Lesson, Seen, WIDTH};
use super::holdings::Holdings;
use super::policy::AfterstatePolicy;
use super::settings::Settings;
use crate::algorithms::booking::no_shows::Shared;
use crate::algorithms::metric::{Measure, Metric};
use crate::algorithms::tabular::equations::boltzmann;
use crate::numerics::draws::{BLOCK, Draws};
use crate::problems::flight::Terms;
use crate::problems::flight::policy::{Policy, Request};
use crate::problems::flight::simulation::TrainingFlights;
use crate::problems::stop::Stop;
use std::ops::Range;

/// The actor learns after every so many flights, and after the last: the critic moves little in between.
pub const ACTOR_EVERY: usize = 10;
/// A tenth of the flights go to the scout, but no more than these.
const SCOUTED: usize = 20;
/// On the first flights the critic learns at every level; after that, outside its bands only on one flight in so many.
const SETTLING: usize = 30;
const WIDE_EVERY: usize = 20;
/// The U of Eq. 9, for values in top fares: a lead of 2% of the top fare gives odds of e to 1.
const TEMPERATURE: f64 = 50.0;
/// Step size of the running statistics at each node.
const USUAL_STEP: f32 = 0.05;
/// The most that bumping costs in the tables, in top fares. They know only the usual spread of the bookings, and at a
/// higher cost its tail would close a flight that cannot overflow. The policy charges the rest from the bookings in hand.
const DEAREST_BUMP: f64 = 3.0;
/// Points on the learning curve.
const CURVE_POINTS: usize = 10;

/// One run's result.
pub struct Learnt {
    pub policy: AfterstatePolicy,
    pub measures: Vec<Measure>,
}

/// How flights usually stand at a node.
#[derive(Clone, Copy, Default)]
struct Usual {
    /// The mean and variance, from flight to flight, of the bookings that are expected to remain.
    level: f32,
    scatter: f32,
    /// The variance of the number that do remain, around that expectation.
    variance: f32,
}

impl Usual {
    /// The levels that flights reach, and the spread around them, in whole vectors.
    fn band(self, levels: usize) -> Range<usize> {
        let half = 3.0 * self.scatter.sqrt() + (radius(self.variance) + 4) as f32;
        let start = (((self.level - half) as usize) / WIDTH * WIDTH).min(levels - WIDTH);
        start..((self.level + half) as usize).next_multiple_of(WIDTH).clamp(start + WIDTH, levels)
    }
}

/// The policy in training: it explores, and remembers what it saw.
struct Explorer {
    policy: AfterstatePolicy,
    draws: Draws,
    drawn: usize,
    seen: Vec<Seen>,
    counts: Counts,
    /// By node.
    usual: Vec<Usual>,
}

impl Explorer {
    /// Notes the level at each node, once a flight has departed.
    fn note_levels(&mut self, step: f32) {
        let mut flight = self.seen.as_slice();
        for (node, usual) in self.usual.iter_mut().enumerate() {
            while let Some((_, earlier)) = flight.split_last().filter(|(seen, _)| seen.moment.node < node) {
                flight = earlier;
            }
            let deviation = flight.last().map_or(0.0, |seen| seen.level) - usual.level;
            usual.level += step * deviation;
            usual.scatter = (1.0 - step) * (usual.scatter + step * deviation * deviation);
        }
    }
}

impl Policy for Explorer {
    fn open(&mut self) {
        self.policy.open();
        self.seen.clear();
        self.counts.reach(0.0);
    }

    #[inline(always)]
    fn decide(&mut self, request: Request) -> bool {
        if self.drawn == 0 {
            self.draws.refill();
        }
        let moment = self.policy.reach(request.remaining, |node, variance| {
            self.usual[node].variance += USUAL_STEP * (variance - self.usual[node].variance);
        });
        let lead = self.policy.advantage(request, moment);
        let accept = boltzmann(&[0.0, lead], TEMPERATURE, self.draws.get(self.drawn, 0)) == 1;
        self.drawn = (self.drawn + 1) % BLOCK;
        self.counts.reach(request.remaining);
        if accept {
            self.counts.accepted(request.class, moment.node);
        }
        self.seen.push(Seen { moment, class: request.class, level: self.policy.holdings.expected(request.remaining) });
        self.policy.answer(request, accept)
    }

    #[inline(always)]
    fn cancelled(&mut self, booking: Request) {
        self.policy.cancelled(booking);
        self.counts.cancelled(booking, self.seen[booking.number].moment.node);
    }

    fn stayed_away(&mut self, booking: Request) {
        self.counts.stayed_away(booking.class);
    }
}

/// For so many levels, the cost of one more booking at departure.
fn at_departure(terms: &Terms, shared: Shared, levels: usize) -> Vec<f32> {
    let (cost, chances) =
        ((terms.bumping_cost / terms.top_fare()).min(DEAREST_BUMP), shared.bumping_chances(terms.capacity, levels));
    (0..levels).map(|level| (cost * chances[level.min(chances.len() - 1)]) as f32).collect()
}

impl Settings {
    /// Sends the scout on so many flights, and sets up a learner from what it saw. Also returns the most no-shows that
    /// its levels have room for.
    fn explorer(
        &self,
        terms: &Terms,
        flights: &mut TrainingFlights,
        scouted: usize,
        draws: Draws,
    ) -> (Explorer, Shared) {
        let (mut scout, buckets) = (Scout::default(), self.time_buckets.get());
        for _ in 0..scouted {
            flights.simulate(&mut scout);
        }
        let (clock, counts) = scout.report(terms.classes(), buckets);
        let most = Shared(counts.pooled().0.max(0.2));
        // So far past capacity, every further booking is as good as bumped.
        let full = (terms.capacity as f64 / most.0) as usize;
        let levels = (full + 2 + (2.0 * (full as f64 / most.0).sqrt()) as usize).next_multiple_of(WIDTH);
        let policy = AfterstatePolicy {
            cancellations: counts.cancellations(terms, most),
            leads: vec![0.0; terms.classes() * (buckets + 1) * levels],
            surcharge: (terms.bumping_cost / terms.top_fare() - DEAREST_BUMP).max(0.0),
            capacity: terms.capacity,
            holdings: Holdings::default(),
            node: buckets,
            clock,
            levels,
        };
        (
            Explorer { policy, draws, drawn: 0, seen: Vec::new(), counts, usual: vec![Usual::default(); buckets + 1] },
            most,
        )
    }

    /// Trains one run.
    pub fn learn(&self, terms: &Terms, mut flights: TrainingFlights, draws: Draws, stop: &Stop) -> Learnt {
        let scouted = (self.training_flights.get() / 10).min(SCOUTED);
        let (mut explorer, most) = self.explorer(terms, &mut flights, scouted, draws);
        let (levels, last) = (explorer.policy.levels, self.training_flights.get() - scouted);
        let mut critic =
            Critic::new(self.time_buckets.get(), &at_departure(terms, explorer.policy.cancellations.shared, levels));
        let (mut actor, mut bands, mut cash) = (Actor::new(explorer.policy.leads.len()), Vec::new(), Vec::new());
        for flight in (1..=last).take_while(|_| !stop.is_set()) {
            cash.push(flights.simulate(&mut explorer));
            explorer.note_levels(USUAL_STEP.max(1.0 / flight as f32));
            let is_settling = flight <= SETTLING;
            bands.clear();
            bands.extend(explorer.usual.iter().map(|usual| if is_settling { 0..levels } else { usual.band(levels) }));
            if flight % (5 * ACTOR_EVERY) == 0 || flight.is_power_of_two() {
                explorer.policy.cancellations = explorer.counts.cancellations(terms, most);
                critic.end_with(&at_departure(terms, explorer.policy.cancellations.shared, levels));
            }

            let beta = self.beta.at(flight) as f32;
            let external = (flight % WIDE_EVERY == 0).then(|| (beta * WIDE_EVERY as f32).min(beta.max(0.5)));
            let lesson = if self.every_level { Lesson::Banded { bands: &bands, external } } else { Lesson::Visited };
            critic.learn(&explorer.seen, &explorer.policy.cancellations, beta, lesson);

            if flight % ACTOR_EVERY == 0 || flight == last {
                let alpha = self.alpha.at(flight.div_ceil(ACTOR_EVERY));
                let is_wide = flight % (5 * WIDE_EVERY) == 0 || flight <= 3 * SETTLING || flight == last;
                for (node, (seat_values, usual)) in critic.seat_values.iter().zip(&explorer.usual).enumerate() {
                    let band = if is_wide { 0..levels } else { bands[node].clone() };
                    actor.smooth(seat_values, if self.spread { usual.variance } else { 0.0 }, band.clone());
                    actor.learn(&mut explorer.policy, node, band.start, alpha);
                }
            }
        }
        let mut measures = vec![Metric::MAX_ABS_ACTOR.of(actor.magnitude() * terms.top_fare())];
        measures.extend(curve(&cash, scouted, terms.horizon));
        Learnt { policy: explorer.policy, measures }
    }
}

/// The revenue of the training flights, in stretches that double in length.
fn curve(cash: &[f64], scouted: usize, horizon: f64) -> impl Iterator<Item = Measure> {
    let ends = (0..CURVE_POINTS).rev().map(|halvings| cash.len() >> halvings).filter(|&end| end >= ACTOR_EVERY / 2);
    ends.map(move |end| {
        let stretch = &cash[end / 2..end];
        Metric::TRAINING_REVENUE.of(stretch.iter().sum::<f64>() / stretch.len() as f64 / horizon).after(scouted + end)
    })
}
