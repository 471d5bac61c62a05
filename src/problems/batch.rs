//! Several runs' environments, stepped together.

use super::environment::Environment;
use crate::numerics::lanes::Lanes;
use crate::numerics::simd::Simd;

/// What followed each run's action.
#[derive(Debug, Default)]
#[repr(C, align(64))]
pub struct Transitions {
    pub reward: Lanes<f64>,
    pub time: Lanes<f64>,
    pub next: Lanes<u64>,
}

/// Up to [`LANES`](crate::numerics::lanes::LANES) independent simulators of one problem. [`Environment`] describes the methods.
pub trait Batch {
    /// The lanes that are worth computing on: all of them, or only the first.
    const WIDTH: usize;
    /// Whether every state has two actions, every run goes on from its next state, and every lane has a state, even
    /// past the size. All lanes can then step as one.
    const IS_BINARY: bool = false;

    /// How many simulators there are.
    fn size(&self) -> usize;
    fn actions(&self) -> usize;
    fn available(&self, state: usize) -> usize;
    fn state(&self, lane: usize) -> u64;
    fn finished(&self, lane: usize) -> bool;
    /// Whether the last step was a flight's last, and so led to the first request of another.
    #[inline(always)]
    fn has_departed(&self, _lane: usize) -> bool {
        false
    }
    /// Steps them all, and says whether any may have just finished. What a finished one gives means nothing.
    fn step<V: Simd>(&mut self, actions: &Lanes<u64>, transitions: &mut Transitions) -> bool;
}

/// From one to `WIDTH` environments.
pub struct Together<E, const WIDTH: usize>(pub Vec<E>);

/// A batch of one, which does not pay for the other lanes.
pub fn alone<E>(environment: E) -> Together<E, 1> {
    Together(vec![environment])
}

impl<E: Environment, const WIDTH: usize> Batch for Together<E, WIDTH> {
    const WIDTH: usize = WIDTH;

    #[inline(always)]
    fn size(&self) -> usize {
        if WIDTH == 1 { 1 } else { self.0.len().min(WIDTH) }
    }

    #[inline(always)]
    fn actions(&self) -> usize {
        self.0[0].actions()
    }

    #[inline(always)]
    fn available(&self, state: usize) -> usize {
        self.0[0].available(state)
    }

    #[inline(always)]
    fn state(&self, lane: usize) -> u64 {
        self.0[lane].state() as u64
    }

    fn finished(&self, lane: usize) -> bool {
        self.0[lane].finished()
    }

    #[inline(always)]
    fn step<V: Simd>(&mut self, actions: &Lanes<u64>, transitions: &mut Transitions) -> bool {
        let mut finished = false;
        for (lane, environment) in (0..WIDTH).zip(&mut self.0).filter(|(_, environment)| !environment.finished()) {
            let transition = environment.step(actions[lane] as usize);
            (transitions.reward[lane], transitions.time[lane]) = (transition.reward, transition.time);
            transitions.next[lane] = transition.next as u64;
            finished |= environment.finished();
        }
        finished
    }
}
