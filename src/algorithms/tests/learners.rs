use super::{algorithm, mdp, run, values};
use crate::algorithms::algorithm::Definition;
use crate::algorithms::booking::afterstate;
use crate::algorithms::case::Case;
use crate::algorithms::metric::Metric;
use crate::algorithms::tabular::action_values::ActionValues;
use crate::algorithms::tabular::actor_critic::{ActorCritic, ActorRule};
use crate::algorithms::tabular::actors::bounded::Bounded;
use crate::algorithms::tabular::engine::{Clock, Plan, Schedules, Trained, train};
use crate::algorithms::tabular::equations::{Agent, Eq3, Eq5, Eq6, boltzmann};
use crate::algorithms::tabular::learner::{Learner, Objective};
use crate::algorithms::tabular::q_learning::{self, QLearning};
use crate::algorithms::tabular::sarsa::Sarsa;
use crate::algorithms::tabular::step_size::StepSize;
use crate::numerics::draws::{Draw, Draws};
use crate::numerics::random::Streams;
use crate::problems::Problem;
use crate::problems::batch::alone;
use crate::problems::environment::{Environment, Extremes, Transition};
use crate::problems::flight::scoring::Evaluation;
use crate::problems::flight::training::EpisodeCache;
use crate::problems::stop::Stop;
use crate::problems::tests::{assert_near, paper_flight, stream, uneven_flight};
use crate::problems::values::Count;
use serde_json::{Value, json};

/// One action. States 0, 1, 0, 1, with rewards 10, −4, 6 and times 2, 1, 4.
struct Script(usize);

impl Environment for Script {
    fn actions(&self) -> usize {
        1
    }

    fn state(&self) -> usize {
        self.0 % 2
    }

    fn step(&mut self, _: usize) -> Transition {
        let (reward, time) = [(10.0, 2.0), (-4.0, 1.0), (6.0, 4.0)][self.0];
        self.0 += 1;
        Transition::new(self.state(), reward).lasting(time)
    }
}

/// Checks both entries, both values and ρ after the script, with β = 0.25 and γ = 0.5.
fn check(learner: impl Learner, objective: Objective, (alpha, clock): (&str, Clock), expected: [f64; 5]) -> Trained {
    let [alpha, beta, gamma] = [alpha, "0.25", "0.5"].map(|text| StepSize::try_from(text.to_owned()).unwrap());
    let stop = Stop::default();
    let plan = Plan {
        clock,
        own: Schedules { beta: Some(&beta), ..Schedules::default() },
        gamma: Some(&gamma),
        curve_every: Some(2),
        watch_peaks: true,
        ..Plan::new(objective, &alpha, 3, &stop)
    };
    let run = train::<(), _, _, _>(learner, &mut alone(Script(0)), Draws::new(stream(0)), plan).remove(0);
    let [first, other] = [0, 1].map(|state| (run.rows[state].entries[0], run.rows[state].value));
    for (found, expected) in [first.0, other.0, first.1, other.1, run.rho].into_iter().zip(expected) {
        assert_near(found, expected, 1e-12);
    }
    run
}

fn agent<A>(actor: A) -> Agent<A> {
    Agent { actor, temperature: 1.0, variant: None }
}

const HALF: (&str, Clock) = ("0.5", Clock::Global);
const DISCOUNTED: Objective = Objective::Discounted(0.8);

// By hand: the targets are 10, −4 + 0.8 × 2.5 = −2 and 6 + 0.8 × −0.5 = 5.6, and V(i) is 0, 0 and 2.5.
#[test]
fn three_steps_of_eqs_3_5_and_6_agree_with_hand_work() {
    check(agent(Eq6), DISCOUNTED, HALF, [4.05, -1.0, 3.275, -0.5, 0.0]);
    check(agent(Eq5), DISCOUNTED, HALF, [5.3, -1.0, 3.275, -0.5, 0.0]);
    for (bound, first, other) in [(700.0, 6.55, -1.0), (6.0, 6.0, -1.0), (0.5, 0.5, -0.5)] {
        check(agent(Eq3 { bound }), DISCOUNTED, HALF, [first, other, 3.275, -0.5, 0.0]);
    }
}

