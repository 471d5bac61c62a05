//! The choice of action against its probabilities, and the range of the actor against a plain exp.

use super::{mdp, run, values};
use crate::algorithms::metric::Metric;
use crate::algorithms::tabular::actor_critic::{ActorCritic, plain_exp_fails};
use crate::algorithms::tabular::actors::bounded::Bounded;
use crate::algorithms::tabular::engine::EntryRange;
use crate::algorithms::tabular::equations::{Agent, Eq6};
use crate::algorithms::tabular::learner::{Learner, StepSizes};
use crate::algorithms::tabular::selection::{Explore, Selection, Variant};
use crate::numerics::draws::Draw;
use crate::problems::Problem;
use crate::problems::tests::assert_near;
use serde_json::json;

#[test]
fn epsilon_mixes_a_uniform_choice_into_either_selection() {
    const DRAWS: u32 = 1 << 14;
    for p in [&[0.3, -0.7][..], &[0.0, 1.0, -2.0]] {
        let total: f64 = p.iter().map(|p: &f64| p.exp()).sum();
        for epsilon in [0.0, 0.3, 1.0] {
            for (selection, explore) in [Selection::Softmax, Selection::Greedy]
                .into_iter()
                .flat_map(|selection| [Explore::All, Explore::Others].map(|explore| (selection, explore)))
            {
                let variant = Some(Variant { selection, explore, ..Variant::default() });
                let agent = Agent { actor: Eq6, temperature: 1.0, variant };
                let step = StepSizes { temperature: 0.0, k: 1.0, alpha: 0.0, beta: 0.0, gamma: 0.0, epsilon };
                let (mut shares, mut exploring) = (vec![0.0; p.len()], 0.0);
                for n in 0..DRAWS {
                    let pick = agent.choose(p, step, Draw::new(n << 18));
                    shares[pick.action] += 1.0 / f64::from(DRAWS);
                    exploring += f64::from(!pick.on_policy) / f64::from(DRAWS);
                }
                assert_near(exploring, epsilon, 3e-4);
                for (share, entry) in shares.into_iter().zip(p) {
                    let usual = match selection {
                        Selection::Softmax => entry.exp() / total,
                        Selection::Greedy => f64::from(p.iter().all(|other| other <= entry)),
                    };
                    let random = match explore {
                        Explore::All => 1.0 / p.len() as f64,
                        Explore::Others => (1.0 - usual) / (p.len() - 1) as f64,
                    };
                    assert_near(share, epsilon * random + (1.0 - epsilon) * usual, 3e-4);
                }
            }
        }
    }
}

#[test]
fn a_plain_exp_fails_just_when_eq_9_as_written_gives_nan() {
    for p in [[709.0, 0.0], [710.0, 0.0], [-2000.0, 0.0], [-2000.0, -745.0], [-2000.0, -746.0f64]] {
        let mut range = EntryRange::default();
        range.include(0, &p);
        let range = range.get(0);
        assert_eq!(plain_exp_fails(range, 1.0), (p[0].exp() / (p[0].exp() + p[1].exp())).is_nan(), "{p:?}");
        assert!(!plain_exp_fails(range, 0.1));
    }
}

// With α = β = 1 and no discount to speak of, P is r − V: 800 and then 0; or −800 and then 0.
#[test]
fn the_range_of_the_actor_keeps_its_sign() {
    for reward in [800.0, -800.0, 5.0f64] {
        let problem =
            Problem::Mdp(mdp(&format!("discount: 0\nactions: {{a: {{transitions: [[1]], rewards: [{reward}]}}}}")));
        let parameters = json!({"alpha": "1", "beta": "1", "iterations": 5, "record_range": true});
        let measures = run::<ActorCritic<Bounded>>(&problem, parameters, &[1], 1).remove(0);
        let found = [Metric::MIN_ACTOR, Metric::MAX_ACTOR, Metric::PLAIN_EXP_FAILS].map(|m| values(&measures, m)[0]);
        assert_eq!(found, [reward.min(0.0), reward.max(0.0), f64::from(reward != 5.0)]);
    }
}
