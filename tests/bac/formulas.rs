//! Rules as formulas, from the command line.

use crate::support::{FLIGHT, Scratch, assert_says};

const EQ_6: &str = "(1 - alpha) * P + alpha * (target - V)";

/// [`FLIGHT`], with a third method that has these keys beside the learner's.
fn with(keys: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("flight.yaml", format!("{FLIGHT}  mine: {{like: learner, algorithm: actor-critic, {keys}}}\n"));
    scratch
}

#[test]
fn a_mistake_gets_a_caret_under_it_wherever_it_was_written() {
    let scratch = with("actor: \"P + α * (taget - V)\"");
    for words in ["run flight.yaml", "run flight.yaml --set methods.mine.actor=P+taget"] {
        let said = scratch.try_bac(words).expect(2).err;
        let [message, line, caret] = said.lines().collect::<Vec<_>>()[..] else { panic!("{said}") };
        assert!(message.ends_with("did you mean `target`?"), "{said}");
        assert!(line.chars().skip(caret.len() - 1).collect::<String>().starts_with("taget"), "{said}");
    }
    assert_says(&with("critic: V").try_bac("run flight.yaml").expect(2).err, &["`actor` is missing"]);
}

#[test]
fn a_formula_is_in_the_cache_key_and_in_the_diff_but_its_spacing_is_not() {
    let scratch = with(&format!("actor: \"{EQ_6}\""));
    scratch.bac("run flight.yaml");
    scratch.copy_in(&scratch.root.join("outputs"), "before");
    assert_says(&scratch.bac("run flight.yaml --set methods.mine.actor=(1-α)p+α(target-v)").err, &["0 runs computed"]);
    assert_says(&scratch.bac("run flight.yaml --set methods.mine.actor=target").err, &["24 runs computed"]);
    assert_says(&scratch.try_bac("diff before").out, &["methods.mine.actor  (1-alpha)*P+alpha*(target-V)  target"]);
}

#[test]
fn two_learners_are_compared_as_two_revisions_are() {
    let scratch = with("actor: P");
    let contrast =
        scratch.bac("run flight.yaml --format json").json()["experiments"][0]["cases"][0]["comparisons"][0].take();
    assert!(contrast["method"] == "mine" && contrast["against"] == "learner" && contrast["paired"] == true);
    assert_says(&scratch.read("outputs/report.html"), &["paired differences in revenue a day"]);

    scratch
        .bac("run flight.yaml --out after --set methods.learner.algorithm=actor-critic --set methods.learner.actor=P");
    let diff = scratch.try_bac("diff outputs after --format json").json();
    let same = diff["results"]
        .as_array()
        .unwrap()
        .iter()
        .find(|result| result["case"] == "a" && result["is_outcome"] == true)
        .unwrap();
    assert!(["old", "new", "change"].iter().all(|&key| same[key] == contrast[key]), "{same} {contrast}");

    let twin = with(&format!("actor: \"{EQ_6}\""));
    assert_says(&twin.bac("run flight.yaml").out, &["mine    learner", "identical"]);
}

#[test]
fn a_rule_that_diverges_is_reported_and_never_wins() {
    let scratch = with(&format!("sweep: {{actor: [\"1/(k-7)\", \"{EQ_6}\"]}}"));
    let said = scratch.bac("run flight.yaml");
    assert_says(&said.err, &["warning:", "`mine[actor=1/(k-7)]` on case `a`", "12 of 12 runs: run 1 at iteration 7"]);
    assert_says(&said.out, &["emsr", "diverged", &format!("The winner on validation flights, mine[actor={EQ_6}]")]);
    assert_says(&with("sweep: {actor: [1/0, 0/0]}").bac("run flight.yaml").out, &["no winner"]);

    let scratch = with("actor: P");
    scratch.bac("run flight.yaml --out before");
    assert!(!scratch.bac("run flight.yaml --set methods.mine.actor=1/(k-7)").out.contains("NaN"));
    assert_says(&scratch.try_bac("diff before --fail-on worse").expect(1).out, &["-inf", "2 worse"]);
    scratch.try_bac("diff before --format html").expect(1);
    scratch.bac("diff outputs before --fail-on worse --tolerance 1e9");
}
