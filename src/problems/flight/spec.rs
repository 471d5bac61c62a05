//! A flight as people write it, and its validation.

use super::{Airline, Demand, Terms};
use crate::problems::invalid::{Invalid, names, total_probability};
use crate::problems::limits;
use crate::problems::values::{Count, Fraction, Name, NonNegative, Positive};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A flight. Every list has one entry a fare class, in the order of `fares`.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct AirlineSpec {
    /// Seats.
    pub capacity: Count<1, { limits::SEATS }>,
    /// Days from the opening of bookings to departure.
    pub horizon: Positive,
    /// The fare of each class, in any order.
    pub fares: Vec<Positive>,
    /// The cost of each passenger beyond capacity.
    pub bumping_cost: NonNegative,
    /// Requests a day, of all classes together.
    pub arrival_rate: Option<NonNegative>,
    /// Each class's share of the requests.
    pub arrival_probabilities: Option<Vec<Fraction>>,
    /// Each class's mean requests a flight, instead of a rate and probabilities.
    pub mean_demand: Option<Vec<NonNegative>>,
    /// The chance that a booking is cancelled. Absent: 0.
    pub cancellation_probabilities: Option<Vec<Fraction>>,
    /// What the airline keeps of a cancelled booking. Absent: 0.
    pub cancellation_fees: Option<Vec<NonNegative>>,
    /// Names of the classes.
    #[schemars(with = "Option<Vec<Name>>")]
    pub classes: Option<Vec<String>>,
    /// Standard deviation of each class's demand. Only normal EMSR reads it.
    pub demand_sd: Option<Vec<NonNegative>>,
}

impl AirlineSpec {
    /// Checks everything, and builds the flight.
    pub fn validate(&self) -> Result<Airline, Invalid> {
        let classes = self.fares.len();
        if !(1..=limits::CLASSES).contains(&classes) {
            let limit = limits::CLASSES;
            return Err(Invalid::at(
                "fares",
                format!("{classes} fares are outside the limits; give from 1 to {limit}"),
            ));
        }
        names("classes", self.classes.as_deref(), classes, "fares")?;
        let fees = self.by_class("cancellation_fees", self.cancellation_fees.as_deref(), NonNegative::get)?;
        let cancels = self.cancellation_probabilities.as_deref();
        let cancels = self.by_class("cancellation_probabilities", cancels, Fraction::get)?;
        Ok(Airline {
            terms: Terms {
                capacity: self.capacity.get(),
                horizon: self.horizon.get(),
                fares: self.fares.iter().map(|fare| fare.get()).collect(),
                fees: fees.unwrap_or_else(|| vec![0.0; classes]),
                bumping_cost: self.bumping_cost.get(),
            },
            demand: Demand {
                mean: self.mean()?,
                sd: self.by_class("demand_sd", self.demand_sd.as_deref(), NonNegative::get)?,
                cancels: cancels.unwrap_or_else(|| vec![0.0; classes]),
            },
        })
    }

    fn by_class<T: Copy>(&self, key: &str, list: Option<&[T]>, get: fn(T) -> f64) -> Result<Option<Vec<f64>>, Invalid> {
        match list {
            Some(list) if list.len() != self.fares.len() => {
                let (found, fares) = (list.len(), self.fares.len());
                Err(Invalid::at(key, format!("{found} values, but `fares` has {fares}; give one for each class")))
            }
            _ => Ok(list.map(|list| list.iter().copied().map(get).collect())),
        }
    }

    fn mean(&self) -> Result<Vec<f64>, Invalid> {
        const EITHER: &str = "give either `mean_demand`, or `arrival_rate` with `arrival_probabilities`";
        let shares = self.by_class("arrival_probabilities", self.arrival_probabilities.as_deref(), Fraction::get)?;
        let given = self.by_class("mean_demand", self.mean_demand.as_deref(), NonNegative::get)?;
        let (key, mean) = match (given, self.arrival_rate, shares) {
            (Some(mean), None, None) => ("mean_demand", mean),
            (None, Some(rate), Some(shares)) => {
                let total = total_probability(shares.iter().copied()).map_err(|sum| {
                    Invalid::at("arrival_probabilities", format!("these sum to {sum}; make them sum to 1"))
                })?;
                ("arrival_rate", shares.iter().map(|share| rate.get() * self.horizon.get() * share / total).collect())
            }
            (Some(_), ..) => return Err(Invalid::at("mean_demand", format!("demand is given twice; {EITHER}"))),
            (None, ..) => return Err(Invalid::at("arrival_rate", format!("demand is incomplete; {EITHER}"))),
        };
        let (total, limit) = (mean.iter().sum::<f64>(), limits::DEMAND);
        if total > limit {
            let message = format!("{total:.0} requests a flight pass the limit of {limit}; check the units");
            return Err(Invalid::at(key, message));
        }
        Ok(mean)
    }
}
