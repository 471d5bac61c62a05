//! What a fully trained critic says that accepting a request gains, beside what it truly adds to the flight's cash.
//!
//! The policy is the best threshold policy, with a random answer to a share ε of the requests. The critic's advantage
//! comes from [`Counts`]. The true one comes from further flights, each simulated again with one answer reversed.
//! Both are averaged over the same requests. The policy that is scored accepts wherever the critic's advantage is not negative.

use super::exact_critic::Counts;
use super::threshold_search::{ThresholdSearch, Thresholds};
use crate::algorithms::algorithm::{Algorithm, Definition, Role, RunResults};
use crate::algorithms::case::{AlgorithmError, Case};
use crate::algorithms::metric::{Measure, Metric};
use crate::algorithms::tabular::training::extended;
use crate::numerics::lanes::LANES;
use crate::numerics::random::{Purpose, Stream};
use crate::numerics::simd::Portable;
use crate::numerics::tape::Tape;
use crate::problems::Problem;
use crate::problems::batch::{Batch, Transitions};
use crate::problems::flight::drawing::{Flight, FlightSource};
use crate::problems::flight::features::{ACCEPT, Features, Load, REJECT, TablePolicies, phi};
use crate::problems::flight::policy::{Policy, Request};
use crate::problems::flight::simulation::{Flights, Totals};
use crate::problems::flight::training::{BookingProcesses, Interleaver};
use crate::problems::validation::ValidationError;
use crate::problems::values::{Count, Fraction};
use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The audit.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct CriticAudit {
    #[serde(flatten)]
    search: ThresholdSearch,
    #[serde(flatten)]
    own: Settings,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "AuditSettings")]
struct Settings {
    /// Flights on which the critic is solved. As many more measure the true advantage.
    audit_flights: Count<1, 10_000_000>,
    /// Equal parts of the horizon that the state tells apart. The paper has 1.
    time_buckets: Count<1, 1000>,
    /// The chance of a uniformly random action.
    epsilon: Fraction,
}

/// The policy under audit.
#[derive(Clone, Copy)]
struct Audited<'a> {
    thresholds: &'a Thresholds,
    features: &'a Features,
    epsilon: f64,
}

impl Audited<'_> {
    /// Its action, given a uniform number. Half of the random answers are the other one.
    #[inline(always)]
    fn action(self, class: usize, phi: usize, u: f64) -> usize {
        self.thresholds.action(class, phi) ^ usize::from(u < self.epsilon / 2.0)
    }
}

/// That policy on one flight, with at most one answer reversed.
struct Reversal<'a> {
    policy: Audited<'a>,
    /// By request, and by class.
    uniforms: &'a [f64],
    loads: &'a [Load],
    load: Load,
    reversed: Option<usize>,
    /// The state at that request, and whether it was then accepted.
    seen: Option<(usize, bool)>,
}

impl Policy for Reversal<'_> {
    fn open(&mut self) {}

    #[inline(always)]
    fn decide(&mut self, request: Request) -> bool {
        let mut accepts = self.policy.action(request.class, phi(self.load), self.uniforms[request.number]) == ACCEPT;
        if self.reversed == Some(request.number) {
            let features = self.policy.features;
            accepts = !accepts;
            self.seen =
                Some((phi(self.load) * features.stride + features.offset(request.class, request.remaining), accepts));
        }
        self.load += self.loads[request.class] * u64::from(accepts);
        accepts
    }

    #[inline(always)]
    fn cancelled(&mut self, booking: Request) {
        self.load -= self.loads[booking.class];
    }
}

/// Over some requests: their number, and the sums of the critic's advantages and of the true ones.
type Sums = [f64; 3];

impl CriticAudit {
    /// The critic's advantage of accepting, by state.
    fn critic(
        &self,
        case: &Case,
        policy: Audited,
        source: FlightSource,
        random: &mut Stream,
    ) -> Result<Vec<Option<f64>>, AlgorithmError> {
        let (terms, flights) = (&case.airline()?.terms, self.own.audit_flights.get());
        let mut process = BookingProcesses::new(
            terms,
            policy.features,
            flights,
            1,
            Tape::new(Interleaver::new([source], flights), 0),
        );
        let (mut counts, mut seen) = (Counts::default(), Transitions::default());
        while !process.finished(0) {
            case.check_cancelled()?;
            let state = process.state(0) as usize;
            let (class, _, phi) = policy.features.parts(state);
            let action = policy.action(class, phi, random.uniform());
            process.step::<Portable>(&[action as u64; LANES], &mut seen);
            counts.add(
                state,
                action,
                seen.reward[0],
                seen.time[0],
                (!process.has_departed(0)).then_some(seen.next[0] as u32),
            );
        }
        Ok(counts.advantages())
    }

