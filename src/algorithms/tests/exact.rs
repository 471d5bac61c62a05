use super::{mdp, run, values};
use crate::algorithms::case::{AlgorithmError, Solution};
use crate::algorithms::exact::assessment::loss;
use crate::algorithms::exact::policy_iteration;
use crate::algorithms::exact::value_iteration::{Settings, solve};
use crate::algorithms::metric::Metric;
use crate::problems::Problem;
use crate::problems::mdp::{Choice, Choices, Criterion, Mdp, Outcome};
use crate::problems::tests::{assert_near, stream};
use crate::problems::values::Count;
use serde_json::json;

fn solved(yaml: &str) -> Solution {
    solve(&mdp(yaml), Settings::default()).unwrap()
}

fn assert_all_near(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    found.iter().zip(expected).for_each(|(&found, &expected)| assert_near(found, expected, tolerance));
}

fn paper(r111: i32, r121: i32) -> String {
    format!(
        "discount: 0.8\nactions:\n  a: {{transitions: [[0.7, 0.3], [0.4, 0.6]], rewards: [[{r111}, -5], [7, 12]]}}\n  \
         b: {{transitions: [[0.9, 0.1], [0.2, 0.8]], rewards: [[{r121}, 17], [-14, 13]]}}"
    )
}

/// Up to five states and three actions. Rows are often sparse, so chains may be periodic or split.
fn random_mdp(seed: u64, criterion: Criterion) -> Mdp {
    let mut stream = stream(seed);
    let mut below = |limit: usize| (stream.uniform() * limit as f64) as usize;
    let states = 1 + below(5);
    let choices = Choices::build(states, |_, choices| {
        for action in 0..=below(3) {
            let mut weights = vec![0.0; states];
            (0..=below(3) * below(2)).for_each(|_| weights[below(states)] += 1.0 + below(4) as f64);
            let total: f64 = weights.iter().sum();
            let mut outcome = |next: usize| {
                let time = if criterion == Criterion::Average { 1.0 + below(5) as f64 } else { 1.0 };
                Outcome { next, probability: weights[next] / total, reward: below(21) as f64 - 10.0, time }
            };
            choices
                .push(action, &(0..states).filter(|&next| weights[next] > 0.0).map(&mut outcome).collect::<Vec<_>>());
        }
    });
    Mdp::new(criterion, choices)
}

/// (I − λP)⁻¹r by Gauss-Jordan, with a λ for each choice.
fn linear_solve(mdp: &Mdp, policy: &[usize], lambda: impl Fn(Choice) -> f64) -> Vec<f64> {
    let n = mdp.states();
    let mut rows = vec![vec![0.0; n + 1]; n];
    for (i, row) in rows.iter_mut().enumerate() {
        let choice = mdp.choices.get(i, policy[i]);
        (row[i], row[n]) = (1.0, choice.reward());
        choice.successors().zip(choice.probabilities()).for_each(|(j, p)| row[j] -= lambda(choice) * p);
    }
    for i in 0..n {
        let pivot: Vec<f64> = rows[i].iter().map(|x| x / rows[i][i]).collect();
        rows = rows.iter().map(|row| row.iter().zip(&pivot).map(|(x, p)| x - row[i] * p).collect()).collect();
        rows[i] = pivot;
    }
    rows.iter().map(|row| row[n]).collect()
}

fn all_policies(mdp: &Mdp) -> Vec<Vec<usize>> {
    let extend = |all: Vec<Vec<usize>>, count: usize| {
        all.iter().flat_map(|start| (0..count).map(|choice| [start.as_slice(), &[choice]].concat())).collect()
    };
    mdp.counts().fold(vec![vec![]], extend)
}

fn best_of_all(mdp: &Mdp, objective: impl Fn(&[usize]) -> Vec<f64>) -> Vec<f64> {
    let each = all_policies(mdp).into_iter().map(|policy| objective(&policy));
    each.reduce(|a, b| a.iter().zip(b).map(|(a, b)| a.max(b)).collect()).unwrap()
}

#[test]
fn the_optimum_of_table_1_is_found_and_case_4_as_printed_is_not_it() {
    let first = solved(&paper(6, 10));
    assert_eq!(first.policy, [1, 0]);
    assert_all_near(&first.values, &[1591.0 / 30.0, 778.0 / 15.0], 1e-9);
    let (as_printed, corrected) = (solved(&paper(16, 10)), solved(&paper(16, 0)));
    assert_eq!((as_printed.policy, corrected.policy), (vec![1, 0], vec![0, 0]));
    assert_all_near(&as_printed.values, &first.values, 2e-9);
    assert_all_near(&corrected.values, &[48.975, 49.365], 0.005);
}

