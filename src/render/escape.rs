//! Text stays text, in every language that we write.

use std::fmt::Write;
use unicode_normalization::UnicodeNormalization;

/// A language with characters of its own.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Language {
    Latex,
    Markdown,
    Html,
    /// The inside of a double-quoted YAML string.
    Yaml,
    Plain,
}

impl Language {
    /// The language of a file, by its extension.
    pub fn of_file(name: &str) -> Self {
        match name.rsplit('.').next() {
            Some("tex") => Self::Latex,
            Some("md") => Self::Markdown,
            Some("html") => Self::Html,
            Some("yaml") => Self::Yaml,
            _ => Self::Plain,
        }
    }

    /// `text`, written so that it means only itself, on one line.
    pub fn escape(self, text: &str) -> String {
        let mut out = String::with_capacity(text.len());
        // LaTeX has accented letters, but no accents that follow their letter.
        let text = if self == Self::Latex && !text.is_ascii() { &text.nfc().collect::<String>() } else { text };
        let characters: Vec<char> = text.chars().map(|c| if is_unprintable(c) { ' ' } else { c }).collect();
        for (position, &c) in characters.iter().enumerate() {
            match (self, c) {
                (Self::Latex, _) => latex(&mut out, &characters, position),
                (Self::Markdown, '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '#' | '&' | '~' | '$')
                | (Self::Yaml, '"' | '\\') => {
                    out.extend(['\\', c]);
                }
                (Self::Html, '&') => out.push_str("&amp;"),
                (Self::Html, '<') => out.push_str("&lt;"),
                (Self::Html, '>') => out.push_str("&gt;"),
                (Self::Html, '"') => out.push_str("&quot;"),
                (Self::Html, '\'') => out.push_str("&#39;"),
                _ => out.push(c),
            }
        }
        out
    }
}

/// Control codes, line separators, and what XML forbids.
fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}')
}

/// Characters and their LaTeX, for plain pdflatex in any font encoding.
const LATEX: [(char, &str); 45] = [
    ('\\', r"\textbackslash{}"),
    ('~', r"\textasciitilde{}"),
    ('^', r"\textasciicircum{}"),
    ('<', r"\textless{}"),
    ('>', r"\textgreater{}"),
    ('|', r"\textbar{}"),
    ('"', r"{\ttfamily\char34}"),
    ('\'', r"\textquotesingle{}"),
    ('`', r"\textasciigrave{}"),
    ('[', "{[}"),
    (']', "{]}"),
    ('*', "{*}"),
    ('α', r"$\alpha$"),
    ('β', r"$\beta$"),
    ('γ', r"$\gamma$"),
    ('δ', r"$\delta$"),
    ('ε', r"$\varepsilon$"),
    ('η', r"$\eta$"),
    ('θ', r"$\theta$"),
    ('λ', r"$\lambda$"),
    ('μ', r"$\mu$"),
    ('π', r"$\pi$"),
    ('ρ', r"$\rho$"),
    ('σ', r"$\sigma$"),
    ('φ', r"$\phi$"),
    ('±', r"$\pm$"),
    ('×', r"$\times$"),
    ('−', "$-$"),
    ('≤', r"$\le$"),
    ('≥', r"$\ge$"),
    ('≈', r"$\approx$"),
    ('→', r"$\to$"),
    ('∞', r"$\infty$"),
    ('⟨', r"$\langle$"),
    ('⟩', r"$\rangle$"),
    ('–', "--"),
    ('—', "---"),
    ('‘', "`"),
    ('’', "'"),
    ('“', "``"),
    ('”', "''"),
    ('…', r"\dots{}"),
    ('€', r"\texteuro{}"),
    ('\u{a0}', "~"),
    ('⁶', "$^6$"),
];
/// Latin letters that LaTeX does not define at all.
const UNDEFINED: &str = "ĦħĸĿŀŉŦŧſ";
/// Those that need the T1 encoding, which a user's document may not have selected.
const NEEDS_T1: &str = "«»ÐðÞþĄąĐđĘęĮįŊŋŲų";

fn latex(out: &mut String, text: &[char], position: usize) {
    let (c, before, after) = (text[position], text[..position].last(), text.get(position + 1));
    let is_sign = before.is_none_or(|c| " ([".contains(*c)) && after.is_some_and(char::is_ascii_digit);
    let _ = match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => write!(out, "\\{c}"),
        '-' if is_sign => write!(out, "$-$"),
        // TeX would join the pair into a dash or a quotation mark.
        '-' | ',' if after == Some(&c) => write!(out, "{c}{{}}"),
        _ if let Some((_, command)) = LATEX.iter().find(|(known, _)| *known == c) => write!(out, "{command}"),
        _ if NEEDS_T1.contains(c) => write!(out, r"{{\fontencoding{{T1}}\selectfont {c}}}"),
        ' '..='\u{17f}' if !UNDEFINED.contains(c) => write!(out, "{c}"),
        // pdflatex has no glyph for it, and would stop.
        _ => write!(out, "{{[}}U+{:04X}{{]}}", u32::from(c)),
    };
}
