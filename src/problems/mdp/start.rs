//! Where the runs of an MDP start, as people write it.

use super::{Choices, Outcome};
use crate::problems::suggest;
use crate::problems::validation::{ValidationError, total_probability};
use crate::problems::values::{Fraction, Name};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::de::{self, value};
use serde::{Deserialize, Deserializer, Serialize};
use std::collections::HashMap;

/// A state, a list of equally likely ones, or a map to probabilities.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[serde(untagged)]
pub enum Start {
    One(#[schemars(with = "Name")] String),
    Any(#[schemars(with = "Vec<Name>")] Vec<String>),
    Weighted(IndexMap<String, Fraction>),
}

// Written out because a derived untagged enum would lose the place and the reason of an error.
impl<'de> Deserialize<'de> for Start {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;

        impl<'de> de::Visitor<'de> for Visitor {
            type Value = Start;

            fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str("a state, a list of states, or a map from states to probabilities")
            }

            fn visit_str<E>(self, name: &str) -> Result<Start, E> {
                Ok(Start::One(name.to_owned()))
            }

            fn visit_seq<A: de::SeqAccess<'de>>(self, list: A) -> Result<Start, A::Error> {
                Vec::deserialize(value::SeqAccessDeserializer::new(list)).map(Start::Any)
            }

            fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<Start, A::Error> {
                IndexMap::deserialize(value::MapAccessDeserializer::new(map)).map(Start::Weighted)
            }
        }

        deserializer.deserialize_any(Visitor)
    }
}

impl Start {
    /// Its distribution over the states with these names, as the outcomes of one choice.
    pub fn validate(&self, names: &[String]) -> Result<Choices, ValidationError> {
        let chances: Vec<(&String, f64)> = match self {
            Self::One(name) => vec![(name, 1.0)],
            Self::Any(all) => all.iter().map(|name| (name, 1.0 / all.len() as f64)).collect(),
            Self::Weighted(all) => all.iter().map(|(name, p)| (name, p.get())).collect(),
        };
        let total = total_probability(chances.iter().map(|(_, p)| *p)).map_err(|sum| {
            ValidationError::at("start", format!("its probabilities sum to {sum}; name states whose chances sum to 1"))
        })?;
        let positions: HashMap<&String, usize> = names.iter().zip(0..).collect();
        let mut outcomes = Vec::new();
        for (name, p) in chances {
            let unknown = || {
                let hint = suggest::hint(name, names.iter().map(String::as_str));
                ValidationError::at("start", format!("there is no state `{name}`; {hint}"))
            };
            let next = *positions.get(name).ok_or_else(unknown)?;
            outcomes.extend((p > 0.0).then_some(Outcome { next, probability: p / total, reward: 0.0, time: 1.0 }));
        }
        outcomes.sort_by_key(|outcome| outcome.next);
        Ok(Choices::build(1, |_, start| start.push(0, &outcomes)))
    }
}
