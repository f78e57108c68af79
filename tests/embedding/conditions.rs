//! `cfg(test)` holds here, and `cfg(not(test))` does not.

tiered::tiered! {
    #[cfg_attr(test, derive(Default))]
    #[cfg_attr(not(test), derive(Copy))]
    enum Shape {
        #[cfg(not(test))]
        Missing(Unknown),
        #[cfg_attr(all(), default)]
        Dot,
        #[cfg(test)]
        Pair { left: Shape, #[cfg(any())] middle: Unknown, right: Shape },
    }

    /// Without its only field, this is a flag.
    enum Mode { Plain, #[cfg(not(test))] Nested(Mode) }

    #[cfg(not(test))]
    use nowhere::Unknown;

    #[cfg(not(test))]
    fn dots(shape: &Shape) -> u32 { dots(shape) }

    #[cfg(test)]
    #[cfg_attr(test, degree(1))]
    fn dots(shape: &Shape) -> u32 {
        #[cfg(not(test))]
        return unknown();
        match shape {
            #[cfg(not(test))]
            Shape::Missing(_) => 0,
            Shape::Dot => one(),
            #[cfg(test)]
            Shape::Pair { left, right } => dots(left) + dots(right),
        }
    }

    #[trusted]
    fn one() -> u32 {
        #[cfg(not(test))]
        return unknown();
        #[cfg(test)]
        1
    }
}

#[test]
fn conditions_apply_to_items_variants_fields_arms_and_statements() {
    assert_eq!(dots(&Shape::Pair(Shape::default(), Shape::Dot)), 2);
    assert_eq!(Mode::Plain as u8, 0);
}
