//! The program itself: streams, files and colours.

use crate::support::*;
use std::process::{Command, Stdio};

pub fn program(folder: &Folder) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mpi-sim"));
    // With no PATH there is no Graphviz.
    command.current_dir(folder.path("")).env_clear().env("PATH", "").stdin(Stdio::null());
    command
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let words = ["run", "-e", "!tau", "--steps", "20000", "--format", "json"];
    let mut child =
        program(&folder).args(words).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn no_color_is_honoured() {
    let folder = Folder::new();
    let has_colour = |variables: &[(&str, &str)]| {
        let output = program(&folder)
            .args(["run", "-e", "a<"])
            .envs(variables.iter().copied())
            .output()
            .unwrap();
        output.stderr.contains(&0x1b)
    };
    assert!(has_colour(&[("CLICOLOR_FORCE", "1")]));
    assert!(!has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]) && !has_colour(&[]));
}

#[test]
fn without_graphviz_the_built_in_layout_draws() {
    let folder = Folder::new();
    let output = program(&folder)
        .args(["run", "fishing.pi", "--engine", "dot", "-o", "a.svg"])
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("was not found"));
    assert!(folder.read("a.svg").starts_with("<svg"));
}

#[test]
fn a_failed_command_leaves_files_as_they_were() {
    let folder = Folder::new();
    let (model, picture) = (folder.path("model.pi"), folder.path("old.svg"));
    [&model, &picture].iter().for_each(|path| std::fs::write(path, "a<> | a<>").unwrap());
    assert_refused(&["run", "-e", "a<", "-o", &picture], b"", &[":1:3"]);
    assert_refused(
        &["run", &model, "-o", &picture, "-o", &folder.path("no/such.svg")],
        b"",
        &["folder"],
    );
    assert_refused(&["normalize", &model, "-o", &model], b"", &["being read"]);
    assert_refused(&["run", "fishing.pi", "-o", &model], b"", &["no pi form"]);
    assert_eq!([folder.read("model.pi"), folder.read("old.svg")], ["a<> | a<>"; 2]);
}
