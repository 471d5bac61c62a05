use crate::study::verifiable;
use crate::support::{Said, Scratch, assert_says, available};
use serde_json::Value;

pub fn commit(scratch: &Scratch) {
    let git = |words: &str| scratch.git(words);
    git("init --quiet");
    git("add --force outputs/results");
    git("commit --quiet --allow-empty --message results");
}

/// A repository in which the results of `flight.yaml` are committed, unless git is missing.
pub fn repository(flags: &str) -> Option<Scratch> {
    let scratch = Scratch::with_flight();
    scratch.bac(&format!("run flight.yaml{flags}"));
    available(&["git", "--version"]).then(|| commit(&scratch)).map(|()| scratch)
}

fn revenue<'a>(diff: &'a Value, method: &str) -> &'a Value {
    let wanted =
        |result: &&Value| result["case"] == "a" && result["method"] == method && result["metric"] == "revenue_per_day";
    diff["results"].as_array().unwrap().iter().find(wanted).unwrap_or(&Value::Null)
}

#[test]
fn no_change_is_an_empty_diff() {
    let Some(scratch) = repository("") else { return };
    scratch.bac("run flight.yaml --fresh");
    assert!(scratch.bac("diff HEAD").out.starts_with("No differences"));
    std::fs::remove_dir_all(scratch.root.join("outputs")).unwrap();
    assert_eq!(scratch.bac("diff HEAD HEAD --format json").json()["results"], serde_json::json!([]));
    assert_says(&scratch.try_bac("diff nowhere").expect(2).err, &["neither an output folder nor a git revision"]);
}

#[test]
fn a_changed_theta_is_named_as_the_cause_before_its_effect() {
    let Some(scratch) = repository("") else { return };
    scratch.bac("run flight.yaml --set methods.learner.theta=1e5");
    commit(&scratch);
    let text = scratch.try_bac("diff HEAD~1 HEAD --format markdown").expect(1).out;
    assert_says(
        text.split("Changed significantly").next().unwrap(),
        &["| flight | a, b | methods.learner.theta | 400 | 100000 |"],
    );
    let diff = scratch.try_bac("diff HEAD~1 --format json --fail-on significant").expect(1).json();
    let effect = revenue(&diff, "learner");
    assert!(
        effect["status"] == "significant" && effect["paired"] == true && effect["interval"][1].as_f64() < Some(0.0),
        "{effect}"
    );
    assert!(revenue(&diff, "emsr").is_null());
}

#[test]
fn a_real_gain_of_one_percent_is_found() {
    let Some(scratch) = repository("") else { return };
    // With all money scaled alike, and the temperature against it, every decision stays the same.
    let scaled = "--set problem.fares=[80.8,202] --set problem.bumping_cost=303 --set methods.learner.theta=404";
    scratch.bac(&format!("run flight.yaml {scaled} --set methods.learner.temperature={}", 1.0 / 1.01));
    let diff = scratch.try_bac("diff HEAD --format json").expect(1).json();
    for gain in [revenue(&diff, "emsr"), revenue(&diff, "learner")] {
        assert!(gain["status"] == "significant" && (gain["relative"].as_f64().unwrap() - 0.01).abs() < 1e-6, "{gain}");
    }
}

#[test]
fn a_changed_seed_is_a_difference_but_not_a_significant_one() {
    let Some(scratch) = repository("") else { return };
    let mut alarms = 0;
    for seed in 1..=40 {
        scratch.bac(&format!("run flight.yaml --seed {seed}"));
        alarms += scratch.try_bac("diff HEAD --fail-on significant").status;
    }
    assert!(alarms <= 4, "{alarms} false alarms in 40");
    assert_says(&scratch.try_bac("diff HEAD").expect(1).out, &["seed", "not significant", "unpaired"]);
}

/// The exit status under `--fail-on significant`, and under `worse`.
fn gates(scratch: &Scratch) -> [i32; 2] {
    ["significant", "worse"].map(|gate| scratch.try_bac(&format!("diff HEAD --fail-on {gate}")).status)
}

#[test]
fn the_gate_passes_a_gain_and_stops_a_loss() {
    let Some(scratch) = repository("") else { return };
    for (fares, expected, word) in [("[88,220]", [1, 0], "better"), ("[72,180]", [1, 1], "worse")] {
        scratch.bac(&format!("run flight.yaml --set problem.fares={fares}"));
        assert_eq!(gates(&scratch), expected, "{fares}");
        let said = scratch.try_bac("diff HEAD").out;
        assert!(said.rsplit("Revenue, loss and score:").next().unwrap().contains(word), "{said}");
    }
}

#[test]
fn what_cannot_be_judged_never_passes_as_noise() {
    let Some(scratch) = repository(" --set runs=1") else { return };
    scratch.bac("run flight.yaml --set runs=1 --set methods.learner.theta=1e5");
    assert_says(&scratch.try_bac("diff HEAD").out, &["noise cannot be judged from one run"]);
    assert_eq!(gates(&scratch), [1, 1]);
    for removal in ["methods.learner=null", "only_cases=[a]"] {
        scratch.bac(&format!("run flight.yaml --set runs=1 --set {removal}"));
        assert_eq!(gates(&scratch), [1, 1], "{removal}");
    }
}

