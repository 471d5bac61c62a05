//! What a policy should maximise.

/// How the rewards of a run are added up.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Criterion {
    /// Reward discounted by a factor below 1 (Eq. 2).
    Discounted(f64),
    /// The same where a transition that takes t is discounted by that factor to the power t.
    DiscountedInTime(f64),
    /// The sum of rewards until absorption.
    Total,
    /// Long-run reward per unit time (Eq. 1).
    Average,
}

impl Criterion {
    /// The criterion that a discount, or the lack of one, stands for.
    pub fn of(discount: Option<f64>) -> Self {
        match discount {
            None => Self::Average,
            Some(1.0) => Self::Total,
            Some(discount) => Self::Discounted(discount),
        }
    }

    /// The factor λ, unless the criterion is average reward.
    #[inline(always)]
    pub fn discount(self) -> Option<f64> {
        match self {
            Self::Discounted(discount) | Self::DiscountedInTime(discount) => Some(discount),
            Self::Total => Some(1.0),
            Self::Average => None,
        }
    }

    /// What multiplies the value of the next state after this time; 1 under average reward.
    #[inline(always)]
    pub fn discount_after(self, time: f64) -> f64 {
        if let Self::DiscountedInTime(lambda) = self { libm::pow(lambda, time) } else { self.discount().unwrap_or(1.0) }
    }
}
