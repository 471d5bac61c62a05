//! The classical actor-critic, kept finite by a projection (the paper's section 3.1).

use super::actor_critic::ActorRule;
use crate::problems::Problem;
use crate::problems::values::Positive;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// An actor that sums the critic's errors.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
pub struct Projected {
    /// The actor is kept within plus and minus this.
    pub bound: Positive,
}

impl ActorRule for Projected {
    const NAME: &'static str = "projected-actor-critic";
    const MODULE: &'static str = module_path!();

    /// The paper asks for a large bound whose exponential does not overflow; that of 710 does.
    fn defaults(problem: &Problem) -> Option<Value> {
        matches!(problem, Problem::Mdp(_)).then(|| json!({"bound": 700}))
    }

    /// Eq. 3: P(i, a) ← P(i, a) + α[r + λV(j) − V(i)], and then the projection.
    #[inline(always)]
    fn update(&self, p: f64, alpha: f64, target: f64, v: f64) -> f64 {
        (p + alpha * (target - v)).clamp(-self.bound.get(), self.bound.get())
    }
}
