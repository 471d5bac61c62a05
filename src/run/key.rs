//! Everything that decides a method's results on a case.

use super::source::{self, Code};
use crate::problems::scoring::Evaluation;
use crate::registry::experiment::{CaseDescription, Description, MethodDescription};
use serde::Serialize;
use serde_json::Value;

/// A problem longer than this, as JSON, is represented by its hash.
const LONGEST_PROBLEM: usize = 4096;

/// The cache key. The number of runs is not part of it, so more runs extend the same entries.
#[derive(Serialize)]
pub struct Key<'a> {
    seed: u64,
    case: &'a str,
    problem: &'a Value,
    evaluation: Option<Evaluation>,
    algorithm: &'a str,
    parameters: &'a Value,
    code: &'a Code,
    toolchain: &'a str,
}

/// What stands for a case's problem in its keys.
pub fn problem(case: &CaseDescription) -> Value {
    let text = case.problem.to_string();
    if text.len() > LONGEST_PROBLEM { blake3::hash(text.as_bytes()).to_string().into() } else { case.problem.clone() }
}

impl<'a> Key<'a> {
    /// The key of `method`, whose algorithm lives in `module`.
    pub fn new(
        experiment: &Description,
        case: &'a str,
        problem: &'a Value,
        method: &'a MethodDescription,
        module: &str,
    ) -> Self {
        Self {
            seed: experiment.seed,
            case,
            problem,
            evaluation: experiment.evaluation,
            algorithm: &method.algorithm,
            parameters: &method.parameters,
            code: source::code_of(module),
            toolchain: source::TOOLCHAIN,
        }
    }

    /// The text that is hashed, and stored so that `bac status` can say what changed.
    pub fn text(&self) -> String {
        serde_json::to_string(self).expect("every map in a key has text for keys")
    }
}
