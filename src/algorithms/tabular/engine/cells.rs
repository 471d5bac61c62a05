//! What tabular learners keep for each state.

use super::plan::Initial;
use crate::numerics::lanes::LANES;
use crate::problems::batch::Batch;
use std::iter::repeat_n;

/// One state of a finished run, for its available actions.
#[derive(Debug, Clone, PartialEq)]
pub struct StateRow {
    /// The critic's V, for a learner that has one.
    pub value: f64,
    /// P or Q.
    pub entries: Vec<f64>,
    pub visits: Vec<f64>,
}

impl StateRow {
    /// The row of a state that was never reached.
    pub fn untouched(actions: usize, initial: Initial) -> Self {
        let entries = vec![initial.entry.unwrap_or(0.0); actions];
        Self { value: initial.value.unwrap_or(0.0), entries, visits: vec![0.0; actions] }
    }
}

/// The tables of a batch of runs in training. They grow as states appear.
#[derive(Debug)]
pub struct Tables {
    /// By state, then run: its value, its entries, and then their visits.
    pub cells: Vec<f64>,
    states: usize,
    /// The value and entries of a new state.
    pub start: (f64, f64),
    end: Option<usize>,
}

/// The cells that one state of one run takes.
#[inline(always)]
pub fn width(batch: &impl Batch) -> usize {
    1 + 2 * batch.actions()
}

/// The lanes that have cells.
#[inline(always)]
fn lanes<B: Batch>(batch: &B) -> usize {
    if B::IS_BINARY { LANES } else { batch.size() }
}

/// Where the cells of a run's state start.
#[inline(always)]
pub fn place(batch: &impl Batch, state: u64, lane: usize) -> usize {
    // Tables are far smaller than 2³² cells, and saying so spares the loop a check for overflow.
    ((state as u32 * lanes(batch) as u32 + lane as u32) * width(batch) as u32) as usize
}

/// Where a run's state is, and its value and entries; or the state, if there is no room for it yet.
#[inline(always)]
pub fn find<'a>(cells: &'a [f64], batch: &impl Batch, state: u64, lane: usize) -> Result<(usize, &'a [f64]), u64> {
    let start = place(batch, state, lane);
    cells.get(start..start + 1 + batch.available(state as usize)).map(|row| (start, row)).ok_or(state)
}

impl Tables {
    /// No state yet.
    pub fn new(initial: Initial, usual: f64) -> Self {
        let start = (initial.value.unwrap_or(usual), initial.entry.unwrap_or(usual));
        Self { cells: Vec::new(), states: 0, start, end: initial.end }
    }

    /// Makes room for `state`, which has none.
    #[cold]
    pub fn grow(&mut self, batch: &impl Batch, state: u64) {
        self.states = state as usize + 1;
        while self.cells.len() < place(batch, state + 1, 0) {
            let is_end = self.end == Some(self.cells.len() / width(batch) / lanes(batch));
            let (value, entry) = if is_end { (0.0, 0.0) } else { self.start };
            self.cells.push(value);
            self.cells.extend(repeat_n(entry, batch.actions()).chain(repeat_n(0.0, batch.actions())));
        }
    }

    /// One run's table.
    pub fn rows(&self, batch: &impl Batch, lane: usize) -> Vec<StateRow> {
        let row = |state: usize| {
            let (cells, available) = (&self.cells[place(batch, state as u64, lane)..], batch.available(state));
            let (entries, visits) = (&cells[1..][..available], &cells[1 + batch.actions()..][..available]);
            StateRow { value: cells[0], entries: entries.to_vec(), visits: visits.to_vec() }
        };
        (0..self.states).map(row).collect()
    }
}
