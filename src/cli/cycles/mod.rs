//! `eclock cycles`

use std::path::Path;

use clap::Args;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::asm::SourceOptions;
use super::setup::Target;
use super::values::Scope;
use super::{Failure, input, output};
use crate::analysis::flow::Space;
use crate::analysis::timing::{Obstacle, Program, Reason, Routine, Storage, Timer, Timing, find_routines};
use crate::common::{Diagnostic, Place, number, text};
use crate::image::{Image, LineKind};
use crate::isa::Syntax;
use crate::machine::{Description, Machine};

const BOUND_MARK: &str = "@loop";

#[derive(Args)]
pub(super) struct Arguments {
    /// A source, a CodeWarrior project's folder, S-records, Intel HEX, ELF, or a raw binary written rom.bin@0xE000
    file: String,
    /// A label or an address, whose worst path is shown too [default: every routine]
    routine: Option<String>,
    /// Write JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    options: SourceOptions,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (cpu, description) = arguments.target.resolve()?;
    let files = std::slice::from_ref(&arguments.file);
    let programs = input::load(files, |_| arguments.options.assembler(cpu, description.as_ref()))?;
    let images: Vec<Image> = programs.into_iter().map(|(_, image)| image).collect();
    let [image] = &images[..] else {
        return Err(Failure::Usage(Diagnostic::error("`cycles` takes one FILE, or the folder of one project")));
    };
    if let Some((own, cpu)) = image.cpu.zip(cpu).filter(|(own, cpu)| own != cpu) {
        return Err(Diagnostic::error(format!("{} is for the {own}, not the {cpu}", arguments.file)).into());
    }
    let cpu = input::need_cpu(cpu.or(image.cpu))?;
    let description = description.map_or_else(|| Description::default_for(cpu), Ok)?;
    let mut machine = Machine::new(&description, cpu);
    machine.load(&description, &images)?;
    let space = Space::new(cpu, &image.segments());
    let sheet = Sheet::new(&space, image, machine.clock().hertz());
    let storage = |address| match machine.ram_cell(address) {
        Some(cell) => Storage::Ram(cell),
        None if machine.is_rom(address) => Storage::Rom,
        None => Storage::Other,
    };
    let program = Program { space: &space, storage: &storage, bounds: &sheet.bounds()? };
    let mut routines = find_routines(&space, image);
    let mut timer = Timer::new(&program, &routines);
    if let Some(name) = &arguments.routine {
        let address = space.far(Scope { option: "ROUTINE", images: &images }.address(name, &machine)?);
        if space.step(address).is_none() {
            return Err(Diagnostic::error(format!("{} has no instruction at {name}", arguments.file)).into());
        }
        let is_handler = routines.iter().any(|it| it.address == address && it.is_handler);
        routines = vec![Routine { address, is_handler }];
    } else if routines.is_empty() {
        return Err(Diagnostic::error(format!("there is no code in {}", arguments.file)).into());
    }
    let rows: Vec<Row> = routines.into_iter().map(|routine| (routine, timer.time(routine.address))).collect();
    sheet.warn(&rows);
    output::print(&match (arguments.json, &arguments.routine) {
        (true, Some(_)) => format!("{:#}\n", sheet.json(&rows[0])),
        (true, None) => {
            format!("{:#}\n", json!({"routines": rows.iter().map(|row| sheet.json(row)).collect::<Value>()}))
        }
        (false, Some(_)) => sheet.table(&rows) + &sheet.path(&rows[0].1),
        (false, None) => sheet.table(&rows),
    })
}

type Row = (Routine, Timing);

/// Puts addresses and cycles in the program's own terms.
struct Sheet<'a> {
    space: &'a Space,
    image: &'a Image,
    hertz: u64,
    /// The lines of each of the image's files.
    texts: Vec<Vec<String>>,
    /// The file and the line of each instruction.
    lines: FxHashMap<u32, (usize, u32)>,
}

