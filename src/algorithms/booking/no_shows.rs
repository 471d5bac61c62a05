//! The part of the no-shows that all classes share, which nothing reveals before departure.
//!
//! A class stays away with probability p. That is split into p₀, the least over the classes, and the rest. A booking
//! *remains* if it neither cancels nor stays away by that rest; each that remains then shows with probability 1 − p₀.

/// The chance of showing, 1 − p₀, of a booking that remains.
#[derive(Debug, Clone, Copy)]
pub struct Shared(pub f64);

impl Shared {
    /// Of classes that stay away with these probabilities.
    pub fn of(no_shows: impl IntoIterator<Item = f64>) -> Self {
        Self(1.0 - no_shows.into_iter().fold(1.0, f64::min))
    }

    /// The chance that a booking remains, if it is not cancelled, in a class that stays away with probability `p`.
    pub fn remains(self, p: f64) -> f64 {
        if self.0 > 0.0 { ((1.0 - p) / self.0).min(1.0) } else { 1.0 }
    }

    /// For each number x that remain, the chance that one more is bumped: (1 − p₀)·Pr(Binomial(x, 1 − p₀) ≥ capacity).
    /// It goes on until that has stopped rising, or to `most` if that is beyond the capacity.
    pub fn bumping_chances(self, capacity: usize, most: usize) -> Vec<f64> {
        let (mut chances, mut full) = (vec![0.0; capacity], 0.0);
        // The logarithm of the chance that the x-th is the one who fills the flight.
        let mut fills = capacity as f64 * libm::log(self.0);
        for x in capacity..=most.max(capacity) {
            full += libm::exp(fills);
            chances.push(self.0 * full);
            if full > 1.0 - 1e-9 {
                break;
            }
            fills += libm::log((1.0 - self.0) * x as f64 / (x + 1 - capacity) as f64);
        }
        chances
    }
}
