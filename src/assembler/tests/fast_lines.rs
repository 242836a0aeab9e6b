//! The parser's fast path, held against the full parser.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::asm::core::dialect::Dialect;
use crate::asm::core::parse::Syntax;
use crate::asm::dialects::ALL;
use crate::assembler::Assembler;
use crate::common::seed::seed;

const LABEL: &str = "(|||||||||||[g-z]{5}|[g-z]{5}:|one|Two:|ab::|nop|nop:|lda|x|10\\$|a`|\\*|\\* =|;)";
const OPERATION: &str = "( |\t|  | |)(ldaa|LDX|staa|Jmp|bra|inc|nop|rts|asl|clc|psh|bset|tfr|fcb|equ|end|mac|lda|)";
const OPERAND: &str = "( | |\t|)#?(one|TWO|far|near|[0-9]{1,3}|\\$[0-9a-fA-F]{1,4}|4294967296|a|B|x|sp|1h|10\\$|a`|\\*|)\
                       (||||\\+1|-near|\\+x|\\*2|\\+1\\+1|:)(||||,x|,Y|,x\\+|,sp|,xy| ,x|,)";
const COMMENT: &str = "(||| |;c| ; c| word| a| b c| \\+1| \\$1| \\* c|é| é)";

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(seed(1)), ..ProptestConfig::default() })]

    #[test]
    fn the_fast_path_agrees_with_the_full_parser(
        lines in prop::collection::vec((LABEL, OPERATION, OPERAND, COMMENT), 1..4),
    ) {
        let lines: String = lines.iter().map(|(a, b, c, d)| format!("{a}{b}{c}{d}\n")).collect();
        // Only a mnemonic that has been met before takes the fast path.
        let met = " ldaa 0\n ldx 0\n staa 0\n jmp 0\n bra *\n inc 0\n nop\n rts\n asl 0\n clc\n";
        let source = format!("near equ $10\n org $80\n{met}one nop\n{lines}far rts\ntwo equ 2");
        for &dialect in ALL.iter().filter(|dialect| dialect.syntax.fast_lines.is_some()) {
            let syntax = Syntax { fast_lines: None, ..dialect.syntax };
            let full: &'static Dialect = Box::leak(Box::new(Dialect { syntax, ..*dialect }));
            for &cpu in dialect.cpus {
                let [fast, full] = [dialect, full].map(|dialect| {
                    let assembler = Assembler { dialect: Some(dialect), ..Assembler::new().cpu(cpu).with_listing() };
                    format!("{:?}", assembler.assemble("a.asm", &source))
                });
                prop_assert_eq!(fast, full);
            }
        }
    }
}
