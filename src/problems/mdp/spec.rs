//! An MDP as people write it, and its validation.

use super::listing::Listing;
use super::{Choice, Choices, Criterion, Mdp, Outcome, Start};
use crate::problems::limits;
use crate::problems::validation::{ValidationError, names, total_probability};
use crate::problems::values::{Fraction, Name, Positive, Reward, read_number};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::de::{self, IntoDeserializer, value};
use serde::{Deserialize, Deserializer, Serialize};
use std::collections::HashMap;
use std::marker::PhantomData;

/// A finite Markov or semi-Markov decision process.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct MdpSpec {
    /// The discount factor, from 0 to 1. Absent: average reward per unit time.
    pub discount: Option<Fraction>,
    /// Names of the states.
    #[schemars(with = "Option<Vec<Name>>")]
    pub states: Option<Vec<String>>,
    /// The actions, by name.
    #[serde(default)]
    pub actions: IndexMap<String, ActionSpec>,
    /// In place of `states` and `actions`: a CSV file of state, action, next, probability, reward and optionally time.
    #[schemars(with = "Option<Name>")]
    pub transitions: Option<String>,
    /// Where runs start, and restart after an absorbing state.
    pub start: Option<Start>,
}

/// One action, with one row for each state.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ActionSpec {
    /// Probabilities of the next state. A null row makes the action unavailable in that state.
    pub transitions: Vec<Option<Row<Fraction>>>,
    /// Rewards: by next state, or one number. -.inf makes the action unavailable in that state.
    pub rewards: Vec<Option<Row<Reward>>>,
    /// Transition times: by next state, or one number. Absent: 1. A `discount` then counts for each unit of time.
    pub times: Option<Vec<Option<Row<Positive>>>>,
}

/// A value for each next state.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[serde(untagged)]
pub enum Row<T> {
    /// The same for every next state.
    Same(T),
    /// One for each next state, in order.
    List(Vec<T>),
    /// By the next state's name; the others are 0.
    Named(IndexMap<String, T>),
}

// Written out because a derived untagged enum would lose the place and the reason of an error.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for Row<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> de::Visitor<'de> for Visitor<T> {
            type Value = Row<T>;

            fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str("a number, or a list with one for each next state")
            }

            fn visit_f64<E: de::Error>(self, number: f64) -> Result<Row<T>, E> {
                T::deserialize(number.into_deserializer()).map(Row::Same)
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Row<T>, E> {
                let number = read_number(text).ok_or_else(|| E::invalid_type(de::Unexpected::Str(text), &self))?;
                self.visit_f64(number)
            }

            fn visit_seq<A: de::SeqAccess<'de>>(self, list: A) -> Result<Row<T>, A::Error> {
                Vec::deserialize(value::SeqAccessDeserializer::new(list)).map(Row::List)
            }

            fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<Row<T>, A::Error> {
                IndexMap::deserialize(value::MapAccessDeserializer::new(map)).map(Row::Named)
            }
        }

        deserializer.deserialize_any(Visitor(PhantomData))
    }
}

/// The states' names, and their positions.
struct States<'a> {
    names: &'a [String],
    positions: HashMap<&'a str, usize>,
}

/// The hint for so many states that are counted from 0.
fn from_zero(count: usize) -> String {
    let list = if count <= 3 {
        (0..count).map(|n| n.to_string()).collect::<Vec<_>>().join(", ")
    } else {
        format!("0, 1, …, {}", count - 1)
    };
    format!("if yours count from 0, add `states: [{list}]`")
}

impl<T: Copy> Row<T> {
    fn check(&self, states: &States) -> Result<(), String> {
        let count = states.names.len();
        match self {
            Self::List(list) if list.len() != count => {
                Err(format!("has {} entries for {count} states; give one for each next state", list.len()))
            }
            Self::Named(map) => match map.keys().find(|name| !states.positions.contains_key(name.as_str())) {
                Some(name) if name == "0" && states.names[0] == "1" => {
                    Err(format!("names `0`, but states count from 1; {}", from_zero(count)))
                }
                Some(name) => Err(format!("names `{name}`, which is no state; use a name from `states`")),
                None => Ok(()),
            },
            _ => Ok(()),
        }
    }

