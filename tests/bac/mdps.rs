//! MDPs as people bring them, against answers worked by hand or stated by others.

use crate::support::{Scratch, assert_says, available, project};
use serde_json::Value;
use std::fmt::Write;

const EXACT: &str = "methods: {exact: {algorithm: value-iteration}}";

/// Runs an experiment. Returns its first case as JSON, and its summary and warnings with single spaces.
fn run_in(scratch: &Scratch, experiment: &str, flags: &str) -> (Value, String) {
    scratch.write("x.yaml", experiment);
    let said = scratch.bac(&format!("run x.yaml{flags}"));
    let case = scratch.bac(&format!("run x.yaml --format json{flags}")).json()["experiments"][0]["cases"][0].take();
    (case, (said.out + &said.err).split_whitespace().collect::<Vec<_>>().join(" "))
}

fn run(experiment: &str) -> (Value, String) {
    run_in(&Scratch::new(), experiment, "")
}

#[track_caller]
fn assert_values(case: &Value, expected: &[f64]) {
    let found = &case["methods"][0]["values"];
    assert!((0..).zip(expected).all(|(n, value)| (found[n].as_f64().unwrap() - value).abs() < 1e-4), "{found}");
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

/// The nine standard problems, with these methods.
fn standard(scratch: &Scratch, methods: &str) -> Vec<Value> {
    scratch.write("x.yaml", format!("extends: problems.yaml\nmethods: {{{methods}}}"));
    serde_json::from_value(scratch.bac("run x.yaml --format json").json()["experiments"][0]["cases"].take()).unwrap()
}

#[test]
fn the_nine_standard_problems_have_the_optima_of_an_independent_solver() {
    let scratch = Scratch::new();
    scratch.copy_in(&project("experiments/mdps"), ".");
    let optima = [0.54203, 0.41464, -12.2479, 6.32746, 56_687.648_92, 13.00071, 11.58798, -357.85651, 10.07413];
    let cases = standard(&scratch, "exact: {}");
    assert_eq!(cases.len(), optima.len());
    for (case, optimum) in cases.iter().zip(optima) {
        assert!((number(&case["optimum"]["from_start"]) - optimum).abs() < 1e-5, "{}", case["name"]);
    }
}

#[test]
fn model_based_solves_the_nine_whatever_the_scale_and_origin_of_their_rewards() {
    for (factor, shift) in [(1.0, 0.0), (1000.0, -10_000.0)] {
        let scratch = Scratch::new();
        scratch.copy_in(&project("experiments/mdps"), ".");
        for (path, bytes) in scratch.files(".").into_iter().filter(|(path, _)| path.extension().unwrap() == "csv") {
            let line = |line: &str| match line.rsplit_once(',').map(|(rest, reward)| (rest, reward.parse::<f64>())) {
                Some((rest, Ok(reward))) => format!("{rest},{}\n", reward * factor + shift),
                _ => format!("{line}\n"),
            };
            scratch.write(path, String::from_utf8(bytes).unwrap().lines().map(line).collect::<String>());
        }
        for case in standard(&scratch, "model-based: {}") {
            assert!(number(&case["methods"][0]["score"]["min"]) >= 0.98, "{} × {factor}", case["name"]);
        }
    }
}

/// Running on when worn earns 4. With a service, a cycle earns 100 in 10 + 10.
const WEAR: &str = "runs: 8\nproblem: {kind: mdp, transitions: wear.csv}\nmethods:
  q: {algorithm: q-learning, iterations: 1e6}
  counted: {algorithm: model-based}";

#[test]
fn learners_find_the_gain_of_a_process_with_times() {
    let scratch = Scratch::new();
    let rows = "good,run,good,0.9,10,1\ngood,run,worn,0.1,10,1\nworn,run,worn,1,4,1\ngood,service,good,1,0,10\nworn,service,good,1,0,10";
    scratch.write("wear.csv", format!("state,action,next,probability,reward,time\n{rows}"));
    for method in run_in(&scratch, WEAR, "").0["methods"].as_array().unwrap() {
        assert!((number(&method["gains"][0]) - 5.0).abs() < 0.25 && method["loss"]["max"] == 0.0, "{method}");
    }
}

#[test]
fn a_forgotten_discount_is_pointed_out() {
    let game = "problem: {kind: mdp, states: [play, won, lost], actions: {
        quit: {transitions: [{lost: 1}, {won: 1}, {lost: 1}], rewards: [0, 0, 0]},
        try: {transitions: [[0.5, 0.4, 0.1], null, null], rewards: [{won: 1}, null, null]}}}
methods: {exact: {algorithm: value-iteration}, q: {algorithm: q-learning}}";
    let said = run(game).1;
    assert!(said.contains("`discount: 1`") && !said.contains("Median score"), "{said}");
    assert_values(&run_in(&Scratch::new(), game, " --set problem.discount=1").0, &[0.8, 0.0, 0.0]);
}

