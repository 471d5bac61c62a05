//! An MDP as a list of transitions, which is how other tools export one.

use super::{Choices, Outcome};
use crate::problems::validation::total_probability;

/// One transition. States and actions are positions among their names.
#[derive(Debug, Clone, Copy)]
pub struct Listed {
    pub state: u32,
    pub action: u32,
    pub outcome: Outcome,
    /// Where it was written, for messages.
    pub place: u32,
}

/// A list of transitions, checked and grouped.
#[derive(Debug)]
pub struct Listing {
    pub states: Vec<String>,
    pub actions: Vec<String>,
    pub choices: Choices,
}

/// What is wrong with the transition that was written at `place`.
#[derive(Debug)]
pub struct Misfit {
    pub place: u32,
    pub message: String,
}

impl Listing {
    /// Groups the transitions. Repeated ones add up; a pair that is missing, or pays −∞, is unavailable; and a
    /// state with no transition of its own is absorbing and pays nothing.
    pub fn new(states: Vec<String>, actions: Vec<String>, mut all: Vec<Listed>) -> Result<Self, Misfit> {
        all.sort_by_key(|one| (one.state, one.action, one.outcome.next));
        let (mut choices, mut outcomes) = (Choices::default(), Vec::<Outcome>::new());
        let first = |group: &[Listed]| group.iter().map(|one| one.place).min().unwrap_or(0);
        let mut groups = all.chunk_by(|a, b| a.state == b.state).peekable();
        for (state, name) in states.iter().enumerate() {
            let of_state = groups.next_if(|group| group[0].state as usize == state).unwrap_or_default();
            for pair in of_state.chunk_by(|a, b| a.action == b.action) {
                let (action, possible) =
                    (pair[0].action as usize, pair.iter().map(|one| one.outcome).filter(|one| one.probability > 0.0));
                // Dense exports list an unavailable pair with zeros.
                if possible.clone().next().is_none() || possible.clone().any(|one| one.reward == f64::NEG_INFINITY) {
                    continue;
                }
                let total = total_probability(possible.clone().map(|one| one.probability)).map_err(|sum| Misfit {
                    place: first(pair),
                    message: format!(
                        "the probabilities of action `{}` in state `{name}` sum to {sum}; make them sum to 1, and look for a missing or repeated row",
                        actions[action]
                    ),
                })?;
                outcomes.clear();
                for one in possible.map(|one| Outcome { probability: one.probability / total, ..one }) {
                    match outcomes.last_mut() {
                        Some(last) if (last.next, last.reward, last.time) == (one.next, one.reward, one.time) => {
                            last.probability += one.probability;
                        }
                        _ => outcomes.push(one),
                    }
                }
                choices.push(action, &outcomes);
            }
            if of_state.is_empty() {
                choices.push_staying(0.0);
            } else if !choices.has_pushed() {
                let message = format!(
                    "state `{name}` has no available action; give it one, or delete its rows to make it absorbing"
                );
                return Err(Misfit { place: first(of_state), message });
            }
            choices.end_state();
        }
        Ok(Self { states, actions, choices })
    }

    /// How many transitions there are, and a hash of them all. It stands for the list in results and cache keys.
    pub fn digest(&self) -> String {
        let (mut hasher, mut bytes, mut count) = (blake3::Hasher::new(), Vec::new(), 0);
        for state in 0..self.choices.states() {
            for choice in self.choices.of(state) {
                for Outcome { next, probability, reward, time } in choice.outcomes() {
                    let positions = [state, choice.action(), next].map(|position| (position as u64).to_le_bytes());
                    bytes.extend_from_slice(positions.as_flattened());
                    bytes.extend_from_slice([probability, reward, time].map(f64::to_le_bytes).as_flattened());
                    count += 1;
                }
            }
            if bytes.len() > 1 << 16 {
                hasher.update(&bytes);
                bytes.clear();
            }
        }
        format!("{count} transitions, hashed as {}", &hasher.update(&bytes).finalize().to_hex()[..32])
    }
}
