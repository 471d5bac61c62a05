//! With discount 1, a trap is a state from which every policy may go on paying for ever. Its value is −∞.

use crate::problems::mdp::{Choice, Choices, Mdp};

/// The process without its traps: each has become a resting place, and no choice leads to one.
pub struct Safe {
    pub mdp: Mdp,
    /// For each state, where its remaining choices stood; none for a trap.
    positions: Vec<Vec<usize>>,
}

impl Safe {
    /// `None` if `ways`, from [`Mdp::ways_to_settle`], show no trap.
    pub fn new(mdp: &Mdp, ways: &[Option<usize>]) -> Option<Self> {
        ways.contains(&None).then(|| {
            let is_safe =
                |state: usize, choice: Choice| choice.successors().chain([state]).all(|next| ways[next].is_some());
            let kept =
                |state| (0..mdp.choices.count(state)).filter(|&n| is_safe(state, mdp.choices.get(state, n))).collect();
            let positions: Vec<Vec<usize>> = (0..mdp.states()).map(kept).collect();
            let choices = Choices::build(mdp.states(), |state, safe| {
                positions[state].iter().for_each(|&n| safe.push_copy(mdp.choices.get(state, n)));
                if !safe.has_pushed() {
                    safe.push_staying(0.0);
                }
            });
            Self { mdp: mdp.with(choices), positions }
        })
    }

    /// Turns a policy of the safe process, and its values, into those of the whole one.
    pub fn restore(&self, policy: &mut [usize], values: &mut [f64]) {
        for ((kept, choice), value) in self.positions.iter().zip(policy).zip(values) {
            (*choice, *value) = kept.get(*choice).map_or((0, f64::NEG_INFINITY), |&position| (position, *value));
        }
    }
}
