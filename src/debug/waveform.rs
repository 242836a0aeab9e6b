//! The pins' levels as a Value Change Dump, which waveform viewers read.

use std::fmt::Write;

use crate::machine::{Machine, Pin, PinChange, PinSet};

pub(crate) struct Waveform {
    text: String,
    /// Each pin, and the short code by which the file refers to it.
    codes: Vec<(Pin, String)>,
    last: PinChange,
}

impl Waveform {
    pub fn start(machine: &mut Machine) -> Waveform {
        machine.take_pin_changes();
        let nanoseconds = machine.nanoseconds();
        let levels = machine.pin_levels();
        let mut text = String::from("$version eclock $end\n$timescale 1 ns $end\n$scope module pins $end\n");
        let mut codes = Vec::new();
        for pin in machine.pin_names().all().map(|(_, pin)| pin).collect::<PinSet>().iter() {
            // `Aa`, `Ab` and so on.
            let code =
                String::from_iter([b'A' + (codes.len() / 26) as u8, b'a' + (codes.len() % 26) as u8].map(char::from));
            let name = machine.pin_names().name(pin).unwrap_or_default();
            let _ =
                writeln!(text, "$var wire 1 {code} {} $end", name.replace(|c: char| !c.is_ascii_alphanumeric(), "_"));
            codes.push((pin, code));
        }
        let _ = writeln!(text, "$upscope $end\n$enddefinitions $end\n#{nanoseconds}\n$dumpvars");
        text.extend(codes.iter().map(|(pin, code)| format!("{}{code}\n", u8::from(levels.has(*pin)))));
        text += "$end\n";
        Waveform { text, codes, last: PinChange { nanoseconds, levels } }
    }

    /// What has happened since the last call.
    pub fn take_text(&mut self, machine: &mut Machine) -> String {
        for change in machine.take_pin_changes() {
            self.move_to(change.nanoseconds);
            let changed = change.levels ^ std::mem::replace(&mut self.last.levels, change.levels);
            for (pin, code) in self.codes.iter().filter(|(pin, _)| changed.has(*pin)) {
                let _ = writeln!(self.text, "{}{code}", u8::from(change.levels.has(*pin)));
            }
        }
        std::mem::take(&mut self.text)
    }

    /// The end of the file, with the time at which the run ended.
    pub fn finish(mut self, machine: &mut Machine) -> String {
        self.text = self.take_text(machine);
        self.move_to(machine.nanoseconds());
        self.text
    }

    fn move_to(&mut self, nanoseconds: u64) {
        if nanoseconds > self.last.nanoseconds {
            self.last.nanoseconds = nanoseconds;
            let _ = writeln!(self.text, "#{nanoseconds}");
        }
    }
}