#[test]
fn more_or_fewer_runs_and_a_new_method_are_listed_and_pass() {
    let Some(scratch) = repository("") else { return };
    for (runs, status) in [(14, "added"), (10, "removed")] {
        scratch.bac(&format!("run flight.yaml --set runs={runs} --set methods.all.algorithm=accept-all"));
        let diff = scratch.bac("diff HEAD --format json --fail-on significant").json();
        assert!(revenue(&diff, "all")["status"] == "added" && revenue(&diff, "learner")["status"] == status);
    }
}

#[test]
fn with_unequal_runs_the_change_is_new_less_old_and_the_extra_runs_narrow_it() {
    let Some(scratch) = repository(" --set runs=4") else { return };
    let width = |runs: u32| {
        scratch.bac(&format!("run flight.yaml --set runs={runs} --set methods.learner.training_flights=3"));
        let diff = scratch.try_bac("diff HEAD --format json").json();
        let [old, new, change] = ["old", "new", "change"].map(|key| revenue(&diff, "learner")[key].as_f64().unwrap());
        assert!((new - old - change).abs() < 1e-9, "{old} {new} {change}");
        revenue(&diff, "learner")["interval"][1].as_f64().map(|high| high - change)
    };
    let (few, many) = (width(4), width(48));
    assert!(many.is_some() && (few.is_none() || many < few), "{few:?} {many:?}");
}

#[test]
fn curves_are_paired_by_iteration() {
    let Some(scratch) = repository(" --set methods.learner.curve_every=100") else { return };
    scratch.bac("run flight.yaml --set methods.learner.curve_every=250");
    let diff = scratch.bac("diff HEAD --format json --fail-on significant").json();
    let results = diff["results"].as_array().unwrap();
    assert!(
        results.len() == 2 && results.iter().all(|curve| curve["change"].is_null() && curve["old"] == curve["new"])
    );
}

const MDP: &str = "\
runs: 40
problem:
  kind: mdp
  discount: 0.8
  actions:
    a: {transitions: [[0.7, 0.3], [0.4, 0.6]], rewards: [[6, -5], [7, 12]]}
    b: {transitions: [[0.9, 0.1], [0.2, 0.8]], rewards: [[10, 17], [-14, 13]]}
methods:
  exact: {algorithm: value-iteration}
  learner: {algorithm: bounded-actor-critic, iterations: 300}
";

/// The diff of [`MDP`] from `old` flags to `new` ones, with these flags of its own.
fn mdp_diff(old: &str, new: &str, flags: &str) -> Said {
    let scratch = Scratch::new();
    scratch.write("mdp.yaml", MDP);
    scratch.bac(&format!("run mdp.yaml --out old{old}"));
    scratch.bac(&format!("run mdp.yaml --out new{new}"));
    scratch.try_bac(&format!("diff old new {flags}"))
}

#[test]
fn the_tolerance_covers_random_results_too() {
    let nudged = " --set problem.actions.b.rewards=[[10.0000001,17],[-14,13]]";
    mdp_diff("", nudged, "--fail-on significant").expect(1);
    assert_eq!(mdp_diff("", nudged, "--tolerance 1e-3 --format json").json()["results"], serde_json::json!([]));
}

#[test]
fn the_loss_leads_and_says_what_it_could_hide() {
    let said = mdp_diff("", " --set methods.learner.iterations=3000", "--all").out;
    assert!(said.find(" loss ").unwrap() < said.find(" visits ").unwrap(), "{said}");
    assert_says(&said, &["could hide", "runs would settle it"]);
}

#[test]
fn three_runs_make_nothing_of_a_learner_significant() {
    let diff =
        mdp_diff(" --set runs=3", " --set runs=3 --set methods.learner.iterations=30000", "--format json").json();
    let statuses: Vec<&Value> = diff["results"].as_array().unwrap().iter().map(|result| &result["status"]).collect();
    assert!(statuses.iter().all(|&status| status != "significant") && statuses.contains(&&"noise-unknown".into()));
}

#[test]
fn reordered_classes_are_matched_by_name() {
    let Some(scratch) = repository(" --set problem.classes=[Y,J]") else { return };
    let reversed = ["classes=[J,Y]", "fares=[200,80]", "mean_demand=[15,45]", "cancellation_probabilities=[0.2,0.1]"];
    scratch.bac(&format!("run flight.yaml --set problem.{}", reversed.join(" --set problem.")));
    assert!(!scratch.try_bac("diff HEAD --all").expect(1).out.contains("booking_limit"));
}

#[test]
fn a_flipped_verdict_is_listed() {
    let scratch = verifiable();
    scratch.copy_in(&scratch.root.join("outputs"), "before");
    scratch.edit("paper/published.csv", "table7/case-1/bl1,25", "table7/case-1/bl1,26");
    scratch.bac("verify");
    assert_says(
        &scratch.try_bac("diff before").expect(1).out,
        &["Verdicts that flipped", "table7/case-1/bl1  match  mismatch"],
    );
}
