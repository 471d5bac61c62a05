//! The replication of another paper.

use crate::support::{Scratch, assert_says, available, project};
use serde_json::Value;

/// The forest of pymdptoolbox's example, whose values at a discount of 0.9 are published with it.
const FOREST: &str = "\
runs: 50
problem:
  kind: mdp
  discount: 0.9
  actions:
    wait: {transitions: [[0.1, 0.9, 0], [0.1, 0, 0.9], [0.1, 0, 0.9]], rewards: [0, 0, 4]}
    cut: {transitions: [[1, 0, 0], [1, 0, 0], [1, 0, 0]], rewards: [0, 1, 2]}
cases: {near: {}, far: {discount: 0.96}}
methods:
  exact: {algorithm: value-iteration}
  q: {algorithm: q-learning, iterations: 20000}
";
const PRINTED: &str = "id,printed\ntable1/near/v1,26.244\ntable1/near/v2,29.484\ntable1/near/v3,33.484\n\
                       table1/far/v1,74.65\ntable1/far/v2,99.99\n";
const LINK: &str =
    "- {ids: 'table1/{case}/v{state}', rule: exact, result: {experiment: forest, method: exact, metric: value}}";
const CLAIM: &str = "- {id: optimal, statement: It is optimal, checks: [{label: Optimal seeds, experiments: [forest], \
                     statistic: percent-zero, of: {method: q, metric: loss}, is: at-least, limit: 95}]}";

fn forest() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("experiments/forest.yaml", FOREST);
    scratch.write("paper/published.csv", PRINTED);
    scratch.write("paper/links.yaml", LINK);
    scratch.write("paper/claims.yaml", CLAIM);
    scratch
}

fn verdicts(scratch: &Scratch) -> Vec<Value> {
    let verification = scratch.bac("verify --format json").json();
    verification["entries"].as_array().unwrap().iter().map(|entry| entry["verdict"].clone()).collect()
}

fn assert_names_no_other_paper(scratch: &Scratch, said: &str) {
    let outputs = scratch.files("outputs").into_iter();
    for text in outputs.filter_map(|(_, bytes)| String::from_utf8(bytes).ok()).chain([said.to_owned()]) {
        for word in ["EMSR", "Gosavi", "flight", "Eq. 6", "Algorithm 2", "θ"] {
            assert!(!text.contains(word), "`{word}` is in:\n{text}");
        }
    }
}

#[test]
fn a_folder_of_experiments_and_printed_numbers_is_verified_and_one_file_adds_one_table() {
    let scratch = forest();
    let said = scratch.bac("reproduce");
    assert_says(&said.out, &["Table 1", "4 match, 1 mismatch", "It is optimal", "As stated: holds"]);
    assert_eq!(verdicts(&scratch), ["match", "match", "match", "match", "mismatch"]);
    assert_names_no_other_paper(&scratch, &said.out);

    let before = scratch.files("outputs/tables").len();
    scratch.write("templates/tables/mine.yaml", "title: Mine\ncolumns: [a]\nrows: [[b]]");
    scratch.bac("reproduce");
    assert_eq!(scratch.files("outputs/tables").len(), before + 2);
    assert_says(&scratch.read("outputs/report.html"), &["Mine", "99.99"]);
}

#[test]
fn the_blank_study_reproduces_and_its_tutorial_verifies_a_table() {
    let scratch = Scratch::new();
    scratch.bac("init --blank .");
    let said = scratch.bac("reproduce");
    assert_eq!(verdicts(&scratch), ["match"; 4]);
    assert_names_no_other_paper(&scratch, &said.out);
    assert!(!available(&["pdflatex", "--version"]) || scratch.root.join("outputs/paper.pdf").is_file());

    let page = std::fs::read_to_string(project("docs/own-study.md")).unwrap();
    let block =
        |language: &str, n: usize| page.split(&format!("```{language}\n")).nth(n).unwrap().split("```").next().unwrap();
    scratch.write("paper/published.csv", scratch.read("paper/published.csv") + block("csv", 1));
    scratch.write("paper/links.yaml", scratch.read("paper/links.yaml") + block("yaml", 1));
    scratch.write("templates/tables/mine.yaml", block("yaml", 2));
    scratch.bac("reproduce");
    assert_says(&scratch.bac("explain table2").out, &[block("text", 1)]);
    assert_says(&scratch.read("outputs/tables/mine.md"), &["patient"]);
}

