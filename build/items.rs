//! The crate's source as modules and items, from `src/lib.rs` down.

use crate::parse::{Kind, Node};
use crate::tokens::Code;
use std::collections::{BTreeMap, BTreeSet};

/// Gives the bytes of a file, by its path from the crate's root.
pub type Files<'a> = &'a dyn Fn(&str) -> Option<Vec<u8>>;

/// How the crate is read. `parse` is [`crate::parse::file`], or gives what that has given before.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub files: Files<'a>,
    pub parse: fn(&str) -> Result<Vec<Node>, String>,
}

/// All the items of the crate.
#[derive(Default)]
pub struct Source {
    /// The root first.
    pub modules: Vec<Module>,
    pub items: Vec<Item>,
    /// The types in `CATALOGUE`, in order, and the module that lists them.
    pub catalogue: Vec<(usize, Code)>,
}

/// A module.
#[derive(Default)]
pub struct Module {
    pub parent: usize,
    pub children: BTreeMap<String, usize>,
}

/// The smallest piece of code that a result can rest on.
pub struct Item {
    pub file: String,
    pub module: usize,
    pub kind: Kind,
    pub code: Code,
}

/// Where the items in hand are.
struct Place<'a> {
    file: &'a str,
    /// Where the files of its submodules are.
    folder: &'a str,
    module: usize,
}

/// `path`, as seen from the file `from`.
fn beside(from: &str, path: &str) -> String {
    let mut parts: Vec<&str> = from.split('/').collect();
    parts.pop();
    for part in path.split('/').filter(|part| *part != ".") {
        if part != ".." || parts.pop_if(|last| *last != "..").is_none() {
            parts.push(part);
        }
    }
    if path.starts_with('/') { path.into() } else { parts.join("/") }
}

impl Source {
    /// Reads the crate.
    pub fn read(reader: Reader) -> Result<Self, String> {
        let mut source = Self { modules: vec![Module::default()], ..Self::default() };
        source.add_file(reader, &Place { file: "src/lib.rs", folder: "src", module: 0 })?;
        Ok(source)
    }

    /// By file, a hash of these items. Their order in the file does not count.
    pub fn hashes(&self, items: impl IntoIterator<Item = usize>) -> BTreeMap<&str, String> {
        let mut by_file = BTreeMap::<&str, BTreeSet<&[String]>>::new();
        for item in items.into_iter().map(|item| &self.items[item]) {
            by_file.entry(&item.file).or_default().insert(&item.code.words);
        }
        let hash = |texts: BTreeSet<&[String]>| {
            let text = texts.into_iter().map(|words| words.join(" ")).collect::<Vec<_>>().join("\n");
            blake3::hash(text.as_bytes()).to_hex()[..16].to_owned()
        };
        by_file.into_iter().map(|(file, texts)| (file, hash(texts))).collect()
    }

    fn add_file(&mut self, reader: Reader, place: &Place) -> Result<(), String> {
        let nodes =
            (reader.parse)(&text(reader.files, place.file)?).map_err(|error| format!("{}: {error}", place.file))?;
        self.add_nodes(reader, place, nodes)
    }

    fn add_nodes(&mut self, reader: Reader, place: &Place, nodes: Vec<Node>) -> Result<(), String> {
        for node in nodes {
            match node {
                Node::Item(kind, code) => self.add(reader.files, place, kind, code)?,
                Node::Catalogue(types) => self.catalogue = types.into_iter().map(|code| (place.module, code)).collect(),
                Node::Module { name, nodes, has_file } => {
                    let (module, folder) = (self.modules.len(), format!("{}/{name}", place.folder));
                    self.modules.push(Module { parent: place.module, ..Module::default() });
                    if self.modules[place.module].children.insert(name.clone(), module).is_some() {
                        return Err(format!(
                            "{}: the cache cannot follow two modules named `{name}`; rename one",
                            place.file
                        ));
                    }
                    let inner = Place { file: place.file, folder: &folder, module };
                    self.add_nodes(reader, &inner, nodes)?;
                    if has_file {
                        let own = Some(format!("{folder}.rs")).filter(|file| (reader.files)(file).is_some());
                        self.add_file(reader, &Place { file: &own.unwrap_or(format!("{folder}/mod.rs")), ..inner })?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds an item, with the content of the files that it includes.
    fn add(&mut self, files: Files, place: &Place, kind: Kind, mut code: Code) -> Result<(), String> {
        while let Some(at) = code.includes.iter().position(|(_, path)| path.is_some()) {
            let (name, path) = code.includes.remove(at);
            let path = beside(place.file, &path.unwrap_or_default());
            if name == "include" {
                let mut inner = Code::of(text(files, &path)?.parse().map_err(|_| format!("{path} is not Rust"))?);
                // Its own includes start from its own folder, and are not followed.
                inner.includes.iter_mut().for_each(|(_, path)| *path = None);
                code.extend(inner);
            } else {
                code.words.push(blake3::hash(&files(&path).ok_or(format!("cannot read {path}"))?).to_string());
            }
        }
        self.items.push(Item { file: place.file.into(), module: place.module, kind, code });
        Ok(())
    }
}

fn text(files: Files, path: &str) -> Result<String, String> {
    let text = files(path).and_then(|bytes| String::from_utf8(bytes).ok());
    Ok(text.ok_or(format!("cannot read {path}"))?.replace("\r\n", "\n"))
}
