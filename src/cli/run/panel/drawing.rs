//! The board's parts as lines of coloured text.

use anstyle::{Ansi256Color, AnsiColor, Color, Style};

use crate::machine::{Machine, Readout, Screen};

const DIM: Style = Style::new().dimmed();
const BOLD: Style = Style::new().bold();
const LIT: Style = AnsiColor::BrightRed.on_default().bold();
const FAINTLY_LIT: Style = AnsiColor::Red.on_default();
const GLASS: Style = AnsiColor::Black.on_default().bg_color(Some(Color::Ansi(AnsiColor::Green)));
const GAP: &str = "   ";
const WIDEST: usize = 100;
const BLINK_NANOSECONDS: u64 = 409_600_000;
/// A digit that is one of four has a quarter of the time, and is bright enough.
const BRIGHT: f32 = 0.1;

/// Lines that stay together.
type Block = Vec<String>;

pub(super) fn can_draw(readout: &Readout) -> bool {
    !matches!(readout, Readout::Sound { .. })
}

pub(super) fn draw(machine: &Machine, legend: &[(String, String)], width: usize) -> Vec<String> {
    // Clearing to the right from the last column would take its character away.
    let width = width.saturating_sub(1).min(WIDEST);
    let mut displays = Vec::new();
    let mut others = Vec::new();
    for (name, readout) in machine.readouts().iter().filter(|(_, readout)| can_draw(readout)) {
        let name: String = name.chars().filter(|character| !character.is_control()).collect();
        match readout {
            Readout::Lcd(screen) => displays.push(lcd(screen, (machine.nanoseconds() / BLINK_NANOSECONDS) % 2 == 1)),
            Readout::Digits { segments, brightness } => displays.push(digits(segments, brightness)),
            Readout::Leds { lit, brightness } => displays.push(leds(&name, *lit, brightness)),
            _ => others.push(vec![format!("{} {}", paint(DIM, name), state(readout))]),
        }
    }
    let clock = format!(" {:.1} s, {} MHz ", machine.nanoseconds() as f64 / 1e9, machine.clock().hertz() as f64 / 1e6);
    let rule = paint(DIM, format!("──{clock:─<0$}", width.saturating_sub(2)));
    let keys = legend.iter().map(|(keys, meaning)| vec![format!("{} {}", paint(BOLD, keys), paint(DIM, meaning))]);
    let bottom_rule = paint(DIM, "─".repeat(width));
    [vec![rule], flow(displays, width), flow(others, width), vec![bottom_rule], flow(keys.collect(), width)].concat()
}

fn paint(style: Style, text: impl std::fmt::Display) -> String {
    format!("{style}{text}{style:#}")
}

fn width_of(line: &str) -> usize {
    anstream::adapter::strip_str(line).map(|piece| piece.chars().count()).sum()
}

/// Sets blocks side by side, in as many rows as the width calls for.
fn flow(blocks: Vec<Block>, width: usize) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    let mut top = 0;
    let mut left = 0;
    for block in blocks {
        let block_width = block.iter().map(|line| width_of(line)).max().unwrap_or(0);
        if left + block_width > width {
            top = lines.len();
            left = 0;
        }
        lines.resize(lines.len().max(top + block.len()), String::new());
        for (line, piece) in lines[top..].iter_mut().zip(block) {
            *line += &(" ".repeat(left - width_of(line)) + &piece);
        }
        left += block_width + GAP.len();
    }
    lines
}

fn lcd(screen: &Screen, is_blink: bool) -> Block {
    let cell = |row: usize, (column, character): (usize, char)| match screen.cursor == Some((row, column)) {
        true if screen.blinks_cursor && is_blink => "█".to_owned(),
        true if screen.underlines_cursor && character == ' ' => "_".to_owned(),
        true if screen.underlines_cursor => format!("{}{GLASS}", paint(GLASS.underline(), character)),
        _ => match screen.codes[row][column] {
            code @ 0..16 => in_braille(screen.glyphs[usize::from(code & 7)]).to_string(),
            _ => character.to_string(),
        },
    };
    let edge = "─".repeat(screen.codes[0].len() + 2);
    let rows = screen.text().into_iter().enumerate().map(|(row, text)| {
        let cells: String = text.chars().enumerate().map(|place| cell(row, place)).collect();
        format!("│{}│", paint(GLASS, format!(" {cells} ")))
    });
    [format!("╭{edge}╮")].into_iter().chain(rows).chain([format!("╰{edge}╯")]).collect()
}

/// Five dots by eight, in two by four.
fn in_braille(glyph: [u8; 8]) -> char {
    const DOTS: [[u32; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
    let dots = glyph.chunks(2).zip(DOTS).flat_map(|(rows, dots)| {
        [0x1C, 0x07].into_iter().zip(dots).filter(|(half, _)| (rows[0] | rows[1]) & half != 0).map(|(_, dot)| dot)
    });
    char::from_u32(0x2800 + dots.sum::<u32>()).unwrap_or(' ')
}

fn glow(brightness: f32) -> Style {
    if brightness >= BRIGHT { LIT } else { FAINTLY_LIT }
}

fn digits(segments: &[u8], brightness: &[f32]) -> Block {
    /// Each place's segment and character. Segment 8 is never lit.
    const ROWS: [[(usize, char); 4]; 3] = [
        [(8, ' '), (0, '_'), (8, ' '), (8, ' ')],
        [(5, '|'), (6, '_'), (1, '|'), (8, ' ')],
        [(4, '|'), (3, '_'), (2, '|'), (7, '.')],
    ];
    let place = |digit: usize, (segment, character): (usize, char)| match u16::from(segments[digit]) >> segment & 1 {
        0 => " ".to_owned(),
        _ => paint(glow(brightness[8 * digit + segment]), character),
    };
    let row = |row: [_; 4]| (0..segments.len()).flat_map(|digit| row.map(|it| place(digit, it))).collect::<String>();
    ROWS.map(row).into_iter().chain([paint(DIM, "─── ".repeat(segments.len()))]).collect()
}

fn leds(name: &str, lit: u32, brightness: &[f32]) -> Block {
    let each = |draw: &dyn Fn(usize) -> String| (0..brightness.len()).rev().map(draw).collect::<Vec<_>>().join(" ");
    let led = |bit: usize| if lit >> bit & 1 == 0 { paint(DIM, '○') } else { paint(glow(brightness[bit]), '●') };
    vec![paint(DIM, format!("{name} ${lit:02X}")), each(&led), paint(DIM, each(&|bit| bit.to_string()))]
}

/// At a steady width, so that the parts keep their places.
fn state(readout: &Readout) -> String {
    let width = match readout {
        Readout::Rgb(colour) if *colour == [0.0; 3] => return format!("{}    ", paint(DIM, '○')),
        Readout::Rgb(colour) => {
            let [red, green, blue] = colour.map(|brightness| (brightness.sqrt() * 5.0).ceil().min(5.0) as u8);
            let letters: String =
                "RGB".chars().zip(colour).map(|(it, share)| if *share > 0.0 { it } else { ' ' }).collect();
            return format!("{} {letters}", paint(Ansi256Color(16 + 36 * red + 6 * green + blue).on_default(), '●'));
        }
        Readout::Key(_) | Readout::Button { .. } => 4,
        Readout::Relay { .. } => 3,
        Readout::Tone { .. } => 9,
        _ => 0,
    };
    format!("{:width$}", readout.words())
}
