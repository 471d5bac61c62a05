//! SARSA, R-SMART and discounted SMDPs, against exact solutions.

use super::{CASE_1, assert_all_near, mdp, run_on, values};
use crate::algorithms::exact::softmax_limit::SoftmaxLimit;
use crate::algorithms::exact::value_iteration::Settings as ValueIteration;
use crate::algorithms::metric::Metric;
use crate::algorithms::model_based::ModelBased;
use crate::algorithms::tabular::action_values::ActionValues;
use crate::algorithms::tabular::actor_critic::ActorCritic;
use crate::algorithms::tabular::actors::bounded::Bounded;
use crate::algorithms::tabular::q_learning::{QLearning, RSmart};
use crate::algorithms::tabular::sarsa::Sarsa;
use crate::problems::Problem;
use crate::problems::mdp::listing::{Listed, Listing};
use crate::problems::mdp::spec::MdpSpec;
use crate::problems::mdp::{Choice, Outcome};
use serde_json::json;

#[test]
fn sarsa_learns_the_values_of_its_own_exploring_policy() {
    let yaml = format!("discount: 0.8\n{CASE_1}");
    let (process, mut q) = (mdp(&yaml), vec![0.0_f64; 4]);
    for _ in 0..200 {
        let v: Vec<f64> = q.chunks(2).map(|q| 0.5 * q[0].max(q[1]) + 0.25 * (q[0] + q[1])).collect();
        q = process.choices.all().map(|choice| choice.reward() + 0.8 * choice.expect(&v)).collect();
    }
    // The optimal values are higher by about 8.
    let learnt = run_on::<ActionValues<Sarsa>>(&yaml, json!({"iterations": 200_000}));
    assert_all_near(&values(&learnt, Metric::Q), &q, 0.5);
}

#[test]
fn sarsa_takes_hand_worked_steps_from_its_initial_values() {
    // Greedy from Q = 8: a is taken twice before its first update, which makes it 1 + 8/2. Then b follows, and so on.
    let yaml = "discount: 0.5\nactions: {a: {transitions: [[1]], rewards: [1]}, b: {transitions: [[1]], rewards: [3]}}";
    let keys = json!({"iterations": 3, "alpha": "1", "epsilon": "0", "initial": {"q": 8}});
    assert_eq!(values(&run_on::<ActionValues<Sarsa>>(yaml, keys.clone()), Metric::Q), [5.0, 7.0]);
    assert_eq!(values(&run_on::<ActionValues<QLearning>>(yaml, keys), Metric::Q), [5.0, 6.5]);
}

#[test]
fn r_smart_comes_to_rest_where_its_equations_do() {
    // Greedy steps earn 3 in 2 units of time. Then Q(a) = 3 − 2ρ + 0.99·Q(a), and Q(b) = 4 − 4ρ + 0.99·Q(a).
    let yaml = "actions: {a: {transitions: [[1]], rewards: [3], times: [2]}, b: {transitions: [[1]], rewards: [4], times: [4]}}";
    let learnt = run_on::<ActionValues<RSmart>>(yaml, json!({"iterations": 100_000, "alpha": "0.1", "epsilon": "0.5"}));
    let rho = values(&learnt, Metric::GAIN)[0];
    assert_all_near(&[rho], &[1.5], 3e-3);
    assert_all_near(&values(&learnt, Metric::Q), &[300.0 - 200.0 * rho, 301.0 - 202.0 * rho], 0.02);

    let learnt = run_on::<ActionValues<RSmart>>(CASE_1, json!({"iterations": 100_000}));
    assert_eq!(values(&learnt, Metric::LOSS), [0.0]);
    assert_all_near(&values(&learnt, Metric::GAIN), &[10.56], 0.05);
}

/// `slow` pays more for each step, and `quick` for each unit of time.
const TIMED: &str = "discount: 0.8
actions:
  slow: {transitions: [[0.5, 0.5], [1, 0]], rewards: [3, 1], times: [[4, 2], 0.5]}
  quick: {transitions: [[0, 1], null], rewards: [2, null], times: [0.5, null]}";

#[test]
fn a_discounted_smdp_agrees_with_its_closed_form() {
    let root = 0.8_f64.sqrt();
    let v = [(2.0 + root) / 0.2, (1.0 + 2.0 * root) / 0.2];
    let q = [3.0 + 0.5 * 0.4096 * v[0] + 0.5 * 0.64 * v[1], v[0], v[1]];
    let exact = run_on::<ValueIteration>(TIMED, json!({}));
    assert_all_near(&values(&exact, Metric::VALUE), &v, 1e-8);
    assert_all_near(&values(&exact, Metric::Q), &q, 1e-8);
    assert_all_near(&values(&run_on::<SoftmaxLimit>(TIMED, json!({"temperature": 100})), Metric::Q), &q, 1e-6);

    let keys = json!({"iterations": 30_000});
    assert_all_near(&values(&run_on::<ActionValues<QLearning>>(TIMED, keys.clone()), Metric::Q), &q, 0.1);
    assert_all_near(&values(&run_on::<ModelBased>(TIMED, keys), Metric::Q), &q, 0.1);
    let keys = json!({"iterations": 30_000, "alpha": "0.1", "epsilon": "0.5*0.999^k"});
    assert_all_near(&values(&run_on::<ActionValues<Sarsa>>(TIMED, keys), Metric::VALUE), &v, 0.01);
    for lambda in [0.0, 0.8] {
        let keys = json!({"temperature": 10, "epsilon": "0.5*0.99^k", "critic_lambda": lambda, "alpha": "0.1"});
        assert_all_near(&values(&run_on::<ActorCritic<Bounded>>(TIMED, keys), Metric::VALUE), &v, 0.01);
    }

    // An untrained policy is `slow`, whose V(1) = 3 + 0.2048·V(1) + 0.32·(1 + √0.8·V(1)).
    let untrained = run_on::<ActorCritic<Bounded>>(TIMED, json!({"alpha": "0", "iterations": 1}));
    assert_all_near(&values(&untrained, Metric::LOSS), &[v[0] - 3.32 / (1.0 - 0.2048 - 0.32 * root)], 1e-8);
}

#[test]
fn a_random_time_is_discounted_by_its_mean_discount() {
    let listed = |time| Listed {
        state: 0,
        action: 0,
        outcome: Outcome { next: 0, probability: 0.5, reward: 1.0, time },
        place: 0,
    };
    let listing = Listing::new(vec!["s".into()], vec!["a".into()], vec![listed(1.0), listed(9.0)]).unwrap();
    let process =
        serde_json::from_value::<MdpSpec>(json!({"discount": 0.5})).unwrap().validate_listed(&listing).unwrap();
    assert_eq!(process.choices.of(0).flat_map(Choice::outcomes).count(), 2);
    let (problem, value) = (Problem::Mdp(process), 1.0 / (1.0 - 0.25 - 0.5 / 512.0));
    let exact = super::run::<ValueIteration>(&problem, json!({}), &[1], 1).remove(0);
    assert_all_near(&values(&exact, Metric::VALUE), &[value], 1e-9);
    let learnt = super::run::<ModelBased>(&problem, json!({"iterations": 10_000}), &[1], 1).remove(0);
    assert_all_near(&values(&learnt, Metric::VALUE), &[value], 0.02);
}
