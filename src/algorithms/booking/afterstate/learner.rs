//! The afterstate actor-critic as experiments name it: its defaults, and what it reports.

use super::policy::AfterstatePolicy;
use super::settings::Settings;
use super::training::{ACTOR_EVERY, Learnt};
use crate::algorithms::algorithm::{Algorithm, Definition, Role, RunResults};
use crate::algorithms::case::{AlgorithmError, Case};
use crate::algorithms::metric::{Measure, Metric};
use crate::algorithms::policy_table::{self, Day, PolicyTable};
use crate::numerics::draws::Draws;
use crate::numerics::math::argmax;
use crate::numerics::random::Purpose;
use crate::problems::Problem;
use crate::problems::flight::Terms;
use crate::problems::flight::drawing::FlightSource;
use crate::problems::flight::simulation::TrainingFlights;
use crate::problems::validation::ValidationError;
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

/// Moments at which `record_policy` samples the policy.
const RECORDED_MOMENTS: usize = 40;

impl Settings {
    fn train(&self, case: &Case, run: u32) -> Result<Learnt, AlgorithmError> {
        let (airline, stream) = (case.airline()?, |purpose| case.streams.get(purpose, run));
        let flights =
            TrainingFlights::new(&airline.terms, FlightSource::new(&airline.demand, stream(Purpose::Training)));
        Ok(self.learn(&airline.terms, flights, Draws::new(stream(Purpose::Exploration)), &case.stop))
    }
}

/// The answer to each class, by level from 0 and at the middles of even parts of the horizon.
fn record(policy: &AfterstatePolicy, terms: &Terms) -> Vec<Measure> {
    let mut measures = Vec::new();
    for class in 0..terms.classes() {
        for part in 1..=RECORDED_MOMENTS {
            let moment =
                policy.clock.moment(1.0 - (part as f32 - 0.5) / RECORDED_MOMENTS as f32, policy.clock.buckets() - 1);
            let accepts = |level: usize| f64::from(policy.lead(class, moment, level as f32) >= 0.0);
            let levels = 0..(terms.capacity as f64 / policy.cancellations.shared.0) as usize + terms.capacity.isqrt();
            measures
                .extend(levels.map(|level| Metric::ACCEPTS.of(accepts(level)).class(class).state(level).after(part)));
        }
    }
    measures
}

/// The seat values that the leads imply, read from the class that is likeliest to take a seat.
fn day(policy: &AfterstatePolicy, terms: &Terms, days: f64) -> Day {
    let moment = policy.clock.moment((days / terms.horizon) as f32, policy.clock.buckets() - 1);
    let estimates: Vec<_> = (0..terms.classes()).map(|class| policy.cancellations.of(class, moment.node)).collect();
    let (class, unit) = (argmax(estimates.iter().map(|estimate| estimate.takes.into())), terms.top_fare());
    let per_seat =
        |money: f32, class: usize| policy_table::class_value(unit * f64::from(money), estimates[class].takes.into());
    let seat = |level: usize| per_seat(estimates[class].net - policy.lead(class, moment, level as f32), class).max(0.0);
    let class_values = (0..terms.classes()).map(|class| per_seat(estimates[class].net, class)).collect();
    Day { days, class_values, seat_values: (0..policy.levels).map(seat).collect() }
}

impl Algorithm for Settings {
    fn training_steps(&self, problem: &Problem) -> Option<f64> {
        let Problem::Airline(airline) = problem else { return None };
        // A request, with its replay, costs about as much as four tabular steps.
        Some(4.0 * self.training_flights.get() as f64 * airline.demand.total())
    }

    fn check(&self, _: &Problem) -> Result<(), ValidationError> {
        self.alpha.check("alpha", self.training_flights.get().div_ceil(ACTOR_EVERY) as f64)?;
        self.beta.check("beta", self.training_flights.get() as f64)
    }

    fn run(&self, case: &Case, runs: &[u32]) -> RunResults {
        let learnt = runs.iter().map(|&run| self.train(case, run)).collect::<Result<Vec<_>, _>>()?;
        let (mut policies, own): (Vec<_>, Vec<_>) = learnt.into_iter().map(|run| (run.policy, run.measures)).unzip();
        let mut measures = case.score(policies.as_mut_slice())?;
        for ((measures, policy), own) in measures.iter_mut().zip(&policies).zip(own) {
            measures.extend(own);
            if self.record_policy {
                measures.extend(record(policy, &case.airline()?.terms));
            }
        }
        Ok(measures)
    }

    fn policy_table(&self, case: &Case, run: u32) -> Result<PolicyTable, AlgorithmError> {
        let (policy, terms) = (self.train(case, run)?.policy, &case.airline()?.terms);
        Ok(PolicyTable::SeatValues(
            policy_table::days(terms.horizon).into_iter().map(|days| day(&policy, terms, days)).collect(),
        ))
    }
}

impl Definition for Settings {
    const NAME: &'static str = "afterstate-actor-critic";
    const ROLE: Role = Role::Learner;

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
