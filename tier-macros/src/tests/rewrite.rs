//! What `#[rewrite]` adds to an expansion, and where it stops.

use super::{errors, parse};

fn block(attribute: &str, body: &str) -> proc_macro2::TokenStream {
    parse(&format!("enum Nat {{ Z, S(Nat) }} use Nat::*; {attribute} fn f(n: &Nat) -> Nat {{ {body} }}"))
}

#[test]
fn only_the_attribute_brings_in_the_machine() {
    let expansion = |attribute| crate::expand::expand(block(attribute, "S(n)")).to_string();
    for word in ["f_rewriting", "Rewriting", "Plan"] {
        assert!(expansion("#[rewrite]").contains(word), "{word}");
        assert!(!expansion("").contains(word), "{word}");
    }
}

#[test]
fn a_long_body_is_translated_or_too_complex() {
    let lets = |count| format!("{} n", "let n = S(n);".repeat(count));
    assert_eq!(errors(block("#[rewrite]", &lets(5_000))), [""; 0]);
    assert_eq!(
        errors(block("#[rewrite]", &lets(21_000))),
        ["too complex for the tier checker: translating this function for `#[rewrite]` takes too much work"]
    );
}
