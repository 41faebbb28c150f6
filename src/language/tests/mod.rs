use super::*;

#[test]
fn the_built_in_files_load() {
    let counts = BUILT_IN.map(|(name, _)| load(&built_in(name).unwrap(), None).unwrap().len());
    assert_eq!(counts, [0, 0, 17, 11, 4, 4]);
}
