//! The files that the crate includes from `OUT_DIR`.

use crate::items::{Reader, Source};
use crate::reach::Graph;
use crate::source_text::digest;
use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// What a TeX run or an editor may leave among the study's files is not built in.
const STUDY_EXTENSIONS: [&str; 8] = ["yaml", "csv", "tex", "bib", "md", "html", "css", "txt"];

/// Writes them all.
pub fn all() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    write_if_changed(&out.join("study.rs"), &study()?)?;
    // As a compile error, it comes after any syntax error, which rustc explains much better.
    let fingerprints = fingerprints().unwrap_or_else(|error| format!("compile_error!({:?})", error.to_string()));
    write_if_changed(&out.join("fingerprints.rs"), &fingerprints)?;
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

/// The files below `folder` with one of `STUDY_EXTENSIONS`, sorted, with `/` between folders.
fn files(folder: &str) -> Result<Vec<String>> {
    println!("cargo::rerun-if-changed={folder}");
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        let path = format!("{folder}/{name}");
        if name.starts_with('.') {
            continue;
        }
        if Path::new(&path).is_dir() {
            found.extend(files(&path)?);
        } else if name.rsplit_once('.').is_some_and(|(_, extension)| STUDY_EXTENSIONS.contains(&extension)) {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

fn study() -> Result<String> {
    let mut table = String::from("&[\n");
    println!("cargo::rerun-if-changed=study.yaml");
    let paths =
        [files("blank")?, files("experiments")?, files("paper")?, vec!["study.yaml".into()], files("templates")?];
    for path in paths.concat() {
        writeln!(table, "({path:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?}))),")?;
    }
    Ok(table + "]")
}

/// A hash of the whole program, and for each algorithm of the catalogue, the code that it reaches.
fn fingerprints() -> Result<String> {
    println!("cargo::rerun-if-changed=src");
    let files = &|path: &str| fs::read(path).ok().inspect(|_| println!("cargo::rerun-if-changed={path}"));
    let source = Source::read(Reader { files, parse: crate::parse::file })?;
    let graph = Graph::new(&source);
    let algorithms = graph.algorithms()?;
    let of_any = source.hashes(algorithms.iter().flat_map(|(_, reached)| reached).copied());
    let whole = blake3::hash(format!("{:?}", source.hashes(0..source.items.len())).as_bytes());
    let files = source.hashes(0..source.items.len()).into_keys();
    let texts = files.map(|file| Ok((file, digest(&fs::read_to_string(file)?)))).collect::<Result<Vec<_>>>()?;
    let mut text = format!("Fingerprints {{ whole: \"{whole}\", texts: &{texts:?}, algorithms: &[\n");
    for (name, reached) in algorithms {
        writeln!(text, "// {name}\n&[")?;
        for (path, own) in source.hashes(reached) {
            writeln!(text, "SourceFile {{ path: {path:?}, own: {own:?}, shared: {:?} }},", of_any[path])?;
        }
        text += "],\n";
    }
    Ok(text + "] }")
}
