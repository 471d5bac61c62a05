//! The crate's source as modules and items, from `src/lib.rs` down. Tests are left out.

use crate::tokens::{Code, Path};
use quote::ToTokens;
use std::collections::{BTreeMap, BTreeSet};

/// Gives the bytes of a file, by its path from the crate's root.
pub type Files<'a> = &'a dyn Fn(&str) -> Option<Vec<u8>>;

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

/// How other code comes to use an item.
pub enum Kind {
    /// A function or a constant, by this name.
    Value(String),
    /// A struct or an enum.
    Type(String),
    Alias(String),
    Trait(String),
    /// A `macro_rules!`, whose paths are read where it is called.
    Macro(String),
    /// One leaf of a `use`. A glob has the name `*`.
    Import(String, Path),
    /// A whole `impl` of a trait, or one `member` of an inherent `impl`.
    Impl {
        of: BTreeSet<Path>,
        of_trait: BTreeSet<Path>,
        member: Option<String>,
    },
    /// Attributes of its module.
    Setting,
    /// Anything else, such as the call of a macro. It could define anything.
    Unknown,
}

/// Where the items in hand are.
struct Place<'a> {
    file: &'a str,
    /// Where the files of its submodules are.
    folder: &'a str,
    module: usize,
}

fn code(tokens: &impl ToTokens) -> Code {
    Code::of(tokens.to_token_stream())
}

/// The code of a function. Its parameters hide the items of the same names.
fn function(tokens: &impl ToTokens, signature: &syn::Signature) -> Code {
    let mut code = code(tokens);
    if code.words.iter().filter(|word| *word == "fn").count() == 1 {
        for input in &signature.inputs {
            if let syn::FnArg::Typed(typed) = input
                && let syn::Pat::Ident(name) = &*typed.pat
            {
                code.paths.remove(&[name.ident.to_string()][..]);
            }
        }
    }
    code
}

