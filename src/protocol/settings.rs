//! Values as editors write them in their settings.

use serde::Deserialize;
use serde_json::Value;

/// A string or a list of them. Its struct needs `#[serde(default)]`.
#[derive(Default, Deserialize)]
#[serde(from = "Value")]
pub(crate) struct Strings(Option<Value>);

impl From<Value> for Strings {
    fn from(value: Value) -> Strings {
        Strings(Some(value))
    }
}

impl Strings {
    /// Whether the key is there, even as null.
    pub fn is_given(&self) -> bool {
        self.0.is_some()
    }

    /// Without the nulls. The error is the first value that is no string.
    pub fn all(&self) -> Result<Vec<&str>, &Value> {
        let values = match &self.0 {
            Some(Value::Array(values)) => values.as_slice(),
            other => other.as_slice(),
        };
        values.iter().filter(|value| !value.is_null()).map(|value| value.as_str().ok_or(value)).collect()
    }

    /// Also without empty strings, which are how editors leave a setting out.
    pub fn non_empty(&self) -> Result<Vec<&str>, &Value> {
        Ok(self.all()?.into_iter().filter(|text| !text.is_empty()).collect())
    }
}