#[test]
fn equally_good_actions_are_all_shown() {
    let fork = "problem: {kind: mdp, discount: 0.9, actions: {
        left: {transitions: [{2: 1}, {1: 1}, {1: 1}], rewards: [0.1, 2, 0]},
        right: {transitions: [{3: 1}, null, null], rewards: [1.9, null, null]}}}";
    assert_says(&run(&format!("{fork}\n{EXACT}")).1, &["1 left or right 10"]);
}

#[test]
fn rounding_dust_minus_infinity_fractions_and_avoidable_traps_are_ordinary() {
    let solved = |keys: &str| run(&format!("problem: {{kind: MDP, {keys}}}\n{EXACT}"));
    let dust = "[[0.9, 0.1, -3e-17], [0, 0.5, 0.5], [0, 0, 1.0000000000000002]]";
    let dusty = solved(&format!("discount: 0.9, actions: {{go: {{transitions: {dust}, rewards: [5, 1, 0]}}}}"));
    assert_values(&dusty.0, &[(5.0 + 0.09 / 0.55) / 0.19, 1.0 / 0.55, 0.0]);
    let barred = "a: {transitions: [[0.5, 0.5], [0, 1]], rewards: [5, -1]}, b: {transitions: [[0, 1], [1, 0]], rewards: [10, -.inf]}";
    assert_values(&solved(&format!("discount: 0.95, actions: {{{barred}}}")).0, &[-60.0 / 7.0, -20.0]);
    let thirds = "discount: 1/2, actions: {a: {transitions: [[1, 0], [0, 1]], rewards: [1/3, 2]}}";
    assert_values(&solved(thirds).0, &[2.0 / 3.0, 4.0]);
    let pit = "discount: 1, states: [top, pit, end], actions: {safe: {transitions: [{end: 1}, {pit: 1}, {end: 1}], rewards: [-5, -1, 0]},
        bold: {transitions: [{end: 0.9, pit: 0.1}, null, null], rewards: [-1, null, null]}}";
    assert_says(&solved(pit).1, &["top safe -5 pit – -inf"]);
}

#[test]
fn states_that_seem_to_count_from_zero_are_pointed_out() {
    let chain = |rows: &str| {
        format!(
            "problem: {{kind: mdp, discount: 0.9, actions: {{go: {{transitions: [{rows}], rewards: [0, 0, 1]}}}}}}\n{EXACT}"
        )
    };
    let (scratch, rows) = (Scratch::new(), "{1: 1}, {2: 1}, {2: 1}");
    assert_says(&run(&chain(rows)).1, &["warning", "count from 1", "`states: [0, 1, 2]`"]);
    assert_values(&run_in(&scratch, &chain(rows), " --set problem.states=[0,1,2]").0, &[8.1, 9.0, 10.0]);
    scratch.write("x.yaml", chain("{1: 1}, {2: 1}, {0: 1}"));
    assert_says(&scratch.try_bac("run x.yaml").expect(2).err, &["states count from 1"]);
}

#[test]
fn a_name_that_looks_like_a_number_is_the_name_as_typed() {
    let (case, _) = run(&format!(
        "problem: {{kind: mdp, discount: 0.5, actions: {{stay: {{transitions: [[1]], rewards: [1]}}}}}}
cases:\n  1.1: {{}}\n  1.10: {{actions: {{stay: {{rewards: [2]}}}}}}\nonly_cases: [1.10]\n{EXACT}"
    ));
    assert_eq!(case["name"], "1.10");
    assert_values(&case, &[4.0]);
}

/// A corridor in which each step right succeeds half the time, and the far end pays 1 for ever.
fn corridor(scratch: &Scratch, states: usize) {
    let mut rows = String::from("state,action,next,probability,reward\n");
    for (here, next) in (1..states).map(|n| (format!("room{n}"), format!("room{}", n + 1))) {
        writeln!(rows, "{here},wait,{here},1,0\n{here},right,{next},0.5,0\n{here},right,{here},0.5,0").unwrap();
    }
    scratch.write("corridor.csv", format!("{rows}room{states},right,room{states},1,1"));
}

#[test]
fn a_large_process_has_its_closed_forms_and_pictures_in_place_of_a_table() {
    let scratch = Scratch::new();
    corridor(&scratch, 3000);
    let file = "runs: 2\nproblem: {kind: mdp, discount: 0.9999, transitions: corridor.csv, start: room1}
methods: {exact: {algorithm: value-iteration}, q: {algorithm: q-learning}}";
    let (case, said) = run_in(&scratch, file, "");
    let optimum = (0.5_f64 * 0.9999 / (1.0 - 0.5 * 0.9999)).powi(2999) / (1.0 - 0.9999);
    assert!((number(&case["optimum"]["from_start"]) - optimum).abs() < 1e-6 && said.len() < 2500, "{said}");
    for subject in ["scores", "estimates", "departures"] {
        assert!(scratch.root.join(format!("outputs/figures/x-{subject}-1.svg")).is_file());
    }
    let (average, _) = run_in(&scratch, file, " --set problem.discount=null");
    assert!((number(&average["optimum"]["from_start"]) - 1.0).abs() < 1e-9);
}

