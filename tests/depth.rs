//! Nothing depends on the depth of the native stack. The large terms get a process of their own.

use tiered::{Term, measure, tiered};

tiered! {
    enum Rose { Node(u32, Vec<Rose>) }

    fn count(t: &Rose) -> u64 {
        let Rose::Node(_, children) = t;
        1 + children.iter().map(count).sum::<u64>()
    }

    enum Nat { Z, S(Nat) }

    fn double(n: &Nat) -> Nat {
        match n { Nat::Z => Nat::Z, Nat::S(n) => Nat::S(Nat::S(double(n))) }
    }

    fn fail_at_the_bottom(n: &Nat) -> u8 {
        match n { Nat::Z => panic!("the bottom"), Nat::S(n) => fail_at_the_bottom(n) + 1 }
    }
}

fn nat(n: usize) -> Nat {
    (0..n).fold(Nat::Z, |n, _| Nat::S(n))
}

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

fn build_map_compare_print_and_drop(depth: usize) {
    on_a_small_stack(move || {
        let half = nat(depth / 2);
        let deep = nat(depth);
        assert!(double(&half) == deep);
        let (deeper, cost) = measure(|| double(&deep));
        assert_eq!((cost.steps, deep.height()), (depth as u64 + 1, depth));
        assert_eq!((deep.dag_size(), deep.tree_size()), (depth + 1, Some(depth as u128 + 1)));
        assert_eq!(format!("{deep:?}").matches('S').count(), depth);
        drop((half, deep, deeper));
        tiered::collect();
        assert_eq!(double(&Nat::S(Nat::Z)), nat(2));
    });
}

#[test]
fn a_million_deep() {
    build_map_compare_print_and_drop(1_000_000);
}

#[test]
#[cfg(not(debug_assertions))]
fn ten_million_deep() {
    build_map_compare_print_and_drop(10_000_000);
}

#[test]
fn deep_through_closures_with_wide_nodes_at_every_depth() {
    on_a_small_stack(|| {
        let level =
            |rest, depth: u32| Rose::Node(0, (0..4).map(|i| Rose::Node(4 * depth + i, vec![])).chain([rest]).collect());
        assert_eq!(count(&(0..50_000).fold(Rose::Node(0, vec![]), level)), 250_001);
    });
}

#[test]
fn a_budget_or_a_panic_unwinds_across_stacks() {
    on_a_small_stack(|| {
        let deep = nat(200_000);
        assert_eq!(tiered::Budget::new().steps(150_000).run(|| double(&deep)).err(), Some(tiered::Exhausted::Steps));
        assert!(std::panic::catch_unwind(|| fail_at_the_bottom(&deep)).is_err());
        assert!(double(&deep) == nat(400_000));
    });
}

/// Repeats a statement 2 to the power of the number of stars times, in a recursive function.
macro_rules! large_frame {
    ($x:ident [* $($stars:tt)*] $($stmts:tt)*) => { large_frame!($x [$($stars)*] $($stmts)* $($stmts)*); };
    ($x:ident [] $($stmts:tt)*) => {
        tiered! {
            use Nat;

            fn heavy(n: &Nat, start: u128) -> u128 {
                let Nat::S(n) = n else { return start };
                let $x = (heavy(n, start), 0u128, 0u128, 0u128, 0u128, 0u128, 0u128, 0u128);
                $($stmts)*
                $x.0
            }
        }
    };
}

large_frame!(x [* * * * * * * * * * *] let x = (x.0 + 1, x.2, x.1, 0u128, 0u128, 0u128, 0u128, 0u128););

#[test]
fn a_body_whose_frame_is_larger_than_the_whole_stack() {
    on_a_small_stack(|| assert_eq!(heavy(&nat(100), 0), 100 * 2048));
}
