//! Tests that read the crate's own source, with the code by which the build does.

#[path = "../../build/items.rs"]
mod items;
#[path = "../../build/parse.rs"]
mod parse;
#[path = "../../build/reach.rs"]
mod reach;
#[path = "../../build/tokens.rs"]
mod tokens;

mod cache_keys;
mod copy;
mod layers;
