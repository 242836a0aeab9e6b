//! Random routines, timed and then run.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::{program, timing};

/// Lines are divided by `|`. `~` is a random byte, `^` a small count, `@` a fresh label and `*` a block inside.
struct Language {
    cpu: &'static str,
    registers: &'static str,
    /// Makes every register, flag and variable known.
    start: &'static str,
    /// Divided by `/`.
    operations: String,
    loops: Vec<&'static str>,
    branches: &'static [&'static str],
    call: &'static str,
    /// Turns a value into time.
    spin: &'static str,
    hazards: Vec<Hazard>,
}

/// Code whose time depends on more than its own text.
#[derive(Clone, Copy)]
struct Hazard {
    /// Part of the routine. `slow` and `fast` are subroutines.
    inside: &'static str,
    /// Runs before the routine does.
    before: &'static str,
    /// Follows all other code.
    data: &'static str,
    has_bound: bool,
}

const fn bounded(inside: &'static str, before: &'static str, data: &'static str) -> Hazard {
    Hazard { inside, before, data, has_bound: true }
}

const fn unbounded(inside: &'static str, before: &'static str, data: &'static str) -> Hazard {
    Hazard { inside, before, data, has_bound: false }
}

/// A loop whose count, at `p+1`, can be patched.
const COUNTED: &str = "p: ldab #1|q: decb| bne q";
const MOTOROLA_HAZARDS: [Hazard; 20] = [
    // The pointer is one of two, is kept in memory, is patched into the store, or comes through a computed call.
    unbounded(COUNTED, " ldx #p| tst $70| beq k| ldx #$70|k: ldaa #200| staa 1,x", ""),
    unbounded(COUNTED, " ldx #p+1| stx $70| ldx hook| jsr 0,x", "hook: fdb put|put: ldx $70| clr 0,x| rts"),
    unbounded(COUNTED, " ldx ptr| clr 1,x", "ptr: fdb p"),
    unbounded(COUNTED, " ldx ptr| ldx 2,x| clr 1,x", "ptr: fdb table|table: fdb 0,p"),
    unbounded(COUNTED, " ldx #p+1| stx k+1|k: clr $3000", ""),
    unbounded(COUNTED, " ldaa #p/256| ldab #p&255| tst $70| beq k| clra|k: staa $72| stab $73| ldx $72| clr 1,x", ""),
    unbounded(COUNTED, " ldx #p| ldab $70| incb|k: inx| decb| bne k| clr 0,x", ""),
    unbounded(COUNTED, " ldx #p|k: ldaa $70| bne e| inx| clr 0,x| inc $70| bra k|e:", ""),
    bounded(COUNTED, " ldx #p+1|k: ldaa $70| bne e| clr 0,x| inx| cpx #p+2| bne k|e:", ""),
    // An address that is only jumped to or put in a vector patches nothing, whatever else is stored.
    bounded(COUNTED, " ldx #p| stx $FFF0| ldx ptr| clr 0,x", "ptr: fdb $70"),
    bounded(COUNTED, " ldx hook| jsr 0,x| ldx ptr| clr 0,x", "hook: fdb fast|ptr: fdb $70"),
    bounded(COUNTED, " ldx #p| stx $72| ldx ptr| stx $72| ldx $72| clr 0,x", "ptr: fdb $70"),
    bounded(COUNTED, " ldx ptr| ldx 0,x| clr 0,x| ldx #hook| bra k|hook: fdb p|k:", "ptr: fdb cell|cell: fdb $70"),
    bounded(COUNTED, " ldx #p|k: dex| bne k| ldx ptr| clr 0,x", "ptr: fdb $70"),
    bounded("p: ldab #1|q: decb| bne q", " ldaa #~| staa p+1", ""),
    bounded("p: ldab #9|q: decb| bne q", " ldx #p| ldaa #1| staa 1,x", ""),
    bounded("p: ldab $40|q: decb| bne q", " ldaa #$43| staa p+1", ""),
    unbounded("p: jsr fast", " ldx #slow| stx p+1", ""),
    unbounded("p: bra q| jsr slow|q:", " clr p+1", ""),
    unbounded(" swi", " ldx #late| stx $FFFA| stx $FFF6", "late: jsr slow|soon: rti| org $FFF6| fdb soon,soon,soon"),
];
const HCS12_HAZARDS: [Hazard; 7] = [
    unbounded(COUNTED, " ldx #ptr| clr [0,x]", "ptr: fdb p+1"),
    unbounded(COUNTED, " ldx #p| ldab one| clr b,x", "one: fcb 1"),
    unbounded(COUNTED, " ldx one| clr p,x", "one: fdb 1"),
    unbounded(COUNTED, " ldx #p| pshx| ldx hook| jsr 0,x| puly| clr 1,y", "hook: fdb fast"),
    unbounded(COUNTED, " ldd #p| pshd| ldx hook| jsr 0,x| puld", "hook: fdb put|put: ldy 2,sp| clr 1,y| rts"),
    unbounded(" jsr [hook,pcr]", " movw #slow,hook", "hook: fdb fast"),
    bounded(" movw #slow,hook| jsr [hook,pcr]", "", "hook: fdb fast"),
];
const PAGES: &str = " org $8000| rts| rtc| org $318000| jsr slow| rts";
const PAGED_HAZARDS: [Hazard; 9] = [
    unbounded(" clr $30| ldx #$30| tst $1000| beq k| ldx #$1001|k: movb #$31,0,x| jsr $8000", " clr $1000", PAGES),
    unbounded(" clr $30| ldx $1000| ldaa #$31| staa $20,x| jsr $8000", " movw #$10,$1000", PAGES),
    unbounded(
        " clr $30| jsr set| jsr $8000",
        " movb #$31,set+2",
        " org $2000|set: movb #$30,$30| rts| org $8000| rts| org $318000| jsr slow| rts",
    ),
    bounded(" movb #$31,$30| jsr $8000", "", PAGES),
    bounded(" clr $30| jsr $8000", " movb #$31,$30", PAGES),
    bounded(" movb #$31,$30| call $8001,$30| jsr $8000", "", PAGES),
    bounded(" ldx #q| pshx| ldx #$8000| pshx| ldaa #$31| psha| rtc|q:", "", PAGES),
    unbounded(" jsr $8000", " movb #$31,$30", PAGES),
    unbounded(" ldaa $1000| staa $30| jsr $8000", " movb #$31,$1000", PAGES),
];
const SPC700_COUNTED: &str = "p: mov y,#1|q: dbnz y,q";
const SPC700_HAZARDS: [Hazard; 17] = [
    unbounded("p: mov $F0,#$0A", " mov a,#$FA| mov !p+1,a", ""),
    unbounded("", " mov a,#$5A| mov !k+1,a|k: mov a,#$0A| mov !$F0,a", ""),
    unbounded("", " mov x,#$F0| mov a,$70| beq k| mov x,#$10|k: mov a,#$5A| mov (x),a", ""),
    unbounded("", " mov x,#$EE|k: mov a,#$5A| mov (x)+,a| mov a,$70| bne e| cmp x,#$F1| bne k|e:", ""),
    unbounded("", " mov a,$70| eor a,#$F0| mov !k+1,a| mov a,#$5A|k: mov $71,a", ""),
    unbounded(SPC700_COUNTED, " mov y,$70| inc y| mov a,#200| mov !p+y,a", ""),
    unbounded(SPC700_COUNTED, " mov $72,#p&255| mov $73,#p/256| mov y,$70| inc y| mov a,#200| mov [$72]+y,a", ""),
    bounded(SPC700_COUNTED, " mov x,$70| setp| mov $F0+x,a| clrp", ""),
    bounded(SPC700_COUNTED, " mov x,#$F0| mov a,$70| beq k| dec x|k: mov !$300+x,a", ""),
    bounded(SPC700_COUNTED, " mov x,$70| mov !$300+x,a", ""),
    bounded("p: mov y,#1|q: dbnz y,q", " mov a,#~| mov !p+1,a", ""),
    bounded(" mov $F0,#$0A", "", ""),
    unbounded("p: call fast", " mov a,#slow&255| mov !p+1,a| mov a,#slow/256| mov !p+2,a", ""),
    unbounded(" clrp| mov $F0,#$5A", "", ""),
    unbounded("", " mov a,#$FA| mov !$F0,a", ""),
    unbounded("", " mov a,$43| and a,$44| push a| pop psw| mov $F0,#$5A", ""),
    unbounded(
        " tcall 0",
        " mov $F1,#0| mov a,#slow&255| mov !$FFDE,a| mov a,#slow/256| mov !$FFDF,a",
        " org $FFDE| dw fast",
    ),
];

