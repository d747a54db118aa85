//! Cases stored as one JSON object a line.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

/// One line of a `.jsonl` file.
#[derive(Debug)]
pub struct Case {
    label: String,
    fields: Map<String, Value>,
}

/// Reads a `.jsonl` file, which may have a byte-order mark, CRLF and blank lines.
pub fn read_cases(path: &Path) -> Result<Vec<Case>> {
    let file = path.display();
    let text = fs::read_to_string(path).with_context(|| format!("cannot read {file}"))?;
    let lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
    lines
        .filter(|(line, _)| !line.trim().is_empty())
        .map(|(line, number)| {
            let label = format!("{file}:{number}");
            let fields = serde_json::from_str(line).with_context(|| label.clone())?;
            Ok(Case { label, fields })
        })
        .collect()
}

impl Case {
    /// The case's file and line.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The bytes of the field `text`, or else those that the field `base64` encodes.
    pub fn input(&self) -> Result<Vec<u8>> {
        if let Some(text) = self.field::<Option<String>>("text")? {
            return Ok(text.into_bytes());
        }
        let encoded: Option<String> = self.field("base64")?;
        let encoded = encoded.context("the case has neither `text` nor `base64`")?;
        BASE64_STANDARD.decode(encoded).context("field `base64`")
    }

    /// Any field. Ask for an `Option` if it may be absent.
    pub fn field<T: DeserializeOwned>(&self, name: &str) -> Result<T> {
        T::deserialize(self.fields.get(name).unwrap_or(&Value::Null))
            .with_context(|| format!("field `{name}`"))
    }

    /// Fails unless `accepted` is what the field `valid` says.
    pub fn verdict(&self, accepted: bool) -> Result<()> {
        let valid: bool = self.field("valid")?;
        ensure!(accepted || !valid, "valid input was rejected");
        ensure!(valid || !accepted, "invalid input was accepted");
        Ok(())
    }
}
