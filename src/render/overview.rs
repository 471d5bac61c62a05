//! What `bac run` shows of any experiment.

use super::number::{counted, fixed, percent, significant};
use super::overview_charts::charts;
use super::study::Figure;
use super::table::Table;
use super::templates::Templates;
use crate::analysis::overview::{CaseOverview, MethodOverview, Overview, Sweep};
use crate::registry::experiment::Kind;
use crate::run::outputs::Outputs;
use anyhow::Result;
use minijinja::context;

/// Cases after these have tables, but no figures.
const CASES_DRAWN: usize = 12;

fn or_blank<T>(value: Option<T>, show: impl Fn(T) -> String) -> String {
    value.map(show).unwrap_or_default()
}

impl CaseOverview {
    /// The methods to report: of a ranked sweep, only its winner.
    pub(super) fn reported(&self) -> impl Iterator<Item = &MethodOverview> {
        self.methods.iter().filter(|method| !self.sweeps.iter().any(|sweep| sweep.beaten.contains(&method.name)))
    }

    fn titled(&self, subject: &str) -> String {
        if self.name == "default" { subject.to_owned() } else { format!("{}: {}", self.name, subject.to_lowercase()) }
    }

    fn policies(&self) -> Table {
        let exact = self.methods.iter().find(|method| method.error_bound.is_some()).or(self.reference.as_ref());
        let value = if self.discount.is_some() { "Optimal value" } else { "Relative value" };
        let mut table = Table::new(self.titled("Policies"), &["State", "Optimal action", value, "Gain"]);
        let learners: Vec<_> = self.reported().filter(|method| method.learns).collect();
        table.columns.extend(learners.iter().map(|learner| learner.name.clone()));
        table.align = format!("llrr{}", "l".repeat(learners.len()));
        let dust = exact.filter(|exact| !exact.limited_by_rounding).and_then(|exact| exact.error_bound).unwrap_or(0.0);
        for (state, name) in self.labels.iter().enumerate() {
            let number = |list: Option<&Vec<f64>>| {
                or_blank(list.and_then(|list| list.get(state)), |&value| {
                    significant(if value.abs() <= dust { 0.0 } else { value }, 7)
                })
            };
            let mut row = vec![
                name.clone(),
                or_blank(exact.and_then(|exact| exact.policy.get(state)), |(action, _)| action.clone()),
            ];
            row.extend([
                number(exact.map(|exact| &exact.values)),
                number(exact.map(|exact| &exact.gains).filter(|gains| gains.len() > 1)),
            ]);
            let usual = |learner: &&MethodOverview| {
                or_blank(learner.policy.get(state), |(action, share)| format!("{action} ({})", percent(*share, 0)))
            };
            table.rows.push(row.into_iter().chain(learners.iter().map(usual)).collect());
        }
        let gain = exact.and_then(|exact| match exact.gains.as_slice() {
            [] => None,
            [gain] => Some(format!("The optimal gain is {} per unit time.", significant(*gain, 7))),
            _ => Some("The optimal gain differs by state.".to_owned()),
        });
        let rounding = exact.filter(|exact| exact.limited_by_rounding).and_then(|exact| exact.error_bound);
        let notes = [
            gain,
            rounding.map(|error| {
                format!("At this scale, rounding limits the guaranteed accuracy to {}.", significant(error, 2))
            }),
            (!learners.is_empty())
                .then(|| "For a learner: its commonest action, and the share of runs that take it.".to_owned()),
        ];
        table.caption = notes.into_iter().flatten().collect::<Vec<_>>().join(" ");
        table.without_empty_columns()
    }

