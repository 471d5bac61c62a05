//! Simpler processes that have the same values as a given one.

use super::{Choices, Criterion, Mdp, Outcome};

impl Mdp {
    /// The process with one choice in each state, a mixture of this one's. Given a state, the position of a choice and
    /// the probability of one of its outcomes, `weigh` gives that outcome's probability in the mixture.
    pub fn mixed(&self, weigh: impl Fn(usize, usize, f64) -> f64) -> Self {
        let mut all = Vec::new();
        self.with(Choices::build(self.states(), |state, mixtures| {
            all.clear();
            for (position, choice) in self.choices.of(state).enumerate() {
                let weighed = |one: Outcome| Outcome { probability: weigh(state, position, one.probability), ..one };
                all.extend(choice.outcomes().map(weighed));
            }
            all.sort_by_key(|outcome| outcome.next);
            mixtures.push(0, &all);
        }))
    }

    /// For a process that discounts time, one that discounts steps, with one more state at the end, whose value is 0.
    ///
    /// Its discount is that of the shortest transition. A longer one makes up the rest by a chance of ending in that state.
    pub fn without_times(&self) -> Option<Self> {
        let Criterion::DiscountedInTime(_) = self.criterion else { return None };
        let (end, lambda) = (self.states(), self.criterion.discount_after(self.extremes().shortest));
        let lambda = lambda.clamp(f64::MIN_POSITIVE, 1.0 - 1e-12);
        let kept = |one: Outcome| one.probability * (self.criterion.discount_after(one.time) / lambda).min(1.0);
        let mut choices = Choices::build(end, |state, untimed| {
            for choice in self.choices.of(state) {
                let paid = |next, probability| Outcome { next, probability, reward: choice.reward(), time: 1.0 };
                let mut outcomes: Vec<Outcome> = choice.outcomes().map(|one| paid(one.next, kept(one))).collect();
                outcomes.push(paid(end, choice.outcomes().map(|one| one.probability - kept(one)).sum()));
                outcomes.retain(|one| one.probability > 0.0);
                untimed.push(choice.action(), &outcomes);
            }
        });
        choices.push_staying(0.0);
        choices.end_state();
        Some(Self { criterion: Criterion::Discounted(lambda), ..self.with(choices) })
    }
}