const M6800: &str = "adda #~/adca $41/suba $42/sbcb #~/aba/sba/cba/tab/tba/anda $41/orab #~/eora $42/coma/negb/rola/\
    rorb/asra/lsr $41/rol $42/neg $41/inc $42/clr $41/tst $42/adda #~| daa/staa $41/ldab $42/stx $41/ldx $41/inx/\
    cpx $41/sec/psha| pulb/ldx #$40| adda 1,x/bita #~/tpa| anda #15/psha| tsx| inc 0,x| pula| ldx #~";
const HC11: &str = "addd $41/subd #~/mul/abx/xgdx/asld/lsrd/std $41/cpd $41/bset $41,#~/bclr $42,#~/idiv/pshx| puly/\
    xgdy/ldy #$40| bset 1,y,#~";
const HCS12: &str = "movb $41,$42/movw #~,$41/tfr a,x/exg a,b/exg b,x/tfr x,b/leax b,x/emul/emuls| aba/pshc| pulc/\
    ldx #$41| addd 1,x+/ldy #$41| maxa 0,y/ldy #$41| eminm 0,y/pshd| ldaa 1,sp| leas 2,sp/orcc #1";
const SPC700: &str = "adc a,#~/sbc a,$41/adc $41,$42/sbc $42,#~/cmp $41,$42/eor a,$42/xcn a/rol a/ror $41/inc x/dec y/\
    mul ya/div ya,x/addw ya,$41/subw ya,$41/cmpw ya,$41/incw $41/decw $41/movw ya,$41/movw $41,ya/mov a,x/mov y,a/\
    mov $41,a/mov $42,$41/set1 $41.3/clr1 $42.0/notc/daa a/push a| pop y/push psw| pop psw/mov a,$41/\
    mov x,#$41| mov y,#$42| sbc (x),(y)/mov x,#$41| mov a,(x)+/mov x,#1| adc a,$40+x/\
    mov !$300,a| mov a,#~| tset1 !$300| mov a,!$300/mov !$300,y| eor1 c,$300.2| mov1 $300.1,c| mov a,!$300";

