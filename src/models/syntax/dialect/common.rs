//! What the readers of the dialects share.

use crate::base::diagnostic::Diagnostic;
use crate::models::syntax::ast::{Ident, MAIN, Module, TermId};
use crate::models::syntax::cursor::{Cursor, Parsed};
use crate::models::syntax::words::Role;

/// Takes any word, spelled as `.pi` spells a channel.
pub fn channel_name(cursor: &mut Cursor) -> Parsed<Ident> {
    let written = cursor.word("a name")?;
    Ok(respelled(cursor, written, Role::Channel))
}

/// Takes any word, spelled as `.pi` spells a process.
pub fn process_name(cursor: &mut Cursor) -> Parsed<Ident> {
    let written = cursor.word("a process name")?;
    Ok(respelled(cursor, written, Role::Process))
}

fn respelled(cursor: &mut Cursor, written: Ident, role: Role) -> Ident {
    let symbol = cursor.respellings.spelling(&mut cursor.module, written.symbol, role);
    Ident { symbol, ..written }
}

/// Makes `body` the process that runs. A definition that is called `Main` already is called
/// something else.
pub fn set_main(module: &mut Module, body: TermId) {
    if let Some(taken) = module.symbols.find(MAIN) {
        let other = module.new_symbol(MAIN);
        module.rename_process(taken, other);
    }
    module.add_main(body);
}

/// The error for an `input` or a `load` that is still there.
pub fn unread_input(cursor: &Cursor) -> Diagnostic {
    let help = "it must be a text file in or below the model's folder, named on a line of its own, \
                and must not take in itself";
    Diagnostic::new(cursor.span(), "the file that this names cannot be read").help(help)
}

/// What was read as `.pi` on one line, or else the errors.
#[cfg(test)]
pub fn converted(file: &crate::models::syntax::cursor::ParsedFile) -> String {
    if file.errors.is_empty() {
        crate::models::syntax::print::module(&file.module).trim_end().replace('\n', " ")
    } else {
        crate::base::text::joined(file.errors.iter().map(|error| &error.message), "; ")
    }
}
