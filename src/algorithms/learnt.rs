//! The end of training on states and actions.

/// What a learner has to say of an MDP when its training ends.
pub struct Learnt {
    /// A position among each state's choices.
    pub policy: Vec<usize>,
    pub values: Vec<f64>,
    /// By state and choice: its P or Q, and how often it was taken.
    pub entries: Vec<Vec<f64>>,
    pub visits: Vec<Vec<f64>>,
    /// Its estimate of the average reward.
    pub gain: f64,
}
