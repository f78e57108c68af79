//! The work, as a user of this library would write it.

use tiered::tiered;

tiered! {
    pub enum Aig { Const(bool), Input(u32), Not(Aig), And(Aig, Aig) }

    pub fn max_depth(outputs: &[Aig]) -> u32 {
        outputs.iter().map(depth).max().unwrap_or(0)
    }

    fn depth(gate: &Aig) -> u32 {
        match gate {
            Aig::Const(_) | Aig::Input(_) => 0,
            Aig::Not(a) => depth(a),
            Aig::And(a, b) => depth(a).max(depth(b)) + 1,
        }
    }

    pub fn simulate_all(outputs: &[Aig], words: &[u64]) -> Vec<u64> {
        outputs.iter().map(|output| simulate(output, words)).collect()
    }

    fn simulate(gate: &Aig, words: &[u64]) -> u64 {
        match gate {
            Aig::Const(false) => 0,
            Aig::Const(true) => u64::MAX,
            Aig::Input(index) => words[*index as usize],
            Aig::Not(a) => !simulate(a, words),
            Aig::And(a, b) => simulate(a, words) & simulate(b, words),
        }
    }

    pub fn rename_all(outputs: &[Aig], shift: u32) -> Vec<Aig> {
        outputs.iter().map(|output| rename(output, shift)).collect()
    }

    fn rename(gate: &Aig, shift: u32) -> Aig {
        match gate {
            Aig::Const(_) => gate.clone(),
            Aig::Input(index) => Aig::Input(*index + shift),
            Aig::Not(a) => Aig::Not(rename(a, shift)),
            Aig::And(a, b) => Aig::And(rename(a, shift), rename(b, shift)),
        }
    }

    pub fn propagate_all(outputs: &[Aig], fixed: &[Option<bool>], shift: u32) -> Vec<Aig> {
        outputs.iter().map(|output| propagate(output, fixed, shift)).collect()
    }

    fn propagate(gate: &Aig, fixed: &[Option<bool>], shift: u32) -> Aig {
        match gate {
            Aig::Const(_) => gate.clone(),
            Aig::Input(index) => match fixed[*index as usize] {
                Some(value) => Aig::Const(value),
                None => Aig::Input(*index + shift),
            },
            Aig::Not(a) => match propagate(a, fixed, shift) {
                Aig::Const(value) => Aig::Const(!value),
                a => Aig::Not(a),
            },
            Aig::And(a, b) => match (propagate(a, fixed, shift), propagate(b, fixed, shift)) {
                (Aig::Const(false), _) | (_, Aig::Const(false)) => Aig::Const(false),
                (Aig::Const(true), other) | (other, Aig::Const(true)) => other,
                (a, b) => Aig::And(a, b),
            },
        }
    }

    pub fn fingerprints(outputs: &[Aig]) -> Vec<u64> {
        outputs.iter().map(fingerprint).collect()
    }

    fn fingerprint(gate: &Aig) -> u64 {
        match gate {
            Aig::Const(value) => *value as u64,
            Aig::Input(index) => mix(2, *index as u64),
            Aig::Not(a) => mix(3, fingerprint(a)),
            Aig::And(a, b) => mix(fingerprint(a), fingerprint(b)),
        }
    }

    #[trusted]
    fn mix(a: u64, b: u64) -> u64 {
        crate::contender::mix(a, b)
    }
}

tiered! {
    pub enum Bdd { False, True, Branch(u32, Bdd, Bdd) }

    pub fn conjoin(a: &Bdd, b: &Bdd) -> Bdd {
        match (a, b) {
            (Bdd::False, _) | (_, Bdd::False) => Bdd::False,
            (Bdd::True, other) | (other, Bdd::True) => other.clone(),
            _ if a == b => a.clone(),
            (Bdd::Branch(x, a0, a1), Bdd::Branch(y, b0, b1)) => {
                if x < y {
                    branch(*x, conjoin(a0, b), conjoin(a1, b))
                } else if y < x {
                    branch(*y, conjoin(a, b0), conjoin(a, b1))
                } else {
                    branch(*x, conjoin(a0, b0), conjoin(a1, b1))
                }
            }
        }
    }

    fn branch(variable: u32, low: Bdd, high: Bdd) -> Bdd {
        if low == high { low } else { Bdd::Branch(variable, low, high) }
    }

    pub fn paths(bdd: &Bdd) -> u64 {
        match bdd {
            Bdd::False => 0,
            Bdd::True => 1,
            Bdd::Branch(_, low, high) => paths(low) + paths(high),
        }
    }
}

tiered! {
    pub enum Tree { Leaf(u64), Node(Tree, Tree) }

    pub fn sum(tree: &Tree) -> u64 {
        match tree {
            Tree::Leaf(value) => *value,
            Tree::Node(left, right) => sum(left).wrapping_add(sum(right)),
        }
    }

    pub fn raise(tree: &Tree, by: u64) -> Tree {
        match tree {
            Tree::Leaf(value) => Tree::Leaf(*value + by),
            Tree::Node(left, right) => Tree::Node(raise(left, by), raise(right, by)),
        }
    }
}
