//! What a tabular learner keeps for each state.

use crate::problems::environment::Environment;
use crate::problems::math::argmax;

/// It starts at zero, and grows as states appear.
#[derive(Debug, Clone, Default)]
pub struct Table {
    /// A state's numbers lie together: its value, its entries, then their visits.
    cells: Vec<f64>,
}

/// One state's part of a [`Table`], for its available actions.
pub struct Row<'a> {
    /// The critic's V, for a learner that has one.
    pub value: &'a mut f64,
    /// P or Q.
    pub entries: &'a mut [f64],
    pub visits: &'a mut [f64],
}

/// The cells that one state takes.
#[inline(always)]
fn width(environment: &impl Environment) -> usize {
    1 + 2 * environment.actions()
}

impl Table {
    /// The number of states so far.
    pub fn states(&self, environment: &impl Environment) -> usize {
        self.cells.len() / width(environment)
    }

    #[cold]
    #[inline(never)]
    fn grown(&mut self, first: usize, width: usize) -> &mut [f64] {
        self.cells.resize(first + width, 0.0);
        &mut self.cells[first..]
    }

    /// The row of `state`, which is added if it is new.
    #[inline(always)]
    pub fn row(&mut self, environment: &impl Environment, state: usize) -> Row<'_> {
        // No table has 2³² states, and saying so spares the loop a check for overflow.
        let (first, width) = (state as u32 as usize * width(environment), width(environment));
        let cells = if first + width <= self.cells.len() {
            &mut self.cells[first..first + width]
        } else {
            &mut self.grown(first, width)[..width]
        };
        let (value, rest) = cells.split_at_mut(1);
        let (entries, visits) = rest.split_at_mut(environment.actions());
        let available = environment.available(state);
        Row { value: &mut value[0], entries: &mut entries[..available], visits: &mut visits[..available] }
    }

    /// The action with the largest entry in each state; the first on a tie.
    pub fn greedy(&mut self, environment: &impl Environment) -> Vec<usize> {
        (0..self.states(environment))
            .map(|state| argmax(self.row(environment, state).entries.iter().copied()))
            .collect()
    }

    /// Whether nothing has overflowed.
    pub fn is_finite(&self) -> bool {
        self.cells.iter().all(|cell| cell.is_finite())
    }
}
