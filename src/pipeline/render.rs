//! Results and findings into files, still in memory.

use super::manifest::{self, Timings};
use super::study::Study;
use super::{Analysis, Context, Judged, Source, Work};
use crate::render::article::{self, NoArticle};
use crate::render::run::add_overviews;
use crate::render::study::{add_study, add_verification};
use crate::results::Store;
use crate::run::outputs::Outputs;
use anyhow::Result;
use std::path::PathBuf;

impl Context<'_> {
    /// The outputs, and where the report among them will be.
    pub(super) fn render(
        &self,
        store: &Store,
        analysis: &Analysis,
        timings: Timings,
    ) -> Result<(Outputs, Option<PathBuf>)> {
        if let (Work::Stored, Analysis::Judged(judged)) = (&self.request.work, analysis) {
            let mut outputs = Outputs::default();
            add_verification(&judged.templates, &judged.verification, &mut outputs)?;
            return Ok((outputs, None));
        }
        let mut outputs = Outputs::of_results(store, self.cache)?;
        let mut provenance = manifest::provenance(&self.loaded.experiments, &self.request.overrides);
        provenance["study"] = matches!(self.request.source, Source::Study(_)).into();
        // A study's own report and manifest are not for other experiments to replace.
        let beside_study = self.loaded.study.is_none() && self.request.out.join("verification.json").exists();
        let prefix = if beside_study { "run-" } else { "" };
        let report = format!("{prefix}report.html");
        match analysis {
            Analysis::Compared(overviews) => add_overviews(overviews, &report, &mut outputs)?,
            Analysis::Judged(judged) => {
                let Judged { verification, templates } = &**judged;
                add_study(templates, verification, &provenance, self.cache, &mut outputs)?;
            }
        }
        if let Some(study) = &self.loaded.study {
            self.add_article(study, &mut outputs)?;
        }
        manifest::add(&mut outputs, &format!("{prefix}manifest.json"), provenance, timings);
        Ok((outputs, Some(self.request.out.join(report))))
    }

    fn add_article(&self, study: &Study, outputs: &mut Outputs) -> Result<()> {
        let why = match article::build(&study.paper, outputs, self.cache) {
            Ok(pdf) => {
                outputs.add("paper.pdf", pdf);
                return Ok(());
            }
            Err(error) => error.downcast::<NoArticle>()?,
        };
        let verb = if self.request.out.join("paper.pdf").exists() { "updated" } else { "built" };
        let message = format!("paper.pdf was not {verb}: {why}");
        match why {
            NoArticle::NoSource | NoArticle::Missing(_) => self.listener.note(&message),
            NoArticle::Unreadable(_) => self.listener.warn(&message),
            NoArticle::Failed { log, .. } => {
                outputs.add("paper.log", log);
                self.listener.warn(&message);
            }
        }
        Ok(())
    }
}
