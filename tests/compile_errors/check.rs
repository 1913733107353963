//! Each misuse of a derive is a compile error that says what to do. The `.stderr` beside a source has
//! the errors that it must give.

#[test]
fn each_misuse_has_its_own_error() {
    let cases = trybuild::TestCases::new();
    for derive in ["format", "binary", "packet"] {
        cases.compile_fail(format!("{derive}/*.rs"));
    }
}
