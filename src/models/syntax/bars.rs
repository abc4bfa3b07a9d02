//! The bar over the channel of a send, as books print it.
//!
//! Unicode has no difference between that bar and the macron of a word such as `māja`. So each such
//! word is judged once, by how the whole text uses it. One that is passed, bound or compared is a
//! name as it stands. A barred one becomes the tokens of `'x`.

use super::lexer::{Token, TokenKind};
use crate::base::name::{Symbol, Symbols};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

const BARS: [char; 2] = ['\u{304}', '\u{305}'];

/// How a text uses a word.
#[derive(Clone, Copy, Default)]
struct Uses {
    as_object: bool,
    with_receive: bool,
    with_send: bool,
    alone: bool,
}

/// Whether a word looks like a send and like no word of a language: each letter has a bar, or one
/// that no alphabet gives it.
pub fn is_barred(word: &str) -> bool {
    let bars = word.nfd().filter(|mark| BARS.contains(mark)).count();
    let letters = word.nfd().filter(|character| character.is_alphabetic()).count();
    word.contains(BARS) || (bars > 0 && bars >= letters)
}

pub fn read_bars(tokens: Vec<Token>, symbols: &mut Symbols) -> Vec<Token> {
    let has_bar = |word: &str| !word.is_ascii() && word.nfd().any(|mark| BARS.contains(&mark));
    let barred: FxHashSet<Symbol> =
        symbols.symbols().filter(|&word| has_bar(&symbols[word])).collect();
    if barred.is_empty() {
        return tokens;
    }

    let mut uses = FxHashMap::<Symbol, Uses>::default();
    for (position, token) in tokens.iter().enumerate() {
        if let TokenKind::Word(word) = token.kind
            && barred.contains(&word)
        {
            note_use(uses.entry(word).or_default(), &tokens, position, symbols);
        }
    }
    let sends: FxHashMap<Symbol, [String; 2]> = uses
        .into_iter()
        .filter_map(|(word, uses)| Some((word, as_send(&symbols[word], uses, symbols)?)))
        .collect();

    let mut read = Vec::with_capacity(tokens.len());
    for token in tokens {
        let TokenKind::Word(word) = token.kind else {
            read.push(token);
            continue;
        };
        let Some(parts) = sends.get(&word) else {
            read.push(token);
            continue;
        };
        read.push(Token { kind: TokenKind::Sign('\''), ..token });
        for part in parts.iter().filter(|part| !part.is_empty()) {
            read.push(Token {
                kind: TokenKind::Word(symbols.intern(part)),
                starts_line: false,
                ..token
            });
        }
    }
    read
}

fn note_use(uses: &mut Uses, tokens: &[Token], position: usize, symbols: &Symbols) {
    let before = |count: usize| position.checked_sub(count).map(|earlier| tokens[earlier].kind);
    let is_word = |kind, words: &[&str]| matches!(kind, Some(TokenKind::Word(word)) if words.contains(&&symbols[word]));
    // In `new x, y (P)` the bracket opens a process, and not a list of names.
    let is_opening = matches!(before(1), Some(TokenKind::Sign('(' | '!')));
    let first_binder = (2..)
        .step_by(2)
        .take_while(|_| is_opening)
        .find(|&count| before(count + 1) != Some(TokenKind::Sign(',')));
    let opener = first_binder.and_then(|count| before(count + 1));
    let is_restriction = opener == Some(TokenKind::Sign('ν')) || is_word(opener, &["new", "nu"]);
    let follows_name = matches!(before(2), Some(TokenKind::Word(_)))
        && !is_word(before(2), &["then", "else"])
        && !is_restriction;
    let is_object = match before(1) {
        Some(TokenKind::Sign('<' | ',' | '[' | '?' | '≠' | 'ν' | '\'')) => true,
        Some(TokenKind::Sign('(' | '!')) => follows_name,
        other => is_word(other, &["new", "nu", "if"]),
    };

    match tokens[position + 1].kind {
        _ if is_object => uses.as_object = true,
        TokenKind::Sign(']') => uses.as_object = true,
        TokenKind::Sign('(' | '?') => uses.with_receive = true,
        TokenKind::Sign('<' | '!') => uses.with_send = true,
        _ => uses.alone = true,
    }
}

/// The channel, if the word is a barred one, and the name that is written against it, as in `x̄y`.
fn as_send(word: &str, uses: Uses, symbols: &Symbols) -> Option<[String; 2]> {
    let apart: String = word.nfd().collect();
    let after_bars = apart.rsplit(BARS).next().unwrap_or("");
    let tail = after_bars.trim_start_matches(|character: char| !character.is_alphabetic());
    let head = &apart[..apart.len() - tail.len()];
    let unbarred = |text: &str| String::from_iter(text.replace(BARS, "").nfc());

    let letters = head.chars().filter(|character| character.is_alphabetic()).count();
    let is_head_barred = head.matches(BARS).count() >= letters;
    // No language has the letter if Unicode has no single character for it.
    let is_no_spelling = word.contains(BARS);
    let has_both_ends = uses.with_send && (uses.with_receive || (uses.alone && !is_no_spelling));
    let is_named =
        uses.as_object || word.starts_with(|first: char| first == '"' || first.is_uppercase());
    if is_named || !(is_head_barred || is_no_spelling) {
        return None;
    }

    let whole = unbarred(&apart);
    if symbols.contains(&whole) {
        let is_other_name = uses.with_receive && (uses.with_send || !tail.is_empty());
        return (!is_other_name).then_some([whole, String::new()]);
    }
    if uses.with_receive || has_both_ends {
        return None;
    }
    if tail.is_empty() || uses.with_send {
        return (tail.is_empty() || is_no_spelling).then_some([whole, String::new()]);
    }
    let channel = unbarred(head);
    (is_no_spelling || symbols.contains(&channel)).then(|| [channel, unbarred(tail)])
}
