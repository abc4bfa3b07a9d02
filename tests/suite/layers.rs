//! Imports point one way: the table in `docs/architecture.md` lists every module, and each uses only earlier ones.

use crate::support::root;
use std::path::Path;

fn sources(path: &Path) -> String {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(path).unwrap(),
    }
}

#[test]
fn modules_use_only_those_before_them() {
    let page = std::fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let table = page.split("\n## ").find(|section| section.starts_with("Modules")).unwrap();
    let order = Vec::from_iter(
        table.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()),
    );
    for path in std::fs::read_dir(root().join("src")).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        if name == "lib" || name == "main" {
            continue;
        }
        let place = order
            .iter()
            .position(|module| *module == name)
            .unwrap_or_else(|| panic!("{name} is not listed"));
        for used in
            sources(&path).split("crate::").skip(1).filter_map(|rest| rest.split([':', ';']).next())
        {
            assert!(order[..=place].contains(&used), "{name} uses {used}");
        }
    }
}
