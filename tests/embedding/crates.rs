//! Blocks across crates. `consumer` is in edition 2021, and knows the library by another name.

use consumer::{Prices, Side};

tiered::tiered! {
    use consumer::{Nat, Order, add, total};

    #[degree(2)]
    fn mul(x: &Nat, y: &Nat) -> Nat {
        match x { Nat::Z => Nat::Z, Nat::S(x) => add(y, mul(x, y)) }
    }

    fn first_line(order: &Order, prices: &Prices) -> Option<u32> {
        let Order::Bundle(_, lines) = order else { return None };
        total(lines.first()?.1, prices, vec![]).ok()
    }
}

#[test]
fn enums_and_functions_are_imported_from_another_crate() {
    let nat = |n| (0..n).fold(Nat::Z, |n, _| Nat::S(n));
    assert_eq!(mul(&nat(3), &nat(4)), nat(12));
    let order = Order::Bundle(Side::Left, vec![(nat(3), Order::Item("tea".into(), None))]);
    assert_eq!((total(&order, &Prices(2), vec![]), first_line(&order, &Prices(2))), (Ok(18), Some(6)));
}

#[test]
fn the_same_block_in_two_crates_is_two_blocks() {
    use crate::strict::{Nat, add};
    assert_eq!(add(&Nat::S(Nat::Z), &Nat::S(Nat::Z)), Nat::S(Nat::S(Nat::default())));
}

#[test]
fn a_macro_of_another_crate_reaches_the_library_through_it() {
    consumer::unary!(Count);
    assert_eq!(twice(&Count::Of(Nat::S(Nat::Z))), Count::Of(Nat::S(Nat::S(Nat::Z))));
}