    fn losses(&self) -> Table {
        let mut table = Table::new(
            self.titled("Learners"),
            &["Method", "Runs", "Optimal", "Median loss", "Worst loss", "Estimated gain"],
        );
        for (method, loss) in self.reported().filter_map(|method| Some((method, method.loss.as_ref()?))) {
            let gain = or_blank(method.gains.first(), |&gain| significant(gain, 4));
            let figures = [
                loss.runs.to_string(),
                percent(loss.share_zero, 0),
                significant(loss.median, 4),
                significant(loss.max, 4),
                gain,
            ];
            table.rows.push([method.name.clone()].into_iter().chain(figures).collect());
        }
        let worth = if self.discount.is_some() { "value" } else { "gain" };
        table.caption = format!(
            "Loss: the most {worth} that a run's policy gives up against the optimum, from any state, computed exactly."
        );
        table.without_empty_columns()
    }

    fn revenues(&self, (replications, flights): (usize, usize)) -> Table {
        let columns = ["Method", "Revenue a day", "Of bound", "Load", "Bumped", "Runs", "Worst to best", "Chosen run"];
        let mut table = Table::new(self.titled("Revenue"), &columns);
        let bound = self.reference.as_ref().and_then(|reference| reference.upper_bound);
        let money =
            |value: f64| if bound.unwrap_or(value).abs() < 1.0 { significant(value, 3) } else { fixed(value, 2) };
        let with_half =
            |mean: f64, half: Option<f64>| money(mean) + &or_blank(half, |half| format!(" ± {}", money(half)));
        for (method, revenue) in self.reported().filter_map(|method| Some((method, method.revenue.as_ref()?))) {
            let several = Some(revenue).filter(|revenue| revenue.runs > 1);
            table.rows.push(vec![
                method.name.clone(),
                with_half(revenue.mean, revenue.half),
                or_blank(method.share_of_bound, |share| percent(share, 1)),
                or_blank(method.load_factor, |load| fixed(100.0 * load, 1) + "%"),
                or_blank(method.bumped, |bumped| fixed(bumped, 2)),
                or_blank(method.learns.then_some(revenue.runs), |runs| runs.to_string()),
                or_blank(several, |revenue| format!("{} to {}", money(revenue.min), money(revenue.max))),
                or_blank(method.validation.and(several), |revenue| {
                    format!("{} (run {})", money(revenue.chosen.mean), revenue.chosen.run)
                }),
            ]);
        }
        let mut notes = vec![format!(
            "Means over runs and {replications} × {flights} test flights, ± a 95% interval. Load: seats filled. Bumped: passengers a flight."
        )];
        if self.reported().any(|method| method.share_of_bound > Some(1.0)) {
            notes.push("A share above 100% is the luck of these flights; more of them will remove it.".into());
        }
        if table.rows.iter().any(|row| !row[7].is_empty()) {
            notes.push("The chosen run is the best on validation flights.".into());
        }
        if self.has_demand_sd {
            notes.push("Only normal EMSR reads demand_sd: simulated arrivals stay Poisson.".into());
        }
        table.caption = notes.join(" ");
        table.rows.extend(
            bound.map(|bound| {
                ["(upper bound)".into(), money(bound)].into_iter().chain(vec![String::new(); 6]).collect()
            }),
        );
        table.without_empty_columns()
    }

    fn limits(&self) -> Table {
        let mut table = Table::new(self.titled("Booking limits"), &["Class", "Fare"]);
        let limited: Vec<_> = self.reported().filter(|method| !method.limits.is_empty()).collect();
        table.columns.extend(limited.iter().map(|method| method.name.clone()));
        for (class, (name, fare)) in self.labels.iter().zip(&self.fares).enumerate().filter(|_| !limited.is_empty()) {
            let protection =
                |&seats: &f64| format!(" ({})", if seats.fract() == 0.0 { fixed(seats, 0) } else { fixed(seats, 2) });
            let cell = |method: &&MethodOverview| {
                fixed(method.limits[class], 0) + &or_blank(method.protections.get(class), protection)
            };
            table
                .rows
                .push([name.clone(), significant(*fare, 9)].into_iter().chain(limited.iter().map(cell)).collect());
        }
        if limited.iter().any(|method| !method.protections.is_empty()) {
            table.caption = "In brackets: the protection, or seats kept from the class for dearer ones.".into();
        }
        table
    }

