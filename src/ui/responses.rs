//! What the page is answered. `page/messages.d.ts` is made from these types.

use serde::Serialize;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(super) struct Answer {
    pub error: Option<String>,
    /// The new version of the file that `save` has written.
    pub saved: Option<String>,
    /// What `check` has found.
    pub checked: Option<Vec<Problem>>,
    pub watches: Vec<Watch>,
    pub build: u64,
    /// Sent once for each build.
    pub outline: Option<Outline>,
    /// A file and a line, or no file and an address.
    pub breakpoints: Vec<(String, u32)>,
    pub is_flat_out: bool,
    /// There is none while the program has errors.
    pub state: Option<State>,
}

/// What stays the same throughout a build.
#[derive(Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Outline {
    pub sources: Vec<Source>,
    pub problems: Vec<Problem>,
    pub machine: Option<Machine>,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Source {
    pub name: String,
    pub text: String,
    pub version: String,
    pub listing: Vec<Listed>,
}

/// A piece of a source that has an address, with its first bytes.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Listed {
    pub line: u32,
    pub address: u32,
    pub bytes: Vec<u8>,
    pub cycles: Option<String>,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(super) struct Problem {
    pub is_error: bool,
    pub message: String,
    pub help: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub place: Option<Place>,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Place {
    pub file: String,
    pub line: u32,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Machine {
    pub name: String,
    pub summary: String,
    pub cpu: String,
    pub chip: Option<String>,
    /// The letters of the status register, from its highest bit.
    pub flags: String,
    pub pins: Vec<String>,
    pub controls: Vec<Control>,
    pub devices: Vec<DeviceRegister>,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(super) struct Control {
    pub name: String,
    pub form: ControlForm,
    pub columns: usize,
    /// The name of each setting, where they have names.
    pub words: Vec<String>,
    /// The highest setting.
    pub most: u32,
    pub is_volts: bool,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(super) enum ControlForm {
    Button,
    Switch,
    Knob,
    Keypad,
    Trainer,
    Number,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(super) struct DeviceRegister {
    pub name: String,
    pub is_word: bool,
    /// The number and the name of each.
    pub bits: Vec<(u8, String)>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(super) struct State {
    pub is_running: bool,
    pub status: String,
    pub cycle: u64,
    /// The furthest cycle that has been reached.
    pub frontier: u64,
    pub nanoseconds: u64,
    pub hertz: u64,
    pub place: Option<Place>,
    pub registers: Vec<CpuRegister>,
    pub stack: Stack,
    pub disassembly: Vec<Instruction>,
    pub memory: Option<Bytes>,
    /// The address and the value of each of the machine's device registers.
    pub devices: Option<Vec<(u16, i64)>>,
    pub parts: Vec<Part>,
    /// The setting of each of the machine's controls.
    pub controls: Vec<u32>,
    /// The output that the page does not have yet.
    pub serial: Vec<u8>,
    /// The level of each of the machine's pins.
    pub levels: Vec<bool>,
    pub serial_total: usize,
    /// A pin's name, and a letter for each column of the logic analyser.
    pub traces: Vec<(String, String)>,
    /// Left and right samples in turn.
    pub sound: Vec<i16>,
    pub warnings: Vec<Problem>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct CpuRegister {
    pub name: String,
    pub bits: u32,
    pub value: u16,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Stack {
    pub address: u16,
    pub bytes: Vec<u8>,
    pub frames: Vec<StackFrame>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct StackFrame {
    pub text: String,
    pub place: Option<Place>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Instruction {
    pub address: u32,
    pub bytes: Vec<u8>,
    pub label: Option<String>,
    pub text: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Bytes {
    pub address: u32,
    pub bytes: Vec<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub error: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Watch {
    pub kind: String,
    pub text: String,
    pub address: u32,
    pub bytes: Vec<u8>,
    pub error: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Part {
    #[serde(flatten)]
    pub display: PartDisplay,
    pub name: String,
}

/// A brightness is the share of the time for which a lamp is lit.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub(super) enum PartDisplay {
    Leds {
        lit: u32,
        brightness: Vec<f64>,
    },
    Digits {
        segments: Vec<u8>,
        brightness: Vec<f64>,
        text: String,
    },
    Rgb {
        brightness: Vec<f64>,
    },
    Lcd {
        rows: Vec<String>,
        codes: Vec<Vec<u8>>,
        glyphs: Vec<Vec<u8>>,
        cursor: Option<(usize, usize)>,
        underlines: bool,
        blinks: bool,
    },
    Speaker {
        hertz: f64,
    },
    Voices {
        ports: Vec<u8>,
        dsp: Vec<u8>,
    },
    Reading {
        text: String,
    },
}
