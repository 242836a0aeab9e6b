//! Reading a client's message into a struct, without refusing it for a field that is not needed.
//!
//! Real editors leave out fields that their protocol requires, and send null or another type for others. So reading
//! never fails. A handler asks for the fields that it needs, and only then is a bad one an error, which names it.

use std::ops::Deref;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

/// What is no JSON object reads as one with no fields.
pub(crate) fn read<T: DeserializeOwned + Default>(message: &Value) -> T {
    if message.is_object() { T::deserialize(message).unwrap_or_default() } else { T::default() }
}

/// A field that is `None` if it is missing, null, or of another type.
#[derive(Clone, Copy)]
pub(crate) struct Lenient<T>(pub Option<T>);

/// A field that holds an object, which is taken as [`read`] takes it.
#[derive(Default)]
pub(crate) struct Nested<T>(pub T);

/// The message about a field that is needed and cannot be used.
pub(crate) struct BadField(pub String);

impl BadField {
    pub fn new(key: &str, expected: &str) -> BadField {
        BadField(format!("`{key}` must be {expected}"))
    }
}

impl Lenient<String> {
    pub fn text(&self) -> Option<&str> {
        self.0.as_deref()
    }

    pub fn require(&self, key: &str) -> Result<&str, BadField> {
        self.text().ok_or_else(|| BadField::new(key, "a string"))
    }
}

impl<T: Copy + Into<u64>> Lenient<T> {
    pub fn require_count(self, key: &str) -> Result<T, BadField> {
        self.0.ok_or_else(|| BadField::new(key, "a number from 0 up"))
    }
}

impl<T: Copy> Lenient<T> {
    pub fn or(self, default: T) -> T {
        self.0.unwrap_or(default)
    }
}

impl<T> Lenient<Vec<T>> {
    pub fn items(&self) -> &[T] {
        self.0.as_deref().unwrap_or_default()
    }
}

impl<T> Default for Lenient<T> {
    fn default() -> Lenient<T> {
        Lenient(None)
    }
}

impl<T> Deref for Nested<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

// Both go through `Option`, which is how serde lets a field be missing.
impl<'de, T: DeserializeOwned> Deserialize<'de> for Lenient<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Lenient<T>, D::Error> {
        let value = Option::<Value>::deserialize(deserializer)?;
        Ok(Lenient(value.and_then(|value| T::deserialize(&value).ok())))
    }
}

impl<'de, T: DeserializeOwned + Default> Deserialize<'de> for Nested<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Nested<T>, D::Error> {
        Ok(Nested(read(&Option::<Value>::deserialize(deserializer)?.unwrap_or_default())))
    }
}

/// For `deserialize_with`, on a field for which null is not the same as missing.
pub(crate) fn even_null<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Value>, D::Error> {
    Value::deserialize(deserializer).map(Some)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Default, Deserialize)]
    struct Outer {
        name: Lenient<String>,
        inner: Nested<Inner>,
    }

    #[derive(Default, Deserialize)]
    struct Inner {
        line: Lenient<u32>,
    }

    #[test]
    fn a_bad_field_spoils_no_other() {
        for (json, name, line) in [
            (r#"{"name": "a", "inner": {"line": 3}, "more": 1}"#, Some("a"), Some(3)),
            (r#"{"name": 1, "inner": {"line": 3}}"#, None, Some(3)),
            (r#"{"name": "a", "inner": {"line": -3}}"#, Some("a"), None),
            (r#"{"name": "a", "inner": [3]}"#, Some("a"), None),
            (r#"{"name": "a"}"#, Some("a"), None),
            (r#"["a", {"line": 3}]"#, None, None),
        ] {
            let outer: Outer = read(&serde_json::from_str(json).unwrap());
            assert_eq!((outer.name.text(), outer.inner.line.0), (name, line), "{json}");
        }
    }
}
