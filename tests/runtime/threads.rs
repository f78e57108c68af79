use crate::{Tree, TreeView, balanced, distinct, shift, sum};
use std::rc::Rc;
use std::sync::{Barrier, Mutex};
use std::thread;
use tiered::{collect, tiered};

#[test]
fn two_threads_that_build_the_same_term_get_equal_handles() {
    let (start, leaves) = (Barrier::new(2), (5 << 50..(5 << 50) + 50_000).collect::<Vec<_>>());
    let build = || {
        start.wait();
        shift(&balanced(&leaves), 1 << 20)
    };
    let [a, b] = thread::scope(|scope| [scope.spawn(build), scope.spawn(build)].map(|thread| thread.join().unwrap()));
    assert!(a == b);
}

/// The same trees without the store.
#[derive(PartialEq)]
enum Model {
    Leaf(u64),
    Node(Rc<Model>, Rc<Model>),
}

impl Model {
    fn of(tree: &Tree) -> Rc<Self> {
        Rc::new(match tree.view() {
            TreeView::Leaf(n) => Self::Leaf(n),
            TreeView::Node(l, r) => Self::Node(Self::of(&l), Self::of(&r)),
        })
    }

    fn leaves(&self) -> Vec<u64> {
        match self {
            Self::Leaf(n) => vec![*n],
            Self::Node(l, r) => [l.leaves(), r.leaves()].concat(),
        }
    }

    fn shift(&self, by: u64) -> Rc<Self> {
        Rc::new(match self {
            Self::Leaf(n) => Self::Leaf(n.wrapping_add(by)),
            Self::Node(l, r) => Self::Node(l.shift(by), r.shift(by)),
        })
    }
}

/// Few labels, so that the threads keep finding each other's nodes, dead and alive.
fn churn(seed: u64, exchange: &Mutex<Tree>) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut pool = vec![(Tree::Leaf(0), Rc::new(Model::Leaf(0))); 8];
    for _ in 0..30_000 {
        let [(a, model_a), (b, model_b)] = [(); 2].map(|()| pool[random.usize(..8)].clone());
        assert_eq!(a == b, model_a == model_b);
        let label = random.u64(..3);
        let (tree, model) = match (random.u8(..100), a.view(), &*model_a) {
            (0, ..) => {
                collect();
                continue;
            }
            (..45, ..) if model_a.leaves().len() + model_b.leaves().len() < 24 => {
                (Tree::Node(a, b), Rc::new(Model::Node(model_a, model_b)))
            }
            (..60, TreeView::Node(left, _), Model::Node(model, _)) => (left, Rc::clone(model)),
            (..80, ..) => (shift(&a, label.wrapping_sub(1)), model_a.shift(label.wrapping_sub(1))),
            (..90, ..) => {
                let received = std::mem::replace(&mut *exchange.lock().unwrap(), a);
                let model = Model::of(&received);
                (received, model)
            }
            _ => (Tree::Leaf(label), Rc::new(Model::Leaf(label))),
        };
        assert!(Model::of(&tree) == model);
        assert_eq!(sum(&tree), model.leaves().into_iter().fold(0, u64::wrapping_add));
        pool[random.usize(..8)] = (tree, model);
    }
}

#[test]
fn every_result_matches_a_model_while_threads_build_drop_and_collect() {
    let exchange = &Mutex::new(Tree::Leaf(0));
    thread::scope(|scope| (0..4).for_each(|seed| drop(scope.spawn(move || churn(seed, exchange)))));
}

tiered! {
    use crate::Tree as T;

    #[trusted]
    fn pause(gate: &Barrier) {
        gate.wait();
        gate.wait();
    }

    /// Holds a new node by its number alone while it waits.
    fn hold(t: &T, gate: &Barrier) -> T {
        let made = T::Node(t, T::Node(t, t));
        pause(gate);
        made
    }
}

#[test]
fn a_collection_neither_waits_for_a_running_call_nor_frees_its_nodes() {
    let (tree, gate) = (distinct(3), Barrier::new(2));
    let made = thread::scope(|scope| {
        let call = scope.spawn(|| hold(&tree, &gate));
        gate.wait();
        collect();
        drop(distinct(5000));
        gate.wait();
        call.join().unwrap()
    });
    assert_eq!(made, Tree::Node(tree.clone(), Tree::Node(tree.clone(), tree)));
}

#[test]
fn thread_locals_may_hold_and_make_terms_as_they_are_destroyed() {
    static KEPT: Mutex<Vec<u64>> = Mutex::new(Vec::new());
    struct Last(Tree);
    impl Drop for Last {
        fn drop(&mut self) {
            let total = tiered::Cache::new().run(|| sum(&shift(&Tree::Node(self.0.clone(), Tree::Leaf(2)), 10)));
            collect();
            KEPT.lock().unwrap().push(total);
        }
    }
    thread_local! {
        static EARLY: std::cell::RefCell<Option<Last>> = const { std::cell::RefCell::new(None) };
        static LATE: Last = Last(Tree::Leaf(1));
    }
    // One is registered before the library's own thread-locals and one after.
    let work = || {
        EARLY.with_borrow_mut(|early| *early = Some(Last(shift(&Tree::Leaf(0), 1))));
        LATE.with(|late| sum(&late.0))
    };
    assert_eq!(thread::spawn(work).join().unwrap(), 1);
    assert_eq!(*KEPT.lock().unwrap(), [23, 23]);
}