#[test]
fn a_printed_mean_is_held_to_its_own_error() {
    let scratch = forest();
    scratch.bac("reproduce");
    // The exact value has no error of its own, so this is the one-sample t-test: t(9) = 2.262 at 5%.
    let verdict = |printed: &str, meaning: &str| {
        scratch.write("paper/published.csv", format!("id,printed,plus_minus\ntable1/near/v1,{printed}"));
        scratch.write(
            "paper/links.yaml",
            LINK.replace("rule: exact", &format!("rule: mean, runs: 10, plus_minus: {meaning}")),
        );
        verdicts(&scratch).remove(0)
    };
    for (meaning, reach) in [("se", 2.262), ("sd", 2.262 / 10.0_f64.sqrt()), ("ci95", 1.0)] {
        assert_eq!(verdict(&format!("{:.3},1", 26.244 + 0.98 * reach), meaning), "match", "{meaning}");
        assert_eq!(verdict(&format!("{:.3},1", 26.244 - 1.02 * reach), meaning), "mismatch", "{meaning}");
    }
}

#[test]
fn a_study_file_is_refused_at_its_fault() {
    for (content, place, hint) in [
        ("format: 2\nexperiments: [experiments]", "study.yaml:1", "upgrade bac"),
        ("format: 1\nexperiments: [experiment]", "study.yaml:2", "does not exist"),
        ("format: 1\nexperiments: [../experiments]", "study.yaml:2", "inside it"),
        ("format: 1\nexperiments: [experiments]\nfamilies: {all: [forrest]}", "study.yaml:3", "`forest`"),
        ("format: 1\nexperiments: [experiments]\nverfy: {}", "study.yaml:3", "`verify`"),
    ] {
        let scratch = forest();
        scratch.write("study.yaml", content);
        assert_says(&scratch.try_bac("reproduce").expect(2).err, &[place, hint]);
    }
}

#[test]
fn an_article_is_built_whole_or_not_at_all() {
    if !available(&["pdflatex", "--version"]) || !available(&["pdftotext", "-v"]) {
        return;
    }
    let scratch = forest();
    scratch.write("paper/own.bib", "@misc{known, author = {A. Writer}, title = {Notes}, year = 2000}");
    let build = |preamble: &str, body: &[u8]| {
        let head = format!("\\documentclass{{article}}{preamble}\n\\begin{{document}}");
        scratch.write("paper/article.tex", [head.as_bytes(), body, b"\\end{document}"].concat());
        let said = scratch.bac("reproduce").err;
        let is_built = !said.contains("paper.pdf was not");
        if is_built { Ok(scratch.execute("pdftotext", &["-layout", "outputs/paper.pdf", "-"]).out) } else { Err(said) }
    };
    // The contents take three pages, and so move every section once they are there.
    let sections = "\\section{Early}Text.".repeat(70) + "\\section{Last}On page \\thepage.";
    let text = build("", format!("\\tableofcontents{sections}").as_bytes()).unwrap();
    let listed = text.lines().find(|line| line.contains("Last")).unwrap().split_whitespace().last().unwrap();
    assert_says(&text, &[&format!("On page {listed}.")]);

    let bibliography = "\\bibliographystyle{plainnat}\\bibliography{own}";
    let cited = |body: &str| build("\\usepackage{natbib}", format!("{body}{bibliography}").as_bytes());
    assert_says(&cited("\\citep{known}").unwrap(), &["Writer"]);
    assert_says(&cited("\\citep{unknown}").unwrap_err(), &["warning: paper.pdf was not updated", "unknown"]);
    assert_says(&cited("Nothing is cited yet.").unwrap(), &["cited"]);

    let latin = "\\usepackage[latin1]{inputenc}\\usepackage[T1]{fontenc}\\usepackage{lmodern}";
    assert_says(&build(latin, b"M\xfcller").unwrap(), &["Müller"]);
    std::fs::rename(scratch.root.join("paper/article.tex"), scratch.root.join("paper/main.tex")).unwrap();
    scratch.bac("reproduce");
    assert!(!scratch.root.join("outputs/paper.pdf").exists());
}
