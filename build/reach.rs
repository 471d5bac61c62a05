//! The items that can change an algorithm's results.
//!
//! They are all that can be reached, name by name, from the algorithm's type, from the function that runs it,
//! and from `problems`. Imports, re-exports, aliases and macros are followed. An `impl` counts once its type is
//! reached, and a member of an inherent one once its name is also spoken. Where in doubt, an item counts.

use crate::items::Source;
use crate::parse::Kind;
use crate::tokens::{Code, Path};
use std::collections::{BTreeSet, HashMap, HashSet};

/// It seeds the streams, calls the algorithm, and stores and reads back the rows.
const RUNNER: [&str; 3] = ["run", "execute", "execute"];

/// Which item uses which.
pub struct Graph<'a> {
    source: &'a Source,
    /// By module and name.
    named: HashMap<(usize, &'a str), Vec<usize>>,
    macros: Vec<(&'a str, &'a Code, usize)>,
    /// By item: those that it names.
    pub uses: Vec<BTreeSet<usize>>,
    /// By module: what acts on all of it without being named, such as a trait that is in scope.
    ambient: Vec<Vec<usize>>,
    /// Each `impl`, the types that must be reached first, and its name if that must be spoken too.
    impls: Vec<(usize, BTreeSet<usize>, Option<&'a str>)>,
}

/// Where a path leads.
#[derive(Default)]
struct Found {
    /// The item, and the imports on the way.
    items: BTreeSet<usize>,
    modules: Vec<usize>,
    /// The imports that are being followed, so that none is followed in a circle.
    open: Vec<usize>,
}

impl<'a> Graph<'a> {
    /// Resolves every name in the source.
    pub fn new(source: &'a Source) -> Self {
        let ambient = vec![Vec::new(); source.modules.len()];
        let mut graph =
            Self { source, named: HashMap::new(), macros: Vec::new(), uses: Vec::new(), ambient, impls: Vec::new() };
        for (position, item) in source.items.iter().enumerate() {
            match &item.kind {
                Kind::Value(name)
                | Kind::Type(name)
                | Kind::Alias(name)
                | Kind::Trait(name)
                | Kind::Import(name, _) => {
                    graph.named.entry((item.module, name)).or_default().push(position);
                }
                Kind::Macro(name) => graph.macros.push((name, &item.code, position)),
                Kind::Impl { .. } | Kind::Setting | Kind::Unknown => {}
            }
        }
        for (position, item) in source.items.iter().enumerate() {
            let uses = match &item.kind {
                Kind::Import(_, path) => graph.find(item.module, path).items,
                _ => graph.named_by(item.module, &item.code),
            };
            let is_ambient = match &item.kind {
                Kind::Setting | Kind::Trait(_) => true,
                // What comes from another crate might be a trait.
                Kind::Import(name, _) => {
                    let ends = || {
                        uses.iter()
                            .map(|&used| &source.items[used].kind)
                            .filter(|kind| !matches!(kind, Kind::Import(..)))
                    };
                    name == "*" || ends().next().is_none() || ends().any(|kind| matches!(kind, Kind::Trait(_)))
                }
                _ => false,
            };
            graph.ambient[item.module].extend(is_ambient.then_some(position));
            graph.uses.push(uses);
            if let Kind::Impl { of, of_trait, member } = &item.kind {
                let needs = Some(graph.types(item.module, of)).filter(|types| !types.is_empty());
                graph.impls.push((
                    position,
                    needs.unwrap_or_else(|| graph.types(item.module, of_trait)),
                    member.as_deref(),
                ));
            }
        }
        graph
    }

    /// For each algorithm of the catalogue: its type as written, and the items that its results rest on.
    pub fn algorithms(&self) -> Result<Vec<(String, BTreeSet<usize>)>, String> {
        let mut roots = self.find(0, &RUNNER.map(str::to_owned)).items;
        if roots.is_empty() || self.source.catalogue.is_empty() {
            return Err(format!(
                "the cache needs `CATALOGUE` and `{}`; if one has moved, say so in build/",
                RUNNER.join("::")
            ));
        }
        for (position, item) in self.source.items.iter().enumerate() {
            // Validation runs before the runner is called, so all of `problems` counts.
            roots.extend(
                (["src/problems/", "src/numerics/"].iter().any(|folder| item.file.starts_with(folder))
                    || matches!(item.kind, Kind::Unknown))
                .then_some(position),
            );
        }
        let of_algorithm = |(module, code): &(usize, Code)| {
            let own = self.named_by(*module, code);
            // The catalogue's own imports only lead the way: they name every algorithm.
            let own = own.into_iter().filter(|&item| !matches!(self.source.items[item].kind, Kind::Import(..)));
            let reached = self.closure(roots.iter().copied().chain(own).collect());
            match reached.iter().map(|&item| &self.source.items[item]).find(|item| !item.code.includes.is_empty()) {
                Some(item) => {
                    Err(format!("{}: the cache cannot follow this include; give it a literal path", item.file))
                }
                None => Ok((code.words.concat().replace('~', ""), reached)),
            }
        };
        self.source.catalogue.iter().map(of_algorithm).collect()
    }

    fn closure(&self, mut pending: Vec<usize>) -> BTreeSet<usize> {
        let (mut reached, mut spoken) = (BTreeSet::new(), HashSet::<&str>::new());
        while !pending.is_empty() {
            while let Some(position) = pending.pop() {
                if reached.insert(position) {
                    let item = &self.source.items[position];
                    pending.extend(&self.uses[position]);
                    // A re-export passes a name on, and runs no code of its module.
                    if !matches!(item.kind, Kind::Import(..)) {
                        pending.extend(&self.ambient[item.module]);
                    }
                    spoken.extend(item.code.words.iter().chain(item.code.paths.iter().flatten()).map(String::as_str));
                }
            }
            for (position, needs, member) in &self.impls {
                if !reached.contains(position)
                    && needs.is_subset(&reached)
                    && member.is_none_or(|name| spoken.contains(name))
                {
                    pending.push(*position);
                }
            }
        }
        reached
    }

    /// The items that this code names, with those that the macros it calls name.
    fn named_by(&self, module: usize, code: &'a Code) -> BTreeSet<usize> {
        let (mut items, mut pending) = (BTreeSet::new(), vec![code]);
        while let Some(code) = pending.pop() {
            let has_own_imports = code.words.windows(2).any(|pair| pair[0] == "use" && !pair[1].starts_with('<'));
            for path in &code.paths {
                let found = self.find(module, path);
                items.extend(found.items);
                // A `use` within a function could take anything from the module that it names.
                if has_own_imports {
                    items.extend(found.modules.into_iter().flat_map(|module| self.all_within(module)));
                }
            }
            for &(name, body, position) in &self.macros {
                if code.says(name) && items.insert(position) {
                    pending.push(body);
                }
            }
        }
        items
    }

    fn all_within(&self, module: usize) -> Vec<usize> {
        let own = (0..self.source.items.len()).filter(|&item| self.source.items[item].module == module);
        own.chain(self.source.modules[module].children.values().flat_map(|&child| self.all_within(child))).collect()
    }

    /// Our own types and traits among these paths, seen through any aliases.
    fn types(&self, module: usize, paths: &BTreeSet<Path>) -> BTreeSet<usize> {
        let mut pending: Vec<usize> = paths.iter().flat_map(|path| self.find(module, path).items).collect();
        let mut seen = BTreeSet::new();
        while let Some(position) = pending.pop() {
            let item = &self.source.items[position];
            if seen.insert(position) && matches!(item.kind, Kind::Alias(_)) {
                pending.extend(self.named_by(item.module, &item.code));
            }
        }
        seen.retain(|&item| matches!(self.source.items[item].kind, Kind::Type(_) | Kind::Trait(_)));
        seen
    }

    fn find(&self, module: usize, path: &[String]) -> Found {
        let mut found = Found::default();
        self.follow(module, path, &mut found);
        found
    }

    fn follow(&self, module: usize, path: &[String], found: &mut Found) {
        let Some((first, rest)) = path.split_first() else { return found.modules.push(module) };
        match first.as_str() {
            "crate" => return self.follow(0, rest, found),
            "super" => return self.follow(self.source.modules[module].parent, rest, found),
            "self" if rest.is_empty() => return,
            "self" => return self.follow(module, rest, found),
            _ => {}
        }
        if let Some(&child) = self.source.modules[module].children.get(first) {
            self.follow(child, rest, found);
        }
        for (name, rest) in [(first.as_str(), rest), ("*", path)] {
            for &position in self.named.get(&(module, name)).into_iter().flatten() {
                found.items.insert(position);
                if let Kind::Import(_, target) = &self.source.items[position].kind
                    && !found.open.contains(&position)
                {
                    found.open.push(position);
                    self.follow(module, &[target, rest].concat(), found);
                    found.open.pop();
                }
            }
        }
    }
}
