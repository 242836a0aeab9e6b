//! CodeWarrior projects: several sources, a `.prm` file, and the built-in includes.

use eclock::Assembler;

use crate::support::Scratch;

const MAIN: &str = "  XDEF Entry
  XREF __SEG_END_SSTACK, double, count
  INCLUDE 'derivative.inc'
Variables: SECTION
result: DS.B 1
Code: SECTION
Entry: LDS #__SEG_END_SSTACK
  LDAA table
  JSR double
  STAA result
Tables: SECTION
table: DC.B 21
Code: SECTION
done: BRA done
";

const LIBRARY: &str = "  XDEF double, count
  XREF nowhere
Spare: SECTION
spare: JMP nowhere
Variables: SECTION
count: DS.W 1
Code: SECTION
double: INC count
  ASLA
done: RTS
";

const PRM: &str = "NAMES END /* the IDE
  passes them */
SEGMENTS
  RAM = READ_WRITE 0x1000 TO 0x10FF;
  ROM = READ_ONLY 0xC000 SIZE 0x100; // unbanked
  PAGE_30 = READ_ONLY 0x308000 TO 0x30BFFF;
END
PLACEMENT
  _PRESTART, DEFAULT_ROM INTO ROM;
  Far INTO PAGE_30;
  SSTACK, DEFAULT_RAM INTO RAM;
END
STACKSIZE 0x20
VECTOR 0 Entry
INIT Entry
";

fn project() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("lab/Sources/main.asm", MAIN).write("lab/Sources/library.asm", LIBRARY).write("lab/prm/Lab.prm", PRM);
    scratch
}

/// The segments that `eclock asm` writes, as `ADDRESS:bytes`.
#[track_caller]
fn built(scratch: &Scratch, arguments: &str) -> String {
    let records = scratch.eclock(&format!("asm {arguments} -o -")).succeeds().stdout;
    let mut text = String::new();
    let mut next = 0;
    for record in records.lines().filter(|record| matches!(&record[..2], "S1" | "S2")) {
        let (address, bytes) = record[4..record.len() - 2].split_at(if record.starts_with("S1") { 4 } else { 6 });
        let address = usize::from_str_radix(address, 16).unwrap();
        if address != next {
            text += &format!(" {address:04X}:");
        }
        text += bytes;
        next = address + bytes.len() / 2;
    }
    text.trim().to_owned()
}

fn alone(source: &str, prm: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.asm", source).write("a.prm", prm);
    scratch
}

#[test]
fn the_entry_comes_first_and_unused_sections_are_left_out() {
    let scratch = project();
    let linked = "C000:CF1020B6C01316C00E7A102020FE721021483D15 FFFE:C000";
    assert_eq!(built(&scratch, "lab"), linked);
    assert_eq!(built(&scratch, "lab/Sources/main.asm lab/Sources/library.asm --prm lab/prm/Lab.prm"), linked);
    assert_eq!(
        built(&scratch, "lab/Sources/library.asm lab/Sources/main.asm"),
        "C000:CF1020B6C01316C00E7A102220FE721020483D15 FFFE:C000"
    );
    scratch.eclock("asm lab -o -").fails(0, &["library.asm:3:1", "`Spare` is left out"]);
}

#[test]
fn run_and_dis_take_a_project() {
    let scratch = project();
    for files in ["lab", "lab/Sources/main.asm lab/Sources/library.asm"] {
        let report = scratch.report(&format!("{files} --machine bare --cpu hcs12 --steps 8 --dump result:1"));
        assert_eq!(report["memory"][0]["bytes"], "2a");
        assert!(scratch.eclock(&format!("dis {files}")).succeeds().stdout.contains("CF 10 20"));
    }
}

