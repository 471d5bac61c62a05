//! The language of step sizes and of update rules: `150/(300+k)`, `(1 - alpha) * P + alpha * target`.

mod parse;
mod program;

pub use parse::parse;
pub use program::{Program, Register};

use std::fmt;

/// A parsed formula.
#[derive(Debug, Clone, PartialEq)]
pub enum Formula {
    Number(f64),
    Variable(Variable),
    Negated(Box<Formula>),
    Call(Function, Vec<Formula>),
    Binary(Box<Formula>, Operator, Box<Formula>),
}

/// What a formula may read. A step size has only `K`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Variable {
    /// The iteration, from 1.
    K,
    /// P(i, a) and V(i), before the step.
    P,
    V,
    /// The critic's square bracket.
    Target,
    Alpha,
    Beta,
    /// The visits to (i, a), this one included.
    Visits,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Function {
    Log,
    Sqrt,
    Exp,
    Abs,
    Min,
    Max,
    Clamp,
}

#[derive(Debug, Clone, Copy, PartialEq)]
#[repr(u8)]
pub enum Operator {
    Add = b'+',
    Subtract = b'-',
    Multiply = b'*',
    Divide = b'/',
    Power = b'^',
}

impl Variable {
    pub const ALL: [Self; 7] = [Self::P, Self::V, Self::Target, Self::Alpha, Self::Beta, Self::K, Self::Visits];

    /// How it may be spelt, the usual way first.
    fn names(self) -> &'static [&'static str] {
        match self {
            Self::K => &["k"],
            Self::P => &["P"],
            Self::V => &["V"],
            Self::Target => &["target"],
            Self::Alpha => &["alpha", "α"],
            Self::Beta => &["beta", "β"],
            Self::Visits => &["visits"],
        }
    }
}

impl Function {
    const ALL: [Self; 7] = [Self::Log, Self::Sqrt, Self::Exp, Self::Abs, Self::Min, Self::Max, Self::Clamp];

    /// How it may be spelt, the usual way first.
    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Log => &["log", "ln"],
            Self::Sqrt => &["sqrt"],
            Self::Exp => &["exp"],
            Self::Abs => &["abs"],
            Self::Min => &["min"],
            Self::Max => &["max"],
            Self::Clamp => &["clamp"],
        }
    }

    /// What it takes.
    fn parameters(self) -> &'static [&'static str] {
        match self {
            Self::Log | Self::Sqrt | Self::Exp | Self::Abs => &["x"],
            Self::Min | Self::Max => &["a", "b"],
            Self::Clamp => &["x", "low", "high"],
        }
    }
}

impl Formula {
    /// Whether it reads this variable.
    pub fn reads(&self, variable: Variable) -> bool {
        match self {
            Self::Number(_) => false,
            Self::Variable(own) => *own == variable,
            Self::Negated(inner) => inner.reads(variable),
            Self::Call(_, arguments) => arguments.iter().any(|argument| argument.reads(variable)),
            Self::Binary(left, _, right) => left.reads(variable) || right.reads(variable),
        }
    }

    /// How tightly it binds.
    fn rank(&self) -> u8 {
        match self {
            Self::Negated(_) | Self::Binary(_, Operator::Add | Operator::Subtract, _) => 0,
            Self::Binary(_, Operator::Multiply | Operator::Divide, _) => 1,
            Self::Binary(_, Operator::Power, _) => 2,
            Self::Number(_) | Self::Variable(_) | Self::Call(..) => 3,
        }
    }
}

/// One spelling for each formula, so that respacing it reruns nothing.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let show = |part: &Self, least: u8| if part.rank() < least { format!("({part})") } else { part.to_string() };
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Variable(variable) => f.write_str(variable.names()[0]),
            Self::Negated(inner) => write!(f, "-{}", show(inner, 2)),
            Self::Call(function, arguments) => {
                let arguments: Vec<String> = arguments.iter().map(Self::to_string).collect();
                write!(f, "{}({})", function.names()[0], arguments.join(","))
            }
            Self::Binary(left, operator, right) => {
                let least = if *operator == Operator::Power { 3 } else { self.rank() };
                write!(f, "{}{}{}", show(left, least), *operator as u8 as char, show(right, self.rank() + 1))
            }
        }
    }
}
