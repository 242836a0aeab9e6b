//! Holds `page/messages.d.ts` against the types of the messages, so that `tsc` checks the page against them too.

use ts_rs::{Config, TS};

use super::requests::{Command, View};
use super::responses::*;
use crate::protocol::lenient::Lenient;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/ui/page/messages.d.ts");
const HOW_TO_UPDATE: &str = "ECLOCK_UPDATE=1 cargo test --lib typescript";

/// The server does without a field, but the page is held to sending it.
impl<T: TS> TS for Lenient<T> {
    type WithoutGenerics = Self;
    type OptionInnerType = Self;

    fn name(config: &Config) -> String {
        T::name(config)
    }

    fn inline(config: &Config) -> String {
        T::inline(config)
    }
}

fn declaration<T: TS>() -> String {
    // JSON.parse gives a number for every integer.
    let config = Config::new().with_large_int("number");
    let text = T::docs().unwrap_or_default() + &T::decl(&config);
    text.replace(" | { \"", "\n  | { \"").lines().map(|line| format!("{}\n", line.trim_end())).collect()
}

macro_rules! declarations {
    ($($message:ty),*) => { [$(declaration::<$message>()),*].join("\n") };
}

#[test]
fn the_page_has_the_types_of_the_messages() {
    let declarations = declarations!(
        View,
        Command,
        Answer,
        Outline,
        Source,
        Listed,
        Problem,
        Place,
        Machine,
        Control,
        ControlForm,
        DeviceRegister,
        State,
        CpuRegister,
        Stack,
        StackFrame,
        Instruction,
        Bytes,
        Watch,
        Part
    );
    let text = format!("// Made from requests.rs and responses.rs by `{HOW_TO_UPDATE}`.\n\n{declarations}");
    if std::env::var_os("ECLOCK_UPDATE").is_some() {
        std::fs::write(PATH, &text).unwrap();
    }
    let committed = std::fs::read_to_string(PATH).unwrap().replace("\r\n", "\n");
    assert!(committed == text, "{PATH} is out of date: run `{HOW_TO_UPDATE}`");
}
