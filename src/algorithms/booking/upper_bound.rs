//! A ceiling on the revenue of any policy; `docs/beyond.md` gives the argument.
//!
//! An airline that learns, just after accepting a booking, whether it will cancel needs only one
//! state: x, the bookings that will show. With rates λᵢ, fares fᵢ, cancellation probabilities qᵢ,
//! fees cᵢ, capacity C and bumping cost b, its value solves
//!
//! −∂V/∂t (t, x) = Σᵢ λᵢ·max(0, qᵢcᵢ + (1 − qᵢ)(fᵢ + V(t, x + 1) − V(t, x))),  V(T, x) = −b·max(0, x − C).
//!
//! From x = C on, one more show costs exactly b, so the levels 0 to C are all that is needed.

use crate::algorithms::algorithm::{Algorithm, Definition, Outcome};
use crate::algorithms::case::Case;
use crate::algorithms::metric::Metric;
use crate::problems::Problem;
use crate::problems::flight::Airline;
use crate::problems::numerics::math::larger;
use crate::problems::numerics::vector::vectorised;
use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, json};

/// The step is halved until the bound moves by less than this share: a tenth of the promised 10⁻⁴.
const SETTLED: f64 = 1e-5;

/// The upper bound. It has no parameters.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
pub struct UpperBound {}

/// The solution of the equation.
pub struct Bound {
    /// V(0, 0): the most that a flight can earn on average.
    pub revenue: f64,
    /// V(t, x) − V(t, x + 1) for x from 0 to C, at even times from departure back to the opening.
    seat_values: Vec<Vec<f64>>,
}

impl Bound {
    /// Solves the equation backwards from departure, by the classical Runge-Kutta method.
    pub fn solve(airline: &Airline) -> Self {
        let requests = airline.demand.total();
        let rows = (2.0 * requests).clamp(64.0, 1024.0) as usize;
        // The method is stable for steps of up to about one request.
        let mut substeps = (requests / rows as f64).ceil().max(1.0) as usize;
        let mut coarse = integrate(airline, rows, substeps).revenue;
        loop {
            substeps *= 2;
            let fine = integrate(airline, rows, substeps);
            if (fine.revenue - coarse).abs() <= SETTLED * fine.revenue {
                return fine;
            }
            coarse = fine.revenue;
        }
    }

    /// The value of a seat at each level, when this share of the horizon remains.
    #[inline(always)]
    pub fn seat_values(&self, remaining: f32) -> &[f64] {
        &self.seat_values[(remaining * (self.seat_values.len() - 1) as u32 as f32 + 0.5) as u32 as usize]
    }
}

#[inline(always)]
fn differences(values: &[f64], bumping_cost: f64, seat_values: &mut [f64]) {
    seat_values[values.len() - 1] = bumping_cost;
    for ((seat, here), above) in seat_values.iter_mut().zip(values).zip(&values[1..]) {
        *seat = here - above;
    }
}

/// Time runs in horizons, so the rate λᵢ is the class's mean demand.
fn integrate(airline: &Airline, rows: usize, substeps: usize) -> Bound {
    let Airline { terms, demand } = airline;
    let h = 1.0 / (rows * substeps) as f64;
    let [mut v, mut trial, mut seats, mut slope, mut sum] = [(); 5].map(|()| vec![0.0; terms.capacity + 1]);
    let mut seat_values = Vec::with_capacity(rows + 1);
    vectorised!({
        for step in 0..=rows * substeps {
            if step % substeps == 0 {
                differences(&v, terms.bumping_cost, &mut seats);
                seat_values.push(seats.clone());
            }
            if step == rows * substeps {
                break;
            }
            sum.fill(0.0);
            for (ahead, weight) in [(0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)] {
                for ((trial, v), slope) in trial.iter_mut().zip(&v).zip(&slope) {
                    *trial = v + ahead * h * slope;
                }
                differences(&trial, terms.bumping_cost, &mut seats);
                slope.fill(0.0);
                for (class, (&rate, &q)) in demand.mean.iter().zip(&demand.cancels).enumerate() {
                    let net = terms.net_fare(class, q);
                    for (slope, seat) in slope.iter_mut().zip(&seats) {
                        *slope += rate * larger(net - (1.0 - q) * seat, 0.0);
                    }
                }
                sum.iter_mut().zip(&slope).for_each(|(sum, slope)| *sum += weight * slope);
            }
            v.iter_mut().zip(&sum).for_each(|(v, sum)| *v += h / 6.0 * sum);
        }
    });
    Bound { revenue: v[0], seat_values }
}

impl Algorithm for UpperBound {
    fn run(&self, case: &Case, _: &[u32]) -> Outcome {
        let airline = case.airline()?;
        Ok(vec![vec![Metric::UPPER_BOUND.of(Bound::solve(airline).revenue / airline.terms.horizon)]])
    }
}

impl Definition for UpperBound {
    const NAME: &'static str = "upper-bound";

    fn defaults(problem: &Problem) -> Option<Value> {
        matches!(problem, Problem::Airline(_)).then(|| json!({}))
    }

    fn read<'de, D: Deserializer<'de> + Copy>(parameters: D) -> Result<Self, D::Error> {
        Self::deserialize(parameters)
    }
}