#[test]
fn a_folder_gives_only_the_sources_that_its_project_builds() {
    let scratch = project();
    scratch.write("lab/Sources/old.asm", "  NONSENSE\n");
    scratch.eclock("asm lab -o -").fails(1, &["old.asm:1:3"]);
    scratch.write("lab/lab.mcp", b"\0\xFFmain.asm\0library.asm\0");
    assert!(built(&scratch, "lab").starts_with("C000:CF1020"));
    scratch.write("empty/notes.txt", "").eclock("asm empty").fails(1, &["no .asm file"]);
}

#[test]
fn without_a_prm_file_the_chip_tells_the_places() {
    let scratch =
        alone("  INCLUDE 'derivative.inc'\nv: SECTION\nn: DS.B 1\nc: SECTION\nEntry: INC n\nu: SECTION\n  RTS\n", "");
    assert_eq!(built(&scratch, "a.asm"), "C000:7211003D FFFE:C000");
    scratch.write("derivative.inc", "  INCLUDE 'MC9S12C32.inc'\n");
    assert_eq!(built(&scratch, "a.asm"), "C000:7209003D FFFE:C000");
}

#[test]
fn banked_sections_are_called_with_their_page() {
    let source = "c: SECTION\nEntry: CALL far\n  LDAA #PAGE(far)\nFar: SECTION\nfar: JMP back\nback: RTC\n";
    let scratch = alone(source, PRM);
    assert_eq!(built(&scratch, "a.asm --prm a.prm"), "C000:4A8000308630 FFFE:C000 308000:0680030A");
    scratch.write("a.prm", format!("{PRM}VECTOR 7 far\n"));
    scratch.eclock("asm a.asm --prm a.prm").fails(1, &["a.prm:16:10", "banked flash"]);
}

#[test]
fn only_short_sections_and_direct_imports_get_the_direct_form() {
    let prm = "SECTIONS Z = READ_WRITE 0x80 TO 0xFF; R = READ_ONLY 0xE000 TO 0xEFFF; END
        PLACEMENT .data INTO Z; .text INTO R; END ENTRIES * END";
    let source = "  XREFB near\n  XREF wide\nz: SECTION SHORT\nq: DS.B 1\nv: SECTION\nw: DS.B 1
c: SECTION\n  LDAA q\n  LDAA w\n  LDAA near\n  LDAA wide\n";
    let scratch = alone(source, prm);
    scratch.write("b.asm", "  XDEF near, wide\nnear: EQU $10\nwide: EQU $11\n");
    assert_eq!(built(&scratch, "a.asm b.asm --prm a.prm"), "E000:9680B600819610B60011");
}

#[test]
fn segments_align_fill_and_overflow_into_the_next() {
    let prm = "SEGMENTS A = READ_ONLY 0x4000 TO 0x4005 ALIGN 2 FILL 0xAA 0xBB; B = READ_ONLY 0x5000 TO 0x50FF; END
        PLACEMENT DEFAULT_ROM INTO A, B; END ENTRIES a.asm.o:* END STACKTOP 0xFFF
        VECTOR ADDRESS 0xFFF0 two OFFSET 1 VECTOR 1 0x1234";
    let source = "  XREF __SEG_END_SSTACK, __SEG_SIZE_s3\ns1: SECTION\n  DC.B 1\ns2: SECTION\ntwo: DC.B 2
s3: SECTION\n  DC.W __SEG_END_SSTACK, __SEG_SIZE_s3\n  ORG $5001\n  DC.B 9\n";
    assert_eq!(
        built(&alone(source, prm), "a.asm --prm a.prm"),
        "4000:01AA02AABBAA 5001:0910000004 FFF0:4003 FFFC:1234"
    );
}

#[test]
fn values_in_ram_are_not_loaded_and_the_monitor_has_its_symbol() {
    let source = ".data: SECTION\nn: DC.B 5\nc: SECTION\nEntry: INC n\n  IFDEF _HCS12_SERIALMON\n  NOP\n  ENDIF\n";
    let scratch = alone(source, PRM);
    assert_eq!(built(&scratch, "a.asm --prm a.prm"), "C000:721020 FFFE:C000");
    scratch.eclock("asm a.asm --prm a.prm").fails(0, &["a.asm:1:1", "not loaded"]);
    scratch.write("Monitor_linker.prm", PRM);
    assert_eq!(built(&scratch, "a.asm --prm Monitor_linker.prm"), "C000:721020A7 FFFE:C000");
}

