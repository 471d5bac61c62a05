//! An MDP as an environment.

use super::{Criterion, Mdp};
use crate::numerics::random::{Stream, Uniforms};
use crate::problems::environment::{Environment, Transition};

/// Walks an MDP from its start, or else from its first state.
///
/// An absorbing state would end all learning elsewhere, so after one step in it the walk restarts: at the start,
/// or else in a random state. The latter not under average reward, where restarts change the gain.
pub struct MdpSimulator<'a, U = Stream> {
    mdp: &'a Mdp,
    stream: U,
    state: usize,
    actions: usize,
    restarts: Vec<bool>,
}

impl Mdp {
    fn restarts_after(&self, state: usize) -> bool {
        (self.start.is_some() || self.criterion != Criterion::Average) && self.is_absorbing(state)
    }

    /// Which states a walk can ever stand in.
    pub fn reachable_in_training(&self) -> Vec<bool> {
        let Some(start) = self.start() else {
            let reached = self.reachable(std::iter::once(0));
            let restarts = (0..self.states()).any(|state| reached[state] && self.restarts_after(state));
            return if restarts { vec![true; self.states()] } else { reached };
        };
        self.reachable(start.successors())
    }
}

impl<'a, U: Uniforms> MdpSimulator<'a, U> {
    /// A walk whose transitions come from `stream`.
    pub fn new(mdp: &'a Mdp, mut stream: U) -> Self {
        let state = if mdp.start.is_some() { afresh(mdp, stream.uniform()) } else { 0 };
        Self::starting_in(state, mdp, stream)
    }

    /// The same from this state, with no draw for the start.
    pub fn starting_in(state: usize, mdp: &'a Mdp, stream: U) -> Self {
        Self {
            mdp,
            stream,
            state,
            actions: mdp.counts().max().unwrap_or(1),
            restarts: (0..mdp.states()).map(|state| mdp.restarts_after(state)).collect(),
        }
    }
}

/// The state in which a walk starts again, given a uniform number.
#[inline]
fn afresh(mdp: &Mdp, u: f64) -> usize {
    mdp.start().map_or((u * mdp.states() as f64) as usize, |start| start.sample(u).next)
}

impl<U: Uniforms> Environment for MdpSimulator<'_, U> {
    #[inline(always)]
    fn actions(&self) -> usize {
        self.actions
    }

    #[inline(always)]
    fn available(&self, state: usize) -> usize {
        self.mdp.choices.count(state)
    }

    #[inline(always)]
    fn state(&self) -> usize {
        self.state
    }

    #[inline(always)]
    fn step(&mut self, action: usize) -> Transition {
        let u = self.stream.uniform();
        let transition = self.mdp.choices.get(self.state, action).sample(u);
        self.state = if self.restarts[self.state] { afresh(self.mdp, u) } else { transition.next };
        transition
    }
}
