//! Why a method ended far from the optimum or the bound, as far as its results show, and the key to try.

use super::method::MethodOverview;
use crate::algorithms::metric::{Index, Metric};
use crate::analysis::stats::descriptive::{quantile, sorted};
use crate::analysis::stats::sample::Sample;
use crate::config::catalogue::recommended_learner;
use crate::config::experiment::MethodDescription;
use crate::problems::Problem;
use crate::problems::flight::Airline;
use crate::problems::mdp::Mdp;
use crate::results::Row;
use serde::Serialize;
use serde_json::{Value, json};

/// A median score, or share of the bound, below which a learner has failed.
const FAR: f64 = 0.9;
const FAR_ON_FLIGHTS: f64 = 0.85;
/// A gain in score that is too small to train for.
const SLIGHT: f64 = 0.02;
/// Fewer steps than this for each state and action are too few for any learner.
const STEPS_A_PAIR: f64 = 50.0;
const FEW_FLIGHTS: f64 = 100.0;
/// With U·|P| above the first, a softmax has stopped exploring; below the second, it has never begun to choose.
const SATURATED: f64 = 20.0;
const FLAT: f64 = 0.5;

/// What the results show.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case", tag = "cause")]
pub enum Cause {
    /// States that count for the score, and that no run can get to.
    OutOfReach {
        states: usize,
    },
    FewSteps {
        steps_a_pair: f64,
    },
    Saturated {
        actor: f64,
    },
    Flat {
        actor: f64,
    },
    NeverTaken {
        pairs: f64,
        of: usize,
    },
    /// None of those.
    Slow,
    /// The score of the fixed point that its updates come to rest at, and what follows from that.
    FixedPoint {
        score: f64,
        outlook: Outlook,
    },
    FewFlights {
        flights: f64,
    },
    Overbooks {
        bumped: f64,
    },
    Underbooks {
        load_factor: f64,
    },
    /// Fixed limits whose seats beyond capacity cannot pay for the bumping that they cause.
    #[serde(rename = "dear-overbooking")]
    CostlyOverbooking {
        bumped: f64,
    },
}

/// Whether more training can help an actor-critic.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outlook {
    TrainingHelps,
    /// Its fixed point is better than it is now, and still far from the optimum.
    TrainingHelpsPartly,
    TrainingCannotHelp,
    /// It has several fixed points, so one of them does not tell.
    Unknown,
}

/// One thing to try.
#[derive(Debug, Serialize)]
pub struct Advice {
    pub method: String,
    /// Its median score, or share of the bound.
    pub reached: f64,
    #[serde(flatten)]
    pub cause: Cause,
    /// A key of the method, or `start` of the problem, and its value if one can be named.
    pub key: &'static str,
    pub value: Value,
}

/// To one significant digit.
fn round(number: f64) -> Value {
    format!("{number:.0e}").parse::<f64>().unwrap_or(number).into()
}

fn median(rows: &[Row], metric: Metric) -> Option<f64> {
    Sample::of(rows, metric.0, Index::default()).map(|sample| quantile(&sample.ranked(), 0.5))
}

/// In the median run, how many pairs of the `reachable` states were never taken.
fn never_taken(rows: &[Row], reachable: &[bool]) -> f64 {
    let is_unused =
        |row: &&Row| row.metric == Metric::VISITS && row.value == 0.0 && reachable[row.index.state as usize - 1];
    let by_run = rows.chunk_by(|a, b| a.run == b.run).map(|run| run.iter().filter(is_unused).count() as f64);
    quantile(&sorted(by_run.collect()), 0.5).round()
}

fn on_mdp(mdp: &Mdp, recommended: &str, method: &MethodDescription, rows: &[Row]) -> Vec<(Cause, &'static str, Value)> {
    let (reachable, parameters) = (mdp.reachable_in_training(), &method.parameters);
    let states = mdp.weights().iter().filter(|(state, _)| !reachable[*state]).count();
    if states > 0 {
        return vec![(Cause::OutOfReach { states }, "start", Value::Null)];
    }
    let pairs: usize = mdp.counts().zip(&reachable).filter(|(_, reachable)| **reachable).map(|(count, _)| count).sum();
    let (steps, mut found) = (parameters["iterations"].as_f64().unwrap_or(0.0), Vec::new());
    if steps < STEPS_A_PAIR * pairs as f64 {
        found.push((
            Cause::FewSteps { steps_a_pair: steps / pairs as f64 },
            "iterations",
            round(1000.0 * pairs as f64),
        ));
    }
    let temperature = parameters["temperature"].as_f64().filter(|_| parameters["selection"] != "greedy");
    match median(rows, Metric::MAX_ABS_ACTOR).zip(temperature) {
        Some((actor, u)) if u * actor > SATURATED => {
            found.push((Cause::Saturated { actor }, "temperature", round(2.0 / actor)));
        }
        Some((actor, u)) if u * actor < FLAT && actor > 0.0 => {
            found.push((Cause::Flat { actor }, "temperature", round(2.0 / actor)));
        }
        _ => {}
    }
    let untaken = never_taken(rows, &reachable);
    let cause = if untaken > 0.0 { Cause::NeverTaken { pairs: untaken, of: pairs } } else { Cause::Slow };
    match (method.algorithm == recommended, found.is_empty()) {
        (true, true) => found.push((cause, "iterations", round(10.0 * steps))),
        (false, is_alone) if is_alone || untaken > 0.0 => found.push((cause, "algorithm", json!(recommended))),
        _ => {}
    }
    found
}

