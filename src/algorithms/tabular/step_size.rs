//! Step sizes, written as the paper writes them: `0.05`, `150/(300+k)`, `log(k+1)/(k+1)`.

use super::formula::{self, Formula, Program, Register, Variable};
use crate::numerics::vector::vectorised;
use crate::problems::validation::ValidationError;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::ops::RangeInclusive;

/// A formula in the iteration k, which starts from 0 to 1.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct StepSize(Formula);

/// A formula in k that is compiled to give N iterations at a time.
pub struct Schedule<const N: usize> {
    program: Program<N>,
    result: Register,
}

impl<const N: usize> Schedule<N> {
    /// Compiles a formula in k.
    pub fn new(formula: &Formula) -> Self {
        let mut program = Program::new();
        let result = program.add(formula);
        Self { program, result }
    }

    /// The values at `first` and the iterations after it.
    pub fn starting_at(&mut self, first: usize) -> [f64; N] {
        self.at(|n| first as f64 + f64::from(n as i32))
    }

    /// The values at these iterations.
    #[inline(always)]
    fn at(&mut self, iteration: impl Fn(usize) -> f64) -> [f64; N] {
        vectorised!({
            self.program.set(Variable::K, std::array::from_fn(iteration));
            self.program.run();
        });
        self.program.get(self.result)
    }
}

/// An iteration at which a formula in k leaves this range, and its value there.
/// It looks at the first thousand, then at every half percent further, and at the last.
pub fn outside(formula: &Formula, range: RangeInclusive<f64>, iterations: f64) -> Option<(usize, f64)> {
    let last = (iterations.ceil() as usize).max(1);
    let next = |&k: &usize| (k < last).then(|| k.saturating_add(if k < 1000 { 1 } else { k / 200 }).min(last));
    let (mut schedule, all): (_, Vec<_>) =
        (Schedule::<32>::new(formula), std::iter::successors(Some(1), next).collect());
    let values = all.chunks(32).flat_map(|some| schedule.at(|n| some[n.min(some.len() - 1)] as f64));
    all.iter().copied().zip(values).find(|(_, value)| !range.contains(value))
}

impl StepSize {
    /// What ends a message that has no better hint.
    pub const EXAMPLE: &str = "write a number or a formula in k, such as 0.05, 150/(300+k) or log(k+1)/(k+1)";

    /// Compiles it.
    pub fn schedule<const N: usize>(&self) -> Schedule<N> {
        Schedule::new(&self.0)
    }

    /// Refuses the step size under `key` if it leaves the range from 0 to 1 within so many iterations.
    pub fn check(&self, key: &str, iterations: f64) -> Result<(), ValidationError> {
        match outside(&self.0, 0.0..=1.0, iterations) {
            Some((k, value)) => {
                let hint = "a step size must stay from 0 to 1, for k from 1 to the end of training";
                Err(ValidationError::at(key, format!("`{}` is {} at k = {k}; {hint}", self.0, value as f32)))
            }
            None => Ok(()),
        }
    }

    /// The value at iteration `k`. For many of them, a [`Schedule`] is quicker.
    pub fn at(&self, k: usize) -> f64 {
        self.schedule::<1>().starting_at(k)[0]
    }
}

impl TryFrom<String> for StepSize {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let step = Self(formula::parse(&text, &[Variable::K], Self::EXAMPLE)?);
        step.check("", 1.0).map_err(|invalid| invalid.message).map(|()| step)
    }
}

impl From<StepSize> for String {
    fn from(step: StepSize) -> Self {
        step.0.to_string()
    }
}

impl JsonSchema for StepSize {
    fn schema_name() -> Cow<'static, str> {
        "StepSize".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": ["string", "number"], "examples": ["150/(300+k)", "log(k+1)/(k+1)", 0.05]})
    }
}
