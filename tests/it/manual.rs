//! The commands in the README, the docs and the examples work, and the links between the pages lead somewhere.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::Stdio;

use crate::support::{Scratch, repository};

/// What readers bring. A command that names one of these is checked as far as the reading of that file.
const READERS_FILES: &[&str] = &[
    "swtbug.bin",
    "MIKBUG-PIA.s19",
    "680acia.s19",
    "monitor.bin",
    "monitor.s19",
    "buf34.s19",
    "ecu.bin",
    "bin/Project.abs",
];

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let paths = ["README.md", "ARCHITECTURE.md"].map(repository).into_iter().chain(files(&repository("docs")));
    let pages = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.map(|path| (path.clone(), fs::read_to_string(path).unwrap().replace('\r', "")))
}

/// The examples, and stand-ins for the programs that the pages speak of.
fn desk() -> Scratch {
    let scratch = Scratch::new();
    for path in files(&repository("examples")) {
        scratch.write(path.strip_prefix(repository("")).unwrap().to_str().unwrap(), fs::read(&path).unwrap());
    }
    let program = " CPU HC11\ntotal EQU $10\n ORG $C000\nstart LDS #$FF\n INC total\n BRA *\n";
    scratch.write("blink.asm", program).write("lab3.asm", program);
    let main =
        " INCLUDE 'derivative.inc'\n XDEF Entry\n XREF show\ncode: SECTION\nEntry: LDS #$4000\n JSR show\n BRA *\n";
    let lcd = " XDEF show\ncode: SECTION\nshow: RTS\n";
    let prm = "SEGMENTS ROM = READ_ONLY 0xC000 TO 0xFEFF; END\nPLACEMENT DEFAULT_ROM INTO ROM; END\nINIT Entry\n";
    for folder in ["", "Lab3/Sources/"] {
        scratch.write(&format!("{folder}main.asm"), main).write(&format!("{folder}lcd.asm"), lcd);
    }
    scratch.write("Project.prm", prm).write("lab.test.toml", scratch.read("examples/lab/lab.test.toml"));
    scratch.write("handed-in/a.asm", scratch.read("examples/lab/lab.asm"));
    scratch.eclock("asm examples/spc700-squares.asm -o song.spc").succeeds();
    scratch.write("soundtrack/song.spc", scratch.read("song.spc"));
    scratch
}

/// Carries out the lines that begin with `eclock` or `cd`, and gives the number of the former.
fn follow<'a>(scratch: &Scratch, lines: impl Iterator<Item = &'a str>) -> usize {
    let (mut folder, mut count) = (scratch.path(""), 0);
    for line in lines.map(str::trim) {
        let words = shlex::split(line).unwrap_or_default();
        match Vec::from_iter(words.iter().map(String::as_str).take_while(|word| !["|", ">"].contains(word)))[..] {
            ["cd", name] => folder.push(name),
            ["eclock", ref arguments @ ..] => {
                carry_out(scratch, &folder, arguments);
                count += 1;
            }
            _ => {}
        }
    }
    count
}

fn carry_out(scratch: &Scratch, folder: &Path, arguments: &[&str]) {
    let mut command = scratch.command();
    command.current_dir(folder).args(arguments);
    // What a reader would end with Ctrl-C, or wait for.
    match arguments[0] {
        "run" if !arguments.contains(&"--time") => command.args(["--time", "100ms"]),
        "render" if !arguments.contains(&"--seconds") => command.args(["--seconds", "1"]),
        "ui" => {
            let mut server = command.arg("--no-open").stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
            let url = BufReader::new(server.stdout.take().unwrap()).lines().next();
            server.kill().and_then(|()| server.wait()).unwrap();
            return assert!(url.is_some_and(|url| url.unwrap().starts_with("http://127.0.0.1:")), "{arguments:?}");
        }
        _ => &mut command,
    };
    let output = command.output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    let lacks_file = READERS_FILES.iter().any(|file| said.starts_with(&format!("error: cannot read {file}:")));
    assert!(output.status.success() || lacks_file, "{arguments:?}: {said}");
}

#[test]
fn the_commands_on_each_page_work() {
    let mut count = 0;
    for (_, text) in pages() {
        let (text, scratch) = (text.replace("\\\n", ""), std::cell::LazyCell::new(desk));
        for block in text.split("```sh\n").skip(1) {
            count += follow(&scratch, block.lines().take_while(|line| !line.trim().starts_with("```")));
        }
    }
    assert!(count >= 40, "{count}");
}

#[test]
fn each_example_makes_a_project_whose_commands_work() {
    for entry in fs::read_dir(repository("examples")).unwrap() {
        let (scratch, path) = (Scratch::new(), entry.unwrap().path());
        let steps = scratch.eclock_with("new --example", &[path.file_stem().unwrap().to_str().unwrap(), "it's mine"]);
        assert!(follow(&scratch, steps.succeeds().stdout.lines()) > 0, "{}", path.display());
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading_and_the_readme_has_one_to_each_page() {
    let anchor = |heading: &str| {
        let kept = heading.trim_start_matches('#').trim().chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
        String::from_iter(kept).to_lowercase().replace(' ', "-")
    };
    let readme = fs::read_to_string(repository("README.md")).unwrap();
    for (page, text) in pages() {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(name == "README.md" || readme.contains(&format!("{name})")), "{name}");
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = |text: String| text.lines().any(|line| line.starts_with('#') && anchor(line) == wanted);
            assert!(
                target.exists() && (wanted.is_empty() || fs::read_to_string(target).is_ok_and(has_heading)),
                "{name}: {link}"
            );
        }
    }
}
