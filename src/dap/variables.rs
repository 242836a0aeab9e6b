//! The requests that list, set and watch what is in the tree.

use serde_json::{Value, json};

use super::session::Session;
use super::tree::{Container, Item, Row};
use super::wire::{Answer, Client, RequestError, string, window};
use crate::debug::Trigger;

pub(super) fn scopes(session: &mut Session, _: &Value, _: &mut Client) -> Answer {
    let all = [
        ("Registers", Container::Registers),
        ("Variables", Container::Variables),
        ("Board", Container::Board),
        ("Devices", Container::Devices),
    ];
    let mut scopes = Vec::new();
    for (name, container) in all {
        if !session.rows(&container).is_empty() {
            let (hint, is_long) =
                ((container == Container::Registers).then_some("registers"), container == Container::Devices);
            let handle = session.handle(container);
            scopes.push(
                json!({"name": name, "variablesReference": handle, "expensive": is_long, "presentationHint": hint}),
            );
        }
    }
    Ok(json!({"scopes": scopes}))
}

pub(super) fn list(session: &mut Session, arguments: &Value, _: &mut Client) -> Answer {
    let mut rows = session.opened(arguments)?;
    if let Some(filter) = arguments["filter"].as_str() {
        rows.retain(|row| row.name.starts_with('[') == (filter == "indexed"));
    }
    let variable = |row: Row| {
        let mut variable = session.describe(&row, "value")?;
        if matches!(row.item, Item::Text(_) | Item::Array { .. } | Item::Folder(_)) {
            variable["presentationHint"] = json!({"attributes": ["readOnly"]});
        }
        (variable["name"], variable["evaluateName"]) = (row.name.into(), row.expression.into());
        Ok(variable)
    };
    Ok(json!({"variables": window(rows, &arguments["start"], &arguments["count"]).map(variable).collect::<Answer>()?}))
}

pub(super) fn set(session: &mut Session, arguments: &Value, client: &mut Client) -> Answer {
    let (row, value) = (session.row_in(arguments)?, string(arguments, "value")?);
    match row.item {
        Item::Value(evaluated) => session.debugger.store(evaluated, without_annotation(value))?,
        Item::Control(_) => session.debugger.drive(&row.name, value)?,
        _ => return Err(RequestError::new(format!("`{}` cannot be set", row.name))),
    }
    session.note_change(client);
    session.describe(&session.row_in(arguments)?, "value")
}

/// An editor offers `$0C (12)` for editing, and the user may change the first number alone.
pub(super) fn without_annotation(value: &str) -> &str {
    let is_hex =
        |number: &str| number.strip_prefix('$').is_some_and(|it| it.bytes().all(|digit| digit.is_ascii_hexdigit()));
    value.split_once(" (").map(|(number, _)| number).filter(|number| is_hex(number)).unwrap_or(value)
}

/// A `dataId` is what `watch` takes in `eclock debug`.
pub(super) fn watchable(session: &mut Session, arguments: &Value, _: &mut Client) -> Answer {
    let name = string(arguments, "name")?;
    let subject = match (arguments["variablesReference"].as_u64(), arguments["bytes"].as_u64()) {
        (Some(1..), _) => {
            let row = session.row_in(arguments)?;
            let Some(((_, length), expression)) = row.extent().zip(row.expression) else {
                return Ok(json!({"dataId": null, "description": "only memory can be watched"}));
            };
            format!("{expression}:{length}")
        }
        (_, Some(length)) => format!("{name}:{length}"),
        _ => name.to_owned(),
    };
    Ok(match Trigger::watch(&subject, true, true, session.machine(), session.program()) {
        Ok(_) => {
            let description = subject.strip_suffix(":1").unwrap_or(&subject);
            json!({"dataId": subject, "description": description, "accessTypes": ["write", "read", "readWrite"], "canPersist": true})
        }
        Err(error) => json!({"dataId": null, "description": RequestError::from(error).message}),
    })
}
