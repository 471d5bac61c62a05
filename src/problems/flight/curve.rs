//! Points joined by straight lines.

/// A function that is flat beyond its ends. Its points ascend in x; two with the same x make a step.
#[derive(Debug, Clone, PartialEq)]
pub struct Curve(Vec<(f64, f64)>);

impl Curve {
    /// Through these points, of which there is at least one.
    pub fn through(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let mut points: Vec<_> = points.into_iter().collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self(points)
    }

    /// From (0, 0) to (1, 1).
    pub fn diagonal() -> Self {
        Self(vec![(0.0, 0.0), (1.0, 1.0)])
    }

    /// The same everywhere.
    pub fn flat(value: f64) -> Self {
        Self(vec![(0.0, value)])
    }

    /// Its points.
    pub fn points(&self) -> &[(f64, f64)] {
        &self.0
    }

    /// Its value.
    #[inline(always)]
    pub fn at(&self, x: f64) -> f64 {
        match self.0.split_at(self.0.partition_point(|point| point.0 <= x)) {
            ([.., (x0, y0)], [(x1, y1), ..]) => y0 + (x - x0) / (x1 - x0) * (y1 - y0),
            ([.., (_, y)], []) | ([], [(_, y), ..]) => *y,
            ([], []) => 0.0,
        }
    }

    /// The x for each value, of a curve that never falls.
    pub fn inverse(&self) -> Self {
        Self(self.0.iter().map(|&(x, y)| (y, x)).collect())
    }

    /// The x of every point of these curves, ascending and each once.
    pub fn knots<'a>(curves: impl IntoIterator<Item = &'a Self>) -> Vec<f64> {
        let mut knots: Vec<f64> = curves.into_iter().flat_map(|curve| &curve.0).map(|point| point.0).collect();
        knots.sort_by(f64::total_cmp);
        knots.dedup();
        knots
    }
}
