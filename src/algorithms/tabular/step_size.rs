//! Step sizes, written as the paper writes them: `0.05`, `150/(300+k)`, `log(k+1)/(k+1)`.

use crate::problems::invalid::Invalid;
use crate::problems::numerics::vector::vectorised;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::fmt;

/// Bounds the depth of the parser's and the evaluator's recursion.
const MAX_LENGTH: usize = 200;

/// A formula in the iteration k, which starts from 0 to 1.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct StepSize(Formula);

#[derive(Debug, Clone, PartialEq)]
enum Formula {
    Number(f64),
    K,
    Negated(Box<Formula>),
    Call(Function, Box<Formula>),
    Binary(Box<Formula>, Operator, Box<Formula>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Function {
    Log,
    Sqrt,
    Exp,
}

#[derive(Debug, Clone, Copy, PartialEq)]
#[repr(u8)]
enum Operator {
    Add = b'+',
    Subtract = b'-',
    Multiply = b'*',
    Divide = b'/',
    Power = b'^',
}

impl StepSize {
    /// Writes the values at `first` and the iterations after it. A block costs one walk of the formula.
    pub fn fill<const N: usize>(&self, first: usize, values: &mut [f64; N]) {
        self.0.evaluate(first as f64, values);
    }

    /// Refuses the step size under `key` if it leaves the range from 0 to 1 within so many iterations.
    /// It looks at the first thousand, then at every half percent further, and at the last.
    pub fn check(&self, key: &str, iterations: f64) -> Result<(), Invalid> {
        let last = (iterations.ceil() as usize).max(1);
        let next = |&k: &usize| (k < last).then(|| k.saturating_add(if k < 1000 { 1 } else { k / 200 }).min(last));
        match std::iter::successors(Some(1), next)
            .map(|k| (k, self.at(k)))
            .find(|(_, value)| !(0.0..=1.0).contains(value))
        {
            Some((k, value)) => {
                let cure = "a step size must stay from 0 to 1, for k from 1 to the end of training";
                Err(Invalid::at(key, format!("`{}` is {} at k = {k}; {cure}", self.0, value as f32)))
            }
            None => Ok(()),
        }
    }

    /// The value at iteration `k`.
    pub fn at(&self, k: usize) -> f64 {
        let mut value = [0.0];
        self.fill(k, &mut value);
        value[0]
    }
}

impl Formula {
    fn evaluate<const N: usize>(&self, first: f64, values: &mut [f64; N]) {
        match self {
            Self::Number(number) => values.fill(*number),
            Self::K => (0i32..).zip(values).for_each(|(n, k)| *k = first + f64::from(n)),
            Self::Negated(inner) => {
                inner.evaluate(first, values);
                *values = values.map(|value| -value);
            }
            Self::Call(function, inner) => {
                inner.evaluate(first, values);
                let function = match function {
                    Function::Log => libm::log,
                    Function::Sqrt => libm::sqrt,
                    Function::Exp => libm::exp,
                };
                *values = values.map(function);
            }
            Self::Binary(left, operator, right) => {
                let mut others = [0.0; N];
                left.evaluate(first, values);
                right.evaluate(first, &mut others);
                let pairs = values.iter_mut().zip(&others);
                vectorised!(match operator {
                    Operator::Add => pairs.for_each(|(a, b)| *a += b),
                    Operator::Subtract => pairs.for_each(|(a, b)| *a -= b),
                    Operator::Multiply => pairs.for_each(|(a, b)| *a *= b),
                    Operator::Divide => pairs.for_each(|(a, b)| *a /= b),
                    Operator::Power => pairs.for_each(|(a, b)| *a = libm::pow(*a, *b)),
                });
            }
        }
    }

    fn join(self, operator: Operator, right: Self) -> Self {
        Self::Binary(Box::new(self), operator, Box::new(right))
    }

    /// How tightly it binds.
    fn rank(&self) -> u8 {
        match self {
            Self::Negated(_) | Self::Binary(_, Operator::Add | Operator::Subtract, _) => 0,
            Self::Binary(_, Operator::Multiply | Operator::Divide, _) => 1,
            Self::Binary(_, Operator::Power, _) => 2,
            Self::Number(_) | Self::K | Self::Call(..) => 3,
        }
    }
}

/// One spelling for each formula, so that respacing it reruns nothing.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let show = |part: &Self, least: u8| if part.rank() < least { format!("({part})") } else { part.to_string() };
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::K => f.write_str("k"),
            Self::Negated(inner) => write!(f, "-{}", show(inner, 2)),
            Self::Call(function, inner) => write!(f, "{}({inner})", format!("{function:?}").to_lowercase()),
            Self::Binary(left, operator, right) => {
                let least = if *operator == Operator::Power { 3 } else { self.rank() };
                write!(f, "{}{}{}", show(left, least), *operator as u8 as char, show(right, self.rank() + 1))
            }
        }
    }
}