    fn ranking(&self, sweep: &Sweep, kind: Kind) -> Table {
        let measure = if kind == Kind::Mdp { "Mean loss" } else { "Validation revenue a day" };
        let mut table =
            Table::new(format!("{} {}", self.titled("Sweep of"), sweep.name), &["Setting", "Rank", measure]);
        let shown =
            |score: f64| if kind == Kind::Mdp || score.abs() < 0.1 { significant(score, 4) } else { fixed(score, 2) };
        let row = |(rank, (name, score)): (usize, &(String, f64))| vec![name.clone(), rank.to_string(), shown(*score)];
        table.rows = (1..).zip(&sweep.ranking).map(row).collect();
        let winner =
            sweep.ranking.first().and_then(|(name, _)| self.methods.iter().find(|method| method.name == *name));
        table.caption = match winner.map(|winner| (&winner.name, &winner.revenue)) {
            Some((name, Some(test))) => {
                let half = or_blank(test.half, |half| format!(" ± {}", shown(half)));
                format!(
                    "The winner on validation flights, {name}, earns {}{half} a day on the test flights.",
                    shown(test.mean)
                )
            }
            Some(_) if sweep.ranking.get(1).is_some_and(|second| second.1 == sweep.ranking[0].1) => {
                "The first settings tie.".into()
            }
            Some((name, None)) => format!("The winner is {name}."),
            None => {
                "Not ranked, since choosing on test flights flatters the winner: set evaluation.validation_flights."
                    .into()
            }
        };
        table
    }
}

impl Overview {
    /// A line that says what was run.
    pub fn heading(&self) -> String {
        let title = or_blank(self.title.as_ref(), |title| format!(": {}", title.trim()));
        format!("{}{title} ({}, seed {})", self.name, counted(self.cases.len(), "case"), self.seed)
    }

    fn tables_of(&self, case: &CaseOverview) -> Vec<Table> {
        let main = match self.test_flights {
            Some(test_flights) => [case.revenues(test_flights), case.limits()],
            None => [case.policies(), case.losses()],
        };
        let filled = main.into_iter().filter(|table| !table.rows.is_empty());
        filled.chain(case.sweeps.iter().map(|sweep| case.ranking(sweep, self.kind))).collect()
    }

    /// The tables of every case.
    pub fn tables(&self) -> Vec<Table> {
        self.cases.iter().flat_map(|case| self.tables_of(case)).collect()
    }

    /// Those tables in the language with this extension.
    pub fn laid_out(&self, templates: &Templates, extension: &str) -> Result<String> {
        Ok(self
            .tables()
            .iter()
            .map(|table| templates.table(table, "", extension))
            .collect::<Result<Vec<_>>>()?
            .join("\n"))
    }
}

/// Adds each experiment's tables and figures, and a report of them all at `report`.
pub fn add_overviews(templates: &Templates, overviews: &[Overview], report: &str, outputs: &mut Outputs) -> Result<()> {
    let mut experiments = Vec::new();
    for overview in overviews {
        for extension in ["tex", "md"] {
            outputs
                .add(format!("tables/{}-summary.{extension}", overview.name), overview.laid_out(templates, extension)?);
        }
        let mut cases = Vec::new();
        for (number, case) in (1..).zip(&overview.cases) {
            let tables = overview
                .tables_of(case)
                .iter()
                .map(|table| templates.table(table, "", "html"))
                .collect::<Result<Vec<_>>>()?;
            let mut figures = Vec::new();
            // Files are numbered, so that no name of a case can become a path.
            for (subject, chart) in if number <= CASES_DRAWN { charts(case) } else { Vec::new() } {
                let figure = figures.push_mut(Figure::new(chart)?);
                outputs.add(format!("figures/{}-{subject}-{number}.svg", overview.name), figure.svg.clone());
            }
            cases.push(context! { tables, figures });
        }
        experiments.push(context! { heading => overview.heading(), cases });
    }
    outputs.add(report, templates.render("run-report.html", context! { experiments, drawn => CASES_DRAWN })?);
    Ok(())
}
