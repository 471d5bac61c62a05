//! The earlier bounded actor-critic (Gosavi 2014), as the paper restates it.

use super::actor_critic::ActorRule;
use crate::problems::Problem;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// An actor that averages the critic's target, and so grows as large as V.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
pub struct Convex {}

impl ActorRule for Convex {
    const NAME: &'static str = "convex-actor-critic";
    const MODULE: &'static str = module_path!();

    fn defaults(problem: &Problem) -> Option<Value> {
        matches!(problem, Problem::Mdp(_)).then(|| json!({}))
    }

    /// Eq. 5: P(i, a) ← (1 − α)P(i, a) + α[r + λV(j)].
    #[inline(always)]
    fn update(&self, p: f64, alpha: f64, target: f64, _v: f64) -> f64 {
        (1.0 - alpha) * p + alpha * target
    }
}
