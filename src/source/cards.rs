//! Forth text that has been kept on cards or in blocks.

/// The lengths of a card and of a line in a block.
const RECORD_LENGTHS: [usize; 2] = [80, 64];
const TEXT_COLUMNS: usize = 72;

/// Gives padded records their line ends, and cuts off sequence numbers.
pub fn as_lines(text: String) -> String {
    let text = with_line_ends(&text).unwrap_or(text);
    without_sequence_numbers(&text).unwrap_or(text)
}

/// A text without line ends is made of records if it is padded to their length, and no word or
/// number lies across two.
fn with_line_ends(text: &str) -> Option<String> {
    if text.contains('\n') {
        return None;
    }
    let characters: Vec<char> = text.chars().collect();
    RECORD_LENGTHS.into_iter().find_map(|length| {
        let records: Vec<String> = characters.chunks(length).map(String::from_iter).collect();
        let is_padded = |record: &str| record.ends_with("  ") || before_number(record).is_some();
        let parts_words = |pair: &[String]| {
            pair[0].ends_with(' ') || pair[1].starts_with(' ') || is_padded(&pair[0])
        };
        let padded = records.iter().filter(|record| is_padded(record)).count();
        let fits = characters.len().is_multiple_of(length) && 2 * padded > records.len();
        (fits && records.windows(2).all(parts_words)).then(|| records.join("\n") + "\n")
    })
}

/// Columns 1 to 72, if 73 to 80 hold a sequence number.
fn before_number(line: &str) -> Option<&str> {
    let (text, number) = line.split_at(line.char_indices().nth(TEXT_COLUMNS)?.0);
    let is_number = number.len() == 8
        && number.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && number.bytes().skip(4).all(|byte| byte.is_ascii_digit());
    is_number.then(|| text.trim_end())
}

/// Most lines must have a number, and the others, which an editor may have added, must end before
/// its columns.
fn without_sequence_numbers(text: &str) -> Option<String> {
    let lines = || text.lines().filter(|line| !line.trim().is_empty());
    let numbered = lines().filter_map(before_number).count();
    let is_short = |line: &str| line.trim_end().chars().count() <= TEXT_COLUMNS;
    let are_cards = 2 * numbered > lines().count()
        && lines().all(|line| before_number(line).is_some() || is_short(line));
    let cut = |line| [before_number(line).unwrap_or(line), "\n"];
    are_cards.then(|| text.lines().flat_map(cut).collect())
}
