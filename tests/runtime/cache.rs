use crate::{Tree, balanced, distinct, shift, sum};
use tiered::{Cache, collect, measure, tiered};

struct Weights([u64; 2]);

tiered! {
    use crate::Tree as T;

    fn by_slice(t: &T, weights: &[u64]) -> u64 {
        match t { T::Leaf(n) => weights[n as usize], T::Node(l, r) => by_slice(l, weights) + by_slice(r, weights) }
    }

    #[trusted]
    fn weight(weights: &Weights, n: u64) -> u64 { weights.0[n as usize] }

    fn by_context(t: &T, weights: &Weights) -> u64 {
        match t { T::Leaf(n) => weight(weights, n), T::Node(l, r) => by_context(l, weights) + by_context(r, weights) }
    }
}

#[test]
fn a_changed_leaf_costs_its_depth() {
    let cache = Cache::new();
    let mut leaves: Vec<_> = (0..1 << 14).collect();
    let steps = |leaves: &[u64]| {
        let (total, cost) = measure(|| cache.run(|| sum(&balanced(leaves))));
        assert_eq!(total, leaves.iter().sum());
        cost.steps
    };
    assert_eq!(steps(&leaves), (1 << 15) - 1);
    collect();
    leaves[777] = 1 << 20;
    assert_eq!([steps(&leaves), steps(&leaves)], [15, 0]);
    assert_eq!(measure(|| sum(&balanced(&leaves))).1.steps, (1 << 15) - 1);
}

#[test]
fn reused_node_numbers_never_make_it_stale() {
    let cache = Cache::new();
    for _ in 0..30 {
        let tree = distinct(200);
        assert_eq!(cache.run(|| (sum(&tree), sum(&shift(&tree, 1)))), (sum(&tree), sum(&tree) + 200));
        drop(tree);
        collect();
    }
}

#[test]
fn a_slice_or_a_context_may_change_in_place() {
    let (tree, cache) = (balanced(&[0, 1, 1]), Cache::new());
    let mut weights = Weights([1, 10]);
    let both = |weights: &Weights| cache.run(|| (by_slice(&tree, &weights.0), by_context(&tree, weights)));
    assert_eq!(both(&weights), (21, 21));
    weights.0[1] = 100;
    assert_eq!(both(&weights), (201, 201));
    assert_eq!(measure(|| cache.run(|| by_slice(&tree, &[1, 10]))).1.steps, 0);
}

#[test]
fn caches_nest_and_move_between_threads() {
    let (tree, outer, inner) = (distinct(10), Cache::new(), Cache::new());
    let steps = |tree: &Tree| measure(|| sum(tree)).1.steps;
    assert_eq!(outer.run(|| [steps(&tree), inner.run(|| steps(&tree)), steps(&tree)]), [19, 19, 0]);
    assert_eq!(std::thread::spawn(move || inner.run(|| steps(&tree))).join().unwrap(), 0);
}
