//! The whole study, computed once for all the tests that read it.

use crate::support::{BAC, Said, Scratch, assert_says, available, files, project, share};
use serde_json::Value;
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// The outputs of the built-in study, and what it printed. Of what `just reproduce` has left, it has only the cache.
pub static STUDY: LazyLock<(PathBuf, Said)> = LazyLock::new(|| {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("the study's folder");
    let _ = std::fs::remove_dir_all(&root);
    share(&project("outputs/.cache"), &root.join("outputs/.cache"));
    let said = Said::from(Command::new(BAC).arg("reproduce").current_dir(&root).output().unwrap()).expect(0);
    (root.join("outputs"), said)
});

/// The study written out to edit, with its outputs.
pub fn verifiable() -> Scratch {
    let scratch = Scratch::new();
    scratch.bac("init .");
    scratch.copy_in(&STUDY.0, "outputs");
    scratch
}

/// The same with no printed number yet, and the results of only these experiments, which is quicker to judge.
pub fn verifiable_on(experiments: &[&str]) -> Scratch {
    let scratch = Scratch::new();
    scratch.bac("init .");
    std::fs::remove_file(scratch.root.join("paper/published.csv")).unwrap();
    for path in experiments.iter().map(|name| format!("results/{name}.parquet")) {
        scratch.write(Path::new("outputs").join(&path), std::fs::read(STUDY.0.join(&path)).unwrap());
    }
    scratch
}

/// The whole of it with its cache, which running it again needs.
pub fn with_article() -> Scratch {
    let scratch = verifiable();
    scratch.share_cache(&STUDY.0);
    scratch
}

/// The same without the article, whose typesetting would be most of a run.
pub fn editable() -> Scratch {
    let scratch = with_article();
    for path in ["paper/article.tex", "outputs/paper.pdf"] {
        let _ = std::fs::remove_file(scratch.root.join(path));
    }
    scratch
}

/// The outputs that must be the same everywhere.
fn repeatable(outputs: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut found = files(outputs);
    found.retain(|path, _| {
        let name = path.to_string_lossy();
        ["results", "tables", "verification."].iter().any(|start| name.starts_with(start))
            || path.extension().is_some_and(|e| e == "svg")
    });
    found
}

#[test]
fn the_built_in_study_gives_the_committed_outputs() {
    let (fresh, committed) = (repeatable(&STUDY.0), repeatable(&project("outputs")));
    let differing: Vec<_> =
        fresh.iter().filter(|(path, bytes)| committed.get(*path) != Some(bytes)).map(|(path, _)| path).collect();
    assert!(differing.is_empty(), "run `just reproduce` and commit; these differ: {differing:?}");
    let tables = (1..=9).flat_map(|n| ["tex", "md"].map(|extension| format!("tables/table{n}.{extension}")));
    let figures = (1..=4).flat_map(|n| ["svg", "pdf"].map(|extension| format!("figures/figure{n}.{extension}")));
    for path in tables.chain(figures).chain(["report.html".into(), "manifest.json".into()]) {
        assert!(STUDY.0.join(&path).is_file(), "{path}");
    }
}

/// By experiment, case, method and metric: the mean of each run, and every value.
type Table = HashMap<[String; 4], (Vec<f64>, Vec<f64>)>;

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn exported(experiments: &[String]) -> Table {
    let mut by_run = BTreeMap::<([String; 4], u32), Vec<f64>>::new();
    for experiment in experiments {
        let file = STUDY.0.join(format!("results/{experiment}.parquet"));
        let text = Command::new(BAC).arg("export").arg(file).output().unwrap().stdout;
        for row in csv::Reader::from_reader(text.as_slice()).records().map(Result::unwrap) {
            let key = [experiment, &row[0], &row[1], &row[2]].map(str::to_owned);
            by_run.entry((key, row[3].parse().unwrap())).or_default().push(row[4].parse().unwrap());
        }
    }
    let mut table = Table::new();
    for ((key, _), values) in by_run {
        let (means, all) = table.entry(key).or_default();
        means.push(mean(&values));
        all.extend(values);
    }
    table
}

