//! Picks one of several things by its name.

/// A name that is not among the choices.
#[derive(Debug, thiserror::Error)]
#[error("unknown {what} `{name}`; choose one of {choices}")]
pub struct UnknownName {
    what: &'static str,
    name: String,
    choices: String,
}

/// Finds `name` among `choices`, in any case.
pub fn choose<T: Copy>(
    what: &'static str,
    name: &str,
    choices: &[(&str, T)],
) -> Result<T, UnknownName> {
    let mut all = choices.iter();
    match all.find(|(known, _)| known.eq_ignore_ascii_case(name)) {
        Some(&(_, choice)) => Ok(choice),
        None => {
            let names: Vec<&str> = choices.iter().map(|(known, _)| *known).collect();
            Err(UnknownName {
                what,
                name: name.to_owned(),
                choices: names.join(", "),
            })
        }
    }
}
