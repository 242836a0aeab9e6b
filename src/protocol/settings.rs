//! Values as editors write them in their settings.

use serde_json::Value;

/// A string or a list of them, without the nulls. The error is the first value that is neither.
pub(crate) fn strings(value: &Value) -> Result<Vec<&str>, &Value> {
    let values = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    values.iter().filter(|value| !value.is_null()).map(|value| value.as_str().ok_or(value)).collect()
}

/// The same without empty strings, which are how editors leave a setting out.
pub(crate) fn words(value: &Value) -> Result<Vec<&str>, &Value> {
    Ok(strings(value)?.into_iter().filter(|word| !word.is_empty()).collect())
}