    /// Both advantages at requests that are picked at random, by class and φ.
    fn compare(
        &self,
        case: &Case,
        policy: Audited,
        critic: &[Option<f64>],
        mut source: FlightSource,
        random: &mut Stream,
    ) -> Result<BTreeMap<(usize, usize), Sums>, AlgorithmError> {
        let (terms, loads, mut sums) = (&case.airline()?.terms, policy.features.loads(), BTreeMap::<_, Sums>::new());
        let (mut flight, mut drawn, mut scratch) = (Flights::default(), Flight::default(), Vec::new());
        for _ in 0..self.own.audit_flights.get() {
            case.check_cancelled()?;
            flight.redraw(&mut source, 1, &mut drawn);
            let uniforms: Vec<f64> = drawn.time.iter().map(|_| random.uniform()).collect();
            let mut policies: [Reversal; LANES] = std::array::from_fn(|lane| {
                let reversed = (lane > 0).then(|| (random.uniform() * uniforms.len() as f64) as usize);
                Reversal { policy, uniforms: &uniforms, loads: &loads, load: 0, reversed, seen: None }
            });
            let mut totals = [Totals::default(); LANES];
            flight.simulate(terms, &mut policies[..], &mut totals, &mut scratch);
            for (reversal, own) in policies.iter().zip(totals) {
                let Some((state, accepts)) = reversal.seen else { continue };
                let Some(believed) = critic.get(state).copied().flatten() else { continue };
                let actual = if accepts { own.cash - totals[0].cash } else { totals[0].cash - own.cash };
                let (class, _, phi) = policy.features.parts(state);
                // Each request of a busy flight is less likely to be picked, and so counts for more.
                let weight = uniforms.len() as f64 / (LANES - 1) as f64;
                let sums = sums.entry((class, phi)).or_default();
                sums.iter_mut().zip([1.0, believed, actual]).for_each(|(sum, one)| *sum += weight * one);
            }
        }
        Ok(sums)
    }

    fn audit(&self, case: &Case, run: u32) -> Result<Vec<Measure>, AlgorithmError> {
        let (airline, thresholds) = (case.airline()?, self.search.search(case, run)?);
        let features = self.search.features(airline, self.own.time_buckets.get())?;
        let policy = Audited { thresholds: &thresholds, features: &features, epsilon: self.own.epsilon.get() };
        // No run has these numbers, so the flights of the search, of the critic and of the comparison are all different.
        let source =
            |part: u32| FlightSource::new(&airline.demand, case.streams.get(Purpose::Training, part << 24 | run));
        let random = &mut case.streams.get(Purpose::Exploration, run);
        let critic = self.critic(case, policy, source(1), random)?;

        let mut improved = thresholds.table(&features);
        improved.resize(improved.len().max(critic.len()), REJECT);
        for (action, advantage) in improved.iter_mut().zip(&critic) {
            *action = advantage.map_or(*action, |advantage| if advantage >= 0.0 { ACCEPT } else { REJECT });
        }
        let mut measures = case.score(&mut TablePolicies::new(&features, &[improved], REJECT))?.remove(0);
        measures.extend(thresholds.measures());

        let means = |[count, believed, actual]: Sums| {
            [
                Metric::VISITS.of(count),
                Metric::CRITIC_ADVANTAGE.of(believed / count),
                Metric::TRUE_ADVANTAGE.of(actual / count),
            ]
        };
        let mut by_class = BTreeMap::<usize, Sums>::new();
        for ((class, phi), sums) in self.compare(case, policy, &critic, source(2), random)? {
            measures.extend(means(sums).map(|one| one.class(class).state(phi)));
            by_class.entry(class).or_default().iter_mut().zip(sums).for_each(|(sum, one)| *sum += one);
        }
        measures.extend(by_class.into_iter().flat_map(|(class, sums)| means(sums).map(|one| one.class(class))));
        Ok(measures)
    }
}

impl Algorithm for CriticAudit {
    fn training_steps(&self, problem: &Problem) -> Option<f64> {
        let Problem::Airline(airline) = problem else { return None };
        Some(
            self.search.training_steps(problem)?
                + (LANES * self.own.audit_flights.get()) as f64 * airline.demand.total(),
        )
    }

    fn check(&self, problem: &Problem) -> Result<(), ValidationError> {
        let Problem::Airline(airline) = problem else { return Ok(()) };
        if self.own.epsilon.get() == 0.0 {
            return Err(ValidationError::at(
                "epsilon",
                "the critic must see both answers in a state; raise it above 0",
            ));
        }
        self.search.check(problem)?;
        self.search.feature.states(airline, self.search.theta.get(), self.own.time_buckets.get()).map(drop)
    }

    fn run(&self, case: &Case, runs: &[u32]) -> RunResults {
        runs.iter().map(|&run| self.audit(case, run)).collect()
    }
}

impl Definition for CriticAudit {
    const NAME: &'static str = "critic-audit";
    const ROLE: Role = Role::Learner;

    fn defaults(problem: &Problem) -> Option<Value> {
        Some(extended(
            ThresholdSearch::defaults(problem)?,
            json!({"audit_flights": 10_000, "time_buckets": 1, "epsilon": 0.1}),
        ))
    }

    fn read<'de, D: Deserializer<'de> + Copy>(parameters: D) -> Result<Self, D::Error> {
        Ok(Self { search: ThresholdSearch::deserialize(parameters)?, own: Settings::deserialize(parameters)? })
    }
}