fn is_test(attributes: &[syn::Attribute]) -> bool {
    attributes.iter().any(|attribute| attribute.meta.to_token_stream().to_string().replace(' ', "") == "cfg(test)")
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

fn leaves(tree: &syn::UseTree, mut prefix: Path) -> Vec<(String, Path)> {
    let mut leaf = |name: &syn::Ident, alias: Option<&syn::Ident>| {
        prefix.extend((name != "self").then(|| name.to_string()));
        vec![(alias.map_or_else(|| prefix.last().cloned().unwrap_or_default(), ToString::to_string), prefix.clone())]
    };
    match tree {
        syn::UseTree::Name(name) => leaf(&name.ident, None),
        syn::UseTree::Rename(rename) => leaf(&rename.ident, Some(&rename.rename)),
        syn::UseTree::Glob(_) => vec![("*".into(), prefix)],
        syn::UseTree::Path(path) => leaves(&path.tree, [prefix, vec![path.ident.to_string()]].concat()),
        syn::UseTree::Group(group) => group.items.iter().flat_map(|tree| leaves(tree, prefix.clone())).collect(),
    }
}

impl Source {
    /// Reads the crate.
    pub fn read(files: Files) -> Result<Self, String> {
        let mut source = Self { modules: vec![Module::default()], ..Self::default() };
        source.add_file(files, &Place { file: "src/lib.rs", folder: "src", module: 0 })?;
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

    fn add_file(&mut self, files: Files, place: &Place) -> Result<(), String> {
        let file = syn::parse_file(&text(files, place.file)?).map_err(|error| format!("{}: {error}", place.file))?;
        self.add_settings(files, place, &file.attrs)?;
        file.items.iter().try_for_each(|item| self.add_item(files, place, item))
    }

    fn add_settings(&mut self, files: Files, place: &Place, attributes: &[syn::Attribute]) -> Result<(), String> {
        let mut settings = attributes.iter().map(code).filter(|code| !code.words.is_empty());
        settings.try_for_each(|code| self.add(files, place, Kind::Setting, code))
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

    fn add_item(&mut self, files: Files, place: &Place, item: &syn::Item) -> Result<(), String> {
        let kind = match item {
            syn::Item::Mod(module) => return self.add_module(files, place, module),
            syn::Item::Impl(block) => return self.add_impl(files, place, block),
            syn::Item::Fn(own) => {
                return self.add(files, place, Kind::Value(own.sig.ident.to_string()), function(own, &own.sig));
            }
            syn::Item::Use(import) => {
                let attributes: Vec<String> = import.attrs.iter().flat_map(|attribute| code(attribute).words).collect();
                return leaves(&import.tree, Vec::new()).into_iter().try_for_each(|(name, path)| {
                    let words = [attributes.clone(), path.clone(), vec!["as".into(), name.clone()]].concat();
                    self.add(files, place, Kind::Import(name, path), Code { words, ..Code::default() })
                });
            }
            syn::Item::Const(constant) if constant.ident != "_" => {
                if constant.ident == "CATALOGUE" {
                    self.catalogue =
                        listed_types(&constant.expr)?.into_iter().map(|code| (place.module, code)).collect();
                }
                Kind::Value(constant.ident.to_string())
            }
            syn::Item::Static(item) => Kind::Value(item.ident.to_string()),
            syn::Item::Struct(item) => Kind::Type(item.ident.to_string()),
            syn::Item::Enum(item) => Kind::Type(item.ident.to_string()),
            syn::Item::Type(item) => Kind::Alias(item.ident.to_string()),
            syn::Item::Trait(own) => {
                let mut all = code(&syn::ItemTrait { items: Vec::new(), ..own.clone() });
                for member in &own.items {
                    all.extend(if let syn::TraitItem::Fn(own) = member {
                        function(own, &own.sig)
                    } else {
                        code(member)
                    });
                }
                return self.add(files, place, Kind::Trait(own.ident.to_string()), all);
            }
            syn::Item::Macro(syn::ItemMacro { ident: Some(name), .. }) => Kind::Macro(name.to_string()),
            _ => Kind::Unknown,
        };
        self.add(files, place, kind, code(item))
    }

    fn add_module(&mut self, files: Files, place: &Place, own: &syn::ItemMod) -> Result<(), String> {
        if is_test(&own.attrs) {
            return Ok(());
        }
        if own.attrs.iter().any(|attribute| code(attribute).says("path")) {
            return Err(format!(
                "{}: the cache cannot follow #[path]; put `{}` where Rust looks for it",
                place.file, own.ident
            ));
        }
        let (module, folder) = (self.modules.len(), format!("{}/{}", place.folder, own.ident));
        self.modules.push(Module { parent: place.module, ..Module::default() });
        if self.modules[place.module].children.insert(own.ident.to_string(), module).is_some() {
            return Err(format!(
                "{}: the cache cannot follow two modules named `{}`; rename one",
                place.file, own.ident
            ));
        }
        let inner = Place { file: place.file, folder: &folder, module };
        self.add_settings(files, &inner, &own.attrs)?;
        if let Some((_, items)) = &own.content {
            return items.iter().try_for_each(|item| self.add_item(files, &inner, item));
        }
        let file =
            Some(format!("{folder}.rs")).filter(|file| files(file).is_some()).unwrap_or(format!("{folder}/mod.rs"));
        self.add_file(files, &Place { file: &file, ..inner })
    }

    fn add_impl(&mut self, files: Files, place: &Place, block: &syn::ItemImpl) -> Result<(), String> {
        let parameters: Vec<Path> = block.generics.type_params().map(|own| vec![own.ident.to_string()]).collect();
        let named =
            |code: Code| code.paths.into_iter().filter(|path| !parameters.contains(path)).collect::<BTreeSet<_>>();
        let of = named(code(&block.self_ty));
        let of_trait = block.trait_.as_ref().map(|(_, path, _)| named(code(path))).unwrap_or_default();
        let kind = |member| Kind::Impl { of: of.clone(), of_trait: of_trait.clone(), member };
        let mut whole = code(&syn::ItemImpl { items: Vec::new(), ..block.clone() });
        let header = whole.clone();
        for member in &block.items {
            let (name, own) = match member {
                syn::ImplItem::Fn(own) => (Some(own.sig.ident.to_string()), function(own, &own.sig)),
                syn::ImplItem::Const(own) => (Some(own.ident.to_string()), code(own)),
                other => (None, code(other)),
            };
            // A trait's methods may be called without being named, as operators are.
            if name.is_some() && block.trait_.is_none() {
                let mut alone = header.clone();
                alone.extend(own);
                self.add(files, place, kind(name), alone)?;
            } else {
                whole.extend(own);
            }
        }
        self.add(files, place, kind(None), whole)
    }
}

fn text(files: Files, path: &str) -> Result<String, String> {
    let text = files(path).and_then(|bytes| String::from_utf8(bytes).ok());
    Ok(text.ok_or(format!("cannot read {path}"))?.replace("\r\n", "\n"))
}

/// The `T` of each `Entry::of::<T>()` in `&[…]`.
fn listed_types(list: &syn::Expr) -> Result<Vec<Code>, String> {
    const CURE: &str = "the cache cannot read CATALOGUE; write it as `&[Entry::of::<Type>(), …]`";
    let syn::Expr::Reference(reference) = list else { return Err(CURE.into()) };
    let syn::Expr::Array(array) = &*reference.expr else { return Err(CURE.into()) };
    let listed = |element: &syn::Expr| {
        let syn::Expr::Call(call) = element else { return None };
        let syn::Expr::Path(function) = &*call.func else { return None };
        let syn::PathArguments::AngleBracketed(types) = &function.path.segments.last()?.arguments else { return None };
        call.attrs.is_empty().then(|| code(&types.args))
    };
    array.elems.iter().map(listed).collect::<Option<_>>().ok_or(CURE.into())
}
