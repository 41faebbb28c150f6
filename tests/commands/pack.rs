//! `boxproof pack` as a user runs it.

use std::{fs, path::Path, process::Command};

use serde_json::{Value, json};

struct Run {
    exit: i32,
    out: String,
    err: String,
}

/// Runs in `folder`, where the list is both `list.txt` and standard input.
fn pack_in(folder: &Path, list: &str, args: &[&str]) -> Run {
    let file = folder.join("list.txt");
    fs::write(&file, list).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_boxproof"));
    command.current_dir(folder).arg("pack").args(args).stdin(fs::File::open(file).unwrap());
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { exit: output.status.code().unwrap(), out, err }
}

fn pack(list: &str, args: &[&str]) -> Run {
    pack_in(tempfile::tempdir().unwrap().path(), list, args)
}

fn json_of(run: &Run) -> Value {
    serde_json::from_str(&run.out).unwrap()
}

#[test]
fn json_gives_exact_corners_in_the_order_of_the_list() {
    let run = pack("name,side\nsmall,2/5\n,1.2", &["-", "--format", "json"]);
    assert_eq!((run.exit, run.err.as_str()), (0, ""));
    let expected = json!({
        "schema": 1, "packed": true, "radius": "1", "area": "1.6", "area_exact": true, "step": 3,
        "squares": [
            {"index": 0, "side": "0.4", "x": "-0.6", "y": "-0.8", "name": "small"},
            {"index": 1, "side": "1.2", "x": "-0.6", "y": "-0.4"},
        ],
        "unpacked": [],
    });
    assert_eq!(json_of(&run), expected);
}

#[test]
fn text_is_a_table_and_a_summary() {
    let run = pack("12 4", &["list.txt", "--radius", "10"]);
    let table = "index  side  x   y\n0      12    -6  -4\n1      4     -6  -8\n";
    assert_eq!(
        run.out,
        format!("{table}\nPacked 2 squares of area 160 into a disk of radius 10 by step 3.\n")
    );
}

#[test]
fn csv_has_a_row_for_each_square_and_no_formula() {
    let run = pack("name,side,qty\n\"=a,\"\"b\",1.2,2", &["-", "--format", "csv"]);
    let rows = "0,1.2,-0.6,-0.4,\"'=a,\"\"b\"\n1,1.2,,,\"'=a,\"\"b\"\n";
    assert_eq!((run.exit, run.out), (1, format!("index,side,x,y,name\n{rows}")));
    assert!(run.err.contains("Packed 1 of 2"));
}

#[test]
fn two_squares_of_0_8945_do_not_fit() {
    let text = pack("0.8945 0.8945", &["list.txt"]);
    assert_eq!(text.exit, 1);
    assert!(text.out.contains("Not packed:\nindex  side\n1      0.8945\n"), "{}", text.out);
    assert!(text.out.contains("the theorem promises nothing"));

    let run = pack("0.8945 0.8945", &["list.txt", "--format", "json"]);
    assert!(run.exit == 1 && run.err.contains("the theorem promises nothing"));
    assert_eq!(json_of(&run)["packed"], false);
    assert_eq!(json_of(&run)["unpacked"], json!([{"index": 1, "side": "0.8945"}]));
}

#[test]
fn an_area_above_the_bound_is_still_tried() {
    assert_eq!(pack("0.7 0.7 0.7 0.7 0.28", &["-"]).exit, 0);
}

#[test]
fn fit_takes_the_promised_radius() {
    let run = pack("12 4", &["-", "--fit", "--format", "json"]);
    assert_eq!((run.exit, &json_of(&run)["radius"]), (0, &json!("10")));
}

#[test]
fn names_stay_text_in_the_picture_and_on_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let list = "side,name\n1,<script>&]]>\n0.5,a\u{1b}[2J\u{202e}\u{9b}b";
    for format in ["text", "json"] {
        let run = pack_in(folder.path(), list, &["-", "--svg", "disk.svg", "--format", format]);
        assert!(run.exit == 0 && !run.out.contains(['\u{1b}', '\u{202e}', '\u{9b}']), "{}", run.out);
    }
    let svg = fs::read_to_string(folder.path().join("disk.svg")).unwrap();
    assert!(svg.contains(">&#60;script&#62;&#38;]]&#62;</text>"), "{svg}");
    assert!(!svg.contains("<script") && !svg.contains('\u{1b}'));
    assert_eq!((svg.matches("<rect").count(), svg.matches("<path").count()), (2, 4));
}

#[test]
fn the_picture_of_a_failed_packing_shows_the_squares_left_out() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(pack_in(folder.path(), "1.2 1.1 1", &["-", "--svg", "disk.svg"]).exit, 1);
    let text = fs::read_to_string(folder.path().join("disk.svg")).unwrap();
    let picture = roxmltree::Document::parse(&text).unwrap();
    let length = |node: roxmltree::Node, name: &str| node.attribute(name).unwrap().parse::<f64>().unwrap();
    let below = picture.descendants().filter(|node| node.has_tag_name("rect") && length(*node, "y") > 400.0);
    let bottom = length(picture.root_element(), "height") - 408.0;
    let sizes = below
        .map(|square| (length(square, "width"), length(square, "y") + length(square, "height") <= bottom));
    assert_eq!(sizes.collect::<Vec<_>>(), [(440.0, true), (400.0, true)]);
    assert!(text.contains("Left out: 2 squares"));
}

#[test]
fn the_picture_in_the_docs_is_current() {
    let (folder, pictures) =
        (tempfile::tempdir().unwrap(), Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/pictures"));
    let list = fs::read_to_string(pictures.join("packing.csv")).unwrap();
    assert_eq!(pack_in(folder.path(), &list, &["-", "--svg", "packing.svg"]).exit, 0);
    let [made, kept] =
        [folder.path(), &pictures].map(|folder| fs::read_to_string(folder.join("packing.svg")).unwrap());
    assert!(made.lines().eq(kept.lines()), "docs/packing.md has the command that draws it again");
}

#[test]
fn bad_input_exits_2_and_writes_nothing() {
    for (list, args, cause) in [
        ("0.5\nhalf", &["list.txt", "--svg", "disk.svg"][..], "list.txt:2:1"),
        ("0.5\n1/0", &["-"], "standard input:2:1"),
        ("0.5", &["missing.txt"], "cannot read missing.txt"),
        ("0.5", &["-", "--radius", "-1"], "not positive"),
        ("0.5", &["-", "--radius", "0"], "not positive"),
        ("0.5", &["-", "--radius", "NaN"], "not a number"),
        ("0.5", &["-", "--radius", "2", "--fit"], "cannot be used with"),
        ("0.5", &["list.txt", "--svg", "list.txt"], "it is an input"),
        ("0.5", &["-", "--svg", "list.txt"], "it is an input"),
        ("PK\u{3}\u{4}\0\0", &["list.txt"], "save the sheet as CSV"),
        ("0.5", &["-", "--svg", "missing/disk.svg"], "folder does not exist"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let run = pack_in(folder.path(), list, args);
        assert!(run.exit == 2 && run.out.is_empty() && run.err.contains(cause), "{args:?}: {}", run.err);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        assert_eq!(fs::read_to_string(folder.path().join("list.txt")).unwrap(), list);
    }
}
