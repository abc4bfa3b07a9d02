//! Files are written whole, where the user meant, and never over something precious.

use crate::program::program;
use crate::support::*;
use std::fs::{self, File, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

fn set_mode(path: &str, mode: u32) {
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

fn names(folder: &Folder) -> Vec<String> {
    let entries = fs::read_dir(folder.path("")).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_read_only_file_is_kept() {
    let folder = Folder::new();
    let path = folder.path("kept.svg");
    fs::write(&path, "old").unwrap();
    set_mode(&path, 0o444);
    assert_refused(&["run", "fishing.pi", "-o", &path], b"", &["read-only"]);
    assert_eq!(folder.read("kept.svg"), "old");
}

#[test]
fn links_are_followed_and_stay_links() {
    let folder = Folder::new();
    symlink("second.svg", folder.path("first.svg")).unwrap();
    symlink("real.svg", folder.path("second.svg")).unwrap();
    // The first time the links dangle, and the second time they do not.
    for _ in 0..2 {
        text(&["run", "fishing.pi", "-o", &folder.path("first.svg")]);
        assert!(fs::symlink_metadata(folder.path("first.svg")).unwrap().is_symlink());
        assert!(folder.read("real.svg").starts_with("<svg"));
    }

    let both = [
        "explore",
        "fishing.pi",
        "-o",
        &folder.path("first.svg"),
        "--witness",
        &folder.path("real.svg"),
    ];
    assert_refused(&both, b"", &["both"]);
    symlink("loop.svg", folder.path("loop.svg")).unwrap();
    assert_refused(&["run", "fishing.pi", "-o", &folder.path("loop.svg")], b"", &["loop"]);
    symlink("gone/real.svg", folder.path("lost.svg")).unwrap();
    assert_refused(
        &["run", "fishing.pi", "-o", &folder.path("lost.svg")],
        b"",
        &["gone/real.svg", "folder"],
    );
}

#[test]
fn the_model_is_never_written_over() {
    let folder = Folder::new();
    let model = text(&["examples", "producer.pnml"]);
    fs::write(folder.path("m.pnml"), &model).unwrap();
    fs::hard_link(folder.path("m.pnml"), folder.path("hard.pnml")).unwrap();
    symlink("m.pnml", folder.path("soft.pnml")).unwrap();

    for input in ["-", "m.pnml", "/dev/stdin"] {
        for output in ["m.pnml", "hard.pnml", "soft.pnml"] {
            let redirected = File::open(folder.path("m.pnml")).unwrap();
            let result = program(&folder)
                .args(["run", input, "-o", output])
                .stdin(redirected)
                .output()
                .unwrap();
            assert_eq!(result.status.code(), Some(2), "{input} to {output}");
            assert_eq!(folder.read(output), model);
        }
    }
}

#[test]
fn a_writable_file_in_a_read_only_folder_is_written() {
    const NOBODY: u32 = 65_534;
    let folder = Folder::new();
    let expected = text(&["run", "fishing.pi", "--seed", "1", "--format", "json"]);
    let old_texts = [("short.json", "old".to_owned()), ("long.json", "old".repeat(expected.len()))];
    for (name, old) in &old_texts {
        fs::write(folder.path(name), old).unwrap();
        set_mode(&folder.path(name), 0o666);
    }

    let mut command = program(&folder);
    // No folder is closed to the superuser, so another user runs a copy of the program that it can reach.
    if fs::metadata(folder.path("")).unwrap().uid() == 0 {
        let copied =
            Command::new("cp").args([env!("CARGO_BIN_EXE_mpi-sim"), &folder.path("copy")]).status();
        assert!(copied.unwrap().success());
        command = Command::new(folder.path("copy"));
        command.current_dir(folder.path("")).env_clear().uid(NOBODY).gid(NOBODY);
    }
    set_mode(&folder.path(""), 0o555);
    let words = ["run", "fishing.pi", "--seed", "1", "-o", "short.json", "-o", "long.json"];
    let result = command.args(words).output().unwrap();
    set_mode(&folder.path(""), 0o755);

    assert!(result.status.success(), "{}", String::from_utf8_lossy(&result.stderr));
    for (name, _) in old_texts {
        assert_eq!(folder.read(name), expected);
    }
}

#[test]
fn ctrl_c_while_writing_leaves_the_old_file_and_no_draft() {
    // A stand-in for Graphviz sends the signal, so it comes in the middle of the writing.
    let tools = Folder::new();
    let script = "#!/bin/sh\n[ \"$1\" = -V ] && exit\nkill -INT $PPID\nwhile kill -0 $PPID; do sleep 0.05; done\n";
    fs::write(tools.path("script"), script).unwrap();
    // A file that this process has had open for writing may still be busy in a child of another test.
    assert!(
        Command::new("cp")
            .args([tools.path("script"), tools.path("dot")])
            .status()
            .unwrap()
            .success()
    );
    set_mode(&tools.path("dot"), 0o755);

    let folder = Folder::new();
    fs::write(folder.path("old.svg"), "old").unwrap();
    let mut command = program(&folder);
    command.env("PATH", format!("{}:/usr/bin:/bin", tools.path(""))).env("TMPDIR", tools.path(""));
    command
        .args(["net", "producer.pnml", "--engine", "dot", "-o", "old.svg"])
        .stderr(Stdio::null());

    assert_eq!(command.status().unwrap().code(), Some(130));
    assert_eq!(names(&folder), ["old.svg"]);
    assert_eq!(folder.read("old.svg"), "old");
}
