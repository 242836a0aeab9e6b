//! A long 68HC11 source of the kind that people write, which dasm and eclock take as it is.

const LINES: usize = 20_000;
const LABELS: usize = 2_000;
/// Of each kind: direct addresses, registers and plain numbers.
const EQUATES: usize = 60;
const SEED: u64 = 0x6811;

const INHERENT: &[&str] = &[
    "inx", "dex", "iny", "inca", "decb", "clra", "clrb", "tab", "tba", "aba", "psha", "pula", "pshx", "pulx", "asla",
    "lsrb", "rola", "coma", "tsta", "mul", "abx", "xgdx", "sec", "clc", "rts",
];
const ON_BYTES: &[&str] = &["ldaa", "ldab", "adda", "addb", "suba", "anda", "orab", "eora", "cmpa", "cmpb", "bita"];
const ON_WORDS: &[&str] = &["ldd", "ldx", "ldy", "addd", "subd", "cpx"];
const STORES: &[&str] = &["staa", "stab", "std", "stx"];
const IN_PLACE: &[&str] = &["inc", "dec", "clr", "tst", "asl", "ror"];
const BRANCHES: &[&str] = &["bne", "beq", "bcc", "bcs", "bmi", "bpl", "bhi", "bls", "bra", "bsr"];
const STEMS: &[&str] = &["loop", "next", "done", "skip", "wait", "send", "read_key", "table", "store", "check_limit"];
const REMARKS: &[&str] =
    &["next byte", "is it the last one?", "keep the count", "wait until the port is ready", "point at the table"];

/// 20,000 lines with 2,000 labels, the same at each call.
pub fn generate() -> String {
    let mut random = Random(SEED);
    let mut lines = vec!["        processor 68hc11".to_owned()];
    for index in 0..EQUATES {
        lines.push(format!("{:<15} equ     ${:02X}", format!("var{index}"), 2 * index));
        lines.push(format!("{:<15} equ     ${:04X}", format!("REG{index}"), 0x1000 + index));
        lines.push(format!("{:<15} equ     {}", format!("COUNT{index}"), random.below(200)));
    }
    lines.push("        org     $2000".to_owned());
    let body = LINES - lines.len();
    for block in 0..LABELS {
        for at in block * body / LABELS..(block + 1) * body / LABELS {
            let name = if at == block * body / LABELS { label(block) } else { String::new() };
            lines.push(line(&name, block, &mut random));
        }
    }
    lines.join("\n") + "\n"
}

fn label(block: usize) -> String {
    format!("{}{block}", STEMS[block % STEMS.len()])
}

fn line(name: &str, block: usize, random: &mut Random) -> String {
    match random.below(100) {
        0..3 if name.is_empty() => return String::new(),
        3..8 if name.is_empty() => return format!("; {}", random.pick(REMARKS)),
        _ => {}
    }
    let (operation, operand) = statement(block, random);
    let text = format!("{name:<7} {operation:<7} {operand}");
    if random.below(4) == 0 { format!("{text:<31} ; {}", random.pick(REMARKS)) } else { text.trim_end().to_owned() }
}

/// Branches go to a label nearby, and the other references anywhere, above or below.
fn statement(block: usize, random: &mut Random) -> (&'static str, String) {
    let near = label((block + random.below(4)).saturating_sub(1).min(LABELS - 1));
    let far = label(random.below(LABELS));
    let (equate, byte) = (random.below(EQUATES), random.below(256));
    match random.below(100) {
        0..24 => (random.pick(INHERENT), String::new()),
        24..32 => (random.pick(ON_BYTES), format!("#${byte:02X}")),
        32..36 => (random.pick(ON_BYTES), format!("#COUNT{equate}")),
        36..44 => (random.pick(ON_BYTES), format!("var{equate}")),
        44..47 => (random.pick(ON_BYTES), format!("REG{equate}")),
        47..53 => (random.pick(ON_BYTES), format!("{},x", byte % 16)),
        53..57 => (random.pick(ON_WORDS), format!("#{far}")),
        57..60 => (random.pick(ON_WORDS), format!("{far}+{}", byte % 4)),
        60..67 => (random.pick(STORES), format!("var{equate}")),
        67..71 => (random.pick(STORES), format!("{},y", byte % 16)),
        71..74 => (random.pick(IN_PLACE), format!("REG{equate}")),
        74..88 => (random.pick(BRANCHES), near),
        88..96 => (random.pick(&["jsr", "jsr", "jmp"]), far),
        96..98 => ("dc.b", format!("${byte:02X},{},%{:08b},COUNT{equate}", byte / 2, 255 - byte)),
        98 => ("dc.w", format!("{near},{far}")),
        _ => ("dc.b", "\"Ready\",13,0".to_owned()),
    }
}

/// Knuth's linear congruential generator, of which only the high bits are used.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }
}
