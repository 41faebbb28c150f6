//! `pack` beside the very definition in `Algorithm.v`, which Coq extracts to OCaml.
//!
//! That runs in doubles. The test `pack::tests::agreement` has more lists and more digits, but only a reading
//! of the definition.

use std::{collections::HashSet, fs, process::Command};

use fastrand::Rng;

use crate::support::{Folder, items, number, project, text};

const LISTS: usize = 150;

/// Descending sides with more area than the disk has. Some lists begin with four that suit step 2.
fn overflowing(rng: &mut Rng) -> Vec<f64> {
    let mut between = |low: f64, high: f64| low + (high - low) * rng.f64();
    let first = between(0.15, 1.26);
    let mut sides = vec![first];
    if (0.63..0.7).contains(&first) {
        sides.extend([first * 0.999, first * 0.998, first * 0.997, between(0.1, 0.25)]);
    }
    let steepest = between(0.4, 1.0);
    while sides.iter().map(|side| side * side).sum::<f64>() < 3.2 {
        let last = sides[sides.len() - 1];
        sides.push(last * between(if last > 0.2 { steepest } else { 0.9999 }, 1.0));
    }
    sides
}

fn joined(sides: &[f64], separator: &str) -> String {
    sides.iter().map(|side| format!("{side:.12}")).collect::<Vec<_>>().join(separator)
}

/// For each list, x and y of each square that the algorithm places before it stops.
fn places_by_coq(lists: &[Vec<f64>]) -> Vec<Vec<f64>> {
    // These three claims have the definitions that the algorithm uses.
    let folder = Folder::new();
    folder.export("30.1 width.fits sigma.fits").exits(0);
    for path in ["coq/theorem/Statement.v", "coq/theorem/Algorithm.v", "tests/commands/coq/Places.v"] {
        folder.write(&format!("out/{}", path.rsplit('/').next().unwrap()), fs::read(project(path)).unwrap());
    }
    let (succeeds, output) = folder.make("-j1 Claims.vo Statement.vo Algorithm.vo Places.vo");
    assert!(succeeds, "{output}");

    let mut script = folder.read("out/places.ml");
    script += r#"let show l = List.iter (fun (x, y) -> Printf.printf "%.17g %.17g " x y) (places l); print_newline ();;"#;
    script.extend(lists.iter().map(|sides| format!("\nshow [{}];;", joined(sides, "; "))));
    folder.write("run.ml", script);
    let output = Command::new("ocaml").arg(folder.path("run.ml")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let numbers = |line: &str| line.split_whitespace().map(|word| word.parse().unwrap()).collect();
    String::from_utf8(output.stdout).unwrap().lines().map(numbers).collect()
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn the_packer_gives_each_square_the_place_that_the_coq_definition_does() {
    let mut rng = Rng::with_seed(1);
    let lists: Vec<_> = (0..LISTS).map(|_| overflowing(&mut rng)).collect();
    let expected = places_by_coq(&lists);
    assert_eq!(expected.len(), LISTS);

    let mut steps = HashSet::new();
    for (sides, places) in lists.iter().zip(expected) {
        let packing = Folder::with("list", joined(sides, " ")).json("pack list", 1);
        let stop = number(&packing["unpacked"][0]["index"]) as usize;
        assert_eq!(2 * stop, places.len(), "{sides:?}");
        for square in items(&packing["squares"]) {
            let index = number(&square["index"]) as usize;
            for (axis, place) in ["x", "y"].into_iter().zip(places.iter().skip(2 * index)) {
                let found: f64 = text(&square[axis]).parse().unwrap();
                assert!((found - place).abs() < 1e-10, "square {index} of {sides:?}");
            }
        }
        steps.insert(packing["step"].to_string());
    }
    assert_eq!(steps.len(), 3);
}
