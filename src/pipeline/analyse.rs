//! Results into findings: a study's verdicts, or each method beside its optimum or bound.

use super::execute::Executed;
use super::{Context, Listener, Request, load};
use crate::analysis::overview::{Overview, overview};
use crate::analysis::verification::{Verification, verify};
use crate::registry::experiment::Experiment;
use crate::registry::resolve;
use crate::render::templates::Templates;
use crate::results::Store;
use crate::run::cache::Cache;
use crate::run::execute::execute;
use crate::run::plan::plan;
use anyhow::{Result, bail};
use indicatif::ProgressBar;
use std::sync::Arc;

/// What the results show.
pub enum Analysis {
    /// Of experiments that have no templates of their own.
    Compared(Vec<Overview>),
    Judged(Box<Judged>),
}

/// A study's verdicts, and the templates that can show them with its results.
pub struct Judged {
    pub verification: Verification,
    pub templates: Templates,
}

impl Judged {
    /// The verdicts of a request, with nothing rendered or written.
    pub fn only(request: &Request, listener: &dyn Listener) -> Result<Box<Self>> {
        let (loaded, cache) = (load::load(request, listener)?, Cache::new(&request.out, request.fresh));
        let context = Context { request, listener, loaded: &loaded, cache: &cache };
        if let Executed::Here(store) = context.execute(&plan(&loaded.experiments))?
            && let Analysis::Judged(judged) = context.analyse(&store)?
        {
            return Ok(judged);
        }
        bail!("only a study has verdicts")
    }
}

impl Context<'_> {
    pub(super) fn analyse(&self, store: &Arc<Store>) -> Result<Analysis> {
        let Some(study) = &self.loaded.study else {
            let experiments = self.loaded.experiments.iter();
            return Ok(Analysis::Compared(experiments.map(|experiment| self.overview(experiment, store)).collect()));
        };
        let verification = verify(&study.paper, store, study.experiment_names().collect())?;
        let templates = Templates::new(study.templates.clone()).with_results(store).ready_for(&verification);
        Ok(Analysis::Judged(Box::new(Judged { verification, templates })))
    }

    /// The optimum or bound is computed whether or not a method asks for it.
    fn overview(&self, experiment: &Experiment, store: &Store) -> Overview {
        let references = execute(&plan(&[resolve::references(experiment)]), self.cache, None, &ProgressBar::hidden())
            .inspect_err(|error| self.listener.warn(&format!("no optimum or bound to compare with: {error:#}")));
        let references = references.as_ref().ok().and_then(|done| done.store.values().next());
        overview(experiment, &store[&experiment.name], references)
    }
}
