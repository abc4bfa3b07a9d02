//! The program itself: streams, files and colours.

use crate::support::*;
use std::process::Stdio;

/// The byte that starts a colour code.
const ESCAPE: u8 = 0x1b;

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    // The output is more than a pipe holds.
    let mut child = program(&folder)
        .args(["run", "-e", "!tau", "--steps", "20000", "--format", "json"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());

    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(SUCCESS.into()));
    assert_eq!(output.stderr, b"");
}

/// Whether an error is coloured when these variables are set.
fn has_colour(variables: &[&str]) -> bool {
    let folder = Folder::new();
    let mut command = program(&folder);
    for variable in variables {
        command.env(variable, "1");
    }
    let output = command.args(["run", "-e", "a<"]).output().unwrap();
    output.stderr.contains(&ESCAPE)
}

#[test]
fn no_color_is_honoured() {
    assert!(has_colour(&["CLICOLOR_FORCE"]));
    assert!(!has_colour(&["CLICOLOR_FORCE", "NO_COLOR"]));
    assert!(!has_colour(&[]));
}

#[test]
fn without_graphviz_the_built_in_layout_draws() {
    let folder = Folder::new();
    let words = ["run", "fishing.pi", "--engine", "dot", "-o", "a.svg"];
    let output = program(&folder).args(words).output().unwrap();

    assert_contains(&String::from_utf8_lossy(&output.stderr), "was not found");
    assert!(folder.read("a.svg").starts_with("<svg"));
}

#[test]
fn a_failed_command_leaves_files_as_they_were() {
    let folder = Folder::new();
    let old = "a<> | a<>";
    folder.write("model.pi", old);
    folder.write("old.svg", old);
    let model = folder.path("model.pi");
    let picture = folder.path("old.svg");
    let nowhere = folder.path("no/such.svg");

    assert_refused(&["run", "-e", "a<", "-o", &picture], b"", &[":1:3"]);
    assert_refused(&["run", &model, "-o", &picture, "-o", &nowhere], b"", &["folder"]);
    assert_refused(&["normalize", &model, "-o", &model], b"", &["being read"]);
    assert_refused(&["run", "fishing.pi", "-o", &model], b"", &["no pi form"]);

    assert_eq!(folder.read("model.pi"), old);
    assert_eq!(folder.read("old.svg"), old);
}
