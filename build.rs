//! Builds the study into the binary, and fingerprints the source for the cache.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::BTreeSet;
use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// What a TeX run or an editor may leave among the study's files is not built in.
const STUDY_EXTENSIONS: [&str; 7] = ["yaml", "csv", "tex", "md", "html", "css", "txt"];

fn main() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    write_if_changed(&out.join("study.rs"), &study()?)?;
    write_if_changed(&out.join("sources.rs"), &sources()?)?;
    println!("cargo::rerun-if-changed=Cargo.lock");
    let mut toolchain = Command::new(env::var("RUSTC")?).arg("--version").output()?.stdout;
    println!("cargo::rustc-env=BAC_RUSTC={}", String::from_utf8_lossy(&toolchain).trim());
    toolchain.extend(fs::read("Cargo.lock").unwrap_or_default().into_iter().filter(|&byte| byte != b'\r'));
    println!("cargo::rustc-env=BAC_TOOLCHAIN={}", &blake3::hash(&toolchain).to_hex()[..16]);
    Ok(())
}

fn write_if_changed(path: &Path, text: &str) -> Result<()> {
    if fs::read_to_string(path).ok().as_deref() != Some(text) {
        fs::write(path, text)?;
    }
    Ok(())
}

/// The files below `folder` that have one of the extensions, sorted, with `/` between folders.
fn files(folder: &str, extensions: &[&str]) -> Result<Vec<String>> {
    println!("cargo::rerun-if-changed={folder}");
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        let path = format!("{folder}/{name}");
        if name.starts_with('.') {
            continue;
        }
        if Path::new(&path).is_dir() {
            found.extend(files(&path, extensions)?);
        } else if name.rsplit_once('.').is_some_and(|(_, extension)| extensions.contains(&extension)) {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

fn study() -> Result<String> {
    let mut table = String::from("&[\n");
    for folder in ["experiments", "paper", "templates"] {
        for path in files(folder, &STUDY_EXTENSIONS)? {
            writeln!(table, "({path:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?}))),")?;
        }
    }
    Ok(table + "]")
}

/// For each source file: its path, a hash of its tokens, and the algorithm modules that it names.
fn sources() -> Result<String> {
    let mut paths = files("src", &["rs"])?;
    paths.retain(|path| !path.ends_with("/tests.rs") && !path.contains("/tests/"));
    let modules: BTreeSet<&str> = paths
        .iter()
        .filter_map(|path| path.strip_prefix("src/algorithms/")?.split(['/', '.']).next())
        .filter(|&module| module != "mod")
        .collect();
    let mut table = String::from("&[\n");
    for path in &paths {
        let source = fs::read_to_string(path)?.replace("\r\n", "\n");
        let mut words = Vec::new();
        // A file that does not tokenise will not compile either, and rustc says why much better.
        flatten(source.parse().unwrap_or_default(), &mut words);
        let hash = blake3::hash(words.join(" ").as_bytes()).to_hex();
        let named: Vec<_> = modules.iter().filter(|&module| words.iter().any(|word| word == module)).collect();
        writeln!(table, "Source {{ path: {path:?}, hash: {:?}, names: &{named:?} }},", &hash[..16])?;
    }
    Ok(table + "]")
}

/// The tokens as text. Comments and layout are gone already; this drops doc comments too.
fn flatten(tokens: TokenStream, words: &mut Vec<String>) {
    for token in tokens {
        let TokenTree::Group(group) = token else {
            let joined = matches!(&token, TokenTree::Punct(punct) if punct.spacing() == proc_macro2::Spacing::Joint);
            words.push(if joined { format!("{token}~") } else { token.to_string() });
            continue;
        };
        let is_doc = group.delimiter() == Delimiter::Bracket && group.stream().to_string().starts_with("doc =");
        if is_doc {
            words.pop_if(|word| word == "!");
            words.pop_if(|word| word == "#");
        } else {
            words.push(format!("{:?}(", group.delimiter()));
            flatten(group.stream(), words);
            words.push(")".into());
        }
    }
}