fn on_flight(
    recommended: &str,
    method: &MethodDescription,
    overview: &MethodOverview,
) -> Vec<(Cause, &'static str, Value)> {
    let flights = method.parameters["training_flights"].as_f64().unwrap_or(0.0);
    let (bumped, load_factor) = (overview.bumped.unwrap_or(0.0), overview.load_factor.unwrap_or(0.0));
    let cause = if bumped >= 1.0 { Cause::Overbooks { bumped } } else { Cause::Underbooks { load_factor } };
    if flights < FEW_FLIGHTS {
        vec![(Cause::FewFlights { flights }, "training_flights", json!(1000))]
    } else if method.algorithm == recommended {
        vec![(cause, "training_flights", round(10.0 * flights))]
    } else {
        vec![(cause, "algorithm", json!(recommended))]
    }
}

/// Fixed EMSR overbooks for all cancellations, although most have happened by the time that its limit is reached.
fn on_limits(
    Airline { terms, demand, .. }: &Airline,
    method: &MethodDescription,
    overview: &MethodOverview,
) -> Option<Vec<Advice>> {
    let extra_seats = overview.limits.iter().copied().reduce(f64::max)? - terms.capacity as f64;
    let cash = |class: usize| {
        demand.mean[class] * terms.net_fare(class, demand.cancelling(class, 1.0), demand.no_shows[class])
    };
    let (bumped, earned) =
        (overview.bumped?, extra_seats * (0..terms.classes()).map(cash).sum::<f64>() / demand.total());
    let reached = overview.share_of_bound.or(overview.share_of_hindsight)?;
    let advice = |(key, value)| Advice {
        method: method.name.clone(),
        reached,
        cause: Cause::CostlyOverbooking { bumped },
        key,
        value,
    };
    let is_costly = !overview.protections.is_empty() && extra_seats > 0.0 && terms.bumping_cost * bumped > earned;
    is_costly.then(|| [("checkpoints", json!(16)), ("overbooking", json!("none"))].map(advice).into())
}

/// Adds to the advice for a method what follows from `limit`, the rows of its fixed point.
pub fn add_fixed_point(all: &mut Vec<Advice>, method: &MethodDescription, limit: &[Row]) {
    let is_own = |advice: &Advice| advice.method == method.name;
    let first = all.iter().position(|advice| is_own(advice) && !matches!(advice.cause, Cause::OutOfReach { .. }));
    let Some((first, score)) = first.zip(median(limit, Metric::SCORE)) else { return };
    let reached = all[first].reached;
    let outlook = match score {
        _ if median(limit, Metric::OTHER_FIXED_POINTS) > Some(0.0) => Outlook::Unknown,
        FAR.. => Outlook::TrainingHelps,
        _ if score > reached + SLIGHT => Outlook::TrainingHelpsPartly,
        _ => Outlook::TrainingCannotHelp,
    };
    // A higher temperature moves the fixed point towards the optimum.
    let key = if matches!(outlook, Outlook::TrainingHelps | Outlook::Unknown) { "iterations" } else { "temperature" };
    let (now, advised) =
        (method.parameters[key].as_f64().unwrap_or(1.0), all.iter().find(|own| is_own(own) && own.key == key));
    let value = round(advised.and_then(|own| own.value.as_f64()).filter(|&value| value > now).unwrap_or(10.0 * now));
    all.insert(
        first,
        Advice { method: method.name.clone(), reached, cause: Cause::FixedPoint { score, outlook }, key, value },
    );
    all.retain(|advice| !(outlook == Outlook::TrainingCannotHelp && is_own(advice) && advice.key == "iterations"));
}

/// Nothing, unless the method has failed. `bound` is that of a flight.
pub fn advice(
    problem: &Problem,
    method: &MethodDescription,
    overview: &MethodOverview,
    rows: &[Row],
    bound: Option<f64>,
) -> Vec<Advice> {
    let reached = match problem {
        _ if method.is_external() => None,
        Problem::Airline(airline) if !method.learns => return on_limits(airline, method, overview).unwrap_or_default(),
        Problem::Mdp(_) => overview.score.as_ref().map(|score| score.median).filter(|&score| score < FAR),
        Problem::Airline(_) => {
            let share = overview.revenue.as_ref().zip(bound.filter(|&bound| bound > 0.0));
            // Hindsight is further out of reach than the bound.
            let of_hindsight = overview.share_of_hindsight.filter(|&share| share < FAR_ON_FLIGHTS * FAR);
            share
                .map(|(revenue, bound)| revenue.median / bound)
                .filter(|&share| share < FAR_ON_FLIGHTS)
                .or(of_hindsight)
        }
    };
    let Some(reached) = reached.filter(|_| method.learns && overview.diverged == 0) else { return Vec::new() };
    let found = match problem {
        Problem::Mdp(mdp) => on_mdp(mdp, recommended_learner(problem), method, rows),
        Problem::Airline(_) => on_flight(recommended_learner(problem), method, overview),
    };
    found
        .into_iter()
        .map(|(cause, key, value)| Advice { method: method.name.clone(), reached, cause, key, value })
        .collect()
}
