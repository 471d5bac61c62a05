//! The loop that `equations.rs` describes, written out for one run, against the engine.

use super::mdp;
use crate::algorithms::tabular::engine::{Plan, Schedules, Trained, train};
use crate::algorithms::tabular::equations::{Agent, Eq3, Eq5, Eq6};
use crate::algorithms::tabular::learner::{Average, Iterates, Learner, Objective, Observation, StepSizes};
use crate::algorithms::tabular::q_learning;
use crate::algorithms::tabular::selection::{CriticUpdates, Explore, Selection, Ties, Variant};
use crate::algorithms::tabular::step_size::StepSize;
use crate::numerics::draws::{Draw, Draws};
use crate::numerics::lanes::LANES;
use crate::numerics::simd::Portable;
use crate::problems::batch::{Batch, Transitions, alone};
use crate::problems::flight::features::Features;
use crate::problems::mdp::simulator::MdpSimulator;
use crate::problems::stop::Stop;
use crate::problems::tests::{Process, stream, uneven_flight};

const ITERATIONS: usize = 1000;

/// Trains on the first run of `batch`, whose states have two actions, and expects what the engine has `trained`.
fn check_against<L: Learner>(learner: L, plan: Plan, mut batch: impl Batch, trained: &Trained) {
    let (mut exploration, mut transitions) = (stream(1), Transitions::default());
    let (mut p, mut v) = (vec![[L::START; 2]; trained.rows.len()], vec![L::START; trained.rows.len()]);
    let mut average = Average { total_reward: L::START, total_time: L::START, rho: L::START };
    let (mut largest, mut lowest) = (0.0_f64, 0.0_f64);
    for k in 1..=ITERATIONS {
        let sizes = [Some(plan.alpha), plan.own.beta, plan.gamma, plan.own.epsilon];
        let [alpha, beta, gamma, epsilon] = sizes.map(|size| size.unwrap().at(k));
        let step = StepSizes { k: k as f64, alpha, beta, gamma, epsilon, temperature: 0.0 };
        let i = batch.state(0) as usize;
        let pick = learner.choose(&p[i], step, Draw::new(exploration.words::<1>()[0]));
        batch.step::<Portable>(&[pick.action as u64; LANES], &mut transitions);
        let (a, j) = (pick.action, transitions.next[0] as usize);
        let seen = Observation {
            reward: transitions.reward[0],
            time: transitions.time[0],
            next_value: learner.state_value(v[j], &p[j]),
            on_policy: pick.on_policy,
        };
        let new = learner.learn(plan.objective, Iterates { entry: p[i][a], value: v[i], average }, seen, step);
        (largest, lowest) = (largest.max(new.entry.abs()), lowest.min(p[i][0]).min(p[i][1]));
        (p[i][a], v[i], average) = (new.entry, new.value, new.average);
    }
    for (state, row) in trained.rows.iter().enumerate() {
        assert_eq!((row.entries.as_slice(), row.value), (&p[state][..], v[state]));
    }
    assert_eq!((trained.rho, trained.peaks.entry, trained.range.lowest), (average.rho, largest, lowest));
}

/// On an MDP, and under average reward on a flight too, for which the engine has a loop of its own.
fn check(learner: impl Learner, objective: Objective) {
    let [alpha, beta, gamma, epsilon] =
        ["log(k+1)/(k+1)", "150/(300+k)", "1/(9+k)", "0.2"].map(|text| StepSize::try_from(text.to_owned()).unwrap());
    let (own, stop) = (Schedules { beta: Some(&beta), epsilon: Some(&epsilon), temperature: None }, Stop::default());
    let usual = Plan::new(objective, &alpha, ITERATIONS, &stop);
    let plan = Plan { own, gamma: Some(&gamma), watch_peaks: true, watch_range: true, ..usual };

    let mdp = mdp("actions:
  a: {transitions: [[0.7, 0.3], [0.4, 0.6]], rewards: [[0.6, -0.5], [0.7, 1.2]], times: [1, 2]}
  b: {transitions: [[0.9, 0.1], [0.2, 0.8]], rewards: [[1, 1.7], [-1.4, 1.3]], times: [3, 0.5]}");
    let walk = || alone(MdpSimulator::new(&mdp, stream(0)));
    check_against(learner, plan, walk(), &train::<(), _, _, _>(learner, &mut walk(), Draws::new(stream(1)), plan)[0]);

    if objective.is_average() {
        let airline = uneven_flight(2);
        let features = Features::new(airline.terms.fares.iter().map(|fare| fare / 3000.0).collect(), 2);
        let flights = || Process::new(&airline, &features, ITERATIONS, stream(0)).0;
        let draws = Draws::<LANES>::recorded(vec![stream(1)], 2);
        check_against(learner, plan, flights(), &train::<(), _, _, _>(learner, &mut flights(), draws, plan)[0]);
    }
}

#[test]
fn the_engine_gives_the_bits_of_the_plain_loop() {
    for objective in [Objective::Discounted(0.8), Objective::Average(0.99)] {
        let (explore, ties, critic_updates) = (Explore::Others, Ties::Last, CriticUpdates::OnPolicy);
        let recovered = Variant { selection: Selection::Greedy, explore, ties, critic_updates };
        for variant in [None, Some(Variant::default()), Some(recovered)] {
            check(Agent { actor: Eq6, temperature: 1.0, variant }, objective);
            check(Agent { actor: Eq5, temperature: 0.3, variant }, objective);
            check(Agent { actor: Eq3 { bound: 2.0 }, temperature: 1.0, variant }, objective);
        }
        check(q_learning::Agent { differential: false }, objective);
        check(q_learning::Agent { differential: true }, objective);
    }
}