    fn get(&self, next: usize, states: &States) -> Option<T> {
        match self {
            Self::Same(value) => Some(*value),
            Self::List(list) => Some(list[next]),
            Self::Named(map) => map.get(&states.names[next]).copied(),
        }
    }
}

impl ActionSpec {
    fn check_lengths(&self, count: usize) -> Result<(), ValidationError> {
        let times = self.times.as_ref().map_or(count, Vec::len);
        let lengths = [("transitions", self.transitions.len()), ("rewards", self.rewards.len()), ("times", times)];
        match lengths.iter().find(|(_, rows)| *rows != count) {
            Some((key, rows)) => {
                Err(ValidationError::at(key, format!("{rows} rows for {count} states; give one row for each state")))
            }
            None => Ok(()),
        }
    }

    /// What can follow this action in `state`, or `None` if it is unavailable there.
    fn outcomes(&self, state: usize, states: &States) -> Result<Option<Vec<Outcome>>, ValidationError> {
        let Some(transitions) = &self.transitions[state] else { return Ok(None) };
        let error = |key: &str, what: &str| {
            let message = format!("the row of state `{}` {what}", states.names[state]);
            ValidationError::at(&(state + 1).to_string(), message).under(key)
        };
        let missing = "is null, but the action is available there; give a number, or make its transitions null";
        transitions.check(states).map_err(|what| error("transitions", &what))?;
        let rewards = self.rewards[state].as_ref().ok_or_else(|| error("rewards", missing))?;
        rewards.check(states).map_err(|what| error("rewards", &what))?;
        let times = self.times.as_ref().map(|rows| rows[state].as_ref().ok_or_else(|| error("times", missing)));
        let times = times.transpose()?;
        times.map_or(Ok(()), |row| row.check(states)).map_err(|what| error("times", &what))?;

        let mut chances: Vec<(usize, f64)> = match transitions {
            Row::Same(_) => return Err(error("transitions", "is one number; list a probability for each next state")),
            Row::List(list) => list.iter().map(|p| p.get()).enumerate().filter(|(_, p)| *p > 0.0).collect(),
            Row::Named(map) => map.iter().map(|(name, p)| (states.positions[name.as_str()], p.get())).collect(),
        };
        chances.retain(|(_, p)| *p > 0.0);
        chances.sort_by_key(|(next, _)| *next);
        let is_forbidden = |next: usize| rewards.get(next, states).is_some_and(|reward| reward.get().is_infinite());
        if chances.iter().map(|(next, _)| *next).chain(chances.is_empty().then_some(0)).any(is_forbidden) {
            return Ok(None);
        }
        let total = total_probability(chances.iter().map(|(_, p)| *p)).map_err(|sum| {
            error(
                "transitions",
                &format!("sums to {sum}; make it sum to 1, or write null if the action is unavailable"),
            )
        })?;
        let outcome = |(next, p): (usize, f64)| {
            let time = times.map_or(Some(1.0), |row| row.get(next, states).map(Positive::get));
            Ok(Outcome {
                next,
                probability: p / total,
                reward: rewards.get(next, states).map_or(0.0, Reward::get),
                time: time.ok_or_else(|| error("times", "leaves out a possible next state; give its time"))?,
            })
        };
        chances.into_iter().map(outcome).collect::<Result<_, _>>().map(Some)
    }
}

