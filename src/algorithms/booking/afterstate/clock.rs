//! The learner's nodes in time.

/// A moment, as the node on its departure side and the share of the way to the next one.
#[derive(Debug, Clone, Copy)]
pub struct Moment {
    pub node: usize,
    pub weight: f32,
}

/// The share of the horizon that remains at each node. Node 0 is departure, and the last is the opening.
#[derive(Debug, Clone)]
pub struct Clock(Vec<f32>);

impl Clock {
    /// Nodes that are even in the square root of the share of the requests still to come, as the times `seen` show it.
    /// The uncertainty of that demand, which smooths the seat values, grows like that root.
    pub fn new(buckets: usize, mut seen: Vec<f32>) -> Self {
        // A few even times keep the nodes apart where little or nothing was seen.
        seen.extend((0..=buckets).map(|n| n as f32 / buckets as f32));
        seen.sort_by(f32::total_cmp);
        let mut later = -1.0_f32;
        let node = |node: usize| {
            let position = (node * node * (seen.len() - 1)) as f64 / (buckets * buckets) as f64;
            let [below, above] = [position.floor(), position.ceil()].map(|position| seen[position as usize]);
            later = (below + position.fract() as f32 * (above - below)).max(later + 1e-6);
            later
        };
        Self((0..=buckets).map(node).collect())
    }

    /// The parts between nodes.
    pub fn buckets(&self) -> usize {
        self.0.len() - 1
    }

    /// The time of a node.
    #[inline(always)]
    pub fn time(&self, node: usize) -> f32 {
        self.0[node]
    }

    /// Where a time falls that is not before the bucket `node`.
    #[inline(always)]
    pub fn moment(&self, remaining: f32, mut node: usize) -> Moment {
        while remaining < self.0[node] {
            node -= 1;
        }
        Moment { node, weight: (remaining - self.0[node]) / (self.0[node + 1] - self.0[node]) }
    }
}
