//! What a piece of code says and what it names, without its comments or layout.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use std::collections::BTreeSet;

/// The segments of `a::b::c`.
pub type Path = Vec<String>;

/// A piece of code. It may be taken to name too much, but never too little.
#[derive(Debug, Clone, Default)]
pub struct Code {
    /// Its tokens. A mark that is joined to the next has a `~` after it.
    pub words: Vec<String>,
    pub paths: BTreeSet<Path>,
    /// The literal paths of the files that it includes; `None` for one that is computed.
    pub includes: Vec<(String, Option<String>)>,
}

fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphabetic() || c == '_') && !word.contains(['"', '\'', '('])
}

impl Code {
    /// Reads these tokens.
    pub fn of(tokens: TokenStream) -> Self {
        let mut code = Self::default();
        code.flatten(tokens, false);
        code.find_paths();
        code
    }

    /// Takes in more code.
    pub fn extend(&mut self, other: Self) {
        self.words.extend(other.words);
        self.paths.extend(other.paths);
        self.includes.extend(other.includes);
    }

    /// Whether it has this token.
    pub fn says(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }

    fn flatten(&mut self, tokens: TokenStream, in_attribute: bool) {
        for token in tokens {
            match token {
                TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint => self.words.push(format!("{mark}~")),
                TokenTree::Literal(literal) => {
                    self.find_paths_in_text(&literal.to_string(), in_attribute);
                    self.words.push(literal.to_string());
                }
                TokenTree::Group(group) => {
                    let hash =
                        self.words.iter().rposition(|word| word != "!").filter(|&at| self.words[at].starts_with('#'));
                    let attribute = hash.filter(|_| group.delimiter() == Delimiter::Bracket);
                    let is_doc = group.stream().into_iter().next().is_some_and(|first| first.to_string() == "doc");
                    if let Some(start) = attribute.filter(|_| is_doc) {
                        self.words.truncate(start);
                        continue;
                    }
                    self.note_include(&group.stream());
                    self.words.push(format!("{:?}(", group.delimiter()));
                    self.flatten(group.stream(), in_attribute || attribute.is_some());
                    self.words.push(")".into());
                }
                other => self.words.push(other.to_string().trim_start_matches("r#").into()),
            }
        }
    }

    fn note_include(&mut self, arguments: &TokenStream) {
        if let [.., name, bang] = self.words.as_slice()
            && bang == "!"
            && ["include", "include_str", "include_bytes"].contains(&name.as_str())
        {
            let literal = syn::parse2::<syn::LitStr>(arguments.clone()).ok();
            self.includes.push((name.clone(), literal.map(|literal| literal.value())));
        }
    }

    /// An attribute may name code in a string, as serde's do, and a format string may name a constant.
    fn find_paths_in_text(&mut self, text: &str, in_attribute: bool) {
        let braced = text.split('{').skip(1).filter_map(|rest| rest.split('}').next());
        for part in if in_attribute { vec![text] } else { braced.collect() } {
            for path in part.replace("::", "/").split(|c: char| !c.is_alphanumeric() && c != '_' && c != '/') {
                self.paths.extend(is_name(path).then(|| path.split('/').map(str::to_owned).collect()));
            }
        }
    }

    fn find_paths(&mut self) {
        let words = &self.words;
        let mut at = 0;
        while at < words.len() {
            // After one dot comes a field or a method; after two, the end of a range.
            let is_member = at > 0 && words[at - 1] == "." && (at < 2 || words[at - 2] != ".~");
            let is_visibility =
                at > 1 && words[at - 2] == "pub" && words[at - 1] == "Parenthesis(" && words[at + 1] == ")";
            if is_name(&words[at]) && !is_member && !is_visibility {
                let mut path = vec![words[at].clone()];
                while let [first, second, next, ..] = &words[at + 1..]
                    && (first == ":~" && second.starts_with(':') && is_name(next))
                {
                    path.push(next.clone());
                    at += 3;
                }
                self.paths.insert(path);
            }
            at += 1;
        }
    }
}
