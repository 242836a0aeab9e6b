//! What the page posts. `page/messages.d.ts` is made from these types.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;

use crate::protocol::lenient::{self, Lenient, Nested};

pub(super) struct Request {
    pub command: Option<Command>,
    pub view: View,
}

impl Request {
    pub fn read(json: &Value) -> Request {
        #[derive(Default, Deserialize)]
        #[serde(default)]
        struct Posted {
            command: Value,
            view: Nested<View>,
        }

        #[derive(Default, Deserialize)]
        struct Tag {
            r#do: Lenient<String>,
        }

        let Posted { command, view } = lenient::read(json);
        let verb = lenient::read::<Tag>(&command).r#do.0;
        let command = verb.map(|verb| Command::deserialize(&command).unwrap_or(Command::Unknown(verb)));
        Request { command, view: view.0 }
    }
}

/// What the page is looking at.
#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct View {
    /// The build whose outline it has.
    pub build: Lenient<u64>,
    /// How many bytes of the serial port's output it has.
    pub serial: Lenient<u64>,
    /// An expression for the address of the memory that is shown.
    #[cfg_attr(test, ts(type = "string | null"))]
    pub memory: Lenient<String>,
    pub devices: Lenient<bool>,
    /// Those in the logic analyser.
    pub pins: Lenient<Vec<Lenient<String>>>,
    /// The logic analyser's width, in nanoseconds.
    pub span: Lenient<u64>,
    /// Whether it plays the sound.
    pub listens: Lenient<bool>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "do", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Command {
    /// `lines` are those of the file's breakpoints.
    Save {
        file: Lenient<String>,
        version: Lenient<String>,
        text: Lenient<String>,
        lines: Lenient<Vec<Lenient<u32>>>,
    },
    /// Assembles texts that are not saved, each under the name of its file.
    Check {
        drafts: Lenient<BTreeMap<String, Lenient<String>>>,
    },
    Watch {
        kind: Lenient<String>,
        text: Lenient<String>,
    },
    Unwatch {
        index: Lenient<usize>,
    },
    /// With no file, `lines` are addresses.
    Breakpoints {
        file: Lenient<String>,
        lines: Lenient<Vec<Lenient<u32>>>,
    },
    Reset,
    Speed {
        is_flat_out: Lenient<bool>,
    },
    Run,
    Step {
        by_instruction: Lenient<bool>,
    },
    Over {
        by_instruction: Lenient<bool>,
    },
    Out,
    Back {
        by_instruction: Lenient<bool>,
    },
    Reverse,
    Seek {
        cycle: Lenient<u64>,
    },
    Pause,
    Type {
        text: Lenient<String>,
    },
    /// `control` is a place in the machine's list of controls.
    Operate {
        control: Lenient<u64>,
        value: Lenient<u64>,
    },
    Set {
        target: Lenient<String>,
        value: Lenient<String>,
    },
    #[serde(skip)]
    Unknown(String),
}