/// `reference.csv` comes from an independent prototype, with its own flights and 100 seeds a case.
#[test]
fn the_twenty_cases_agree_with_an_independent_prototype() {
    let names = ["four-fare", "six-fare"]
        .into_iter()
        .flat_map(|set| ["", "-long", "-beyond"].map(|suffix| format!("{set}{suffix}")));
    let table = exported(&names.collect::<Vec<_>>());
    let mut below = [0.0; 3];
    for row in
        csv::Reader::from_path(project("tests/data/reference.csv")).unwrap().deserialize::<HashMap<String, String>>()
    {
        let row = row.unwrap();
        let (set, case) = (if row["fares"] == "4" { "four-fare" } else { "six-fare" }, format!("case-{}", row["case"]));
        let ours = |suffix: &str, method: &str, metric: &str| {
            &table[&[format!("{set}{suffix}"), case.clone(), method.into(), metric.into()]]
        };
        let reference = |column: &str| row[column].parse::<f64>().unwrap();

        let limits: Vec<String> = ours("", "emsr-b", "booking_limit").1.iter().map(f64::to_string).collect();
        assert_eq!(limits.join(" "), row["booking_limits"], "{set} {case}");
        let bound = ours("-beyond", "bound", "upper_bound").0[0];
        assert!((bound / reference("upper_bound") - 1.0).abs() < 1e-4, "{set} {case}: {bound}");
        for (suffix, method, column) in [
            ("-long", "emsr-b", "emsr_b"),
            ("-beyond", "fair-emsr-b", "emsr_b_demand_weighted"),
            ("-beyond", "accept-all", "accept_all"),
        ] {
            let scores = &ours(suffix, method, "revenue_per_day").1;
            let error = mean(
                &scores
                    .iter()
                    .map(|score| (score - mean(scores)).powi(2) / (scores.len() - 1) as f64)
                    .collect::<Vec<_>>(),
            )
            .sqrt();
            // The prototype's own error is unknown; a tenth of a dollar allows for it.
            assert!(
                (mean(scores) - reference(column)).abs() < 5.0 * error + 0.1,
                "{set} {case} {method}: {}",
                mean(scores)
            );
        }
        let runs = &ours("", "learner", "revenue_per_day").0;
        assert!(runs.len() >= 100);
        for (n, (column, p)) in
            [("learner_q25", 0.25), ("learner_median", 0.5), ("learner_q75", 0.75)].into_iter().enumerate()
        {
            let share = runs.iter().filter(|&&run| run < reference(column)).count() as f64 / runs.len() as f64;
            // Between two samples of 100, such a share has a standard error of 0.07.
            assert!((share - p).abs() < 0.25, "{set} {case}: {share} of our runs lie below {column}");
            below[n] += (share - p) / 20.0;
        }

        let revenue = |suffix, method| &ours(suffix, method, "revenue_per_day").0;
        let bid_price = revenue("-long", "bid-price")[0];
        let mut shares: Vec<f64> = revenue("-beyond", "afterstate")
            .iter()
            .map(|run| (run - revenue("-beyond", "bid-price")[0] + bid_price) / bound)
            .collect();
        shares.sort_by(f64::total_cmp);
        assert!((0.994..1.0).contains(&(bid_price / bound)), "{set} {case}: bid price earns {}", bid_price / bound);
        assert!(shares.len() >= 20 && shares[0] >= 0.985 && shares[9] >= 0.99, "{set} {case}: {shares:?}");
    }
    assert!(below.iter().all(|bias| bias.abs() < 0.06), "{below:?}");
}

#[test]
fn each_tuned_method_runs_with_the_winner_of_its_sweep() {
    let table = exported(&["q-learning-tuning".into(), "actor-tuning".into(), "early-tuning".into()]);
    let mut sums = BTreeMap::<&String, f64>::new();
    for ([_, _, method, _], (runs, _)) in
        table.iter().filter(|([.., metric], _)| metric == "validation_revenue_per_day")
    {
        *sums.entry(method).or_default() += mean(runs);
    }
    let scratch = editable();
    for (sweep, file, method) in [
        ("q-learning[", "beyond", "q-learning"),
        ("plain[", "early", "retuned"),
        ("eq6[", "variants", "cooled"),
        ("eq5[", "variants", "eq5-tuned"),
        ("eq3[", "variants", "eq3-tuned"),
    ] {
        let settings = sums.iter().filter_map(|(name, sum)| Some((name.strip_prefix(sweep)?.strip_suffix(']')?, sum)));
        let winner = settings.max_by(|a, b| a.1.total_cmp(b.1)).unwrap().0;
        let flags = winner.split(',').map(|setting| format!(" --set methods.{method}.{setting}")).collect::<Vec<_>>();
        let status: Value =
            scratch.bac(&format!("status experiments/four-fare-{file}.yaml --format json{}", flags.concat())).json();
        assert_eq!(status["to_run"], 0, "{method} does not have {winner}");
    }
}

#[test]
fn on_each_standard_mdp_eq_6_runs_with_the_winner_of_its_sweep() {
    let table = exported(&["mdp-tuning".into()]);
    let file = std::fs::read_to_string(project("experiments/extensions/standard-mdps.yaml")).unwrap();
    let cases = serde_yaml::from_str::<Value>(&file).unwrap()["cases"].take();
    assert_eq!(cases.as_object().unwrap().len(), 9);
    for (case, keys) in cases.as_object().unwrap() {
        let tuned = &keys["methods"]["tuned"];
        let name = format!("bounded[temperature={},clock={}]", tuned["temperature"], tuned["clock"].as_str().unwrap());
        let scores = table.iter().filter(|([_, own, _, metric], _)| own == case && metric == "score");
        let means: HashMap<_, _> = scores.map(|([_, _, method, _], (runs, _))| (method, mean(runs))).collect();
        assert!(means.len() == 14 && means.values().all(|other| *other <= means[&name]), "{case}: {means:?}");
    }
}

