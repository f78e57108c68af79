//! This library behind the interface that all contenders share.

use super::terms::{self, Aig, Bdd};
use crate::contender::Contender;

pub struct Tiered;

impl Contender for Tiered {
    type Aig = Aig;
    type Bdd = Bdd;

    fn new(_: usize) -> Self {
        Self
    }

    fn input(&mut self, index: u32) -> Aig {
        Aig::Input(index)
    }

    fn not(&mut self, a: &Aig) -> Aig {
        Aig::Not(a.clone())
    }

    fn and(&mut self, a: &Aig, b: &Aig) -> Aig {
        Aig::And(a.clone(), b.clone())
    }

    fn depth(&mut self, outputs: &[Aig]) -> u32 {
        terms::max_depth(outputs)
    }

    fn simulate(&mut self, outputs: &[Aig], words: &[u64]) -> Vec<u64> {
        terms::simulate_all(outputs, words)
    }

    fn rename(&mut self, outputs: &[Aig], shift: u32) -> Vec<Aig> {
        terms::rename_all(outputs, shift)
    }

    fn propagate(&mut self, outputs: &[Aig], fixed: &[Option<bool>], shift: u32) -> Vec<Aig> {
        terms::propagate_all(outputs, fixed, shift)
    }

    fn fingerprints(&mut self, outputs: &[Aig]) -> Vec<u64> {
        terms::fingerprints(outputs)
    }

    fn leaf(&mut self, value: bool) -> Bdd {
        if value { Bdd::True } else { Bdd::False }
    }

    fn branch(&mut self, variable: u32, low: &Bdd, high: &Bdd) -> Bdd {
        Bdd::Branch(variable, low.clone(), high.clone())
    }

    fn conjoin(&mut self, a: &Bdd, b: &Bdd) -> Bdd {
        terms::conjoin(a, b)
    }

    fn paths(&mut self, bdd: &Bdd) -> u64 {
        terms::paths(bdd)
    }

    fn reclaim(&mut self, _: &mut Vec<Aig>) {
        tiered::collect();
    }
}
