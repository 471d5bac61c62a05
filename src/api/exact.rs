//! The exact methods, to compare a learner with.

use super::{Error, checked};
use crate::algorithms::booking::booking_limits::Nesting;
use crate::algorithms::booking::emsr::{Distribution, EmsrB, Overbooking};
use crate::algorithms::exact::value_iteration::{self, Settings};
use crate::problems::flight::spec::AirlineSpec;
use crate::problems::limits::{ACTIONS, LISTED_STATES, TRANSITIONS};
use crate::problems::mdp::listing::{Listed, Listing};
use crate::problems::mdp::spec::{ActionSpec, MdpSpec, Row};
use crate::problems::mdp::{self, Outcome};
use crate::problems::validation::ValidationError;
use crate::problems::values::{Count, Fraction, Reward};
use indexmap::IndexMap;

/// A finite Markov decision process.
#[derive(Debug, Clone)]
pub struct Mdp(mdp::Mdp);

/// The optimum of an [`Mdp`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Optimum {
    /// The best action in each state, counted from 0.
    pub policy: Vec<usize>,
    /// Each state's discounted value or, without a discount, its reward per step.
    pub values: Vec<f64>,
}

fn all<T: TryFrom<f64, Error = String>>(argument: &str, values: &[f64]) -> Result<Vec<T>, Error> {
    values.iter().map(|&value| checked(argument, value)).collect()
}

fn refused(invalid: &ValidationError) -> Error {
    Error(format!("{}: {invalid}", invalid.path.join(".")))
}

impl Mdp {
    /// From `transitions[action][state][next]` and expected `rewards[action][state]`. Without a discount,
    /// the average reward is maximised.
    ///
    /// # Errors
    /// If the shapes disagree, or a row is not a probability distribution.
    pub fn new(transitions: &[Vec<Vec<f64>>], rewards: &[Vec<f64>], discount: Option<f64>) -> Result<Self, Error> {
        if transitions.len() != rewards.len() {
            return Err(Error("transitions and rewards differ in their number of actions; give both for each".into()));
        }
        let action = |(number, (rows, rewards)): (usize, (&Vec<Vec<f64>>, &Vec<f64>))| {
            let transitions = rows
                .iter()
                .map(|row| all("transitions", row).map(|row| Some(Row::List(row))))
                .collect::<Result<_, _>>()?;
            let rewards = all("rewards", rewards)?.into_iter().map(|reward| Some(Row::Same(reward))).collect();
            Ok((number.to_string(), ActionSpec { transitions, rewards, times: None }))
        };
        let actions = (1..).zip(transitions.iter().zip(rewards)).map(action).collect::<Result<_, Error>>()?;
        let discount = discount.map(|discount| checked("discount", discount)).transpose()?;
        MdpSpec { discount, states: None, actions, transitions: None, start: None }
            .validate()
            .map(Self)
            .map_err(|invalid| refused(&invalid))
    }

    /// From a list of (state, action, next state, probability, reward), all counted from 0, for up to 100,000 states. A pair
    /// that is not listed is unavailable, and a state with no pair is absorbing and pays nothing.
    ///
    /// # Errors
    /// If a number is out of range, or the probabilities of a pair do not sum to 1.
    pub fn from_transitions(
        states: usize,
        transitions: impl IntoIterator<Item = (usize, usize, usize, f64, f64)>,
        discount: Option<f64>,
    ) -> Result<Self, Error> {
        let (states, mut all) =
            (checked::<Count<1, { LISTED_STATES as u64 }>, _>("states", states as u64)?.get(), Vec::new());
        for (state, action, next, probability, reward) in transitions {
            let error = |why: &str| Error(format!("action {action} in state {state}: {why}"));
            if state.max(next) >= states || action >= ACTIONS || all.len() == TRANSITIONS {
                return Err(error(&format!(
                    "give states below {states}, actions below {ACTIONS}, and at most {TRANSITIONS} transitions"
                )));
            }
            let probability = checked::<Fraction, _>("probability", probability).map_err(|why| error(&why.0))?.get();
            checked::<Reward, _>("reward", reward).map_err(|why| error(&why.0))?;
            let outcome = Outcome { next, probability, reward, time: 1.0 };
            all.push(Listed { state: state as u32, action: action as u32, outcome, place: 0 });
        }
        let names = |count: usize| (0..count).map(|number| number.to_string()).collect();
        let actions = all.iter().map(|one| one.action as usize + 1).max().unwrap_or(1);
        let listing = Listing::new(names(states), names(actions), all).map_err(|misfit| Error(misfit.message))?;
        let discount = discount.map(|discount| checked("discount", discount)).transpose()?;
        let spec = MdpSpec { discount, states: None, actions: IndexMap::new(), transitions: None, start: None };
        spec.validate_listed(&listing).map(Self).map_err(|invalid| refused(&invalid))
    }

    /// Solves it by value iteration, with every value within `tolerance` unless rounding forbids that.
    ///
    /// # Errors
    /// If `tolerance` is not above 0, or the values never settle.
    pub fn solve(&self, tolerance: f64) -> Result<Optimum, Error> {
        let settings = Settings { tolerance: checked("tolerance", tolerance)?, ..Settings::default() };
        let solution = value_iteration::solve(&self.0, settings).map_err(|failure| Error(failure.to_string()))?;
        let policy = self.0.actions_of(&solution.policy);
        Ok(Optimum { policy, values: solution.gains.unwrap_or(solution.values) })
    }
}

/// EMSR-b's nested booking limits, in the order of `fares`, without overbooking. Demand is normal if
/// `demand_sd` is given, and Poisson otherwise.
///
/// # Errors
/// If the lists differ in length, or hold an impossible value.
pub fn emsr_b_limits(
    capacity: usize,
    fares: &[f64],
    mean_demand: &[f64],
    demand_sd: Option<&[f64]>,
) -> Result<Vec<usize>, Error> {
    let spec = AirlineSpec {
        capacity: checked("capacity", capacity as u64)?,
        fares: all("fares", fares)?,
        mean_demand: Some(all("mean_demand", mean_demand)?),
        demand_sd: demand_sd.map(|sd| all("demand_sd", sd)).transpose()?,
        // The limits depend on none of the rest.
        horizon: checked("horizon", 1.0)?,
        bumping_cost: checked("bumping_cost", 0.0)?,
        arrival_rate: None,
        arrival_probabilities: None,
        cancellation_probabilities: None,
        cancellation_fees: None,
        booking_curves: None,
        cancellation_curve: None,
        no_show_probabilities: None,
        no_show_refunds: None,
        fare_bands: None,
        fitted_on: None,
        fit_warnings: None,
        classes: None,
    };
    let airline = spec.validate().map_err(|invalid| refused(&invalid))?;
    let distribution = if demand_sd.is_some() { Distribution::Normal } else { Distribution::Poisson };
    let emsr = EmsrB { distribution, overbooking: Overbooking::None, nesting: Nesting::Standard, checkpoints: None };
    Ok(emsr.limits(&airline, &emsr.protections(&airline)))
}
