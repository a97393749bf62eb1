//! Reads stack comments.

use super::Effect;

/// Whether a comment says that the effect varies, as `( x -- x true | false )` does.
pub fn announces_variation(comment: &str) -> bool {
    ["|", "*", ".."].iter().any(|mark| comment.contains(mark))
}

/// Counts the cells in a stack comment that is written in the standard's notation.
pub fn stated_effect(comment: &str) -> Option<Effect> {
    if announces_variation(comment) {
        return None;
    }
    let items = comment
        .split_whitespace()
        .filter(|item| !item.starts_with('"'));
    let items: Vec<&str> = items.take_while(|item| !item.ends_with(':')).collect();
    let arrow = items
        .iter()
        .position(|item| matches!(*item, "--" | "---"))?;
    let count = |items: &[&str]| items.iter().map(|item| cells_in(item)).sum();
    Some(Effect::new(
        count(&items[..arrow]),
        count(&items[arrow + 1..]),
    ))
}

fn cells_in(item: &str) -> u32 {
    let kind = item
        .trim_start_matches('+')
        .trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
    1 + u32::from(
        ["d", "ud", "xd"]
            .iter()
            .any(|double| kind.eq_ignore_ascii_case(double)),
    )
}
