tiered::tiered! {
    enum Formula { Var(u32), And(Formula, Formula), Or(Formula, Formula) }
    use Formula::*;

    fn distribute(a: &Formula, b: &Formula) -> Formula {
        match (a, b) {
            (And(x, y), _) => And(distribute(x, b), distribute(y, b)),
            (_, And(x, y)) => And(distribute(a, x), distribute(a, y)),
            _ => Or(a, b),
        }
    }

    fn cnf(f: &Formula) -> Formula {
        match f {
            Var(_) => f,
            And(a, b) => And(cnf(a), cnf(b)),
            Or(a, b) => distribute(cnf(a), cnf(b)),
        }
    }
}

fn main() {}
