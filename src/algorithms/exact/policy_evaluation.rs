//! The exact value of a fixed policy, by linear solves.
//!
//! The chain is cut into its communicating classes, and each is solved after those that it leads to: by elimination
//! or, for a large class of a large process, iteratively.

use super::sparse::Matrix;
use crate::numerics::math::argmax;
use crate::numerics::vector::vectorised;
use crate::problems::mdp::{Choice, Mdp};

/// In a large process, a class with more states than this is solved iteratively.
const ELIMINATED: usize = 100;

/// The Markov chain of a policy.
struct Chain<'a> {
    steps: Vec<Choice<'a>>,
    /// Communicating classes; none leads to a later one.
    classes: Vec<Vec<usize>>,
    /// Each state's class, and its position there.
    places: Vec<(usize, usize)>,
    is_large: bool,
}

impl<'a> Chain<'a> {
    /// Finds the classes by Kosaraju's two searches.
    fn new(mdp: &'a Mdp, policy: &[usize]) -> Self {
        let steps: Vec<Choice> = (0..mdp.states()).map(|state| mdp.choices.get(state, policy[state])).collect();
        let mut sources = vec![Vec::new(); steps.len()];
        for (state, step) in steps.iter().enumerate() {
            step.successors().for_each(|next| sources[next].push(state));
        }
        let (mut seen, mut finished, mut stack) = (vec![false; steps.len()], Vec::new(), Vec::new());
        for root in 0..steps.len() {
            if !std::mem::replace(&mut seen[root], true) {
                stack.push((root, sources[root].iter()));
            }
            while let Some((state, unexplored)) = stack.last_mut() {
                if let Some(&source) = unexplored.find(|&&source| !seen[source]) {
                    seen[source] = true;
                    stack.push((source, sources[source].iter()));
                } else {
                    finished.push(*state);
                    stack.pop();
                }
            }
        }
        let (mut classes, mut places) = (Vec::new(), vec![(0, 0); steps.len()]);
        for root in finished.into_iter().rev() {
            let mut class = Vec::new();
            let mut pending = vec![root];
            while let Some(state) = pending.pop() {
                if std::mem::take(&mut seen[state]) {
                    class.push(state);
                    pending.extend(steps[state].successors());
                }
            }
            // In the user's order a chain is often banded, which elimination exploits.
            class.sort_unstable();
            for (position, &state) in class.iter().enumerate() {
                places[state] = (classes.len(), position);
            }
            classes.extend((!class.is_empty()).then_some(class));
        }
        Self { steps, classes, places, is_large: mdp.is_large }
    }

    fn is_closed(&self, class: &[usize]) -> bool {
        class
            .iter()
            .all(|&state| self.steps[state].successors().all(|next| self.places[next].0 == self.places[state].0))
    }

    /// I − λP within a class, by rows.
    fn matrix(&self, class: &[usize], lambda: f64) -> Vec<Vec<f64>> {
        let row = |(position, &state): (usize, &usize)| {
            let mut row = vec![0.0; class.len()];
            // 1 − λp(i, i) as a sum of what leaves, which cancels no digits.
            row[position] = 1.0 - lambda;
            for (next, p) in self.steps[state].successors().zip(self.steps[state].probabilities()) {
                if next != state {
                    row[position] += lambda * p;
                    if self.places[next].0 == self.places[state].0 {
                        row[self.places[next].1] -= lambda * p;
                    }
                }
            }
            row
        };
        class.iter().enumerate().map(row).collect()
    }

    fn is_sparse(&self, class: &[usize]) -> bool {
        self.is_large && class.len() > ELIMINATED
    }

    /// The same without its zeros. A step to the state `ending` counts as leaving the class.
    fn sparse_matrix(&self, class: &[usize], lambda: f64, ending: Option<usize>) -> Matrix {
        let (mut matrix, mut row) = (Matrix::default(), Vec::new());
        for (position, &state) in (0..).zip(class) {
            row.clear();
            row.push((position, 1.0 - lambda));
            for (next, p) in self.steps[state].successors().zip(self.steps[state].probabilities()) {
                if next != state || ending == Some(next) {
                    row[0].1 += lambda * p;
                    if self.places[next].0 == self.places[state].0 && ending != Some(next) {
                        row.push((self.places[next].1 as u32, -lambda * p));
                    }
                }
            }
            matrix.push(&mut row);
        }
        matrix
    }

