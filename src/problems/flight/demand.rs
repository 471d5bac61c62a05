//! The demand that a flight meets. Time is the share of the horizon that remains.

use super::curve::Curve;

/// How customers behave, by class. Learners are never given this.
#[derive(Debug, Clone)]
pub struct Demand {
    /// Mean requests a flight.
    pub mean: Vec<f64>,
    /// The forecast's standard deviations, if it has any.
    pub sd: Option<Vec<f64>>,
    /// By time: the share of the requests that are still to come.
    pub to_come: Vec<Curve>,
    /// By the time of a booking: the chance that it is cancelled.
    pub cancels: Vec<Curve>,
    /// By the share of the wait from booking to departure: the share of the cancellations that have happened.
    pub cancelled_by: Curve,
    /// The chance that a booking which is live at departure stays away.
    pub no_shows: Vec<f64>,
}

impl Demand {
    /// As in the paper: constant rates, cancellations at uniform times, and no no-shows.
    pub fn steady(mean: Vec<f64>, cancels: &[f64]) -> Self {
        Self {
            sd: None,
            to_come: vec![Curve::diagonal(); mean.len()],
            cancels: cancels.iter().copied().map(Curve::flat).collect(),
            cancelled_by: Curve::diagonal(),
            no_shows: vec![0.0; mean.len()],
            mean,
        }
    }

    /// Whether every class asks at a constant rate.
    pub fn arrives_evenly(&self) -> bool {
        self.to_come.iter().all(|curve| *curve == Curve::diagonal())
    }

    /// Whether it is of the paper's kind.
    pub fn is_steady(&self) -> bool {
        self.arrives_evenly()
            && self.cancels.iter().all(|curve| curve.points().len() == 1)
            && self.cancelled_by == Curve::diagonal()
            && self.no_shows.iter().all(|&p| p == 0.0)
    }

    /// Mean requests a flight, of all classes.
    pub fn total(&self) -> f64 {
        self.mean.iter().sum()
    }

    /// The forecast's variance of each class's requests.
    pub fn variances(&self) -> Vec<f64> {
        self.sd.as_ref().map_or_else(|| self.mean.clone(), |all| all.iter().map(|sd| sd * sd).collect())
    }

    /// By time: the share of all requests that are still to come.
    pub fn pooled(&self) -> Curve {
        if self.arrives_evenly() || self.total() == 0.0 {
            return Curve::diagonal();
        }
        let to_come =
            |time| self.mean.iter().zip(&self.to_come).map(|(mean, curve)| mean * curve.at(time)).sum::<f64>();
        Curve::through(Curve::knots(&self.to_come).into_iter().map(|time| (time, to_come(time) / self.total())))
    }

    /// The share of a class's requests that are still to come and would be cancelled.
    pub fn cancelling(&self, class: usize, remaining: f64) -> f64 {
        let (to_come, cancels) = (&self.to_come[class], &self.cancels[class]);
        if let [(_, q)] = cancels.points() {
            return q * to_come.at(remaining);
        }
        // Between knots the rate is constant and the chance linear, so the midpoint is exact.
        let knots = Curve::knots([to_come, cancels]);
        let between = |pair: &[f64]| {
            let [late, early] = [pair[0], pair[1]].map(|time| time.min(remaining));
            (to_come.at(early) - to_come.at(late)) * cancels.at(f64::midpoint(late, early))
        };
        knots.windows(2).map(between).sum()
    }

    /// The chance that a request of this class, if accepted, leaves its seat empty.
    pub fn absence(&self, class: usize) -> f64 {
        let q = self.cancelling(class, 1.0);
        q + (1.0 - q) * self.no_shows[class]
    }
}
