//! Where a process can go, whatever the probabilities.

use super::{Choice, Mdp};
use std::collections::VecDeque;

impl Mdp {
    /// For each state, the states and positions of the choices that may lead to it.
    pub fn sources(&self) -> Vec<Vec<(u32, u32)>> {
        let mut sources = vec![Vec::new(); self.states()];
        for state in 0..self.states() {
            for (position, choice) in (0..).zip(self.choices.of(state)) {
                choice.successors().for_each(|next| sources[next].push((state as u32, position)));
            }
        }
        sources
    }

    /// Which states can be reached from these.
    pub fn reachable(&self, from: impl Iterator<Item = usize>) -> Vec<bool> {
        let (mut reached, mut pending) = (vec![false; self.states()], from.collect::<Vec<_>>());
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut reached[state], true) {
                pending.extend(self.choices.of(state).flat_map(Choice::successors).filter(|&next| !reached[next]));
            }
        }
        reached
    }

    /// For each state outside `targets` that can reach them by `allowed` choices, such a choice that may bring it nearer.
    pub fn ways_to(&self, targets: &[bool], allowed: impl Fn(Choice) -> bool) -> Vec<Option<usize>> {
        let (sources, mut ways) = (self.sources(), vec![None; self.states()]);
        let mut queue: VecDeque<usize> = (0..self.states()).filter(|&state| targets[state]).collect();
        while let Some(reached) = queue.pop_front() {
            for (state, position) in
                sources[reached].iter().map(|&(state, position)| (state as usize, position as usize))
            {
                if !targets[state] && ways[state].is_none() && allowed(self.choices.get(state, position)) {
                    ways[state] = Some(position);
                    queue.push_back(state);
                }
            }
        }
        ways
    }

    /// For each state from which `allowed` choices can go on for ever, the first such choice.
    pub fn ways_to_stay(&self, allowed: impl Fn(usize, Choice) -> bool) -> Vec<Option<usize>> {
        let open = |state| self.choices.of(state).map(|choice| allowed(state, choice)).collect();
        let mut open: Vec<Vec<bool>> = (0..self.states()).map(open).collect();
        let mut left: Vec<usize> = open.iter().map(|here| here.iter().filter(|&&open| open).count()).collect();
        let (sources, mut stuck) =
            (self.sources(), (0..self.states()).filter(|&state| left[state] == 0).collect::<Vec<_>>());
        while let Some(lost) = stuck.pop() {
            for &(state, position) in &sources[lost] {
                if std::mem::take(&mut open[state as usize][position as usize]) {
                    left[state as usize] -= 1;
                    stuck.extend((left[state as usize] == 0).then_some(state as usize));
                }
            }
        }
        open.iter().map(|here| here.iter().position(|&open| open)).collect()
    }

    /// For each state, a choice with which it surely ends up earning nothing for ever; `None` in a trap, where no
    /// policy can make sure of that. It rests wherever it can.
    pub fn ways_to_settle(&self) -> Vec<Option<usize>> {
        let rests = self.ways_to_stay(|_, choice| choice.reward() == 0.0);
        let (targets, mut safe) = (rests.iter().map(Option::is_some).collect::<Vec<_>>(), vec![true; self.states()]);
        loop {
            let ways = self.ways_to(&targets, |choice| choice.successors().all(|next| safe[next]));
            let ways: Vec<Option<usize>> = rests.iter().zip(ways).map(|(rest, way)| rest.or(way)).collect();
            if ways.iter().map(Option::is_some).eq(safe.iter().copied()) {
                return ways;
            }
            let kept = self.ways_to_stay(|state, _| ways[state].is_some());
            safe = kept.iter().map(Option::is_some).collect();
        }
    }
}