#[test]
fn discounted_values_are_within_the_tolerance_of_a_direct_solve() {
    for seed in 0..600 {
        let lambda = [0.0, 0.5, 0.9, 0.99, 0.9999][seed as usize % 5];
        let mdp = random_mdp(seed, Criterion::Discounted(lambda));
        let best = best_of_all(&mdp, |policy| linear_solve(&mdp, policy, |_| lambda));
        for tolerance in [0.5, 1e-3, 1e-6] {
            let solution =
                solve(&mdp, Settings { tolerance: tolerance.try_into().unwrap(), ..Settings::default() }).unwrap();
            assert_all_near(&solution.values, &best, tolerance + 2e-7);
        }
        let optimum = solve(&mdp, Settings::default()).unwrap();
        assert_all_near(&linear_solve(&mdp, &optimum.policy, |_| lambda), &best, 1e-5);
        let first = vec![0; mdp.states()];
        let gaps = best.iter().zip(linear_solve(&mdp, &first, |_| lambda)).map(|(best, own)| best - own);
        assert_near(loss(&mdp, &optimum, &first).unwrap(), gaps.fold(0.0, f64::max), 1e-5);
    }
}

#[test]
fn gains_are_the_limit_of_vanishing_discounts() {
    const RATE: f64 = 1e-8;
    let mut split = 0;
    for seed in 0..600 {
        let mdp = random_mdp(seed, Criterion::Average);
        let gains = |policy: &[usize]| {
            linear_solve(&mdp, policy, |c| 1.0 - RATE * c.time()).iter().map(|v| v * RATE).collect::<Vec<_>>()
        };
        let best = best_of_all(&mdp, gains);
        let by_policies = policy_iteration::solve(&mdp, vec![0; mdp.states()], 100, 0.0).unwrap().unwrap();
        for solution in [solve(&mdp, Settings::default()).unwrap(), by_policies] {
            assert_all_near(solution.objective(), &best, 1e-4);
            assert_all_near(&gains(&solution.policy), &best, 1e-4);
        }
        split += usize::from(best.iter().any(|gain| (gain - best[0]).abs() > 0.01));
    }
    assert!(split > 20, "only {split} of the problems had a gain that differs by state");
}

#[test]
fn a_discount_near_1_keeps_its_digits_even_on_a_periodic_chain() {
    let (lambda, swap) = (0.999_999_9_f64, "actions: {a: {transitions: [[0, 1], [1, 0]], rewards: [1, 0]}}");
    let first = 1.0 / ((1.0 - lambda) * (1.0 + lambda));
    assert_all_near(&solved(&format!("discount: {lambda}\n{swap}")).values, &[first, lambda * first], 0.01);
    assert_all_near(solved(swap).objective(), &[0.5, 0.5], 1e-9);
}

#[test]
fn zero_rewards_ties_and_huge_rewards_are_solved() {
    for reward in [0.0, 1.0, 1e15] {
        let same = format!("{{transitions: [[0.3, 0.7], [0.5, 0.5]], rewards: [{reward}, {reward}]}}");
        let solution = solved(&format!("discount: 0.9\nactions: {{a: {same}, b: {same}}}"));
        assert_eq!(solution.policy, [0, 0]);
        assert_all_near(&solution.values, &[10.0 * reward; 2], 1e-9 + 1e-13 * reward);
    }
}

#[test]
fn a_huge_penalty_in_one_state_or_tiny_rewards_in_all_do_not_blur_the_policy() {
    for (discount, objective) in [("discount: 0.9", 20.0), ("", 2.0)] {
        for penalty in [-1e9, -1e15, -1e30] {
            let low = format!("{{transitions: [[1, 0], [0, 1]], rewards: [1, {penalty:e}]}}");
            let mdp = mdp(&format!(
                "{discount}\nactions: {{low: {low}, high: {{transitions: [[1, 0], null], rewards: [2, null]}}}}"
            ));
            let optimum = solve(&mdp, Settings::default()).unwrap();
            assert_eq!(optimum.policy, [1, 0]);
            assert_all_near(
                &[optimum.objective()[0], loss(&mdp, &optimum, &[0, 0]).unwrap()],
                &[objective, objective / 2.0],
                1e-9,
            );
        }
    }
    let tiny = "discount: 0.9\nactions:\n  stay: {transitions: [[1, 0], [0, 1]], rewards: [1e-12, 0]}\n  \
                swap: {transitions: [[0, 1], [1, 0]], rewards: [0, 5e-12]}";
    assert_eq!(solved(tiny).policy, [1, 1]);
}