impl<'a> Sheet<'a> {
    fn new(space: &'a Space, image: &'a Image, hertz: u64) -> Sheet<'a> {
        let read = |file: &String| {
            // A pipe cannot be read twice.
            let bytes = Path::new(file).is_file().then(|| text::read_file(Path::new(file)).ok()).flatten();
            text::decode(&bytes.unwrap_or_default()).lines().map(|line| line.trim_end().to_owned()).collect()
        };
        let lines = image.lines.iter().filter(|line| line.kind == LineKind::Instruction);
        let lines = lines.map(|line| (space.far(line.address), (line.file as usize, line.number))).collect();
        Sheet { space, image, hertz, texts: image.files.iter().map(read).collect(), lines }
    }

    fn place(&self, address: u32) -> Option<Place> {
        let &(file, number) = self.lines.get(&address)?;
        let text = self.texts.get(file)?.get((number as usize).checked_sub(1)?)?;
        Some(Place::new(&self.image.files[file], number, text, text.len() - text.trim_start().len()..text.len()))
    }

    /// What the `@loop` comments say.
    fn bounds(&self) -> Result<FxHashMap<u32, u32>, Diagnostic> {
        let mut bounds = FxHashMap::default();
        for &address in self.lines.keys() {
            let Some(place) = self.place(address) else { continue };
            let comment = place.text.split_once(';').map_or("", |(_, comment)| comment);
            let mut words = comment.split([' ', '\t', ';', ',']).filter(|word| !word.is_empty());
            if words.any(|word| word.eq_ignore_ascii_case(BOUND_MARK)) {
                let count = words.next().and_then(number::parse).and_then(|count| u32::try_from(count).ok());
                let error =
                    || Diagnostic::error("`@loop` needs the most times that the loop runs, from 1 to 4294967295");
                let count = count.filter(|&count| count > 0);
                bounds.insert(address, count.ok_or_else(|| error().at(place.clone()).help("write `; @loop 100`"))?);
            }
        }
        Ok(bounds)
    }

    fn name(&self, address: u32) -> String {
        // `name EQU *` makes no label, and names a routine all the same.
        let names = self.image.symbols.iter().filter(|it| self.space.far(it.value) == address);
        let label = names.min_by_key(|it| !it.is_label);
        label.map_or_else(|| format!("${address:04X}"), |label| label.name.clone())
    }

    fn source(&self, address: u32) -> String {
        let decoded = || {
            self.space.step(address).map(|step| step.instruction.text(Syntax::Maker, |_| None::<String>).to_string())
        };
        self.place(address).map(|place| place.text).or_else(decoded).unwrap_or_default()
    }

    fn position(&self, address: u32) -> String {
        self.place(address).map_or_else(|| format!("${address:04X}"), |place| format!("{}:{}", place.file, place.line))
    }

    fn seconds(&self, cycles: u64) -> f64 {
        cycles as f64 / self.hertz as f64
    }

    fn time(&self, cycles: u64) -> String {
        let seconds = self.seconds(cycles);
        let (scale, unit) =
            [(1.0, "s"), (1e3, "ms")].into_iter().find(|it| seconds * it.0 >= 1.0).unwrap_or((1e6, "us"));
        format!("{} {unit}", (seconds * scale * 1e3).round() / 1e3)
    }

    /// Once for each place that stands in the way of a bound.
    fn warn(&self, rows: &[Row]) {
        let mut told = Vec::new();
        for (routine, timing) in rows {
            let Some(obstacle) = timing.worst.err().filter(|obstacle| !told.contains(obstacle)) else { continue };
            told.push(obstacle);
            let message = format!("`{}` has no worst time: {}", self.name(routine.address), explain(obstacle.reason));
            let warning = match self.place(obstacle.address) {
                Some(place) => Diagnostic::warning(message).at(place),
                None => Diagnostic::warning(format!("{message}, at ${:04X}", obstacle.address)),
            };
            output::show(&[match obstacle.reason {
                Reason::Loop => warning.help("if it runs at most 100 times, say, write `; @loop 100` on this line"),
                _ => warning,
            }]);
        }
    }

    fn table(&self, rows: &[Row]) -> String {
        let heading = ["routine", "best", "worst", "best time", "worst time", "stack", ""].map(String::from);
        let unknown = || "?".to_owned();
        let cells = |(routine, timing): &Row| {
            let note = |it: Obstacle| format!("{} ({})", explain(it.reason), self.position(it.address));
            [
                self.name(routine.address) + if routine.is_handler { " (handler)" } else { "" },
                timing.best.to_string(),
                timing.worst.map_or_else(|_| unknown(), |worst| worst.to_string()),
                self.time(timing.best),
                timing.worst.map_or_else(|_| unknown(), |worst| self.time(worst)),
                timing.stack.map_or_else(unknown, |bytes| bytes.to_string()),
                timing.worst.err().map(note).unwrap_or_default(),
            ]
        };
        let table = columns([heading].into_iter().chain(rows.iter().map(cells)).collect());
        format!("{table}\nTimes are for a bus clock of {} MHz.\n", self.hertz as f64 / 1e6)
    }

    fn path(&self, timing: &Timing) -> String {
        if timing.path.is_empty() {
            return String::new();
        }
        let lines = timing.path.iter().map(|line| {
            [self.position(line.address), line.times.to_string(), line.cycles.to_string(), self.source(line.address)]
        });
        format!(
            "\n{}",
            columns([["worst path", "times", "cycles", ""].map(String::from)].into_iter().chain(lines).collect())
        )
    }

    fn json(&self, (routine, timing): &Row) -> Value {
        let at = |address: u32, mut facts: Value| {
            facts["address"] = address.into();
            if let Some(place) = self.place(address) {
                (facts["file"], facts["line"]) = (place.file.into(), place.line.into());
            }
            facts
        };
        let path = timing.path.iter().map(|line| at(line.address, json!({"times": line.times, "cycles": line.cycles})));
        json!({
            "best": timing.best,
            "worst": timing.worst.ok(),
            "name": self.name(routine.address),
            "address": routine.address,
            "handler": routine.is_handler,
            "hertz": self.hertz,
            "best_seconds": self.seconds(timing.best),
            "worst_seconds": timing.worst.ok().map(|worst| self.seconds(worst)),
            "stack": timing.stack,
            "unbounded": timing.worst.err().map(|it| at(it.address, json!({"reason": explain(it.reason)}))),
            "path": path.collect::<Value>(),
        })
    }
}

/// Text in the first and the last column, and numbers between them.
fn columns<const N: usize>(rows: Vec<[String; N]>) -> String {
    let widths: [usize; N] =
        std::array::from_fn(|at| rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let numbers: String = (1..N - 1).map(|at| format!("  {:>1$}", row[at], widths[at])).collect();
        format!("{:3$}{}  {}", row[0], numbers, row[N - 1], widths[0]).trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

fn explain(reason: Reason) -> &'static str {
    match reason {
        Reason::Loop => "no counter is sure to end this loop",
        Reason::Endless => "this loop never ends",
        Reason::Recursion => "this call is recursive",
        Reason::ComputedJump => "where this goes is computed as it runs",
        Reason::LostReturn => "the return address is not known here",
        Reason::NoCode => "this leads to code that is not in the file",
        Reason::ChangedCode => "the program changes its own code",
        Reason::Wait => "this waits for an interrupt or a reset",
        Reason::VariableTime => "the time of this instruction depends on its data",
        Reason::TooLong => "there is too much to follow",
    }
}
