//! Reading seven-segment digits as a person would.

const POINT: u8 = 0x80;

/// With segment a in bit 0. A shape that is both a digit and a letter reads as the digit.
#[rustfmt::skip]
const SHAPES: &[(u8, char)] = &[
    (0x3F, '0'), (0x06, '1'), (0x5B, '2'), (0x4F, '3'), (0x66, '4'), (0x6D, '5'), (0x7D, '6'), (0x07, '7'), (0x27, '7'),
    (0x7F, '8'), (0x6F, '9'), (0x67, '9'), (0x77, 'A'), (0x5F, 'a'), (0x7C, 'b'), (0x39, 'C'), (0x58, 'c'), (0x5E, 'd'),
    (0x79, 'E'), (0x7B, 'e'), (0x71, 'F'), (0x3D, 'G'), (0x76, 'H'), (0x74, 'h'), (0x30, 'I'), (0x10, 'i'), (0x04, 'i'),
    (0x1E, 'J'), (0x0E, 'J'), (0x38, 'L'), (0x37, 'N'), (0x54, 'n'), (0x5C, 'o'), (0x73, 'P'), (0x50, 'r'), (0x78, 't'),
    (0x3E, 'U'), (0x1C, 'u'), (0x6E, 'y'), (0x00, ' '), (0x40, '-'), (0x08, '_'), (0x48, '='), (0x63, '°'),
];

/// A lit point follows its digit, and a shape that is no character is `?`.
pub(crate) fn digits_text(digits: &[u8]) -> String {
    let mut text = String::new();
    for digit in digits {
        let shape = SHAPES.iter().find(|&&(segments, _)| segments == digit & !POINT);
        text.push(shape.map_or('?', |&(_, character)| character));
        if digit & POINT != 0 {
            text.push('.');
        }
    }
    text
}