#[test]
fn a_gain_that_differs_by_state_is_reported_by_state() {
    let gains = |rewards: &str| {
        let yaml =
            format!("actions: {{a: {{transitions: [[1, 0, 0], [0.5, 0, 0.5], [0, 0, 1]], rewards: {rewards}}}}}");
        values(&run::<Settings>(&Problem::Mdp(mdp(&yaml)), json!({}), &[1], 1)[0], Metric::GAIN)
    };
    assert_all_near(&gains("[1, 9, 3]"), &[1.0, 2.0, 3.0], 1e-9);
    assert_all_near(&gains("[3, 9, 3]"), &[3.0], 1e-9);
}

#[test]
fn discount_1_gives_the_total_reward_where_it_settles() {
    let with_wait = |wait: f64, go: f64| {
        let actions = format!(
            "wait: {{transitions: [[1, 0], [0, 1]], rewards: [{wait}, 0]}}, go: {{transitions: [[0.5, 0.5], null], rewards: [{go}, null]}}"
        );
        solve(&mdp(&format!("discount: 1\nactions: {{{actions}}}")), Settings::default())
            .map(|best| (best.policy[0], best.values[0]))
    };
    // Waiting ties with going in its Q-value, yet would never collect anything.
    assert_eq!(with_wait(0.0, 3.0), Ok((1, 6.0)));
    assert_eq!(with_wait(0.0, -3.0), Ok((0, 0.0)));
    assert_eq!(with_wait(-1.0, -3.0), Ok((1, -6.0)));
    assert_eq!(with_wait(1e-6, 3.0), Err(AlgorithmError::Unsettled { state: 0 }));
    let swings = "discount: 1\nactions:\n  loop: {transitions: [[0, 1, 0], [1, 0, 0], [0, 0, 1]], rewards: [1, -1, 0]}\n  \
                  leave: {transitions: [[0, 0, 1], [0, 0, 1], null], rewards: [-10, -10, null]}";
    assert!(matches!(solve(&mdp(swings), Settings::default()), Err(AlgorithmError::Unsettled { .. })));
    let endless = mdp(&swings.replace("[1, -1, 0]", "[-1, -1, 0]"));
    assert_eq!(loss(&endless, &solve(&endless, Settings::default()).unwrap(), &[0, 0, 0]), Ok(f64::INFINITY));
}

#[test]
fn reaching_max_iterations_is_an_error() {
    let settings = Settings { max_iterations: Count::of(3), ..Settings::default() };
    assert_eq!(solve(&mdp(&paper(6, 10)), settings).unwrap_err(), AlgorithmError::NotConverged { limit: 3 });
}

/// A ring in which each of three actions leads to three states nearby.
fn ring(seed: u64, criterion: Criterion) -> Mdp {
    const STATES: usize = 300;
    let mut stream = stream(seed);
    let mut choice =
        |state: usize, action: usize| {
            let time = if criterion == Criterion::Average { 1.0 + 3.0 * stream.uniform() } else { 1.0 };
            let mut outcomes = [(1, 0.2), (STATES - 1, 0.3), (2 + 7 * action, 0.5)].map(|(step, probability)| {
                Outcome { next: (state + step) % STATES, probability, reward: -stream.uniform(), time }
            });
            outcomes.sort_by_key(|outcome| outcome.next);
            outcomes
        };
    let choices = Choices::build(STATES, |state, choices| match (state, criterion) {
        (0, Criterion::Total) => choices.push_staying(0.0),
        _ => (0..3).for_each(|action| choices.push(action, &choice(state, action))),
    });
    Mdp::new(criterion, choices)
}