    /// The gain and the relative values of a closed class, from the reward and the time until a return to one state.
    fn by_returns(&self, class: &[usize], reward: fn(Choice<'a>) -> f64) -> Vec<f64> {
        const STEPS: usize = 200;
        // Returns to a rare state would take so long that no digits were left.
        let mut mass = vec![1.0; class.len()];
        for position in (0..STEPS).flat_map(|_| (0..class.len()).chain((0..class.len()).rev())) {
            let (step, moved) = (self.steps[class[position]], mass[position] / 2.0);
            mass[position] -= moved;
            step.successors().zip(step.probabilities()).for_each(|(next, p)| mass[self.places[next].1] += p * moved);
        }
        let home = argmax(mass);
        let matrix = self.sparse_matrix(class, 1.0, Some(class[home]));
        let until_home = |of: &dyn Fn(Choice<'a>) -> f64| {
            matrix.solve(&class.iter().map(|&state| of(self.steps[state])).collect::<Vec<_>>())
        };
        let gain = until_home(&reward)[home] / until_home(&|step| step.time())[home];
        let values = until_home(&|step| reward(step) - gain * step.time());
        std::iter::once(gain).chain(values[1..].iter().map(|value| value - values[0])).collect()
    }

    /// Solves x = own + λPx on a class, given x on the classes that it leads to and 0 on itself.
    fn fill(&self, class: &[usize], lambda: f64, own: impl Fn(usize) -> f64, x: &mut [f64]) {
        let known: Vec<f64> = class.iter().map(|&state| own(state) + lambda * self.steps[state].expect(x)).collect();
        let solved = if !known.iter().all(|value| value.is_finite()) {
            vec![f64::NEG_INFINITY; class.len()]
        } else if self.is_sparse(class) {
            self.sparse_matrix(class, lambda, None).solve(&known)
        } else {
            solve_linear(self.matrix(class, lambda), known)
        };
        class.iter().zip(solved).for_each(|(&state, value)| x[state] = value);
    }
}

/// The discounted or total reward from each state. A total that never settles is −∞.
pub fn values(mdp: &Mdp, policy: &[usize], lambda: f64) -> Vec<f64> {
    let chain = Chain::new(mdp, policy);
    let mut values = vec![0.0; mdp.states()];
    for class in &chain.classes {
        if lambda < 1.0 || !chain.is_closed(class) {
            chain.fill(class, lambda, |state| chain.steps[state].reward(), &mut values);
        } else if class.iter().any(|&state| chain.steps[state].reward() != 0.0) {
            for &state in class {
                values[state] = f64::NEG_INFINITY;
            }
        }
    }
    values
}

/// The most steps that a policy takes on average, from any state, before it settles.
pub fn longest_wait(mdp: &Mdp, policy: &[usize]) -> f64 {
    let (chain, mut steps) = (Chain::new(mdp, policy), vec![0.0; mdp.states()]);
    for class in chain.classes.iter().filter(|class| !chain.is_closed(class)) {
        chain.fill(class, 1.0, |_| 1.0, &mut steps);
    }
    steps.into_iter().fold(1.0, f64::max)
}

/// The gain g and relative value h of each state: g = Pg and h = r̄ − g·t̄ + Ph, with h = 0 in the
/// first state of each closed class. `reward` gives r̄.
pub fn gains_and_values<'a>(mdp: &'a Mdp, policy: &[usize], reward: fn(Choice<'a>) -> f64) -> (Vec<f64>, Vec<f64>) {
    let chain = Chain::new(mdp, policy);
    let (mut gains, mut values) = (vec![0.0; mdp.states()], vec![0.0; mdp.states()]);
    for class in &chain.classes {
        if chain.is_closed(class) {
            // The gain takes the place of the first state's h among the unknowns.
            let solved = if chain.is_sparse(class) {
                chain.by_returns(class, reward)
            } else {
                let mut matrix = chain.matrix(class, 1.0);
                matrix.iter_mut().zip(class).for_each(|(row, &state)| row[0] = chain.steps[state].time());
                solve_linear(matrix, class.iter().map(|&state| reward(chain.steps[state])).collect())
            };
            for (&state, &value) in class.iter().zip(&solved) {
                (gains[state], values[state]) = (solved[0], value);
            }
            values[class[0]] = 0.0;
        } else {
            chain.fill(class, 1.0, |_| 0.0, &mut gains);
            let excess = |state: usize| reward(chain.steps[state]) - gains[state] * chain.steps[state].time();
            chain.fill(class, 1.0, excess, &mut values);
        }
    }
    (gains, values)
}

/// Gaussian elimination with partial pivoting, from the last column to the first. Zeros are skipped.
fn solve_linear(mut rows: Vec<Vec<f64>>, mut x: Vec<f64>) -> Vec<f64> {
    vectorised!({
        for column in (0..rows.len()).rev() {
            let pivot = (0..=column).max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()));
            rows.swap(column, pivot.unwrap_or(column));
            x.swap(column, pivot.unwrap_or(column));
            let (above, below) = rows.split_at_mut(column);
            for (position, row) in above.iter_mut().enumerate().filter(|(_, row)| row[column] != 0.0) {
                let factor = row[column] / below[0][column];
                for (entry, pivot_entry) in row[..column].iter_mut().zip(&below[0]) {
                    *entry -= factor * pivot_entry;
                }
                x[position] -= factor * x[column];
            }
        }
    });
    for (position, row) in rows.iter().enumerate() {
        let known: f64 = row[..position].iter().zip(&x).map(|(a, x)| a * x).sum();
        x[position] = (x[position] - known) / row[position];
    }
    x
}
