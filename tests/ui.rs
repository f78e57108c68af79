//! What a user sees for each kind of mistake. `TRYBUILD=overwrite` renews the snapshots.

#[test]
fn errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