#[test]
fn the_iterative_solver_agrees_with_elimination_within_its_stated_error() {
    for criterion in [Criterion::Discounted(0.9999), Criterion::Total, Criterion::Average] {
        for seed in 0..3 {
            let small = ring(seed, criterion);
            let [dense, sparse] =
                [false, true].map(|is_large| solve(&Mdp { is_large, ..small.clone() }, Settings::default()).unwrap());
            assert!(sparse.error < 1e-6, "{criterion:?}: {}", sparse.error);
            assert_all_near(sparse.objective(), dense.objective(), sparse.error + dense.error);
        }
    }
}

/// So many states, in which each of four actions leads to up to `most` states: anywhere, or nearby in a ring.
fn many_states(states: usize, reach: usize, most: usize, lambda: f64) -> Mdp {
    let mut stream = stream(reach as u64);
    let mut choice = |state: usize| {
        let (reward, count) = (10.0 * stream.uniform(), 1 + (most as f64 * stream.uniform()) as usize);
        let outcome = |n: usize| {
            let next = (state + states - reach / 2 + (reach as f64 * stream.uniform()) as usize) % states;
            Outcome { next, probability: 2.0 * n as f64 / (count * (count + 1)) as f64, reward, time: 1.0 }
        };
        let mut outcomes: Vec<Outcome> = (1..=count).map(outcome).collect();
        outcomes.sort_by_key(|outcome| outcome.next);
        outcomes
    };
    let choices =
        Choices::build(states, |state, choices| (0..4).for_each(|action| choices.push(action, &choice(state))));
    Mdp { is_large: true, ..Mdp::new(Criterion::Discounted(lambda), choices) }
}

#[test]
fn modified_policy_iteration_is_within_its_bound_of_the_textbook_iteration() {
    // The last slice of states is short, and with up to 33 outcomes some slices are too long to pack.
    for (reach, most, lambda) in [(1200, 9, 0.95), (1200, 33, 0.5), (6, 9, 0.9), (6, 5, 0.98)] {
        let mdp = many_states(1203, reach, most, lambda);
        let q = |choice: Choice, values: &[f64]| {
            choice.outcomes().map(|one| one.probability * (one.reward + lambda * values[one.next])).sum::<f64>()
        };
        let mut best = vec![0.0; mdp.states()];
        for _ in 0..(-32.0 / lambda.ln()) as usize {
            best = (0..mdp.states())
                .map(|state| mdp.choices.of(state).map(|choice| q(choice, &best)).fold(0.0, f64::max))
                .collect();
        }
        for tolerance in [0.1, 1e-4, 1e-8] {
            let settings = Settings { tolerance: tolerance.try_into().unwrap(), ..Settings::default() };
            let Solution { policy, values, error, .. } = solve(&mdp, settings).unwrap();
            assert!(error <= tolerance, "{error}");
            assert_all_near(&values, &best, error + 1e-10);
            let taken: Vec<f64> =
                (0..mdp.states()).map(|state| q(mdp.choices.get(state, policy[state]), &best)).collect();
            assert_all_near(&taken, &best, 4.0 * tolerance);
        }
    }
}

#[test]
fn under_average_reward_no_action_that_a_sweep_skips_is_better() {
    let discounted = many_states(61, 60, 9, 0.5);
    let timed = Choices::build(discounted.states(), |state, timed| {
        for choice in discounted.choices.of(state) {
            let time = 0.2 + ((7 * state + 3 * choice.action()) % 5) as f64;
            timed.push(choice.action(), &choice.outcomes().map(|one| Outcome { time, ..one }).collect::<Vec<_>>());
        }
    });
    let mdp = Mdp::new(Criterion::Average, timed);
    let howard = policy_iteration::solve(&mdp, vec![0; mdp.states()], 100, 0.0).unwrap().unwrap();
    for tolerance in [1.0, 1e-2, 1e-8] {
        let found = solve(&mdp, Settings { tolerance: tolerance.try_into().unwrap(), ..Settings::default() }).unwrap();
        assert!(found.error <= tolerance);
        assert_all_near(found.objective(), howard.objective(), found.error + 1e-10);
    }
}

#[test]
fn a_state_whose_q_values_are_all_lost_to_overflow_is_no_reason_to_panic() {
    for reward in [f64::NEG_INFINITY, f64::NAN] {
        let mut mdp = mdp(&paper(6, 10));
        mdp.choices.rewards_mut()[2..].fill(reward);
        let found = solve(&mdp, Settings::default());
        assert!(found.is_err() || found.is_ok_and(|found| found.policy.iter().all(|&position| position < 2)));
    }
}
