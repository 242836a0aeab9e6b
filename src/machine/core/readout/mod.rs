//! What the parts on a board show, for reports and front ends.

pub(crate) mod screen;
pub(crate) mod seven_segments;

use self::screen::Screen;
use self::seven_segments::digits_text;

/// A lamp that has come on twice in this time flickers, and is seen as its average.
pub(crate) const PERSISTENCE_NANOSECONDS: u64 = 100_000_000;

/// A brightness is the share of the time that a lamp is on, from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Readout {
    /// The lit LEDs as bits.
    Leds {
        lit: u32,
        brightness: Vec<f32>,
    },
    /// Seven-segment digits from the left, with segments a to g in bits 0 to 6 and the point in bit 7.
    /// `brightness` has eight for each digit, in the same order.
    Digits {
        segments: Vec<u8>,
        brightness: Vec<f32>,
    },
    /// The brightness of red, green and blue.
    Rgb([f32; 3]),
    Lcd(Screen),
    /// The key of a keypad that is down. Its control has the layout.
    Key(Option<char>),
    /// The levels that DIP switches give, with the first in bit 0.
    Switches {
        levels: u8,
        count: usize,
    },
    Button {
        is_down: bool,
    },
    Relay {
        is_on: bool,
    },
    /// A speaker's pitch, or zero.
    Tone {
        hertz: f64,
    },
    Volts(f64),
    Celsius(f64),
    /// The volts from two D/A converters.
    Outputs([f64; 2]),
    Calendar {
        time: String,
        is_running: bool,
    },
    /// A sound unit's ports, and its DSP's registers.
    Sound {
        to_host: [u8; 4],
        from_host: [u8; 4],
        dsp: Box<[u8; 128]>,
    },
}

impl Readout {
    /// A line for each row of an LCD, and one for any other part.
    pub fn words(&self) -> String {
        match self {
            Readout::Sound { .. } => String::new(),
            Readout::Leds { lit, brightness } => format!("{lit:00$b} (${lit:02X})", brightness.len()),
            Readout::Digits { segments, .. } => format!("[{}]", digits_text(segments)),
            Readout::Rgb(colour) => {
                let [red, green, blue] = colour.map(|brightness| (brightness * 100.0).round());
                format!("red {red}%, green {green}%, blue {blue}%")
            }
            Readout::Lcd(screen) => format!("[{}]", screen.text().join("]\n[")),
            Readout::Key(key) => key.map_or("none".to_owned(), String::from),
            Readout::Switches { levels, count } => format!("{levels:0count$b}"),
            Readout::Button { is_down } => if *is_down { "down" } else { "up" }.to_owned(),
            Readout::Relay { is_on } => if *is_on { "on" } else { "off" }.to_owned(),
            Readout::Tone { hertz } if *hertz == 0.0 => "silent".to_owned(),
            Readout::Tone { hertz } => format!("{hertz:.1} Hz"),
            Readout::Volts(volts) => format!("{volts:.2} V"),
            Readout::Celsius(degrees) => format!("{degrees:.0} °C"),
            Readout::Outputs([a, b]) => format!("{a:.2} V, {b:.2} V"),
            Readout::Calendar { time, is_running } => if *is_running { time } else { "halted" }.to_owned(),
        }
    }

    /// Whether it depends on what has happened lately, and not only on how things are now.
    pub(in crate::machine) fn has_persistence(&self) -> bool {
        matches!(self, Readout::Leds { .. } | Readout::Digits { .. } | Readout::Rgb(_) | Readout::Tone { .. })
    }
}
