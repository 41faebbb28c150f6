//! `docs/coq-rules.md` has a row for each step and each law, and the theorems that it names exist.

use std::{collections::BTreeMap, fs, path::Path};

use crate::trusted::checker::{
    Leaf, Split,
    exact::{LAWS, Line},
    exists::Step,
    reduce::Reduction,
};

/// The names of an enum's variants. It does not compile once the enum has another.
macro_rules! variants {
    ($kind:ident: $($variant:ident)*) => {{
        let _ = |step: &$kind| match step { $($kind::$variant { .. } => ()),* };
        [$(concat!(stringify!($kind), "::", stringify!($variant))),*]
    }};
}

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

fn code(cell: &str) -> impl Iterator<Item = &str> {
    cell.split('`').skip(1).step_by(2)
}

/// Each name in the first cell of a row, with the last cell.
fn rows() -> BTreeMap<String, String> {
    let mut rows = BTreeMap::new();
    for line in read("docs/coq-rules.md").lines().filter(|line| line.starts_with("| `")) {
        let cells: Vec<&str> = line.trim_matches('|').split('|').map(str::trim).collect();
        for name in code(cells[0]) {
            assert!(rows.insert(name.to_owned(), cells[cells.len() - 1].to_owned()).is_none(), "{name}");
        }
    }
    rows
}

#[test]
fn each_step_and_law_has_a_row() {
    let mut names = vec!["Hint::curvature", "Derivative::start", "BuiltIn::Diff"];
    names.extend(variants!(Split: Cut Case));
    names.extend(variants!(Reduction: Focus Relax Have Derivative Integrate Replace));
    names.extend(variants!(Leaf: Boxes Exact Taylor Members));
    names.extend(variants!(Step: Solution Unique));
    names.extend(variants!(Line: Node Domain Range Law Sum Suppose Deny));
    names.extend(LAWS.iter().map(|law| law.0));
    names.sort_unstable();
    assert_eq!(rows().keys().collect::<Vec<_>>(), names, "docs/coq-rules.md needs one row for each");
}

#[test]
fn each_row_names_theorems_that_exist_or_a_reason() {
    for (name, cell) in rows() {
        if cell.strip_prefix("None: ").is_some_and(|reason| reason.len() > 10) {
            continue;
        }
        assert_ne!(code(&cell).count(), 0, "{name} has neither a theorem nor a reason");
        if cell.contains("Laws.laws_hold") {
            assert!(read("coq/Laws.v").contains(&format!("| law_{name} =>")), "coq/Laws.v lacks {name}");
        }
        for theorem in code(&cell) {
            let (file, theorem) = theorem.split_once('.').unwrap();
            let text = read(&format!("coq/{file}.v"));
            let is_stated =
                ["Theorem", "Lemma"].iter().any(|word| text.contains(&format!("{word} {theorem} ")));
            assert!(is_stated, "{name}: coq/{file}.v has no {theorem}");
        }
    }
}
