//! The commands in the manual and in `--help` are run, and their output must be what the manual shows.
//!
//! In a `console` block, a line `$ mpi-sim …` is followed by its output, in which `…` alone on a line stands for any
//! lines. A `pi` block that starts with `# NAME.pi` is saved under that name first.

use crate::program::program;
use crate::support::*;
use std::path::PathBuf;

fn pages() -> Vec<PathBuf> {
    let docs = std::fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain([root().join("README.md")])
        .collect()
}

fn run(line: &str, folder: &Folder) -> String {
    let quoted = line.split('\'').zip([false, true].into_iter().cycle());
    let words =
        quoted.flat_map(
            |(part, is_quoted)| {
                if is_quoted { vec![part] } else { part.split_whitespace().collect() }
            },
        );
    let output =
        program(folder).args(words.skip(1).take_while(|&word| word != "#")).output().unwrap();
    assert!(
        matches!(output.status.code(), Some(0 | 1 | 3)),
        "{line}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

fn assert_shown(shown: &str, output: &str) {
    let mut rest = output;
    for part in shown.split("…\n").map(str::trim_end) {
        rest = rest
            .split_once(part)
            .unwrap_or_else(|| panic!("the manual shows\n{part}\nbut the output is\n{output}"))
            .1;
    }
}

#[test]
fn the_manuals_commands_do_what_it_shows() {
    let mut commands = 0;
    for page in pages() {
        let (text, folder) = (std::fs::read_to_string(&page).unwrap(), Folder::new());
        for (kind, block) in
            text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
        {
            if let ("pi", Some((name, _))) =
                (kind, block.strip_prefix("# ").and_then(|rest| rest.split_once('\n')))
            {
                std::fs::write(folder.path(name), block).unwrap();
            }
            let steps = match kind {
                "console" => {
                    block.split("$ ").skip(1).map(|step| step.split_once('\n').unwrap()).collect()
                }
                _ => Vec::from_iter(block.lines().filter(|_| kind == "sh").map(|line| (line, ""))),
            };
            for (line, shown) in steps.into_iter().filter(|(line, _)| line.starts_with("mpi-sim "))
            {
                assert_shown(shown, &run(line, &folder));
                commands += 1;
            }
        }
    }
    assert!(commands > 30, "only {commands} commands were found");
}

#[test]
fn each_commands_help_has_an_example_that_runs() {
    let (help, folder) = (text(&["--help"]), Folder::new());
    let names = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .filter(|line| !line.starts_with("   "));
    let manual = std::fs::read_to_string(root().join("docs/commands.md")).unwrap();
    for name in
        names.map_while(|line| line.split_whitespace().next()).filter(|&name| name != "help")
    {
        let help = text(&[name, "--help"]);
        let (flags, examples) = help.split_once("Example:\n").unwrap();
        assert!(examples.contains(&format!("mpi-sim {name}")));
        examples.lines().for_each(|line| _ = run(line, &folder));
        for flag in flags
            .split_whitespace()
            .filter(|word| word.starts_with("--") && word.ends_with(char::is_alphabetic))
        {
            assert!(manual.contains(flag), "docs/commands.md lacks {flag}");
        }
    }
}

#[test]
fn links_lead_to_files() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose = String::from_iter(text.split('`').step_by(2));
        for target in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            assert!(
                target.starts_with("https:") || page.parent().unwrap().join(target).exists(),
                "{page:?}: {target}"
            );
        }
    }
}
