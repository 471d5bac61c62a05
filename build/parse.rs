//! One source file as a list of its items and modules. Tests are left out.

use crate::tokens::{Code, Path};
use quote::ToTokens;
use std::collections::BTreeSet;

/// One thing that a module holds.
#[derive(Clone)]
pub enum Node {
    Item(Kind, Code),
    /// The types in `CATALOGUE`, in order.
    Catalogue(Vec<Code>),
    /// Its nodes are its attributes and, unless it has a file, its content.
    Module {
        name: String,
        nodes: Vec<Node>,
        has_file: bool,
    },
}

/// How other code comes to use an item.
#[derive(Clone)]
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

/// The nodes of a file with this text.
pub fn file(text: &str) -> Result<Vec<Node>, String> {
    let file = syn::parse_file(text).map_err(|error| error.to_string())?;
    content(&file.attrs, &file.items)
}

fn content(attributes: &[syn::Attribute], items: &[syn::Item]) -> Result<Vec<Node>, String> {
    let settings = attributes.iter().map(code).filter(|code| !code.words.is_empty());
    let mut nodes: Vec<Node> = settings.map(|code| Node::Item(Kind::Setting, code)).collect();
    for item in items {
        nodes.extend(of_item(item)?);
    }
    Ok(nodes)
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

fn of_item(item: &syn::Item) -> Result<Vec<Node>, String> {
    let kind = match item {
        syn::Item::Mod(module) => return of_module(module),
        syn::Item::Impl(block) => return Ok(of_impl(block)),
        syn::Item::Fn(own) => {
            return Ok(vec![Node::Item(Kind::Value(own.sig.ident.to_string()), function(own, &own.sig))]);
        }
        syn::Item::Use(import) => {
            let attributes: Vec<String> = import.attrs.iter().flat_map(|attribute| code(attribute).words).collect();
            let node = |(name, path): (String, Path)| {
                let words = [attributes.clone(), path.clone(), vec!["as".into(), name.clone()]].concat();
                Node::Item(Kind::Import(name, path), Code { words, ..Code::default() })
            };
            return Ok(leaves(&import.tree, Vec::new()).into_iter().map(node).collect());
        }
        syn::Item::Const(constant) if constant.ident == "CATALOGUE" => {
            let own = Node::Item(Kind::Value(constant.ident.to_string()), code(item));
            return Ok(vec![Node::Catalogue(listed_types(&constant.expr)?), own]);
        }
        syn::Item::Const(constant) if constant.ident != "_" => Kind::Value(constant.ident.to_string()),
        syn::Item::Static(item) => Kind::Value(item.ident.to_string()),
        syn::Item::Struct(item) => Kind::Type(item.ident.to_string()),
        syn::Item::Enum(item) => Kind::Type(item.ident.to_string()),
        syn::Item::Type(item) => Kind::Alias(item.ident.to_string()),
        syn::Item::Trait(own) => {
            let mut all = code(&syn::ItemTrait { items: Vec::new(), ..own.clone() });
            for member in &own.items {
                all.extend(if let syn::TraitItem::Fn(own) = member { function(own, &own.sig) } else { code(member) });
            }
            return Ok(vec![Node::Item(Kind::Trait(own.ident.to_string()), all)]);
        }
        syn::Item::Macro(syn::ItemMacro { ident: Some(name), .. }) => Kind::Macro(name.to_string()),
        _ => Kind::Unknown,
    };
    Ok(vec![Node::Item(kind, code(item))])
}

fn of_module(own: &syn::ItemMod) -> Result<Vec<Node>, String> {
    if is_test(&own.attrs) {
        return Ok(Vec::new());
    }
    if own.attrs.iter().any(|attribute| code(attribute).says("path")) {
        return Err(format!("the cache cannot follow #[path]; put `{}` where Rust looks for it", own.ident));
    }
    let nodes = content(&own.attrs, own.content.as_ref().map_or(&[], |(_, items)| items))?;
    Ok(vec![Node::Module { name: own.ident.to_string(), nodes, has_file: own.content.is_none() }])
}

fn of_impl(block: &syn::ItemImpl) -> Vec<Node> {
    let parameters: Vec<Path> = block.generics.type_params().map(|own| vec![own.ident.to_string()]).collect();
    let named = |code: Code| code.paths.into_iter().filter(|path| !parameters.contains(path)).collect::<BTreeSet<_>>();
    let of = named(code(&block.self_ty));
    let of_trait = block.trait_.as_ref().map(|(_, path, _)| named(code(path))).unwrap_or_default();
    let kind = |member| Kind::Impl { of: of.clone(), of_trait: of_trait.clone(), member };
    let mut whole = code(&syn::ItemImpl { items: Vec::new(), ..block.clone() });
    let (header, mut nodes) = (whole.clone(), Vec::new());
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
            nodes.push(Node::Item(kind(name), alone));
        } else {
            whole.extend(own);
        }
    }
    nodes.push(Node::Item(kind(None), whole));
    nodes
}

/// The `T` of each `Entry::of::<T>()` in `&[…]`.
fn listed_types(list: &syn::Expr) -> Result<Vec<Code>, String> {
    const HINT: &str = "the cache cannot read CATALOGUE; write it as `&[Entry::of::<Type>(), …]`";
    let syn::Expr::Reference(reference) = list else { return Err(HINT.into()) };
    let syn::Expr::Array(array) = &*reference.expr else { return Err(HINT.into()) };
    let listed = |element: &syn::Expr| {
        let syn::Expr::Call(call) = element else { return None };
        let syn::Expr::Path(function) = &*call.func else { return None };
        let syn::PathArguments::AngleBracketed(types) = &function.path.segments.last()?.arguments else { return None };
        call.attrs.is_empty().then(|| code(&types.args))
    };
    array.elems.iter().map(listed).collect::<Option<_>>().ok_or(HINT.into())
}
