//! A validated finite MDP or SMDP.

use super::choices::{Choice, Choices};
use super::criterion::Criterion;
use crate::problems::environment::Extremes;

/// A finite decision process. A policy gives, for each state, a position among its choices.
#[derive(Debug, Clone)]
pub struct Mdp {
    pub criterion: Criterion,
    pub choices: Choices,
    /// Where runs start, if the problem says: the outcomes of its one choice.
    pub start: Option<Choices>,
    /// Whether exact methods must do without dense matrices.
    pub is_large: bool,
}

impl Mdp {
    /// A small process with no start of its own.
    pub fn new(criterion: Criterion, choices: Choices) -> Self {
        Self { criterion, choices, start: None, is_large: false }
    }

    /// A process like this one, with other choices.
    pub fn with(&self, choices: Choices) -> Self {
        Self { criterion: self.criterion, choices, start: self.start.clone(), is_large: self.is_large }
    }

    /// The step that leads to a run's first state, if the problem says where that is.
    pub fn start(&self) -> Option<Choice<'_>> {
        self.start.as_ref().map(|start| start.at(0))
    }

    /// Each state that counts for a score, and its weight: the start, or else all states equally.
    pub fn weights(&self) -> Vec<(usize, f64)> {
        match self.start() {
            Some(start) => start.outcomes().map(|one| (one.next, one.probability)).collect(),
            None => (0..self.states()).map(|state| (state, 1.0 / self.states() as f64)).collect(),
        }
    }

    /// The number of available pairs of a state and an action.
    pub fn pairs(&self) -> usize {
        self.choices.pairs()
    }

    /// The number of states.
    #[inline]
    pub fn states(&self) -> usize {
        self.choices.states()
    }

    /// How many choices each state has.
    pub fn counts(&self) -> impl Iterator<Item = usize> {
        (0..self.states()).map(|state| self.choices.count(state))
    }

    /// Whether no action leaves `state`.
    pub fn is_absorbing(&self, state: usize) -> bool {
        self.choices.of(state).all(|choice| choice.stays_in(state))
    }

    /// Whether `state` is absorbing and pays nothing.
    pub fn is_terminal(&self, state: usize) -> bool {
        self.is_absorbing(state) && self.choices.of(state).all(|choice| choice.reward() == 0.0)
    }

    /// The action that a policy takes in each state.
    pub fn actions_of(&self, policy: &[usize]) -> Vec<usize> {
        (0..self.states()).map(|state| self.choices.get(state, policy[state]).action()).collect()
    }

    /// The process with only the choices of `policy` left.
    pub fn following(&self, policy: &[usize]) -> Self {
        self.with(Choices::build(self.states(), |state, own| own.push_copy(self.choices.get(state, policy[state]))))
    }

    /// The extremes of reward and time over all possible transitions.
    pub fn extremes(&self) -> Extremes {
        let mut extremes = Extremes::NONE;
        self.choices.all().flat_map(Choice::outcomes).for_each(|one| extremes.include(one.reward, one.time));
        extremes
    }
}
