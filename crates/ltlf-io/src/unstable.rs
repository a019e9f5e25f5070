//! **Unstable.** The reader's decoding, for the command's other files of text. It may change in any release.

/// The text in `bytes`, whose encoding is detected as that of a log is. Errors are those of reading a log.
#[expect(clippy::missing_errors_doc)]
pub fn decode(bytes: &[u8]) -> Result<std::borrow::Cow<'_, str>, crate::ReadError> {
    Ok(crate::encoding::decode(bytes, None, &mut Vec::new())?.0)
}
