//! Booking policies: what one is told, and what it answers.

use crate::numerics::lanes::LANES;
use crate::numerics::simd::Simd;

/// A request for a seat.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Request {
    /// Its position on this flight, from 0.
    pub number: usize,
    pub class: usize,
    /// The share of the horizon that is left: above 0, and at most 1.
    pub remaining: f32,
}

/// Accepts or rejects requests.
pub trait Policy {
    /// Bookings open for a new flight.
    fn open(&mut self);
    /// Whether to accept `request`.
    fn decide(&mut self, request: Request) -> bool;
    /// A booking that this policy accepted is cancelled.
    fn cancelled(&mut self, booking: Request);
    /// In training, at departure: a booking that this policy holds has not shown.
    fn stayed_away(&mut self, _booking: Request) {}
}

/// One answer from each policy of a batch, as a mask: all ones to accept, and 0 to reject.
pub type Answers = [u64; LANES];

/// Up to [`LANES`] policies that hear of each event together. Any slice of policies is one.
pub trait PolicyBatch {
    /// How many policies there are.
    fn size(&self) -> usize;
    /// See [`Policy::open`].
    fn open(&mut self);
    /// See [`Policy::decide`].
    fn decide<V: Simd>(&mut self, request: Request, answers: &mut Answers);
    /// See [`Policy::cancelled`]. Only the policies that `held` the booking may take notice.
    fn cancelled<V: Simd>(&mut self, booking: Request, held: &Answers);
}

impl<P: Policy> PolicyBatch for [P] {
    fn size(&self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn open(&mut self) {
        self.iter_mut().for_each(Policy::open);
    }

    #[inline(always)]
    fn decide<V: Simd>(&mut self, request: Request, answers: &mut Answers) {
        for (policy, answer) in self.iter_mut().zip(answers) {
            *answer = u64::from(policy.decide(request)).wrapping_neg();
        }
    }

    #[inline(always)]
    fn cancelled<V: Simd>(&mut self, booking: Request, held: &Answers) {
        for (policy, _) in self.iter_mut().zip(held).filter(|(_, held)| **held != 0) {
            policy.cancelled(booking);
        }
    }
}
