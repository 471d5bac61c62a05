//! The critic of the afterstate learner: W(node, x), the revenue still to come when x bookings will show.
//!
//! Demand does not depend on the airline's answers, so one flight's requests tell what would have
//! happened at every level x. They are replayed backwards, a time bucket at a time. Each is answered
//! from the critic as it stood, never from the replay, which knows the rest of the flight.

use crate::problems::numerics::vector::vectorised;

/// Levels are handled this many at once.
const WIDTH: usize = 8;

/// A moment, as the node on its departure side and the share of the way to the next one.
#[derive(Debug, Clone, Copy)]
pub struct Moment {
    pub node: usize,
    pub weight: f32,
}

impl Moment {
    /// Node 0 is departure. Nodes are even in the square root of the time left, because the
    /// uncertainty of the demand to come, which smooths the seat values, grows like that root.
    #[inline(always)]
    pub fn new(remaining: f32, buckets: usize) -> Self {
        let position = remaining.sqrt() * buckets as f32;
        let node = (position as i32).min(buckets as i32 - 1);
        Self { node: node as usize, weight: position - node as f32 }
    }

    /// The nearer of its two nodes.
    pub fn nearest(self) -> usize {
        self.node + usize::from(self.weight > 0.5)
    }
}

/// A request that the learner saw.
#[derive(Debug, Clone, Copy)]
pub struct Seen {
    pub moment: Moment,
    pub class: usize,
    /// The expected shows when it came.
    pub shows: f32,
}

/// The learner's estimate of a class.
#[derive(Debug, Clone, Copy)]
pub struct Estimate {
    /// The expected cash from a booking.
    pub net: f32,
    /// The chance that it shows.
    pub show: f32,
}

/// Values of afterstates, in units of the top fare.
pub struct Critic {
    bumping_cost: f32,
    /// By node and level, with one level more than `seat_values`.
    values: Vec<Vec<f32>>,
    /// By node and level: W(x) − W(x + 1).
    pub seat_values: Vec<Vec<f32>>,
    /// By level: the revenue from the request in hand onwards; and room for the next.
    replayed: Vec<f32>,
    spare: Vec<f32>,
}

impl Critic {
    /// Starts from the cost of bumping, which is all that is known.
    pub fn new(buckets: usize, capacity: usize, bumping_cost: f32) -> Self {
        let levels = (capacity + 1).next_multiple_of(WIDTH);
        let last: Vec<f32> = (0..=levels).map(|x| -bumping_cost * x.saturating_sub(capacity) as f32).collect();
        let seat_values = vec![last.windows(2).map(|pair| pair[0] - pair[1]).collect(); buckets + 1];
        Self { bumping_cost, values: vec![last.clone(); buckets + 1], seat_values, spare: last.clone(), replayed: last }
    }

    /// Learns from one flight's requests: W ← (1 − β)W + β·(replayed revenue + W at the next node).
    /// Unless `every_level`, it learns only at the levels that the flight really passed through.
    pub fn learn(&mut self, mut flight: &[Seen], estimates: &[Estimate], beta: f32, every_level: bool) {
        vectorised!({
            let mut visited = flight.last().map_or(0.0, |seen| seen.shows);
            for node in 1..self.values.len() {
                self.replayed.copy_from_slice(&self.values[node - 1]);
                while let Some((seen, earlier)) = flight.split_last().filter(|(seen, _)| seen.moment.node < node) {
                    self.replay(seen.moment, estimates[seen.class]);
                    (flight, visited) = (earlier, seen.shows);
                }
                let values = &mut self.values[node];
                let level = (visited as usize).min(values.len() - 2);
                let levels = if every_level { 0..values.len() } else { level..level + 2 };
                for (value, replayed) in values[levels.clone()].iter_mut().zip(&self.replayed[levels]) {
                    *value += beta * (replayed - *value);
                }
                for ((seat, here), above) in self.seat_values[node].iter_mut().zip(&*values).zip(&values[1..]) {
                    *seat = here - above;
                }
            }
        });
    }

    /// Puts one request in front of the replay, at every level.
    #[inline(always)]
    fn replay(&mut self, moment: Moment, Estimate { net, show }: Estimate) {
        let (later, earlier) = (&self.seat_values[moment.node], &self.seat_values[moment.node + 1]);
        let (g, levels) = (self.replayed.as_slice(), later.len());
        for ((new, (later, earlier)), (here, above)) in
            self.spare.iter_mut().zip(later.iter().zip(earlier)).zip(g.iter().zip(&g[1..]))
        {
            let seat = later + moment.weight * (earlier - later);
            let gain = net + show * (above - here);
            *new = here + if net >= show * seat { gain } else { 0.0 };
        }
        // Beyond capacity, one more show costs exactly the bumping.
        self.spare[levels] = self.spare[levels - 1] - self.bumping_cost;
        std::mem::swap(&mut self.replayed, &mut self.spare);
    }
}
