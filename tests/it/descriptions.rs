//! Machine descriptions as users copy and edit them, and what the boards of the built-in ones show.

use serde_json::json;

use crate::support::Scratch;

#[test]
fn every_built_in_machine_can_be_saved_and_passed_back() {
    let scratch = Scratch::new();
    let list = scratch.eclock("machines").succeeds().stdout;
    let names: Vec<&str> = list.lines().filter_map(|line| line.split(' ').next()).collect();
    assert!(names.contains(&"et3400"), "{list}");
    for name in names {
        scratch.write("copy.toml", scratch.eclock(&format!("machines {name}")).succeeds().stdout);
        let cpu = if name == "bare" { "--cpu 6800" } else { "" };
        let at = if name.starts_with("mc9s12") || name.starts_with("dragon12") { "0x4000" } else { "0x80" };
        let run = |machine| scratch.report(&format!("--machine {machine} {cpu} --poke {at}=01 --pc {at} --steps 1"));
        assert_eq!(run("copy.toml"), run(name), "{name}");
    }
}

#[test]
fn a_mistake_is_reported_with_its_line() {
    let pia = "[[device]]\nkind = 'mc6821'\nstart = 0\nend = 3";
    let mirror = |of: &str| format!("[[memory]]\nname = 'twin'\nstart = 0x9000\nend = 0x90FF\nmirror_of = '{of}'");
    for (text, line, words) in [
        ("[[wire]]\npins = ['IRQ',\n'NMJ']".to_owned(), 5, "did you mean `NMI`?"),
        ("[[wire]]\npins = ['IRQ']".to_owned(), 4, "two pins or more"),
        ("[[wire]]\npins = ['IRQ', 4]".to_owned(), 4, "`pins`"),
        ("[[wire]]".to_owned(), 3, "`pins` is missing"),
        ("[[device]]\nkind = 'et3400-keypad'\nstart = 0\nreset = 'BUTTON'".to_owned(), 6, "no pin `BUTTON`"),
        ("[[device]]\nkind = 'mp-c'\nstart = 0xFFFE".to_owned(), 5, "`start` must be"),
        ("[[device]]\nkind = 'mp-c'\nstart = 0\nbaud = 0".to_owned(), 6, "`baud` must be"),
        (format!("{pia}\nrs0 = 1"), 7, "different address lines"),
        (format!("{pia}\ninterrupt_a = 'firq'"), 7, "`firq`"),
        (mirror("rum"), 7, "`rum`"),
        (mirror("ram") + "\noffset = 0x8000", 8, "`offset` must be"),
        (mirror("ram") + "\n" + &mirror("twin"), 12, "cannot be of a mirror"),
    ] {
        let scratch = Scratch::new();
        scratch.write("m.toml", format!("version = 1\nbase = 'swtpc'\n{text}\n"));
        scratch.eclock("run --poke 0=01 --machine m.toml").fails(1, &[&format!("m.toml:{line}:"), words]);
    }
    let scratch = Scratch::new();
    scratch.write("m.toml", "version = 1\nbase = 'swtcp'\n");
    scratch.eclock("run --poke 0=01 --machine m.toml").fails(1, &["m.toml:2:", "did you mean `swtpc`?"]);
}

#[test]
fn the_et3400_reports_its_digits() {
    let lit = ["$C165", "$C164", "$C16F", "$C110", "$C111"].map(|address| format!(" STAA {address}\n")).concat();
    let scratch = Scratch::new();
    scratch.write("p.asm", format!(" ORG 0\n LDAA #1\n{lit} CLR $C111\n BRA *\n"));
    let display = json!({"segments": [0x86, 0, 0, 0, 0, 0x40], "text": "1.    -"});
    assert_eq!(scratch.report("p.asm --machine et3400")["devices"]["display"], display);
}

#[test]
fn a_program_that_leaves_the_receive_interrupt_masked_loses_no_key_to_its_break_check() {
    let program = " ORG 0\n LDAA $F002\n ORAA #$D1\n STAA $F000\n LDX #2000
wait DEX\n BNE wait\n LDAA $F000\n LDAA $F001
key LDAA $F000\n ASRA\n BCC key\n LDAA $F001\n STAA $F001\n BRA key\n";
    let scratch = Scratch::new();
    assert_eq!(
        scratch.write("p.asm", program).eclock("run p.asm --machine altair680 --input ab").succeeds().stdout,
        "ab"
    );
}
