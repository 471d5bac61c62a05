//! Where Eqs. 10 and 11 come to rest under a fixed policy, from the counts of its transitions.
//!
//! With η = 1 and ρ = R/T, V(i) is the mean of r − ρt + V(j) over the steps from i. That fixes V up to a constant, which
//! no advantage depends on. The first request of a flight does not depend on the flight before, so we give departure the value 0.

use crate::algorithms::exact::policy_evaluation;
use crate::problems::flight::features::{ACCEPT, REJECT};
use crate::problems::mdp::{Choices, Criterion, Mdp, Outcome};

/// The steps with one action from one state.
#[derive(Debug, Clone, Default)]
struct Steps {
    count: f64,
    reward: f64,
    time: f64,
    /// How many led to each state, ascending. Those that led to departure are not among them.
    next: Vec<(u32, f64)>,
}

/// By state and action.
#[derive(Default)]
pub struct Counts(Vec<[Steps; 2]>);

impl Counts {
    /// Counts a step, which leads to no state if it ends in departure.
    #[inline(always)]
    pub fn add(&mut self, state: usize, action: usize, reward: f64, time: f64, next: Option<u32>) {
        let states = state.max(next.unwrap_or(0) as usize) + 1;
        if self.0.len() < states {
            self.0.resize(states, Default::default());
        }
        let steps = &mut self.0[state][action];
        (steps.count, steps.reward, steps.time) = (steps.count + 1.0, steps.reward + reward, steps.time + time);
        match next.map(|next| (next, steps.next.binary_search_by_key(&next, |known| known.0))) {
            Some((_, Ok(position))) => steps.next[position].1 += 1.0,
            Some((next, Err(position))) => steps.next.insert(position, (next, 1.0)),
            None => {}
        }
    }

    /// P(i, accept) − P(i, reject), in each state where both were tried.
    pub fn advantages(&self) -> Vec<Option<f64>> {
        let (all, departure) = (|| self.0.iter().flatten(), self.0.len());
        let rho = all().map(|steps| steps.reward).sum::<f64>() / all().map(|steps| steps.time).sum::<f64>();
        let mean_step = |state: usize, chain: &mut Choices| {
            let Some(both) = self.0.get(state).filter(|both| both[ACCEPT].count + both[REJECT].count > 0.0) else {
                return chain.push_staying(0.0);
            };
            let count = both[ACCEPT].count + both[REJECT].count;
            let reward = both.iter().map(|steps| steps.reward - rho * steps.time).sum::<f64>() / count;
            let mut next: Vec<(u32, f64)> = both.iter().flat_map(|steps| &steps.next).copied().collect();
            next.sort_by_key(|&(next, _)| next);
            next.push((departure as u32, count - next.iter().map(|(_, count)| count).sum::<f64>()));
            let outcome =
                |(next, own): (u32, f64)| Outcome { next: next as usize, probability: own / count, reward, time: 1.0 };
            chain.push(0, &next.into_iter().filter(|&(_, own)| own > 0.0).map(outcome).collect::<Vec<_>>());
        };
        let chain = Mdp { is_large: true, ..Mdp::new(Criterion::Total, Choices::build(departure + 1, mean_step)) };
        let values = policy_evaluation::values(&chain, &vec![0; departure + 1], 1.0);
        let target = |steps: &Steps| {
            let ahead: f64 = steps.next.iter().map(|&(next, count)| count * values[next as usize]).sum();
            (steps.count > 0.0).then(|| (steps.reward - rho * steps.time + ahead) / steps.count)
        };
        self.0.iter().map(|both| Some(target(&both[ACCEPT])? - target(&both[REJECT])?)).collect()
    }
}
