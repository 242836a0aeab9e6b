//! `eclock ref`

use clap::Args;

use super::{Failure, output, values};
use crate::common::{Cpu, Diagnostic};
use crate::isa::Mnemonic;

#[derive(Args)]
pub(super) struct Arguments {
    /// The instruction to describe; without it, all are listed
    mnemonic: Option<String>,
    #[arg(help = format!("{}; without it, every CPU that has the instruction", Cpu::CHOICES))]
    #[arg(long, value_parser = values::cpu)]
    cpu: Option<Cpu>,
}

pub(super) fn run(arguments: Arguments) -> Result<(), Failure> {
    let cpus = arguments.cpu.as_ref().map_or(&Cpu::ALL[..], std::slice::from_ref);
    let pages: Vec<Vec<String>> = match &arguments.mnemonic {
        None => cpus.iter().map(|&cpu| list(cpu)).collect(),
        Some(name) => find(name, cpus)?.into_iter().map(Mnemonic::page).collect(),
    };
    let text = |lines: &Vec<String>| lines.iter().map(|line| format!("{}\n", line.trim_end())).collect::<String>();
    output::print(&pages.iter().map(text).collect::<Vec<_>>().join("\n"))
}

fn find(name: &str, cpus: &[Cpu]) -> Result<Vec<Mnemonic>, Diagnostic> {
    let among = |cpus: &[Cpu]| cpus.iter().filter_map(|&cpu| Mnemonic::find(cpu, name)).collect::<Vec<_>>();
    let found = among(cpus);
    if !found.is_empty() {
        return Ok(found);
    }
    let mut error = Diagnostic::error(match cpus {
        [cpu] => format!("the {cpu} has no instruction `{name}`"),
        _ => format!("no CPU has an instruction `{name}`"),
    });
    let others: Vec<String> = among(&Cpu::ALL).iter().map(|mnemonic| mnemonic.cpu().to_string()).collect();
    if !others.is_empty() {
        error = error.help(format!("it is an instruction of the {}", others.join(" and the ")));
    }
    let names = cpus.iter().flat_map(|&cpu| Mnemonic::all(cpu)).map(Mnemonic::name);
    Err(error.suggest_or(name, names, |error| error.help("`eclock ref` lists the instructions")))
}

fn list(cpu: Cpu) -> Vec<String> {
    let mut lines: Vec<_> = Mnemonic::all(cpu).map(|it| format!("  {:<6} {}", it.name(), it.caption())).collect();
    lines.sort();
    lines.insert(0, cpu.to_string());
    lines
}
