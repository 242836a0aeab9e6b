//! Each folder of `src` may use only the layers below it.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::repository;

const MAY_USE: &[(&str, &[&str])] = &[
    ("common", &[]),
    ("isa", &["common"]),
    ("image", &["common", "isa", "chips"]),
    ("chips", &["common"]),
    ("cpu", &["common", "isa"]),
    ("asm", &["common", "isa", "chips", "image"]),
    ("link", &["common", "isa", "chips", "asm"]),
    ("assembler", &["common", "isa", "chips", "image", "asm", "link"]),
    ("analysis", &["common", "isa", "chips", "image", "cpu"]),
    ("machine", &["common", "isa", "chips", "image", "cpu", "assembler"]),
    ("debug", &["common", "isa", "chips", "image", "cpu", "assembler", "analysis", "machine"]),
    ("launch", &["common", "isa", "chips", "image", "cpu", "assembler", "machine", "debug"]),
    ("ui", &["common", "isa", "chips", "image", "cpu", "machine", "debug", "launch", "protocol"]),
    ("protocol", &[]),
    ("lsp", &["common", "isa", "chips", "assembler", "machine", "launch", "protocol"]),
    ("dap", &["common", "isa", "chips", "image", "cpu", "machine", "debug", "launch", "protocol"]),
    (
        "cli",
        &[
            "common",
            "isa",
            "chips",
            "image",
            "cpu",
            "assembler",
            "analysis",
            "machine",
            "debug",
            "launch",
            "ui",
            "lsp",
            "dap",
        ],
    ),
    ("fuzzing", &["common", "isa", "image", "cpu", "asm", "assembler", "analysis", "machine", "debug", "cli"]),
];

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match path.is_dir() {
        true => entries(&path).flat_map(sources).collect(),
        false => path.extension().filter(|extension| *extension == "rs").map(|_| path.clone()).into_iter().collect(),
    }
}

#[test]
fn arrows_point_one_way() {
    for folder in entries(&repository("src")).filter(|path| path.is_dir()) {
        let layer = folder.file_name().unwrap().to_str().unwrap().to_owned();
        let (_, allowed) = MAY_USE.iter().find(|(name, _)| *name == layer).expect("every folder is a layer");
        for file in sources(folder) {
            let text = fs::read_to_string(&file).unwrap();
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            for path in code.flat_map(|line| line.split("crate::").skip(1)) {
                let used = path.split(|c: char| !c.is_alphanumeric()).next().unwrap();
                assert!(used == layer || allowed.contains(&used), "{} uses crate::{path}", file.display());
            }
        }
    }
}
