//! One text, read two ways: `⟦..⟧` is there only for the macro, and `⟪..⟫` only for ordinary Rust.

pub fn for_macro(text: &str) -> String {
    without(text, '⟪', '⟫')
}

pub fn for_rust(text: &str) -> String {
    without(text, '⟦', '⟧')
}

fn without(text: &str, open: char, close: char) -> String {
    let mut depth = 0;
    let is_kept = |&character: &char| {
        depth += i32::from(character == open) - i32::from(character == close);
        depth == 0 && !"⟦⟧⟪⟫".contains(character)
    };
    text.chars().filter(is_kept).collect()
}
