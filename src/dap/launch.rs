//! From a launch configuration to a `Spec`, and from that to a session.

use super::client::Client;
use super::error::{Answer, Cause, RequestError};
use super::requests::Launch;
use super::session::Session;
use crate::common::{Cpu, Diagnostic, Disk};
use crate::launch::{self, LaunchError, Spec};
use crate::protocol::lenient::BadField;
use crate::protocol::settings::Strings;

/// Reads the options under `args`, whose syntax only the command line knows.
pub(crate) type OptionParser = fn(&[&str]) -> Result<Spec, Diagnostic>;

/// The keys that say what to build.
struct Configuration<'a> {
    cpu: Vec<&'a str>,
    machine: Vec<&'a str>,
    dialect: Vec<&'a str>,
    include: Vec<&'a str>,
    define: Vec<&'a str>,
    allow: Vec<&'a str>,
    args: Vec<&'a str>,
    files: Vec<&'a str>,
    program: &'a str,
}

pub(super) fn launch(parser: OptionParser, arguments: &Launch, client: &mut Client) -> Answer<Session> {
    let configuration = Configuration::read(arguments)?;
    for folder in non_empty(&arguments.cwd, "cwd")? {
        let refused = |error| RequestError::new(format!("cannot work in {folder}: {error}"));
        std::env::set_current_dir(folder).map_err(refused)?;
    }
    let mut diagnostics = Vec::new();
    let spec = configuration.spec(parser).map_err(LaunchError::Usage);
    let built = spec.and_then(|spec| launch::build(&spec, &Disk).warn_into(&mut diagnostics));
    let lacks_cpu = matches!(built, Err(LaunchError::NoCpu(_)));
    let launched = built.map_err(|error| diagnostics.extend(error.into_diagnostics()));
    for diagnostic in &diagnostics {
        client.show(diagnostic);
    }
    match (launched, diagnostics.iter().find(|it| it.is_error())) {
        (Ok(launched), _) => Ok(Session::new(launched, arguments)),
        (Err(()), Some(error)) if !lacks_cpu => Err(RequestError::new(error.to_string())),
        (Err(()), _) => {
            let message = "nothing tells which CPU this is for: set `cpu` or `machine`".into();
            Err(RequestError { id: Cause::NoCpu, message })
        }
    }
}

impl Configuration<'_> {
    fn read(arguments: &Launch) -> Result<Configuration<'_>, BadField> {
        Ok(Configuration {
            cpu: non_empty(&arguments.cpu, "cpu")?,
            machine: non_empty(&arguments.machine, "machine")?,
            dialect: non_empty(&arguments.dialect, "dialect")?,
            include: non_empty(&arguments.include, "include")?,
            define: non_empty(&arguments.define, "define")?,
            allow: non_empty(&arguments.allow, "allow")?,
            // An option's value may well be empty.
            args: arguments.args.all().map_err(|_| not_strings("args"))?,
            files: non_empty(&arguments.files, "files")?,
            program: arguments.program.require("program")?,
        })
    }

    /// A key stands for the option of the same name, and its errors are worded as that option's are.
    fn spec(&self, parser: OptionParser) -> Result<Spec, Diagnostic> {
        let cpus = self.cpu.iter().map(|name| cpu_named(name)).collect::<Result<Vec<_>, _>>()?;
        let mut spec = parser(&self.args)?;
        set_once(&mut spec.target.cpu, &cpus, "--cpu <CPU>")?;
        set_once(&mut spec.target.machine, &self.machine, "--machine <NAME|FILE.toml>")?;
        set_once(&mut spec.sources.dialect, &self.dialect, "--dialect <NAME>")?;
        // The keys come before `args`, and the files after.
        let warnings = self.allow.iter().flat_map(|names| names.split(','));
        spec.sources.allowed_warnings.splice(..0, warnings.map(String::from));
        spec.sources.include_folders.splice(..0, self.include.iter().map(|&folder| folder.into()));
        spec.sources.definitions.splice(..0, self.define.iter().map(|&definition| definition.into()));
        spec.files.extend(self.files.iter().chain([&self.program]).map(|&file| file.to_owned()));
        Ok(spec)
    }
}

fn cpu_named(name: &str) -> Result<Cpu, Diagnostic> {
    let unknown = || Diagnostic::error(format!("invalid value '{name}' for '--cpu <CPU>': choose {}", Cpu::CHOICES));
    Cpu::from_name(name).ok_or_else(unknown)
}

fn set_once<T>(field: &mut Option<T>, values: &[impl Copy + Into<T>], option: &str) -> Result<(), Diagnostic> {
    for &value in values {
        if field.replace(value.into()).is_some() {
            return Err(Diagnostic::error(format!("the argument '{option}' cannot be used multiple times")));
        }
    }
    Ok(())
}

fn non_empty<'a>(strings: &'a Strings, key: &str) -> Result<Vec<&'a str>, BadField> {
    strings.non_empty().map_err(|_| not_strings(key))
}

fn not_strings(key: &str) -> BadField {
    BadField::new(key, "a string or a list of strings")
}
