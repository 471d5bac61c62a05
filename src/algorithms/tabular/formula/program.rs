//! A formula compiled to a list of operations, each of which works on N values at once.

use super::tree::{Formula, Function, Operator, Variable};
use crate::numerics::math::select;

/// What is computed from one or two registers.
#[derive(Debug, Clone, Copy)]
enum Operation {
    Binary(Operator),
    Negate,
    Log,
    Sqrt,
    Exp,
    Abs,
    Tanh,
    Sign,
    Min,
    Max,
}

#[derive(Debug, Clone, Copy)]
struct Instruction {
    operation: Operation,
    /// Positions among the registers. An operation on one value ignores `right`.
    left: usize,
    right: usize,
    result: usize,
}

/// Formulas that are ready to run, and their registers: the variables first, then constants and results.
#[derive(Debug, Clone)]
pub struct Program<const N: usize> {
    instructions: Vec<Instruction>,
    registers: Vec<[f64; N]>,
}

/// Where a formula's values are, once its program has run.
#[derive(Debug, Clone, Copy)]
pub struct Register(usize);

impl<const N: usize> Program<N> {
    /// With no formula yet.
    pub fn new() -> Self {
        Self { instructions: Vec::new(), registers: vec![[0.0; N]; Variable::ALL.len()] }
    }

    fn register(&mut self, value: f64) -> Register {
        self.registers.push([value; N]);
        Register(self.registers.len() - 1)
    }

    fn apply(&mut self, operation: Operation, Register(left): Register, Register(right): Register) -> Register {
        let result = self.register(0.0);
        self.instructions.push(Instruction { operation, left, right, result: result.0 });
        result
    }

    /// Adds a formula. Its operations keep the order in which it is written, and so the bits of the same line of Rust.
    pub fn add(&mut self, formula: &Formula) -> Register {
        match formula {
            Formula::Number(number) | Formula::Constant(_, number) => self.register(*number),
            Formula::Variable(variable) => Register(*variable as usize),
            Formula::Negated(inner) => {
                let inner = self.add(inner);
                self.apply(Operation::Negate, inner, inner)
            }
            Formula::Binary(left, operator, right) => {
                let (left, right) = (self.add(left), self.add(right));
                self.apply(Operation::Binary(*operator), left, right)
            }
            Formula::Call(function, arguments) => {
                let all: Vec<Register> = arguments.iter().map(|argument| self.add(argument)).collect();
                let (operation, first) = match function {
                    Function::Log => (Operation::Log, all[0]),
                    Function::Sqrt => (Operation::Sqrt, all[0]),
                    Function::Exp => (Operation::Exp, all[0]),
                    Function::Abs => (Operation::Abs, all[0]),
                    Function::Tanh => (Operation::Tanh, all[0]),
                    Function::Sign => (Operation::Sign, all[0]),
                    Function::Min => (Operation::Min, all[0]),
                    Function::Max => (Operation::Max, all[0]),
                    Function::Clamp => (Operation::Min, self.apply(Operation::Max, all[0], all[1])),
                };
                self.apply(operation, first, all[all.len() - 1])
            }
        }
    }

    /// Gives a variable its values.
    #[inline(always)]
    pub fn set(&mut self, variable: Variable, values: [f64; N]) {
        self.registers[variable as usize] = values;
    }

    /// What every variable is at one of the N positions, in the order of their discriminants.
    #[inline(always)]
    pub fn variables(&self, position: usize) -> [f64; Variable::ALL.len()] {
        let registers = &self.registers[..Variable::ALL.len()];
        std::array::from_fn(|variable| registers[variable][position])
    }

    /// The values of a formula.
    #[inline(always)]
    pub fn get(&self, register: Register) -> [f64; N] {
        self.registers[register.0]
    }

    /// Computes every formula.
    #[inline(always)]
    pub fn run(&mut self) {
        for &Instruction { operation, left, right, result } in &self.instructions {
            // A result comes after what it is computed from.
            let (earlier, later) = self.registers.split_at_mut(result);
            let (a, b, c) = (&earlier[left], &earlier[right], &mut later[0]);
            match operation {
                Operation::Binary(Operator::Add) => each(a, b, c, |a, b| a + b),
                Operation::Binary(Operator::Subtract) => each(a, b, c, |a, b| a - b),
                Operation::Binary(Operator::Multiply) => each(a, b, c, |a, b| a * b),
                Operation::Binary(Operator::Divide) => each(a, b, c, |a, b| a / b),
                Operation::Binary(Operator::Power) => one_by_one(a, b, c, libm::pow),
                Operation::Negate => each(a, b, c, |a, _| -a),
                Operation::Log => one_by_one(a, b, c, |a, _| libm::log(a)),
                Operation::Exp => one_by_one(a, b, c, |a, _| libm::exp(a)),
                Operation::Sqrt => each(a, b, c, |a, _| a.sqrt()),
                Operation::Abs => each(a, b, c, |a, _| a.abs()),
                Operation::Tanh => one_by_one(a, b, c, |a, _| libm::tanh(a)),
                Operation::Sign => each(a, b, c, |a, _| select(a == 0.0, 0.0, a.signum())),
                // NaN wins, so that no bound can hide one.
                Operation::Min => each(a, b, c, |a, b| select(a <= b || a.is_nan(), a, b)),
                Operation::Max => each(a, b, c, |a, b| select(a >= b || a.is_nan(), a, b)),
            }
        }
    }
}

#[inline(always)]
fn each<const N: usize>(a: &[f64; N], b: &[f64; N], c: &mut [f64; N], function: impl Fn(f64, f64) -> f64) {
    for n in 0..N {
        c[n] = function(a[n], b[n]);
    }
}

/// For a function that is too long to inline.
#[inline(never)]
fn one_by_one<const N: usize>(a: &[f64; N], b: &[f64; N], c: &mut [f64; N], function: fn(f64, f64) -> f64) {
    each(a, b, c, function);
}
