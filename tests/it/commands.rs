//! What a new user meets first: help, `new`, completions and the manual pages.

use crate::support::{Scratch, repository};

/// Each with its summary, as `--help` lists them.
fn commands(scratch: &Scratch) -> Vec<(String, String)> {
    let help = scratch.eclock("--help").succeeds().stdout;
    let rows = help.lines().skip_while(|line| *line != "Commands:").take_while(|line| !line.is_empty());
    let rows =
        rows.filter_map(|row| row.strip_prefix("  ")?.split_once(' ')).filter(|row| !["", "help"].contains(&row.0));
    rows.map(|(name, summary)| (name.to_owned(), summary.trim().to_owned())).collect()
}

#[test]
fn each_command_has_its_summary_in_its_help_its_page_and_the_completions() {
    let scratch = Scratch::new();
    scratch.eclock("man -o pages").succeeds();
    let (commands, script) = (commands(&scratch), scratch.eclock("completions fish").succeeds().stdout);
    assert!(commands.len() > 10);
    for (name, summary) in commands {
        let help = scratch.eclock(&format!("{name} -h")).succeeds().stdout;
        assert!(help.starts_with(&summary), "{name}: {help}");
        let page = scratch.eclock(&format!("man {name}")).succeeds().stdout;
        assert!(page.contains(&format!(".TH eclock-{name} 1")) && page.contains(&summary[..10]), "{page}");
        assert_eq!(page.as_bytes(), scratch.read(&format!("pages/eclock-{name}.1")));
        assert!(script.contains(&format!("-a \"{name}\"")), "{name}");
    }
    scratch.eclock("man nothing").fails(2, &["`nothing`"]);
}

#[test]
fn completions_know_the_options_of_each_command() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Scratch::new().eclock(&format!("completions {shell}")).succeeds().stdout;
        assert!(script.contains("until-output") && script.contains("keep-echo"), "{shell}");
        assert_eq!(script.contains("dragon12-dbug12"), !["powershell", "elvish"].contains(&shell), "{shell}");
    }
    Scratch::new().eclock("completions cmd").fails(2, &["bash"]);
}

#[test]
fn a_new_project_blinks() {
    let scratch = Scratch::new();
    let steps = scratch.eclock("new blink").succeeds().stdout;
    assert!(steps.contains("  cd blink\n  eclock run main.asm --machine dragon12\n"), "{steps}");
    for (time, leds) in [("200ms", 1), ("500ms", 2), ("2s", 128), ("2300ms", 1)] {
        assert_eq!(
            scratch.report(&format!("blink/main.asm --machine dragon12 --time {time}"))["devices"]["leds"],
            leds
        );
    }
}

#[test]
fn a_new_project_overwrites_nothing() {
    let scratch = Scratch::new();
    scratch.write("lab/lab.test.toml", "mine").eclock("new lab --example lab").fails(1, &["lab.test.toml is there"]);
    assert_eq!(scratch.read("lab/lab.test.toml"), b"mine");
    assert!(!scratch.path("lab/lab.asm").exists());
    scratch.eclock("new other --example blink").fails(2, &["dragon12-blink"]);
    assert!(!scratch.path("other").exists());
}

#[test]
fn the_extension_offers_the_cpus_and_dialects_that_the_command_has() {
    let manifest = std::fs::read_to_string(repository("editors/vscode/package.json")).unwrap();
    let manifest: serde_json::Value = serde_json::from_str(&manifest).unwrap();
    for option in ["cpu", "dialect"] {
        let error = Scratch::new().write("p.asm", " NOP\n").eclock(&format!("asm p.asm --{option} none")).stderr;
        let choices = error.split("choose ").nth(1).unwrap().lines().next().unwrap().replace(" or ", ", ");
        // An empty setting chooses none.
        let expected = Vec::from_iter([""].into_iter().chain(choices.split(", ")));
        let setting = &manifest["contributes"]["configuration"]["properties"][format!("eclock.{option}")];
        assert_eq!(setting["enum"], serde_json::json!(expected));
    }
}
