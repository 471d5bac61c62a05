//! How an actor-critic turns its actor into an action.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The action that is taken unless ε calls for a random one.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Selection {
    /// Each with a probability that grows with its P, as the paper prints it.
    Softmax,
    /// The one with the largest P.
    Greedy,
}
