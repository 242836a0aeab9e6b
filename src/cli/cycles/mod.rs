//! `eclock cycles`

mod sheet;

use clap::Args;
use serde_json::{Value, json};

use self::sheet::{Row, Sheet};
use super::setup::{SourceOptions, Target, spec_of};
use super::{Failure, output, show_warnings};
use crate::analysis::Space;
use crate::analysis::timing::{Analyser, Paging, Program, Routine, Storage, find_routines};
use crate::chips::{Window, program_banking, usual_banking};
use crate::common::{Diagnostic, Disk};
use crate::launch::{self, Loaded, OptionReader};
use crate::machine::{BOOT_ADDRESS, TEST_ADDRESS};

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
    let spec = spec_of(std::slice::from_ref(&arguments.file), &arguments.target, &arguments.options);
    let loaded = show_warnings(launch::load(&spec, &Disk))?;
    let &Loaded { cpu, ref images, .. } = &loaded;
    let [image] = &images[..] else {
        return Err(Failure::Usage(Diagnostic::error("`cycles` takes one FILE, or the folder of one project")));
    };
    let machine = loaded.machine(&Disk)?;
    let banking = machine.banking();
    let space = Space::new(cpu, &program_banking(cpu, banking), &image.segments());
    let sheet = Sheet::new(&space, image, machine.clock().hertz());
    // Only the window that far calls turn is followed.
    let is_turned =
        |window: &&Window| usual_banking(cpu).windows().iter().any(|usual| usual.addresses == window.addresses);
    let window = banking.windows().iter().find(is_turned);
    let paging = window.map(|window| Paging { window: window.clone(), initial: machine.banked(window.start()).page() });
    let page_register = cpu.arch().page_register.filter(|_| paging.is_some());
    let has_sound = machine.has_sound();
    let storage = |address| match (address, machine.ram_cell(address)) {
        (_, Some(cell)) => Storage::Ram(cell),
        _ if Some(address) == page_register => Storage::PageRegister,
        (TEST_ADDRESS, _) if has_sound => Storage::TestRegister,
        (BOOT_ADDRESS.., _) if has_sound => Storage::UnderBootRom {
            is_hidden: space.bytes_from(address.into()).first() != Some(&machine.peek(address)),
        },
        _ if machine.is_rom(address.into()) => Storage::Rom,
        _ => Storage::Other,
    };
    let program = Program { space: &space, storage: &storage, bounds: &sheet.bounds()?, paging };
    let mut routines = find_routines(&space, image);
    let mut analyser = Analyser::new(&program, image, &routines);
    if let Some(name) = &arguments.routine {
        let address = space.locate(OptionReader::new("ROUTINE", images, &machine).address(name)?);
        if space.step(address).is_none() {
            return Err(Diagnostic::error(format!("{} has no instruction at {name}", arguments.file)).into());
        }
        let is_handler = routines.iter().any(|it| it.address == address && it.is_handler);
        routines = vec![Routine { address, is_handler }];
    } else if routines.is_empty() {
        return Err(Diagnostic::error(format!("there is no code in {}", arguments.file)).into());
    }
    let rows: Vec<Row> = routines.into_iter().map(|routine| (routine, analyser.time(routine.address))).collect();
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