fn motorola(cpu: &'static str, operations: &[&str], loops: &[&'static str]) -> Language {
    let common = [
        " ldab #^|@: pshb|*| pulb| decb| bne @",
        " clra|@: psha|*| pula| inca| cmpa #^| bne @",
        " ldx #$60|@: clr 0,x| inx| cpx #$60+^| bne @",
        " ldaa #^| staa >@v|@:|*| dec >@v| bne @",
        " ldab #^|@: decb| beq @e| pshb|*| pulb| bra @|@e:",
    ];
    Language {
        cpu,
        registers: "a b x ccr",
        start: " ldx #~| stx $41| ldab #~| ldaa #~| adda #~",
        operations: operations.join("/"),
        loops: [&common[..], loops].concat(),
        branches: &["beq", "bmi", "bcs", "bhi", "bge", "ble", "bvs"],
        call: " jsr @s| jmp @|@s:|*| rts|@:",
        spin: " psha| adca $41| aba| eora $42|@: deca| bne @| pula",
        hazards: MOTOROLA_HAZARDS.into(),
    }
}

struct Writer<'a> {
    language: &'a Language,
    random: TestRng,
    labels: u32,
}

impl Writer<'_> {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.random_range(0..choices.len())]
    }

    fn fill(&mut self, template: &str, depth: u32) -> String {
        self.labels += 1;
        let (label, variable) = (format!("l{}", self.labels), format!("${:X}", 0x50 + depth));
        let template = template.replace("@v", &variable);
        let piece = |c| match c {
            '~' => self.random.random::<u8>().to_string(),
            '^' => self.random.random_range(1..5).to_string(),
            '@' => label.clone(),
            '*' => self.block(depth + 1),
            c => c.to_string(),
        };
        template.chars().map(piece).collect()
    }

    fn block(&mut self, depth: u32) -> String {
        let language = self.language;
        let piece = |_| {
            let template = match self.random.random_range(if depth < 3 { 0..9 } else { 3..9 }) {
                0 => self.pick(&language.loops).to_owned(),
                1 => format!(" {} @t| jmp @|@t:|*|@:", self.pick(language.branches)),
                2 => language.call.to_owned(),
                _ => format!(" {}", self.pick(&language.operations.split('/').collect::<Vec<_>>())),
            };
            self.fill(&template, depth)
        };
        (0..if depth == 0 { 12 } else { 2 }).map(piece).collect::<Vec<_>>().join("|")
    }
}

fn random(usual: u8) -> TestRng {
    let bytes = crate::seed::seed(u64::from_ne_bytes([usual; 8])).to_le_bytes();
    TestRng::from_seed(RngAlgorithm::ChaCha, &bytes.repeat(4))
}

