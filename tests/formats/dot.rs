//! `Term::to_dot`.

use crate::model::{Wide, full, sample};
use tiered::Term;

#[test]
fn the_golden_picture_is_drawn() {
    assert_eq!(sample().to_dot(), include_str!("golden/sample.dot"));
}

#[test]
fn a_shared_node_is_one_vertex() {
    let dot = full(100).to_dot();
    assert_eq!((dot.matches("\"Node\"").count(), dot.matches("->").count()), (100, 200));
}

#[test]
fn a_string_stays_inside_its_label() {
    let dot = Wide::Link(Wide::End, vec![], "\"]; x -> y \\N &lt;".into()).to_dot();
    assert!(dot.contains(r#"n1 [label="Link(#1, [], \"\\\"]; x -> y \\\\N &amp;lt;\")"];"#), "{dot}");
}
