//! Every kind of value, as a field, an argument and a result.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use tiered::{Term, measure, tiered};

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Symbol(&'static str);

/// Has none of the traits of an atom.
pub struct Env {
    values: HashMap<Symbol, i64>,
    lookups: AtomicU32,
}

trait Oracle {
    fn answer(&self) -> u8;
}

const PLUS: Symbol = Symbol("+");

tiered! {
    #[derive(Clone, Copy, Debug, PartialOrd, Default)]
    pub enum Level { #[default] Low = 3, High = 9 }

    #[derive(Clone, PartialEq, Default)]
    pub enum Data {
        #[default]
        Empty,
        Unit(),
        Narrow(u8, char, bool),
        Wide(u128, i64, f32, Level, isize),
        Float(f64),
        Text(String, &'static str, Symbol, [u8; 2]),
        Sums(Option<Self>, Result<(Data, u8), Vec<Stmt>>, ()),
        Table { rows: Vec<Vec<(String, Option<Data>)>>, units: Vec<()> },
        Many(u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, Data),
    }
    pub enum Stmt { Say(Data), Block(Vec<Stmt>) }
    pub enum Expr { Var(Symbol), Apply(Symbol, Vec<Expr>) }

    fn copy(d: &Data) -> Data {
        match d {
            Data::Sums(Some(a), Ok((b, n)), ()) => Data::Sums(Some(copy(a)), Ok((copy(b), n)), ()),
            Data::Sums(None, Err(stmts), _) => Data::Sums(None, Err(copy_all(stmts)), ()),
            Data::Table { rows, units } => Data::Table {
                rows: rows.iter().map(|row| row.iter().map(|(key, cell)| match cell {
                    Some(data) => (key, Some(copy(data))),
                    None => (key, None),
                }).collect()).collect(),
                units,
            },
            Data::Many(a, .., z, rest) => Data::Many(z, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, a, copy(rest)),
            other => other,
        }
    }

    fn copy_all(stmts: &[Stmt]) -> Vec<Stmt> {
        stmts.iter().map(|stmt| match stmt {
            Stmt::Say(d) => Stmt::Say(copy(d)),
            Stmt::Block(inner) => Stmt::Block(copy_all(inner)),
        }).collect()
    }

    fn level(a: Level, b: &Level) -> (bool, u8) { (a < *b, a as u8) }

    fn borrowed(names: &[&str], (first, _): (Option<&Data>, u8), owned: Vec<Data>) -> (Vec<String>, Option<Data>, Data) {
        (names.to_vec(), first.cloned(), owned[0].clone())
    }

    #[trusted]
    fn lookup(env: &Env, name: &Symbol) -> Result<i64, String> {
        env.lookups.fetch_add(1, Relaxed);
        env.values.get(name).copied().ok_or_else(|| format!("unbound {}", name.0))
    }

    fn eval(e: &Expr, env: &Env) -> Result<i64, String> {
        match e {
            Expr::Var(name) => lookup(env, name),
            Expr::Apply(op, args) if op == PLUS => args.iter().map(|arg| eval(arg, env)).sum(),
            Expr::Apply(_, args) => Ok(-eval(&args[0], env)?),
        }
    }

    fn mentions(e: &Expr, name: &Symbol) -> bool {
        match e {
            Expr::Var(own) => own == name,
            Expr::Apply(_, args) => args.iter().any(|arg| mentions(arg, name)),
        }
    }

    #[trusted]
    fn ask(oracle: &dyn Oracle) -> u8 { oracle.answer() }

    #[trusted]
    fn initial(text: &str) -> &str { &text[..1] }

    fn relay(oracle: &dyn Oracle) -> u8 { ask(oracle) }

    fn ask_both(a: &dyn Oracle, b: &dyn Oracle, text: &str) -> (u8, u8, String) { (relay(a), relay(b), initial(text)) }
}

fn samples() -> Vec<Data> {
    let cell = |key: &str| (key.to_string(), Some(Data::Float(1.5)));
    vec![
        Data::Empty,
        Data::Unit(),
        Data::Narrow(255, '\u{10ffff}', true),
        Data::Wide(u128::MAX - 1, i64::MIN, -0.5, Level::High, -1),
        Data::Text("é\n".into(), "static", Symbol("s"), [1, 2]),
        Data::Sums(Some(Data::Empty), Ok((Data::Unit(), 7)), ()),
        Data::Sums(None, Err(vec![Stmt::Block(vec![]), Stmt::Block(vec![Stmt::Say(Data::Empty); 9])]), ()),
        Data::Table(vec![vec![cell("a"), cell("b")], vec![]], vec![(); 5]),
        Data::Many(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 0, Data::Empty),
    ]
}

#[test]
fn every_field_survives_views_functions_and_collection() {
    let all = samples();
    tiered::collect();
    for (index, data) in all.iter().enumerate() {
        assert_eq!(&Data::from(data.view()), data);
        assert_eq!(&copy(data), data);
        assert_eq!(samples().iter().position(|other| other == data), Some(index));
    }
    assert_eq!(all[2].view(), DataView::Narrow(255, '\u{10ffff}', true));
    assert_eq!(all[3].view(), DataView::Wide(u128::MAX - 1, i64::MIN, -0.5, Level::High, -1));
    assert_eq!(all[4].view(), DataView::Text("é\n".into(), "static", Symbol("s"), [1, 2]));
    assert!(matches!(all[7].view(), DataView::Table { rows, units } if rows[0][1].0 == "b" && units.len() == 5));
}

#[test]
fn a_handle_is_small_and_has_the_usual_traits() {
    fn has_traits<T: Clone + Eq + std::hash::Hash + std::fmt::Debug + Send + Sync + 'static>() -> usize {
        size_of::<T>()
    }
    assert!(has_traits::<Data>() <= 8);
    assert_eq!((Data::default(), Level::default()), (Data::Empty, Level::Low));
    assert_eq!(level(Level::Low, &Level::High), (true, 3));
}

#[test]
fn floats_are_shared_by_their_bits() {
    assert_eq!(Data::Float(f64::NAN), Data::Float(f64::NAN));
    assert_ne!(Data::Float(0.0), Data::Float(-0.0));
}

#[test]
fn sizes_count_the_nodes_of_every_type() {
    let data = &samples()[6];
    assert_eq!((data.dag_size(), data.tree_size(), data.height()), (5, Some(21), 3));
    assert_eq!(data.subterms().collect::<Vec<_>>(), [Data::Empty, data.clone()]);
    assert_eq!((Data::Empty.dag_size(), Data::Empty.tree_size(), Data::Empty.height()), (1, Some(1), 0));
    assert_eq!(samples()[5].subterms().collect::<Vec<_>>(), [Data::Empty, Data::Unit(), samples()[5].clone()]);
}

#[test]
fn arguments_may_be_borrowed_at_any_depth() {
    let result = borrowed(&["a", "b"], (Some(&Data::Unit()), 0), vec![Data::Empty]);
    assert_eq!(result, (vec!["a".into(), "b".into()], Some(Data::Unit()), Data::Empty));
}

#[test]
fn a_context_reaches_trusted_functions_once_for_each_distinct_call() {
    let env = Env { values: [(Symbol("x"), 1)].into(), lookups: AtomicU32::new(0) };
    let doubled = |name| (0..60).fold(Expr::Var(Symbol(name)), |e, _| Expr::Apply(PLUS, vec![e.clone(), e]));
    let expr = Expr::Apply(Symbol("-"), vec![doubled("x")]);
    let (value, cost) = measure(|| eval(&expr, &env));
    assert_eq!((value, cost.steps, env.lookups.load(Relaxed)), (Ok(-(1 << 60)), 62, 1));
    assert_eq!(eval(&doubled("y"), &env), Err("unbound y".into()));
    assert!(mentions(&expr, &Symbol("x")) && !mentions(&expr, &Symbol("y")));
}

#[test]
fn contexts_at_one_address_are_told_apart() {
    struct Always<const N: u8>;
    impl<const N: u8> Oracle for Always<N> {
        fn answer(&self) -> u8 {
            N
        }
    }
    let both = (Always::<1>, Always::<2>);
    assert_eq!(ask_both(&both.0, &both.1, "word"), (1, 2, "w".into()));
}
