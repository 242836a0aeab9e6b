//! The product's Rust files as tokens, without their comments and their tests.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::repository;

pub struct Source {
    /// From `src/`, with `/` between its parts.
    pub path: String,
    /// Names, `::`, single signs, and strings with their quotes.
    pub tokens: Vec<String>,
}

pub fn all() -> Vec<Source> {
    let root = repository("src");
    let mut sources = Vec::new();
    for file in files_in(&root) {
        let path = Vec::from_iter(file.strip_prefix(&root).unwrap().iter().map(|it| it.to_string_lossy())).join("/");
        if path.ends_with(".rs") && !path.contains("tests") && path != "common/seed.rs" {
            sources.push(Source::new(&path, &fs::read_to_string(file).unwrap()));
        }
    }
    assert!(sources.len() > 300, "only {} sources were found", sources.len());
    sources
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

impl Source {
    pub fn new(path: &str, text: &str) -> Source {
        let text = text.replace("\r\n", "\n");
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        Source { path: path.to_owned(), tokens: tokens(code) }
    }

    /// Whether it is one of these files, or lies in one of these folders.
    pub fn is_in(&self, places: &[&str]) -> bool {
        places.iter().any(|place| self.path == *place || self.path.starts_with(&format!("{place}/")))
    }

    /// Every path that begins with `crate`, `super` or `std`, with the first two resolved from the crate's root.
    pub fn paths(&self) -> Vec<Vec<String>> {
        let module = self.path.trim_end_matches(".rs").trim_end_matches("/mod");
        let mut paths = Vec::new();
        let mut at = 0;
        while at < self.tokens.len() {
            let is_path = self.tokens.get(at + 1).is_some_and(|next| next == "::");
            // `pub(in crate::machine)` uses nothing.
            let is_visibility = at > 1 && self.tokens[at - 2..at] == ["(", "in"];
            match self.tokens[at].as_str() {
                "crate" | "std" if is_path && !is_visibility => self.read_tree(&mut at, Vec::new(), &mut paths),
                "super" if is_path && !is_visibility => {
                    let own = ["crate"].into_iter().chain(module.split('/')).map(String::from).collect();
                    self.read_tree(&mut at, own, &mut paths);
                }
                _ => at += 1,
            }
        }
        paths
    }

    /// Reads `a::b::{c, d::e}`.
    fn read_tree(&self, at: &mut usize, mut path: Vec<String>, paths: &mut Vec<Vec<String>>) {
        loop {
            let token = &self.tokens[*at];
            *at += 1;
            match token.as_str() {
                "{" => return self.read_group(at, &path, paths),
                "super" => drop(path.pop()),
                _ => path.push(token.clone()),
            }
            if self.tokens.get(*at).is_none_or(|next| next != "::") {
                return paths.push(path);
            }
            *at += 1;
        }
    }

    fn read_group(&self, at: &mut usize, path: &[String], paths: &mut Vec<Vec<String>>) {
        loop {
            match self.tokens[*at].as_str() {
                "}" => return *at += 1,
                "," => *at += 1,
                "as" => *at += 2,
                _ => self.read_tree(at, path.to_vec(), paths),
            }
        }
    }
}

fn tokens(mut code: &str) -> Vec<String> {
    let is_in_name = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut tokens = Vec::new();
    while let Some(first) = code.chars().next() {
        let through = |end: &str, from: usize| code[from..].find(end).map_or(code.len(), |at| from + at + end.len());
        let length = match first {
            '/' if code.starts_with("//") => through("\n", 0),
            'r' if code.starts_with("r#\"") => through("\"#", 3),
            'r' if code.starts_with("r\"") => through("\"", 2),
            'b' if code.starts_with("br\"") => through("\"", 3),
            '"' => string_length(code),
            '\'' if code.starts_with("'\\") => through("'", 3),
            '\'' if code.chars().nth(2) == Some('\'') => code.chars().take(3).map(char::len_utf8).sum(),
            ':' if code.starts_with("::") => 2,
            _ if is_in_name(first) => code.find(|letter| !is_in_name(letter)).unwrap_or(code.len()),
            _ => first.len_utf8(),
        };
        if !first.is_whitespace() && !code.starts_with("//") {
            tokens.push(code[..length].to_owned());
        }
        code = &code[length..];
    }
    tokens
}

fn string_length(code: &str) -> usize {
    let mut at = 1;
    while code.as_bytes()[at] != b'"' {
        at += if code.as_bytes()[at] == b'\\' { 2 } else { 1 };
    }
    at + 1
}

#[test]
fn paths_are_found_in_trees_and_in_code_but_not_in_text() {
    let text =
        "use super::super::{a::B, c};\n// crate::no\nfn f() { std::fs::read(\"crate::no\\\"\", '\"'); crate::d::e() }";
    let paths = Vec::from_iter(Source::new("x/y/z.rs", text).paths().iter().map(|path| path.join("::")));
    assert_eq!(paths, ["crate::x::a::B", "crate::x::c", "std::fs::read", "crate::d::e"]);
}