fn check(language: &Language) {
    check_hazards(language);
    let mut writer = Writer { language, random: random(7), labels: 0 };
    let cpu = language.cpu;
    for case in 0..40 {
        let has_one_path = case % 2 == 0;
        let parts = [if has_one_path { language.start } else { "" }, "*", language.spin, "*", language.spin];
        let parts = parts.map(|part| if part == "*" { writer.block(0) } else { writer.fill(part, 0) });
        let lines = parts.join("|") + if cpu == "spc700" { "| ret" } else { "| rts" };
        let scratch = program(&lines);
        let timing = timing(&scratch, cpu);
        let best = timing["best"].as_u64().unwrap();
        let worst = timing["worst"].as_u64().unwrap_or_else(|| panic!("{}: {lines}", timing["unbounded"]));
        assert!(!has_one_path || best == worst, "{best} to {worst}: {lines}");
        for _ in 0..3 {
            let set: Vec<_> = language.registers.split(' ').map(|it| writer.fill(&format!("{it}=~"), 0)).collect();
            let memory: u64 = writer.random.random();
            let options = format!("--set {} --poke 0x40={memory:016X} --poke 0x140={memory:016X}", set.join(","));
            let cycles = scratch.report(&format!("a.asm --cpu {cpu} --call go {options}"))["cycles"].as_u64().unwrap();
            assert!((best..=worst).contains(&cycles), "{cycles} is not in {best} to {worst} with {options}: {lines}");
        }
    }
}

fn check_hazards(language: &Language) {
    let mut writer = Writer { language, random: random(9), labels: 0 };
    let cpu = language.cpu;
    let back = if cpu == "spc700" { " ret" } else { " rts" };
    let subroutines = match cpu {
        "spc700" => "slow: mov y,#0|s: nop| nop| dbnz y,s|fast: ret",
        _ => "slow: ldx #9000|s: dex| bne s|fast: rts",
    };
    for hazard in language.hazards.iter().flat_map(|hazard| [hazard; 3]) {
        let mut parts = vec![writer.fill(language.start, 0), writer.block(1), hazard.inside.into(), writer.block(1)];
        parts.extend([back, subroutines, "first:"].map(String::from));
        parts.extend([writer.fill(hazard.before, 0), format!(" jmp go|{back}"), hazard.data.into()]);
        let lines = parts.join("|");
        let scratch = program(&lines);
        let timing = timing(&scratch, cpu);
        let run = |more: &str| scratch.report(&format!("a.asm --cpu {cpu} --call first {more}"))["cycles"].as_u64();
        let cycles = run("").unwrap() - run("--until go").unwrap();
        let (best, worst) = (timing["best"].as_u64().unwrap(), timing["worst"].as_u64());
        assert_eq!(worst.is_some(), hazard.has_bound, "{}: {lines}", timing["unbounded"]);
        assert!((best..=worst.unwrap_or(u64::MAX)).contains(&cycles), "{cycles}, {best} to {worst:?}: {lines}");
    }
}

#[test]
fn on_the_6800() {
    check(&motorola("6800", &[M6800], &[]));
}

#[test]
fn with_pages() {
    // The variables of the other languages would be registers here, and PPAGE is one of those.
    let operations = "adda #~/tab/inx/coma/psha| pulb".to_owned();
    let language = motorola("hcs12 --machine mc9s12dg256", &[], &[]);
    let loops = vec![" ldab #^|@: pshb|*| pulb| decb| bne @"];
    check_hazards(&Language { start: " clra", operations, loops, hazards: PAGED_HAZARDS.into(), ..language });
}

#[test]
fn on_the_hc11() {
    let language = motorola("hc11", &[M6800, HC11], &[" ldy #^|@: pshy|*| puly| dey| bne @"]);
    check(&Language { start: " ldy #~| ldx #~| stx $41| ldab #~| ldaa #~| adda #~", ..language });
}

#[test]
fn on_the_hcs12() {
    // Its registers lie in the direct page, where the variables are.
    let loops = [" ldy #^|@: pshy|*| puly| dbne y,@", " ldab #-^|@: pshb|*| pulb| ibne b,@"];
    let mut language = motorola("hcs12 --machine bare", &[M6800, HC11, HCS12], &loops);
    language.hazards.extend(HCS12_HAZARDS);
    let operations = language.operations.replace("adda #~| daa", "adda #~| daa| clv");
    check(&Language { start: " ldy #~| ldx #~| stx $41| ldab #~| ldaa #~| adda #~", operations, ..language });
}

#[test]
fn on_the_spc700() {
    check(&Language {
        cpu: "spc700",
        registers: "a x y psw",
        start: " mov $41,#~| mov $42,#~| mov x,#~| mov y,#~| mov a,#~| clrc| adc a,#~",
        operations: SPC700.to_owned(),
        loops: vec![
            " mov y,#^|@: push y|*| pop y| dbnz y,@",
            " mov @v,#^|@:|*| dbnz @v,@",
            " mov x,#0|@: push x|*| pop x| inc x| cmp x,#^| bne @",
        ],
        branches: &["beq", "bmi", "bcs", "bvs", "bbs $41.2,", "cbne $42,"],
        call: " call @s| jmp @|@s:|*| ret|@:",
        spin: " push a| adc a,$41| eor a,$42|@: dec a| bne @| pop a",
        hazards: SPC700_HAZARDS.into(),
    });
}
