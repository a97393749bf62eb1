//! Guesses which name a misspelt one stands for.

/// Comparing takes time by the square of the length, and nobody types longer names.
const LONGEST: usize = 100;

/// The first of the `known` names that are fewest slips away, if they are few for its length.
/// Case does not count.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_ascii_lowercase();
    let allowed = (name.len() / 3).min(3);
    let strangers = |word: &str| {
        let is_strange = |byte: &u8| !name.as_bytes().contains(&byte.to_ascii_lowercase());
        word.bytes().filter(is_strange).count()
    };
    (known.into_iter())
        .filter(|word| word.len() < LONGEST && word.len().abs_diff(name.len()) <= allowed)
        .filter(|word| strangers(word) <= allowed)
        .map(|word| {
            (
                strsim::osa_distance(&name, &word.to_ascii_lowercase()),
                word,
            )
        })
        .filter(|&(slips, _)| slips <= allowed)
        // Letters are doubled and swapped more often than replaced.
        .min_by_key(|&(slips, word)| (slips, strangers(word) > 0))
        .map(|(_, word)| word)
}
