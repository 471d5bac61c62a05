//! Several runs' environments, stepped together.

use super::environment::Environment;
use super::numerics::lanes::{LANES, Lanes};

/// What followed each run's action.
#[derive(Debug, Default)]
#[repr(C, align(64))]
pub struct Transitions {
    pub reward: Lanes<f64>,
    pub time: Lanes<f64>,
    pub next: Lanes<u32>,
}

/// Up to [`LANES`] independent simulators of one problem. [`Environment`] describes the methods.
pub trait Batch {
    /// How many simulators there are.
    fn size(&self) -> usize;
    fn actions(&self) -> usize;
    fn available(&self, state: usize) -> usize;
    /// The current states; 0 beyond the size.
    fn states(&self) -> Lanes<u32>;
    fn finished(&self, lane: usize) -> bool;
    /// Steps them all, and says whether any may have just finished. What a finished one gives means nothing.
    fn step(&mut self, actions: &Lanes<u32>, transitions: &mut Transitions) -> bool;
}

impl<E: Environment> Batch for Vec<E> {
    #[inline(always)]
    fn size(&self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn actions(&self) -> usize {
        self[0].actions()
    }

    #[inline(always)]
    fn available(&self, state: usize) -> usize {
        self[0].available(state)
    }

    #[inline(always)]
    fn states(&self) -> Lanes<u32> {
        std::array::from_fn(|lane| self.get(lane).map_or(0, |environment| environment.state() as u32))
    }

    fn finished(&self, lane: usize) -> bool {
        self[lane].finished()
    }

    #[inline(always)]
    fn step(&mut self, actions: &Lanes<u32>, transitions: &mut Transitions) -> bool {
        let mut finished = false;
        for (lane, environment) in (0..LANES).zip(self).filter(|(_, environment)| !environment.finished()) {
            let transition = environment.step(actions[lane] as usize);
            (transitions.reward[lane], transitions.time[lane]) = (transition.reward, transition.time);
            transitions.next[lane] = transition.next as u32;
            finished |= environment.finished();
        }
        finished
    }
}