#[test]
fn latex_keeps_every_row_of_a_long_table_and_every_one_of_many_cases() {
    if available(&["pdflatex", "--version"]) {
        let scratch = Scratch::new();
        corridor(&scratch, 100);
        let cases = (0..30).map(|n| format!("c{n}: {{}}")).collect::<Vec<_>>().join(", ");
        let file =
            format!("problem: {{kind: mdp, discount: 0.9, transitions: corridor.csv}}\ncases: {{{cases}}}\n{EXACT}");
        run_in(&scratch, &file, "");
        scratch.typeset(&["outputs/tables/x-summary.tex".into()]);
        let log = String::from_utf8_lossy(&std::fs::read(scratch.root.join("all.log")).unwrap()).into_owned();
        assert!(!log.contains("too large") && !log.contains("Overfull \\vbox"), "{log}");
        assert_eq!(scratch.read("outputs/tables/x-summary.tex").matches("\nroom").count(), 3000);
    }
}

/// Follows the advice for this cause, after which the learner must have closed most of its gap.
#[track_caller]
fn follow(scratch: &Scratch, problem: &str, method: &str, cause: &str) {
    let file = |method: &str| format!("runs: 8\nproblem: {{{problem}}}\nmethods: {{m: {{{method}}}}}");
    let (summary, said) = run_in(scratch, &file(method), "");
    let advice = summary["advice"].as_array().unwrap().iter().find(|advice| advice["cause"] == cause);
    let advice = advice.unwrap_or_else(|| panic!("no `{cause}` in: {said}"));
    let key = advice["key"].as_str().unwrap();
    assert_says(&said, &["Why a learner falls short", &format!("{key}: ")]);
    let (after, said) = match key {
        "start" => run_in(scratch, &file(method), " --set problem.start=1"),
        "algorithm" => run_in(scratch, &file(&format!("algorithm: {}", advice["value"])), ""),
        _ => run_in(scratch, &file(method), &format!(" --set methods.m.{key}={}", advice["value"])),
    };
    let learner = &after["methods"][0];
    let reached = learner["score"]["median"].as_f64().or(learner["share_of_bound"].as_f64()).unwrap();
    assert!(reached > 0.9, "{cause}: {advice} leads to {said}");
}

#[test]
fn each_piece_of_advice_on_an_mdp_cures_its_fault() {
    let scratch = Scratch::new();
    scratch.copy_in(&project("experiments/mdps"), ".");
    let listed = |name: &str, start: u32| format!("kind: mdp, discount: 0.99, transitions: {name}.csv, start: {start}");
    follow(&scratch, &listed("river", 0), "algorithm: bounded-actor-critic", "never-taken");
    follow(&scratch, &listed("river", 0), "algorithm: q-learning", "never-taken");
    follow(&scratch, &listed("frozen-lake-8", 0), "algorithm: model-based, iterations: 1000", "few-steps");
    follow(&scratch, &listed("frozen-lake-4", 0), "algorithm: q-learning, alpha: 1", "slow");
    let scaled = |factor: f64| {
        let [a, b] = [[2.7, 10.0], [10.7, 7.6]].map(|rewards| rewards.map(|reward| reward * factor));
        format!(
            "kind: mdp, discount: 0.8, actions: {{a: {{transitions: [[0.7, 0.3], [0.4, 0.6]], rewards: {a:?}}},
            b: {{transitions: [[0.9, 0.1], [0.2, 0.8]], rewards: {b:?}}}}}"
        )
    };
    follow(&scratch, &scaled(1000.0), "algorithm: convex-actor-critic", "saturated");
    // Acting at random, the far room is worthless: only a policy that knows to stay there will go.
    let stay = "kind: mdp, discount: 0.9, actions: {a: {transitions: [[0.9, 0.1], [1, 0]], rewards: [0.001, -0.02]},
        b: {transitions: [[0, 1], [0, 1]], rewards: [0, 0.01]}}";
    follow(&scratch, stay, "algorithm: bounded-actor-critic", "flat");
    let apart = "kind: mdp, discount: 0.9, actions: {a: {transitions: [{2: 1}, {1: 1}, {3: 1}], rewards: [0, 0, 0]},
        b: {transitions: [{2: 1}, {1: 1}, {3: 1}], rewards: [1, 1, 9]}}";
    follow(&scratch, apart, "algorithm: model-based", "out-of-reach");
}

#[test]
fn each_piece_of_advice_on_a_flight_cures_its_fault() {
    let scratch = Scratch::new();
    let crowded =
        "kind: airline, capacity: 150, horizon: 1, fares: [200, 120], mean_demand: [70, 500], bumping_cost: 1000";
    follow(&scratch, crowded, "algorithm: bounded-actor-critic", "underbooks");
    follow(&scratch, crowded, "algorithm: q-learning", "overbooks");
    follow(&scratch, crowded, "algorithm: afterstate-actor-critic, training_flights: 1, beta: 0.01", "few-flights");
}
