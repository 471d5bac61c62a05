//! The figures of one case of any experiment.

use super::chart::{Axis, Chart, Kind, Panel, Series};
use super::escape::Language;
use crate::analysis::overview::CaseOverview;

/// More methods, or curves, than these make a figure unreadable.
const MOST_METHODS: usize = 40;
const MOST_CURVES: usize = 7;

fn axis(label: &str) -> Axis {
    Axis { label: label.into(), ..Axis::default() }
}

fn series(label: &str, kind: Kind, style: usize, points: Vec<Vec<f64>>) -> Series {
    Series { label: label.into(), kind, style, points }
}

/// A dot with a whisker for each method: its value, and the two ends.
fn by_method(x: &str, label: &str, methods: &[(&str, [f64; 3])]) -> Panel {
    let methods = &methods[..methods.len().min(MOST_METHODS)];
    let points = (1..).zip(methods).map(|(n, (_, figures))| [&[f64::from(n)], &figures[..]].concat()).collect();
    let y = Axis { names: methods.iter().map(|(name, _)| Language::Plain.escape(name)).collect(), ..Axis::default() };
    Panel { title: String::new(), x: axis(x), y, series: vec![series(label, Kind::Dots, 0, points)] }
}

/// The charts that the case has data for, each with a word for its file name.
pub fn charts(case: &CaseOverview) -> Vec<(&'static str, Chart)> {
    let mut panels = Vec::new();
    let revenues = case.reported().filter_map(|method| {
        let (mean, half) = method.revenue.as_ref().map(|revenue| (revenue.mean, revenue.half.unwrap_or(0.0)))?;
        Some((method.name.as_str(), [mean, mean - half, mean + half]))
    });
    let revenues: Vec<_> = revenues.collect();
    if !revenues.is_empty() {
        let mut panel = by_method("Revenue a day", "Mean, with its 95% interval", &revenues);
        let bound = case.reference.as_ref().and_then(|reference| reference.upper_bound);
        panel.series.extend(bound.map(|bound| series("Upper bound", Kind::Rule, 2, vec![vec![bound]])));
        panels.push(("revenue", "Revenue on the test flights", panel));
    }
    let losses = case
        .reported()
        .filter_map(|method| method.loss.as_ref().map(|l| (method.name.as_str(), [l.median, l.min, l.max])));
    let losses: Vec<_> = losses.collect();
    if !losses.is_empty() {
        let mut panel = by_method("Loss against the optimum", "Median, and best to worst run", &losses);
        panel.series.push(series("Optimum", Kind::Rule, 2, vec![vec![0.0]]));
        panels.push(("loss", "What each learner gives up", panel));
    }
    if let Some(exact) = case.reference.as_ref().filter(|exact| !exact.values.is_empty()) {
        let points = |values: &[f64]| (1..).zip(values).map(|(state, &value)| vec![f64::from(state), value]).collect();
        let (mut x, mut kind) = (axis("State"), Kind::Line);
        if case.labels.iter().map(|name| name.chars().count() + 2).max().unwrap_or(0) * case.labels.len() <= 90 {
            (x.names, kind) = (case.labels.iter().map(|name| Language::Plain.escape(name)).collect(), Kind::Dots);
        }
        // Relative values have an arbitrary zero, so a learner's cannot be set beside the optimum's.
        let learners = case.reported().filter(|method| method.learns && case.discount.is_some()).take(MOST_CURVES - 1);
        let learnt =
            (1..).zip(learners).map(|(style, method)| series(&method.name, kind, style, points(&method.values)));
        let all = [series("Optimum", kind, 0, points(&exact.values))].into_iter().chain(learnt).collect();
        let y = axis(if case.discount.is_some() { "Value (a learner's: mean estimate)" } else { "Relative value" });
        panels.push(("values", "The value of each state", Panel { title: String::new(), x, y, series: all }));
    }
    let curved = case.reported().filter(|method| !method.curves.median.is_empty()).take(MOST_CURVES);
    let line = |(style, method): (usize, &crate::analysis::overview::MethodOverview)| {
        series(&method.name, Kind::Line, style, method.curves.median.iter().map(|point| point.to_vec()).collect())
    };
    let lines: Vec<Series> = curved.enumerate().map(line).collect();
    if !lines.is_empty() {
        let (x, y) = (axis("Iterations (thousands)"), axis("Average reward ρ per unit time"));
        panels.push((
            "curves",
            "Learning curves, as the median over runs",
            Panel { title: String::new(), x, y, series: lines },
        ));
    }
    let chart = |(subject, title, panel): (&'static str, &str, Panel)| {
        let title = if case.name == "default" { title.to_owned() } else { format!("{title}: {}", case.name) };
        (subject, Chart { caption: String::new(), panels: vec![Panel { title: title.clone(), ..panel }], title })
    };
    panels.into_iter().map(chart).collect()
}
