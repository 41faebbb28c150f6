//! `use`, and claims written out as a file of their own.

use std::{fs, path::Path};

use tempfile::TempDir;

use super::{read, showing, statement, support::shape};
use crate::trusted::{
    base::{Result, Source, limits},
    language::{BUILT_IN, Parsed, built_in, load, standalone_text},
};

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn read_in(folder: &TempDir, text: &str) -> Result<Vec<Parsed>> {
    load(&Source::new("main.lemma", text), Some(folder.path()))
}

pub fn assert_stands_alone(claims: &[Parsed]) -> String {
    let text = standalone_text(&claims.iter().collect::<Vec<_>>());
    let again = read(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
    let summary = |claim: &Parsed| (claim.statement().id.clone(), shape(claim.statement()));
    assert!(again.iter().map(summary).eq(claims.iter().map(summary)), "{text}");
    assert!(!text.lines().any(|line| line.starts_with("use \"")), "{text}");
    text
}

#[test]
fn the_built_in_files_stand_alone() {
    let files = BUILT_IN.map(|(name, _)| load(&built_in(name).unwrap(), None).unwrap());
    assert_eq!(files.each_ref().map(Vec::len)[..5], [0, 0, 17, 11, 4]);
    let claims = files.concat();
    claims.chunks(1).for_each(|claim| drop(assert_stands_alone(claim)));
    assert_eq!(assert_stands_alone(&claims).matches("def sigma").count(), 1);
}

#[test]
fn the_built_in_files_read_the_same_from_disk() {
    for (name, _) in BUILT_IN {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("lemmas").join(name);
        let on_disk = load(&Source::open(&path, limits::FILE_BYTES).unwrap(), path.parent()).unwrap();
        let compiled = load(&built_in(name).unwrap(), None).unwrap();
        assert!(
            on_disk.iter().map(|c| shape(c.statement())).eq(compiled.iter().map(|c| shape(c.statement())))
        );
    }
}

#[test]
fn a_definition_sees_the_names_of_its_own_file() {
    let folder = folder(&[
        ("lib/a.lemma", "use \"b.lemma\"  def k = 2  def f(t) = k*g(t)  claim \"c\" { show 1 < 0 }"),
        ("lib/b.lemma", "def k = 3  def g(t) = abs(t) + k"),
        ("copy.lemma", "def g(t) = abs(t) + k  def k = 3"),
        ("other.lemma", "def k = 5"),
        ("geometry.lemma", "def Tinv(s) = 100"),
    ]);
    for (head, condition, plain) in [
        ("use \"lib/a.lemma\"", "f(x) > g(k)", "2*(abs(x) + 3) > 5"),
        ("use \"lib/a.lemma\"  def k = 7  def abs(t) = 0", "f(x) > k + abs(x)", "2*(abs(x) + 3) > 7"),
        ("use \"lib/b.lemma\"  use \"lib/../lib/b.lemma\"  use \"copy.lemma\"", "g(x) > k", "abs(x) + 3 > 3"),
        ("use \"lib/b.lemma\"  use \"other.lemma\"", "g(x) > 0", "abs(x) + 3 > 0"),
        ("use \"geometry.lemma\"", "x > Tinv(0)", "x > 100"),
        ("use \"bounds.lemma\"", "x > Tinv(0)", "x > 1"),
    ] {
        let claims = read_in(&folder, &format!("{head}\n{}", showing(condition))).unwrap();
        assert_eq!(claims.len(), 1);
        assert_eq!(shape(claims[0].statement()), shape(&statement(&showing(plain))), "{head}");
        assert_stands_alone(&claims);
    }
    let claims =
        read_in(&folder, "use \"lib/a.lemma\" use \"bounds.lemma\" claim \"c\" { show 0 < 1 }").unwrap();
    assert_eq!(claims[0].files_read(), ["lib/a.lemma", "lib/b.lemma"].map(|name| folder.path().join(name)));
}

#[test]
fn a_bad_use_names_its_fault() {
    let folder = folder(&[
        ("a.lemma", "use \"sub/b.lemma\""),
        ("sub/b.lemma", "use \"../a.lemma\""),
        ("one.lemma", "def k = 1  def f = k"),
        ("two.lemma", "def k = 2  def f = k"),
        ("both.lemma", "use \"one.lemma\"  use \"two.lemma\""),
        ("broken.lemma", "def k ="),
    ]);
    for i in 0..=limits::USE_DEPTH {
        fs::write(folder.path().join(format!("{i}.lemma")), format!("use \"{}.lemma\"", i + 1)).unwrap();
    }
    for (text, expected) in [
        ("use \"a.lemma\"", "cycle of `use`"),
        ("use \"0.lemma\"", "files in one chain"),
        ("use \"missing.lemma\"", "cannot find `missing.lemma`"),
        ("use \"sub\"", "not a regular file"),
        ("use \"broken.lemma\"", "broken.lemma:1:8"),
        ("use \"one.lemma\"  use \"two.lemma\"  def a = f", "`f` is ambiguous"),
        ("use \"one.lemma\"  use \"both.lemma\"  def a = k", "`k` is ambiguous"),
    ] {
        let error = read_in(&folder, text).unwrap_err().to_string();
        assert!(error.contains(expected), "{text}\n{error}");
    }
}

#[test]
fn definitions_of_one_file_capture_nothing_in_another() {
    let claims = [
        "def f(t) = t + 1  def sqrt(t) = t  def σ = 9  claim \"1\" { for x in [0, σ]  show f(x) > sqrt(x) }",
        "def f(t) = t + 2  claim \"2\" { for f_2 in [0, 1]  show f(f_2) > sqrt(f_2) }",
        "def f(t) = sqrt(t)  claim \"3\" { for sigma in [0, 1]  show f(σ) > π }",
        "def f(t) = sqrt(t)  def sqrt(t) = 0  def π = 3  claim \"4\" { for x in [0, 1]  show f(x) > x*π }",
        "def inf = 9  def e = 2  claim \"5\" { for x in [e, inf]  show |x| > 0 }",
        "def f(t) = t  claim \"6\" { for n = 1 to f(3)  for x in (f(n), inf)  have f(x) > 0  show x > e }",
    ];
    assert_stands_alone(&claims.map(|text| read(text).unwrap()).concat());
}

#[test]
fn comments_stay_with_their_text() {
    let claims = read(
        "# The file.\n\n# Unused.\ndef u = 0 # beside u\n# Twice\n# a number.\ndef f(t) = 2*t  # beside f\n\n\
         # The\n#  claim.\nclaim \"c\" {\n  show f(1) > 0 # inside\n}",
    )
    .unwrap();
    let expected = "# Twice\n# a number.\ndef f(t) = 2*t  # beside f\n\n\
                    # The\n#  claim.\nclaim \"c\" {\n  show f(1) > 0 # inside\n}\n";
    assert_eq!(assert_stands_alone(&claims), expected);
    assert_eq!(claims[0].comment(), "The claim.");
}

#[cfg(unix)]
#[test]
fn a_link_means_the_same_in_any_order_of_use() {
    let folder = folder(&[
        ("a/lib.lemma", "use \"k.lemma\"  def f = k  def g = 5"),
        ("a/k.lemma", "def k = 1"),
        ("b/k.lemma", "def k = 2"),
    ]);
    std::os::unix::fs::symlink("../a/lib.lemma", folder.path().join("b/lib.lemma")).unwrap();
    let shown = |uses: &str, condition: &str| {
        read_in(&folder, &format!("{uses} {}", showing(condition))).map(|claims| shape(claims[0].statement()))
    };
    assert_eq!(shown("use \"b/lib.lemma\"", "x > f").unwrap(), shape(&statement(&showing("x > 2"))));
    for uses in ["use \"a/lib.lemma\"  use \"b/lib.lemma\"", "use \"b/lib.lemma\"  use \"a/lib.lemma\""] {
        assert!(shown(uses, "x > f").unwrap_err().to_string().contains("`f` is ambiguous"));
        assert_eq!(shown(uses, "x > g").unwrap(), shape(&statement(&showing("x > 5"))));
    }
}