#[test]
fn link_errors_name_the_place_and_the_way_out() {
    for (file, from, to, words) in [
        ("Sources/library.asm", "XDEF double,", "XDEF", &["main.asm:9:7", "write `XDEF double`", "library.asm:8"][..]),
        ("Sources/main.asm", " double,", "", &["main.asm:9:7", "write `XREF double`"]),
        ("Sources/library.asm", "  XREF nowhere", "  XDEF Entry, nowhere\nEntry:", &["library.asm:2:8", "two sources"]),
        ("prm/Lab.prm", "SIZE 0x100", "SIZE 0x10", &["library.asm:7:1", "needs 5 bytes", "Lab.prm:9"]),
        ("prm/Lab.prm", "INTO ROM", "INTO ROMM", &["Lab.prm:9:31", "did you mean `ROM`"]),
        ("prm/Lab.prm", "VECTOR 0 Entry", "VECTOR 0 Entri", &["Lab.prm:14:10", "did you mean `Entry`"]),
        ("prm/Lab.prm", "0x10FF;", "0x10FF", &["Lab.prm:5:3", "expected `;`"]),
        ("prm/Lab.prm", "0x10FF;", "0xC000;", &["Lab.prm:5:3", "overlaps `RAM`"]),
        ("prm/Lab.prm", " */", "", &["Lab.prm:1:11", "never ends"]),
        ("prm/Lab.prm", "STACKSIZE 0x20", "", &["main.asm:2:8", "STACKSIZE"]),
        ("prm/Lab.prm", ", DEFAULT_RAM", "", &["main.asm:4:1", "no place for the section `Variables`"]),
    ] {
        let scratch = project();
        let file = format!("lab/{file}");
        scratch.write(&file, String::from_utf8(scratch.read(&file)).unwrap().replacen(from, to, 1));
        let outcome = scratch.eclock("asm lab").fails(1, words);
        assert_eq!(outcome.stderr.matches("error:").count(), 1, "{}", outcome.stderr);
    }
}

#[test]
fn a_prm_file_that_is_cut_anywhere_is_refused_or_read() {
    let scratch = alone("c: SECTION\nEntry: RTS\n", "");
    for end in 0..PRM.len() {
        scratch.write("a.prm", &PRM[..end]);
        if let Err(error) = Assembler::new().prm(scratch.path("a.prm")).assemble("a.asm", "c: SECTION\nEntry: RTS\n") {
            assert!(error.diagnostics().iter().all(|it| it.location().is_some()), "{error}");
        }
    }
}

#[test]
fn built_in_includes_serve_every_dialect_and_give_way_to_files() {
    let scratch = alone("  INCLUDE hc11.inc\n  ORG $C000\n  LDAA portb\n  LDAB #OC2F\nOC2F EQU 1\n", "");
    assert_eq!(built(&scratch, "a.asm --listing a.lst"), "C000:B61004C601");
    assert!(!String::from_utf8(scratch.read("a.lst")).unwrap().contains("TCNT"));
    scratch.write("hc11.inc", "  CPU 6811\nportb EQU 4\n");
    assert_eq!(built(&scratch, "a.asm"), "C000:9604C601");
}

#[test]
fn a_name_in_another_case_is_found_when_it_is_otherwise_undefined() {
    let scratch = alone("  INCLUDE 'mc9s12dp256.inc'\n  ORG $4000\nLoop: STAA portb\n  BRA LOOP\n", "");
    assert_eq!(built(&scratch, "a.asm"), "4000:5A0120FC");
}