impl MdpSpec {
    /// Checks everything, and builds the process.
    pub fn validate(&self) -> Result<Mdp, ValidationError> {
        let count = self.actions.values().next().map_or(0, |action| action.transitions.len());
        if count == 0 {
            return Err(ValidationError::at(
                "actions",
                "give at least one action, with a row for each state; or a file as `transitions`",
            ));
        }
        for (found, limit, what) in
            [(count, limits::STATES, "states"), (self.actions.len(), limits::ACTIONS, "actions")]
        {
            if found > limit {
                return Err(ValidationError::at(
                    "actions",
                    format!(
                        "{found} {what} pass the limit of {limit}; merge some, or list the `transitions` in a file"
                    ),
                ));
            }
        }
        let names = names("states", self.states.as_deref(), count, "rows of transitions")?;
        let states = States { names: &names, positions: names.iter().map(String::as_str).zip(0..).collect() };
        for (name, action) in &self.actions {
            action.check_lengths(count).map_err(|error| error.under(name).under("actions"))?;
        }
        let mut choices = Choices::default();
        for (state, state_name) in names.iter().enumerate() {
            for (number, (name, action)) in self.actions.iter().enumerate() {
                let outcomes = action.outcomes(state, &states).map_err(|error| error.under(name).under("actions"))?;
                if let Some(outcomes) = outcomes {
                    choices.push(number, &outcomes);
                }
            }
            if !choices.has_pushed() {
                let hint = "give it one, such as staying put with reward 0";
                return Err(ValidationError::at(
                    "actions",
                    format!("state `{state_name}` has no available action; {hint}"),
                ));
            }
            choices.end_state();
        }
        self.finish(choices, &names, false)
    }

    /// Builds the process from the file that `transitions` names.
    pub fn validate_listed(&self, listing: &Listing) -> Result<Mdp, ValidationError> {
        for (key, is_given) in [("actions", !self.actions.is_empty()), ("states", self.states.is_some())] {
            if is_given {
                return Err(ValidationError::at(
                    key,
                    format!("the file of `transitions` gives the {key}; remove one of the two"),
                ));
            }
        }
        self.finish(listing.choices.clone(), &listing.states, listing.states.len() > limits::DENSE_STATES)
    }

    /// A doubt about how it was meant, which is no reason to refuse it.
    pub fn doubt(&self) -> Option<String> {
        let count = self.actions.values().next()?.transitions.len();
        let rows = self.actions.values().flat_map(|action| action.transitions.iter().flatten());
        // Counted from 1, no row would lead to the last state.
        let skips_last = |row: &Row<Fraction>| matches!(row, Row::Named(map) if !map.contains_key(&count.to_string()));
        (self.states.is_none() && count > 1 && rows.clone().all(skips_last))
            .then(|| format!("states count from 1, and no row leads to state {count}; {}", from_zero(count)))
    }

    fn finish(&self, choices: Choices, names: &[String], is_large: bool) -> Result<Mdp, ValidationError> {
        let start = self.start.as_ref().map(|start| start.validate(names)).transpose()?;
        let is_timed = || choices.all().flat_map(Choice::outcomes).any(|outcome| outcome.time != 1.0);
        let criterion = match Criterion::of(self.discount.map(Fraction::get)) {
            Criterion::Discounted(discount) if discount > 0.0 && is_timed() => Criterion::DiscountedInTime(discount),
            other => other,
        };
        let mdp = Mdp { criterion, choices, start, is_large };
        match (mdp.criterion == Criterion::Total).then(|| unsettled(&mdp)).flatten() {
            Some(state) => {
                let message = format!(
                    "state `{}` cannot be sure to reach a rewardless absorbing state, so with discount 1 its total never settles; \
                     remove `discount` for average reward, or lower it",
                    names[state]
                );
                Err(ValidationError::at("discount", message))
            }
            None => Ok(mdp),
        }
    }
}

/// A state that makes the total reward meaningless. A trap that only costs has the value −∞, and does not, unless
/// runs start in it or nowhere else has anything to decide.
fn unsettled(mdp: &Mdp) -> Option<usize> {
    let ways = mdp.ways_to_settle();
    let is_trap = |state: usize| ways[state].is_none();
    let traps = || (0..mdp.states()).filter(|&state| is_trap(state));
    if (0..mdp.states()).all(|state| is_trap(state) || mdp.is_terminal(state)) {
        return traps().next();
    }
    let pays = |choice: Choice| choice.reward() > 0.0 && choice.successors().all(is_trap);
    let trapped_start = mdp.start().into_iter().flat_map(Choice::successors).find(|&state| is_trap(state));
    trapped_start.or_else(|| traps().find(|&state| mdp.choices.of(state).any(pays)))
}