#[test]
fn the_clock_counts_iterations_or_visits_for_the_actor_alone() {
    check(agent(Eq6), DISCOUNTED, ("1/k", Clock::Global), [7.7, -1.0, 3.275, -0.5, 0.0]);
    check(agent(Eq6), DISCOUNTED, ("1/k", Clock::Visits), [6.55, -2.0, 3.275, -0.5, 0.0]);
}

// By hand: ρ is 0, 2.5 and 2.25 before each step, so the targets are 10, −4.25 and −3.95625.
#[test]
fn three_steps_of_algorithm_2_agree_with_hand_work() {
    let expected = [-0.728_125, -2.125, 0.885_937_5, -1.0625, 1.125 + 6.0 / 7.0];
    let run = check(agent(Eq6), Objective::Average(0.9), HALF, expected);
    assert_eq!(run.curve, [Metric::AVERAGE_REWARD.of(2.25).after(2)]);
    assert_eq!([run.peaks.entry, run.peaks.value, run.peaks.rho], [5.0, 2.5, 2.5]);
    assert_eq!([run.extremes().reward, run.extremes().shortest, run.extremes().longest], [10.0, 1.0, 4.0]);
}

#[test]
fn three_steps_of_q_learning_agree_with_hand_work() {
    check(q_learning::Agent { differential: false }, DISCOUNTED, HALF, [5.5, 0.0, 0.0, 0.0, 0.0]);
    // The targets are 10, −4 − 2.5 + 4.5 = −2 and 6 − 9 − 0.9 = −3.9.
    check(
        q_learning::Agent { differential: false },
        Objective::Average(0.9),
        HALF,
        [0.55, -1.0, 0.0, 0.0, 1.125 + 6.0 / 7.0],
    );
}

#[test]
fn the_theorems_bounds_agree_with_hand_work() {
    let bounds =
        |objective, shortest| Bounded::proven_bounds(objective, Extremes { reward: 17.0, shortest, longest: 4.0 });
    let all = [bounds(DISCOUNTED, 1.0), bounds(Objective::Average(0.9), 2.0), bounds(DISCOUNTED, 2.0)].concat();
    assert_eq!(all.len(), 7);
    // If no transition is shorter than 2, the factor on V(j) is at most 0.64.
    all.iter()
        .zip([170.0, 85.0, 1020.0, 510.0, 8.5, 34.0 / 0.36, 17.0 / 0.36])
        .for_each(|(found, expected)| assert_near(found.value, expected, 1e-9));
}

#[test]
fn actions_are_selected_with_softmax_probabilities_however_large_the_entries() {
    let cases: [(&[f64], f64); 4] =
        [(&[0.0, 1.0], 1.0), (&[9.0, -3.0], 0.5), (&[1e9, 1e9 + 1.0, 1e9 - 1.0], 1.0), (&[0.0, 5.0, 10.0], 0.1)];
    for (entries, temperature) in cases {
        let mut counts = vec![0.0; entries.len()];
        // An even grid of words, so there is no sampling error.
        (0..1 << 16)
            .for_each(|n| counts[boltzmann(entries, temperature, Draw::new(n << 16 | 1 << 15))] += 1.0 / 65536.0);
        let weights: Vec<f64> = entries.iter().map(|p| (temperature * (p - entries[0])).exp()).collect();
        counts
            .iter()
            .zip(&weights)
            .for_each(|(&share, weight)| assert_near(share, weight / weights.iter().sum::<f64>(), 3e-5));
    }
}

#[test]
fn learners_take_only_available_actions_and_survive_absorbing_states_and_huge_rewards() {
    let yaml = "discount: 0.9\nactions:\n  a: {transitions: [null, [0, 0, 1], [0, 0, 1]], rewards: [null, 1e12, 0]}\n  \
                b: {transitions: [[0, 1, 0], null, null], rewards: [1e12, null, null]}\n  \
                c: {transitions: [[0, 0, 1], null, null], rewards: [-1e12, null, null]}";
    let problem = Problem::Mdp(mdp(yaml));
    for runs in [
        run::<ActorCritic<Bounded>>(&problem, json!({}), &[1, 2], 1),
        run::<ActionValues<QLearning>>(&problem, json!({}), &[1, 2], 1),
    ] {
        for measures in runs {
            assert_eq!(values(&measures, Metric::POLICY), [2.0, 1.0, 1.0]);
            assert_eq!(values(&measures, Metric::VISITS).iter().sum::<f64>(), 10_000.0);
            assert_near(values(&measures, Metric::VALUE)[0], 1.9e12, 1e10);
        }
    }
}

