//! Builds the study into the binary, and fingerprints the source for the cache. The light library needs neither.

#[cfg(feature = "cli")]
mod generate;
#[cfg(feature = "cli")]
mod items;
#[cfg(feature = "cli")]
mod parse;
#[cfg(feature = "cli")]
mod reach;
#[cfg(feature = "cli")]
#[path = "../src/results/source_text.rs"]
mod source_text;
#[cfg(feature = "cli")]
mod tokens;

fn main() {
    println!("cargo::rerun-if-changed=build");
    #[cfg(feature = "cli")]
    if let Err(error) = generate::all() {
        println!("cargo::error={error}");
    }
}
