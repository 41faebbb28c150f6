//! The pictures in the page.

use roxmltree::{Document, Node};

use super::*;

fn part<'a>(picture: &'a Document, class: &str) -> Option<Node<'a, 'a>> {
    picture.descendants().find(|node| node.attribute("class") == Some(class))
}

#[test]
fn the_witness_is_marked_where_it_lies_on_a_curve_of_the_margin() {
    let reports = verify(REFUTED);
    let picture = Document::parse(reports.pictures()[0]).unwrap();
    let curve = part(&picture, "margin").unwrap().attribute("d").unwrap();
    // The margin 4 - x falls from the upper left to 0 at the right end, and the witness is at that end.
    assert!(curve.starts_with("M58 35.7 ") && curve.ends_with(" 342 190.3h0"), "{curve}");
    assert!(part(&picture, "point").unwrap().attribute("transform").unwrap().starts_with("translate(342 "));
}

#[test]
fn tiny_open_boxes_get_a_frame_that_can_be_seen() {
    let reports = verify(&[UNKNOWN, PROVED].join("\n"));
    let [unknown, proved] = [0, 1].map(|claim| Document::parse(reports.pictures()[claim]).unwrap());
    let frame = part(&unknown, "hull").unwrap();
    let [x, y, width, height] =
        ["x", "y", "width", "height"].map(|name| frame.attribute(name).unwrap().parse::<f64>().unwrap());
    let (across, down) = (58.0 + 284.0 / 3.0, 284.0 - 256.0 / 3.0);
    assert!((x..x + width).contains(&across) && (y..y + height).contains(&down), "{frame:?}");
    assert!(width >= 18.0 && height >= 18.0);
    assert!(!part(&unknown, "open").unwrap().attribute("d").unwrap().is_empty());
    assert!(part(&proved, "open").is_none() && part(&proved, "hull").is_none());
}

#[test]
fn odd_ranges_give_sound_pictures() {
    let bodies = [
        "show 1 < 2",
        "for x in [1, 0]  show x > 5",
        "for x in [0.1, 0.1]  show x > 0",
        "for x in [2, 2]  for y in [0, 1]  show x + y > 2.5",
        "for x in [-1e308, 1e308]  show x > 0",
        "for x in [-1e308, 1e308]  for y in [0, 1e-320]  show abs(x) + y > -1",
        "for x in [1, 1 + 1e-13]  show x*0 >= 0",
        "for x in [0, 1]  show 0 < x + 1 < 3",
        "for x in [0, 1000]  show exp(x) > 0",
        "for x in [0, inf)  show x + 1 > 0",
        "for x in (-inf, inf)  show x < 1e400",
        "for x in (-inf, -1e300]  for y in (0, 1)  show x < y",
    ];
    let claims: String =
        (0..).zip(bodies).map(|(id, body)| format!("claim \"{id}\" {{ {body} }}\n")).collect();
    let reports = verify(&claims);
    assert_eq!(reports.pictures().len(), bodies.len() - 2);
    for picture in reports.pictures() {
        assert!(Document::parse(picture).is_ok());
        assert!(!picture.contains("NaN") && !picture.contains("inf"), "{picture}");
    }
}

#[test]
fn the_page_stays_small_and_says_what_it_leaves_out() {
    let reports = verify_built_in(&["--method", "natural", "--max-boxes", "45000"]);
    assert_eq!(reports.pictures().len(), 28);
    assert!(reports.html.len() < 3_000_000, "{}", reports.html.len());
    assert!(reports.html.contains("Only 20,000 of the "));
}

#[test]
fn beyond_a_thousand_pictures_a_failing_claim_keeps_its_own() {
    let claim = |n| format!("claim \"{n}\" {{ for x in [0, 1]  for y in [0, 1]  show x + y > -{n} }}\n");
    let reports = verify(&((1..=1000).map(claim).collect::<String>() + REFUTED));
    let pictures = reports.pictures();
    assert_eq!(pictures.len(), 1000);
    assert!(pictures[999].contains("open end"));
    assert_eq!(reports.html.matches("no room for this claim").count(), 1);
}
