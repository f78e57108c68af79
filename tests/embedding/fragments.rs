//! Blocks that `macro_rules` puts together.

macro_rules! list {
    ($(#[$meta:meta])* $vis:vis $list:ident of $element:ty, $fold:ident($acc:ident, $x:ident) = $step:expr, from $start:literal, skip $skipped:pat, $($item:item)*) => {
        tiered::tiered! {
            $(#[$meta])*
            $vis enum $list { Nil, Cons($element, $list) }

            $vis fn $fold(list: &$list, $acc: $element) -> $element {
                match list {
                    $list::Nil => $acc + $start,
                    $list::Cons($skipped, rest) => $fold(rest, $acc),
                    $list::Cons($x, rest) => $fold(rest, $step * 2),
                }
            }

            $($item)*
        }
    };
}

// The caller's `list` and `rest` are not the macro's.
list! {
    /// Numbers.
    #[cfg(test)]
    pub(crate) Ints of i32, fold(list, rest) = list + rest, from -1, skip 0 | 100..,

    /// An item from the caller.
    #[degree(1)]
    fn length(xs: &Ints) -> u32 { match xs { Ints::Nil => 0, Ints::Cons(_, xs) => 1 + length(xs) } }

    enum Wrapper { Of(Ints) }
}

#[test]
fn fragments_keep_their_grouping_and_their_hygiene() {
    let ints = [0, 3, 200, 1].into_iter().rfold(Ints::Nil, |rest, x| Ints::Cons(x, rest));
    assert_eq!((fold(&ints, 1), length(&ints)), (((1 + 3) * 2 + 1) * 2 - 1, 4));
    assert_eq!(Wrapper::Of(ints.clone()).view(), WrapperView::Of(ints));
}

macro_rules! same_every_time {
    () => {
        tiered::tiered! {
            pub enum Nat { Z, S(Nat) }
            pub fn pred(n: &Nat) -> Nat { match n { Nat::S(n) => n, Nat::Z => n } }
        }
    };
}

#[test]
fn one_block_may_be_expanded_twice_and_inside_a_function() {
    {
        same_every_time!();
        assert_eq!(pred(&Nat::S(Nat::Z)), Nat::Z);
    }
    same_every_time!();
    tiered::tiered! {
        use {Nat, pred};
        fn back_two(n: &Nat) -> Nat { pred(pred(n)) }
    }
    assert_eq!(back_two(&Nat::S(Nat::S(Nat::Z))), Nat::Z);
}
