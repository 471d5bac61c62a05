//! An MDP as an environment.

use super::{Criterion, Mdp};
use crate::problems::environment::{Environment, Transition};
use crate::problems::numerics::random::Stream;

/// Walks an MDP from its first state.
///
/// An absorbing state would end all learning elsewhere, so after one step in it the walk restarts
/// in a random state. Not so under average reward, where restarts would change the gain.
pub struct MdpSimulator<'a> {
    mdp: &'a Mdp,
    stream: Stream,
    state: usize,
    actions: usize,
    restarts: Vec<bool>,
}

impl<'a> MdpSimulator<'a> {
    /// A walk whose transitions come from `stream`.
    pub fn new(mdp: &'a Mdp, stream: Stream) -> Self {
        let restart = |state| mdp.criterion != Criterion::Average && mdp.is_absorbing(state);
        Self {
            mdp,
            stream,
            state: 0,
            actions: mdp.choices.iter().map(Vec::len).max().unwrap_or(1),
            restarts: (0..mdp.states()).map(restart).collect(),
        }
    }
}

impl Environment for MdpSimulator<'_> {
    #[inline(always)]
    fn actions(&self) -> usize {
        self.actions
    }

    #[inline(always)]
    fn available(&self, state: usize) -> usize {
        self.mdp.choices[state].len()
    }

    #[inline(always)]
    fn state(&self) -> usize {
        self.state
    }

    #[inline(always)]
    fn step(&mut self, action: usize) -> Transition {
        let choice = &self.mdp.choices[self.state][action];
        let u = self.stream.uniform();
        // The last outcome takes whatever rounding leaves of the unit interval.
        let outcome = match choice.cumulative.as_slice() {
            [first, _] => usize::from(*first <= u),
            sums => sums[..sums.len() - 1].partition_point(|&sum| sum <= u),
        };
        let (next, (reward, time)) = (choice.next[outcome] as usize, choice.payoffs[outcome]);
        self.state = if self.restarts[self.state] { (u * self.mdp.states() as f64) as usize } else { next };
        Transition { next, reward, time }
    }
}
