//! The files that a tree was merged from, so that a fault can be shown where it was written.

use super::error::InputError;
use super::node::{Fault, Node};
use super::text::Text;
use super::{cases_csv, yaml};
use serde::de::DeserializeOwned;

/// How a document counts its places.
enum Syntax {
    Yaml,
    Csv,
    /// A command-line value, whose name says all.
    Flag,
}

/// The documents read so far. An origin's `document` is a position here.
#[derive(Default)]
pub struct Documents(Vec<(Text, Syntax)>);

impl Documents {
    fn add(
        &mut self,
        text: Text,
        syntax: Syntax,
        parse: impl FnOnce(&Text, u32) -> Result<Node, InputError>,
    ) -> Result<Node, InputError> {
        let node = parse(&text, self.0.len() as u32)?;
        self.0.push((text, syntax));
        Ok(node)
    }

    /// Reads a YAML file.
    pub fn yaml(&mut self, text: Text) -> Result<Node, InputError> {
        self.add(text, Syntax::Yaml, yaml::parse)
    }

    /// Reads the YAML value of a command-line flag.
    pub fn flag(&mut self, text: Text) -> Result<Node, InputError> {
        self.add(text, Syntax::Flag, yaml::parse)
    }

    /// Reads a CSV file of cases for `experiment`.
    pub fn cases(&mut self, text: Text, experiment: &Node) -> Result<Node, InputError> {
        self.add(text, Syntax::Csv, |text, document| cases_csv::parse(text, document, experiment))
    }

    /// The name and content hash of each file.
    pub fn hashes(&self) -> Vec<(String, String)> {
        let files = self.0.iter().filter(|(_, syntax)| !matches!(syntax, Syntax::Flag));
        files.map(|(text, _)| (text.name.clone(), blake3::hash(text.content.as_bytes()).to_string())).collect()
    }

    /// The files whose encoding was guessed.
    pub fn guessed(&self) -> Vec<String> {
        self.0.iter().filter(|(text, _)| text.guessed).map(|(text, _)| text.name.clone()).collect()
    }

    /// The fault, in its file.
    pub fn explain(&self, fault: &Fault) -> InputError {
        let (document, place) = fault.origin.map_or((0, 0), |origin| (origin.document, origin.place));
        let (text, syntax) = &self.0[document as usize];
        match syntax {
            Syntax::Yaml => text.error(yaml::locate(text, place), fault.to_string()),
            Syntax::Csv => text.error_at_offset(place as usize, fault.to_string()),
            Syntax::Flag => InputError::in_file(&text.name, fault.to_string()),
        }
    }
}

/// Reads any YAML file into a type, with the same care and messages as an experiment.
pub fn read_yaml<T: DeserializeOwned>(text: Text) -> Result<T, InputError> {
    let mut documents = Documents::default();
    let node = documents.yaml(text)?;
    node.read().map_err(|fault| documents.explain(&fault))
}