#[test]
fn both_learners_find_the_optimum_of_a_semi_markov_problem() {
    // Per step the slow action pays more; per unit of time, the quick one: 2 against 1.
    let yaml = "actions:\n  slow: {transitions: [[0, 1], [1, 0]], rewards: [3, 3], times: [3, 3]}\n  \
                quick: {transitions: [[0.5, 0.5], [0.5, 0.5]], rewards: [1, 1], times: [0.5, 0.5]}";
    let (problem, long) = (Problem::Mdp(mdp(yaml)), json!({"iterations": 100_000}));
    let actor = run::<ActorCritic<Bounded>>(&problem, long.clone(), &[1], 1).remove(0);
    let q = run::<ActionValues<QLearning>>(&problem, long, &[1], 1).remove(0);
    assert_eq!([values(&actor, Metric::POLICY), values(&q, Metric::POLICY)], [[2.0, 2.0]; 2]);
    assert_near(values(&q, Metric::GAIN)[0], 2.0, 0.02);
}

#[test]
fn a_run_is_the_same_whatever_batch_it_falls_in() {
    fn check<A: Definition>(parameters: &Value) {
        let problem = Problem::Airline(paper_flight());
        let together = run::<A>(&problem, parameters.clone(), &[1, 2, 3, 4, 5, 6, 7, 8], 2);
        for (number, expected) in (1..).zip(&together) {
            assert_eq!(&run::<A>(&problem, parameters.clone(), &[number], 2)[0], expected);
        }
        assert_ne!(together[0], together[1]);
    }
    let parameters = json!({"training_flights": 30, "curve_every": 50});
    check::<ActorCritic<Bounded>>(&parameters);
    check::<ActionValues<QLearning>>(&parameters);
    check::<ActionValues<Sarsa>>(&parameters);
    check::<ActorCritic<Bounded>>(&json!({
        "training_flights": 30, "actor_lambda": 0.9, "critic_lambda": 0.5, "record_policy": true, "record_lock_in": true,
    }));
    check::<afterstate::Settings>(&parameters);
}

#[test]
fn a_run_is_the_same_however_much_of_its_flights_is_shared() {
    fn check<A: Definition>() {
        for airline in [paper_flight(), uneven_flight(1)] {
            let problem = Problem::Airline(airline);
            let method = algorithm::<A>(&problem, json!({"training_flights": 30}));
            let evaluation = Evaluation { flights: Count::of(2), ..Evaluation::default() };
            let case = |shared| {
                Case::new(&problem, Streams::new(0, "test"), evaluation)
                    .sharing(&EpisodeCache::among(vec![shared, shared, 30]).into())
            };
            let unshared = method.run(&case(0), &[1, 2, 3]).unwrap();
            for case in [1, 17, 30, 50].map(case) {
                // The last call finds what the first has recorded.
                assert_eq!(method.run(&case, &[1, 2, 3]).unwrap(), unshared);
                assert_eq!(method.run(&case, &[2]).unwrap(), unshared[1..2]);
                assert_eq!(method.run(&case, &[1, 2, 3]).unwrap(), unshared);
            }
        }
    }
    check::<ActorCritic<Bounded>>();
    check::<ActionValues<QLearning>>();
    check::<ActionValues<Sarsa>>();
}

#[test]
fn alpha_counts_visits_past_those_that_are_tabulated() {
    // With no discount and α = 1/k, Q is the mean reward. The same α a visit early or late would be off by a part in 10⁶.
    struct Counting(f64);
    impl Environment for Counting {
        fn actions(&self) -> usize {
            1
        }

        fn state(&self) -> usize {
            0
        }

        fn step(&mut self, _: usize) -> Transition {
            self.0 += 1.0;
            Transition::new(0, self.0)
        }
    }
    let (alpha, stop) = (StepSize::try_from("1/k".to_owned()).unwrap(), Stop::default());
    let plan = Plan { clock: Clock::Visits, ..Plan::new(Objective::Discounted(0.0), &alpha, 1_200_000, &stop) };
    let agent = q_learning::Agent { differential: false };
    let run = train::<(), _, _, _>(agent, &mut alone(Counting(0.0)), Draws::new(stream(0)), plan).remove(0);
    assert_near(run.rows[0].entries[0], 600_000.5, 1e-4);
}
