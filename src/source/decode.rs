//! Turns the bytes of a user's file into text.

/// Why a file cannot be read as text.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct DecodeError(String);

/// Decodes a source file. Lines in the result end in `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let text = std::str::from_utf8(bytes).map_err(|error| DecodeError(error.to_string()))?;
    Ok(text.replace("\r\n", "\n"))
}
