//! Bad input, shown with its file, its place and a caret.

use std::fmt;

/// Characters of a long line that are shown on each side of the caret.
const CONTEXT: usize = 60;

/// A fault in something that the user wrote.
#[derive(Debug, Clone, thiserror::Error)]
pub struct InputError {
    file: String,
    /// The line and column, from 1, and the text of that line.
    place: Option<(usize, usize, String)>,
    message: String,
}

impl InputError {
    /// A fault in a file as a whole.
    pub fn in_file(file: &str, message: impl Into<String>) -> Self {
        Self { file: file.to_owned(), place: None, message: message.into() }
    }

    /// A fault at a line and column of `content`, both from 1.
    pub fn at(file: &str, content: &str, (line, column): (usize, usize), message: impl Into<String>) -> Self {
        let text = content.lines().nth(line.saturating_sub(1)).unwrap_or_default().to_owned();
        Self { place: Some((line, column.max(1), text)), ..Self::in_file(file, message) }
    }
}

/// The line and column, from 1, of a byte offset.
pub fn position(content: &str, offset: usize) -> (usize, usize) {
    let before = &content[..content.floor_char_boundary(offset)];
    (before.matches('\n').count() + 1, before.chars().rev().take_while(|&c| c != '\n').count() + 1)
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // The user's text must not reach the terminal as control codes.
        let printable = |c: char| if c.is_control() { ' ' } else { c };
        let (file, message) = (&self.file, self.message.chars().map(printable).collect::<String>());
        let Some((line, column, text)) = &self.place else { return write!(f, "{file}: {message}") };
        let skipped = (column - 1).saturating_sub(CONTEXT);
        let shown: String = text.chars().skip(skipped).take(2 * CONTEXT).map(printable).collect();
        let margin = " ".repeat(line.to_string().len());
        write!(f, "{file}:{line}:{column}: {message}\n {line} | {shown}\n {margin} | {:>1$}", "^", column - skipped)
    }
}
