use super::Integrals;
use crate::search::tests::decides;

#[test]
fn a_constant_is_told_from_twins_that_are_off_by_a_hair() {
    let decides = |rest: &str| decides(&Integrals, &format!("show integral(t = 0 to 1, 1/(1 + t)) {rest}"));
    assert_eq!(decides("> log(2) - 1e-30"), Some(true));
    assert_eq!(decides("> log(2) + 1e-30"), Some(false));
    assert_ne!(decides("> log(2)"), Some(true));
}

#[test]
fn a_variable_end_is_cut_until_there_is_room() {
    let decides =
        |bound| decides(&Integrals, &format!("for x in [0, 4]  show integral(t = 0 to x, sin(t)) < {bound}"));
    assert_eq!(decides("2.001"), Some(true));
    assert_eq!(decides("1.999"), Some(false));
}
