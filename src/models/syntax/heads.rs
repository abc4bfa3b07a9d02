//! Where a definition or a constant starts in `.pi`.

use super::cursor::{ANGLED, Cursor, ROUND};
use super::words::is_process_name;

/// How many tokens the `=`, `≝` or `:=` has that starts so far ahead. 0 if there is none.
pub fn defining_sign_length(cursor: &Cursor, ahead: usize) -> usize {
    if cursor.sign_at(ahead, ':') && cursor.sign_at(ahead + 1, '=') {
        return 2;
    }
    usize::from(cursor.sign_at(ahead, '=') || cursor.sign_at(ahead, '≝'))
}

/// Whether a word of any case is next, and then any list of parameters and a defining sign.
pub fn is_head(cursor: &Cursor) -> bool {
    let end = cursor.past_list(1, ROUND).max(cursor.past_list(1, ANGLED));
    cursor.word_at(0).is_some() && defining_sign_length(cursor, end) > 0
}

pub fn starts_definition(cursor: &Cursor) -> bool {
    cursor.word_at(0).is_some_and(is_process_name) && is_head(cursor)
}

pub fn starts_constant(cursor: &Cursor) -> bool {
    cursor.word_at(0) == Some("const")
        && cursor.word_at(1).is_some()
        && defining_sign_length(cursor, 2) > 0
}
