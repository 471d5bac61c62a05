//! What the airline sets.

/// What an airline knows without a forecast.
#[derive(Debug, Clone)]
pub struct Terms {
    pub capacity: usize,
    pub horizon: f64,
    pub fares: Vec<f64>,
    pub fees: Vec<f64>,
    pub bumping_cost: f64,
}

impl Terms {
    /// The number of fare classes.
    pub fn classes(&self) -> usize {
        self.fares.len()
    }

    /// The dearest fare.
    pub fn top_fare(&self) -> f64 {
        self.fares.iter().copied().fold(0.0, f64::max)
    }

    /// The expected cash from a booking in `class` that cancels with probability `q`.
    pub fn net_fare(&self, class: usize, q: f64) -> f64 {
        q * self.fees[class] + (1.0 - q) * self.fares[class]
    }

    /// The passengers left behind when `shows` turn up.
    pub fn bumped(&self, shows: usize) -> usize {
        shows.saturating_sub(self.capacity)
    }
}
