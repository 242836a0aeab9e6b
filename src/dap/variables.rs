//! The requests that list, set and watch what is in the tree.

use super::client::{Client, page};
use super::container::Container;
use super::error::{Answer, RequestError};
use super::requests::{self, NoArguments, SetVariable};
use super::responses::{DataBreakpointInfo, PresentationHint, Scope, Scopes, ShownValue, Variable, Variables};
use super::session::Session;
use super::tree::Item;
use crate::debug::Trigger;

pub(super) fn scopes(session: &mut Session, _: &NoArguments, _: &mut Client) -> Answer<Scopes> {
    let all = [
        ("Registers", Container::Registers),
        ("Variables", Container::Variables),
        ("Board", Container::Board),
        ("Devices", Container::Devices),
    ];
    let mut scopes = Vec::new();
    for (name, container) in all {
        if !session.rows(&container).is_empty() {
            scopes.push(Scope {
                name,
                expensive: container == Container::Devices,
                presentation_hint: (container == Container::Registers).then_some("registers"),
                variables_reference: session.handle(container),
            });
        }
    }
    Ok(Scopes { scopes })
}

pub(super) fn list(session: &mut Session, arguments: &requests::Variables, _: &mut Client) -> Answer<Variables> {
    let mut rows = session.rows_of(arguments.variables_reference)?;
    if let Some(filter) = arguments.filter.text() {
        rows.retain(|row| row.name.starts_with('[') == (filter == "indexed"));
    }
    let mut variables = Vec::new();
    for row in page(rows, arguments.start, arguments.count) {
        let is_read_only = matches!(row.item, Item::Text(_) | Item::Array { .. } | Item::Folder(_));
        variables.push(Variable {
            shown: session.describe(&row)?,
            presentation_hint: is_read_only.then_some(PresentationHint { attributes: ["readOnly"] }),
            name: row.name,
            evaluate_name: row.expression,
        });
    }
    Ok(Variables { variables })
}

pub(super) fn set(session: &mut Session, arguments: &SetVariable, client: &mut Client) -> Answer<ShownValue> {
    let name = arguments.name.require("name")?;
    let row = session.row_named(arguments.variables_reference, name)?;
    let value = arguments.value.require("value")?;
    match row.item {
        Item::Value(target) => session.debugger.store(target, without_annotation(value))?,
        Item::Control(_) => session.debugger.drive(name, value)?,
        _ => return Err(RequestError::new(format!("`{name}` cannot be set"))),
    }
    session.note_change(client);
    session.describe(&session.row_named(arguments.variables_reference, name)?)
}

/// An editor offers `$0C (12)` for editing, and the user may change the first number alone.
pub(super) fn without_annotation(value: &str) -> &str {
    let is_hex =
        |number: &str| number.strip_prefix('$').is_some_and(|it| it.bytes().all(|digit| digit.is_ascii_hexdigit()));
    value.split_once(" (").map(|(number, _)| number).filter(|number| is_hex(number)).unwrap_or(value)
}

/// A `dataId` is what `watch` takes in `eclock debug`.
pub(super) fn data_breakpoint_info(
    session: &mut Session,
    arguments: &requests::DataBreakpointInfo,
    _: &mut Client,
) -> Answer<DataBreakpointInfo> {
    let refusal = |description: String| DataBreakpointInfo { description, ..DataBreakpointInfo::default() };
    let name = arguments.name.require("name")?;
    let watched = match (arguments.variables_reference.0, arguments.bytes.0) {
        (Some(1..), _) => {
            let row = session.row_named(arguments.variables_reference, name)?;
            let Some(((_, length), expression)) = row.extent().zip(row.expression) else {
                return Ok(refusal("only memory can be watched".into()));
            };
            format!("{expression}:{length}")
        }
        (_, Some(length)) => format!("{name}:{length}"),
        _ => name.to_owned(),
    };
    if let Err(error) = Trigger::watch(&watched, true, true, session.machine(), session.program()) {
        return Ok(refusal(RequestError::from(error).message));
    }
    Ok(DataBreakpointInfo {
        description: watched.strip_suffix(":1").unwrap_or(&watched).to_owned(),
        data_id: Some(watched),
        access_types: Some(["write", "read", "readWrite"]),
        can_persist: Some(true),
    })
}