#[test]
fn the_article_and_each_table_compile() {
    if available(&["pdflatex", "--version"]) {
        // An undefined reference would have left no PDF, and a warning.
        assert!(STUDY.0.join("paper.pdf").is_file() && !STUDY.1.err.contains("warning"), "{}", STUDY.1.err);
        let scratch = with_article();
        let tables = scratch
            .files("outputs/tables")
            .into_keys()
            .filter(|path| path.extension().unwrap() == "tex" && path != Path::new("numbers.tex"));
        scratch.typeset(&tables.map(|path| format!("outputs/tables/{}", path.display())).collect::<Vec<_>>());
        scratch.edit("paper/article.tex", "\\label{sec:claims}", "");
        assert_says(&scratch.bac("reproduce").err, &["warning: paper.pdf was not", "undefined"]);
    }
}

#[test]
fn a_missing_pdflatex_costs_one_line_of_notice() {
    let scratch = with_article();
    scratch.edit("paper/article.tex", "\\maketitle", "\\maketitle%");
    let said = Said::from(scratch.command(BAC).arg("reproduce").env("PATH", "").output().unwrap()).expect(0);
    assert_eq!(said.err.lines().filter(|line| line.contains("pdflatex is not installed")).count(), 1);
}

#[test]
fn a_new_table_needs_only_a_template_and_a_wrong_name_in_it_stops_the_study_before_it_runs() {
    let scratch = editable();
    scratch.write("templates/tables/mine.yaml", "title: Mine\ncolumns: [Limit]\nrows: [[\"{{ result('six-fare', 'case-1', 'emsr-b', metric='booking_limit', class=1).mean }}\"]]");
    assert_says(&scratch.bac("reproduce").err, &["0 runs computed"]);
    assert_says(&scratch.read("outputs/tables/mine.md"), &["| 25 |"]);

    let before = repeatable(&scratch.root.join("outputs"));
    scratch.edit("templates/tables/mine.yaml", "'emsr-b'", "'emsr-c'");
    let said = scratch.try_bac("reproduce --set methods.exact.tolerance=0.1").expect(2);
    assert_says(&said.err, &["templates/tables/mine.yaml:3", "did you mean `emsr-b`"]);
    assert!(before == repeatable(&scratch.root.join("outputs")));
}

#[test]
fn init_overwrites_nothing_and_bad_input_runs_nothing() {
    let scratch = Scratch::new();
    scratch.bac("init study");
    scratch.edit("study/experiments/paper/six-fare.yaml", "0.09, 0.05", "0.09, 0.06");
    assert_says(&scratch.try_bac("init study").expect(2).err, &["six-fare.yaml exists"]);
    assert_says(
        &scratch.try_bac("reproduce study").expect(2).err,
        &["six-fare.yaml:", "arrival_probabilities", "sum to 1.01"],
    );
    assert!(!scratch.root.join("study/outputs").exists());
}

#[test]
fn a_renamed_experiment_is_named_as_missing_and_costs_no_output() {
    let scratch = editable();
    std::fs::remove_dir_all(scratch.root.join("templates")).unwrap();
    let (folder, before) = (scratch.root.join("experiments/extensions"), repeatable(&scratch.root.join("outputs")));
    std::fs::rename(folder.join("policy-picture.yaml"), folder.join("picture.yaml")).unwrap();
    assert_says(&scratch.try_bac("reproduce").expect(2).err, &["policy-picture"]);
    assert!(before == repeatable(&scratch.root.join("outputs")));
}

#[test]
fn labels_and_verbs_follow_a_revision() {
    let scratch = editable();
    assert_says(&scratch.read("outputs/tables/variants.md"), &["U = 0.1 (tuned)"]);
    assert_says(&scratch.read("outputs/tables/claims.md"), &["temperature of 0.1 raises the median"]);
    // So small a factor leaves every action as likely as the other, which earns far less.
    let said =
        scratch.bac("reproduce --set methods.cooled.temperature=0.000001 --set methods.cooled.training_flights=5");
    assert_says(&said.out, &["written for the original study"]);
    assert_says(&scratch.read("outputs/tables/claims.md"), &["lowers the median"]);
    let variants = scratch.read("outputs/tables/variants.md");
    assert!(
        variants
            .lines()
            .filter(|line| line.contains("U = 1e-6") || line.contains("U = 0.000001"))
            .any(|line| !line.contains("tuned"))
    );
}
