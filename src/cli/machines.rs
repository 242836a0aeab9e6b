//! `eclock machines`.

use clap::Args;

use super::{Failure, output};
use crate::common::Disk;
use crate::launch::find_machine;
use crate::machine::BUILT_IN;

#[derive(Args)]
pub(super) struct Arguments {
    /// Print this machine's description, to copy, edit and pass to --machine
    name: Option<String>,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    if let Some(name) = &arguments.name {
        return output::print(&find_machine(name, &Disk)?.text);
    }
    let width = BUILT_IN.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    let mut list = String::new();
    for (name, _) in BUILT_IN {
        let description = find_machine(name, &Disk)?;
        let cpu = description.cpu.map_or("any", |cpu| cpu.name());
        list += &format!("{name:width$}  {cpu:6}  {}\n", description.summary);
    }
    output::print(&list)
}
