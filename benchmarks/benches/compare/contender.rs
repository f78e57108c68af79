//! What the harness asks of each implementation.

use anyhow::Result;

use crate::trial::{Sample, Trial};

/// And-inverter graphs and BDDs, hash-consed. A method that takes `outputs` shares one memo table
/// among them, and no method remembers results from one call to the next.
pub trait Contender {
    type Aig: Clone;
    type Bdd: Clone;

    /// `nodes` is the size of the circuit to come, for those who size their memo tables by hand.
    fn new(nodes: usize) -> Self;

    fn input(&mut self, index: u32) -> Self::Aig;
    fn not(&mut self, a: &Self::Aig) -> Self::Aig;
    fn and(&mut self, a: &Self::Aig, b: &Self::Aig) -> Self::Aig;

    /// The AND gates on the longest path.
    fn depth(&mut self, outputs: &[Self::Aig]) -> u32;
    /// The outputs' values when input `i` is `words[i]`.
    fn simulate(&mut self, outputs: &[Self::Aig], words: &[u64]) -> Vec<u64>;
    /// Adds `shift` to the index of every input.
    fn rename(&mut self, outputs: &[Self::Aig], shift: u32) -> Vec<Self::Aig>;
    /// As `rename`, but input `i` becomes `fixed[i]` if that is set, and gates absorb constants.
    fn propagate(&mut self, outputs: &[Self::Aig], fixed: &[Option<bool>], shift: u32) -> Vec<Self::Aig>;
    /// Hashes each output's structure with [`mix`]: a constant gives 0 or 1, an input
    /// `mix(2, index)`, an inverter `mix(3, a)`, and a gate `mix(a, b)`.
    fn fingerprints(&mut self, outputs: &[Self::Aig]) -> Vec<u64>;

    fn leaf(&mut self, value: bool) -> Self::Bdd;
    /// `low` and `high` differ, and test only variables above `variable`.
    fn branch(&mut self, variable: u32, low: &Self::Bdd, high: &Self::Bdd) -> Self::Bdd;
    fn conjoin(&mut self, a: &Self::Bdd, b: &Self::Bdd) -> Self::Bdd;
    /// The paths that lead to true.
    fn paths(&mut self, bdd: &Self::Bdd) -> u64;

    /// Frees what can be freed. `survivors` are the only handles left, and may be moved.
    fn reclaim(&mut self, survivors: &mut Vec<Self::Aig>);
}

/// Combines two hashes; the order matters.
pub fn mix(a: u64, b: u64) -> u64 {
    let sum = a.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(b);
    (sum ^ (sum >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

/// Which side of a target a contender is on.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Library,
    Crate,
    Arena,
}

/// A contender with its type erased.
pub struct Entry {
    pub name: &'static str,
    pub role: Role,
    pub run: fn(&Trial) -> Result<Vec<Sample>>,
}

impl Entry {
    pub const fn new<C: Contender>(name: &'static str, role: Role) -> Self {
        let run = Trial::run::<C>;
        Self { name, role, run }
    }
}