/// Recursive descent over the text that is left.
struct Parser<'a>(&'a str);

impl Parser<'_> {
    fn eat(&mut self, spellings: &[&str]) -> bool {
        self.0 = self.0.trim_start();
        spellings.iter().find_map(|token| self.0.strip_prefix(token)).map(|rest| self.0 = rest).is_some()
    }

    fn unexpected(&self, wanted: &str) -> String {
        match self.0.trim() {
            "" => format!("it ends where {wanted} should be"),
            rest => format!("`{rest}` stands where {wanted} should be"),
        }
    }

    fn sum(&mut self) -> Result<Formula, String> {
        let mut formula = self.product()?;
        loop {
            if self.eat(&["+"]) {
                formula = formula.join(Operator::Add, self.product()?);
            } else if self.eat(&["-", "−"]) {
                formula = formula.join(Operator::Subtract, self.product()?);
            } else {
                return Ok(formula);
            }
        }
    }

    fn product(&mut self) -> Result<Formula, String> {
        let mut formula = self.signed()?;
        let mut divided = false;
        loop {
            if self.eat(&["*", "×", "·"]) {
                (formula, divided) = (formula.join(Operator::Multiply, self.signed()?), false);
            } else if self.eat(&["/", "÷"]) {
                (formula, divided) = (formula.join(Operator::Divide, self.signed()?), true);
            } else if self.0.starts_with(|c: char| c.is_ascii_alphabetic() || c == '(') {
                if divided {
                    return Err("`a/bc` could mean `a/(bc)` or `(a/b)c`, so add brackets".into());
                }
                formula = formula.join(Operator::Multiply, self.signed()?);
            } else {
                return Ok(formula);
            }
        }
    }

    fn signed(&mut self) -> Result<Formula, String> {
        if self.eat(&["-", "−"]) {
            return Ok(Formula::Negated(Box::new(self.signed()?)));
        }
        self.eat(&["+"]);
        let base = self.atom()?;
        Ok(if self.eat(&["^", "**"]) { base.join(Operator::Power, self.signed()?) } else { base })
    }

    fn atom(&mut self) -> Result<Formula, String> {
        let functions = [(&["log", "ln"][..], Function::Log), (&["sqrt"], Function::Sqrt), (&["exp"], Function::Exp)];
        for (spellings, function) in functions {
            if self.eat(spellings) {
                return Ok(Formula::Call(function, Box::new(self.bracketed("`(`")?)));
            }
        }
        if self.eat(&["k"]) {
            return Ok(Formula::K);
        }
        if !self.0.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return self.bracketed("a number, `k` or `(`");
        }
        let longest = (1..=self.0.len()).rev().find_map(|end| Some((self.0.get(..end)?.parse::<f64>().ok()?, end)));
        let (number, end) = longest.filter(|(n, _)| n.is_finite()).ok_or_else(|| self.unexpected("a number"))?;
        self.0 = &self.0[end..];
        Ok(Formula::Number(number))
    }

    fn bracketed(&mut self, wanted: &str) -> Result<Formula, String> {
        if !self.eat(&["("]) {
            return Err(self.unexpected(wanted));
        }
        let inner = self.sum()?;
        if self.eat(&[")"]) { Ok(inner) } else { Err(self.unexpected("`)`")) }
    }
}

impl TryFrom<String> for StepSize {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        const CURE: &str = "write a number or a formula in k, such as 0.05, 150/(300+k) or log(k+1)/(k+1)";
        if text.len() > MAX_LENGTH {
            return Err(format!("the step size passes the limit of {MAX_LENGTH} characters; {CURE}"));
        }
        let lower = text.to_lowercase().replace('_', "");
        let mut parser = Parser(&lower);
        let whole =
            parser.sum().and_then(|f| if parser.0.is_empty() { Ok(f) } else { Err(parser.unexpected("the end")) });
        let step = Self(whole.map_err(|why| format!("`{text}` is no step size: {why}; {CURE}"))?);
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
