//! Circuits as plain lists of gates, which belong to no contender.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use flussab_aiger::binary::{Config, Parser};
use rustc_hash::FxHashMap;

use crate::contender::Contender;

/// A position in a circuit's list of gates.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Wire(u32);

impl Wire {
    fn of<T>(self, values: &[T]) -> &T {
        &values[self.0 as usize]
    }
}

#[derive(Clone, Copy)]
enum Gate {
    Input(u32),
    Not(Wire),
    And(Wire, Wire),
}

/// Each gate comes after those that it reads.
#[derive(Default)]
pub struct Circuit {
    gates: Vec<Gate>,
    outputs: Vec<Wire>,
    pub inputs: u32,
}

/// A circuit in a contender's store.
pub struct Built<T> {
    pub outputs: Vec<T>,
    /// Handed back so that the caller decides when these handles drop.
    _wires: Vec<T>,
}

impl Circuit {
    pub fn nodes(&self) -> usize {
        self.gates.len()
    }

    /// Calls one constructor for each gate, adding `shift` to the index of every input.
    pub fn build<C: Contender>(&self, contender: &mut C, shift: u32) -> Built<C::Aig> {
        self.evaluate(|gate, wires| match gate {
            Gate::Input(index) => contender.input(index + shift),
            Gate::Not(a) => contender.not(a.of(wires)),
            Gate::And(a, b) => contender.and(a.of(wires), b.of(wires)),
        })
    }

    pub fn depth(&self) -> u32 {
        let depths = self.evaluate::<u32>(|gate, depths| match gate {
            Gate::Input(_) => 0,
            Gate::Not(a) => *a.of(depths),
            Gate::And(a, b) => a.of(depths).max(b.of(depths)) + 1,
        });
        depths.outputs.into_iter().max().unwrap_or(0)
    }

    pub fn simulate(&self, words: &[u64]) -> Vec<u64> {
        let values = self.evaluate::<u64>(|gate, values| match gate {
            Gate::Input(index) => words[index as usize],
            Gate::Not(a) => !a.of(values),
            Gate::And(a, b) => a.of(values) & b.of(values),
        });
        values.outputs
    }

    fn evaluate<T: Clone>(&self, mut value: impl FnMut(Gate, &[T]) -> T) -> Built<T> {
        let mut wires = Vec::with_capacity(self.gates.len());
        for &gate in &self.gates {
            wires.push(value(gate, &wires));
        }
        Built { outputs: self.outputs.iter().map(|o| o.of(&wires).clone()).collect(), _wires: wires }
    }
}

/// Writes a circuit with at most one inverter on each wire.
#[derive(Default)]
struct Writer {
    circuit: Circuit,
    inverses: FxHashMap<Wire, Wire>,
}

impl Writer {
    fn push(&mut self, gate: Gate) -> Wire {
        self.circuit.gates.push(gate);
        Wire(self.circuit.gates.len() as u32 - 1)
    }

    fn inputs(&mut self, count: usize) -> Vec<Wire> {
        let first = self.circuit.inputs;
        self.circuit.inputs += count as u32;
        let indices = first..self.circuit.inputs;
        indices.map(|index| self.push(Gate::Input(index))).collect()
    }

    fn not(&mut self, a: Wire) -> Wire {
        if let Gate::Not(inner) = *a.of(&self.circuit.gates) {
            return inner;
        }
        if let Some(&inverse) = self.inverses.get(&a) {
            return inverse;
        }
        let inverse = self.push(Gate::Not(a));
        self.inverses.insert(a, inverse);
        inverse
    }

    fn not_if(&mut self, invert: bool, a: Wire) -> Wire {
        if invert { self.not(a) } else { a }
    }

    fn and(&mut self, a: Wire, b: Wire) -> Wire {
        self.push(Gate::And(a, b))
    }

    fn or(&mut self, a: Wire, b: Wire) -> Wire {
        let (a, b) = (self.not(a), self.not(b));
        let neither = self.and(a, b);
        self.not(neither)
    }

    /// The sum and the carry of two bits.
    fn half_add(&mut self, a: Wire, b: Wire) -> (Wire, Wire) {
        let (either, both) = (self.or(a, b), self.and(a, b));
        let not_both = self.not(both);
        (self.and(either, not_both), both)
    }

    /// Adds `bits` to the part of `total` that starts at position `from`.
    fn add(&mut self, total: &mut Vec<Wire>, from: usize, bits: &[Wire]) {
        let mut carry = None;
        for (position, &bit) in (from..).zip(bits) {
            let mut sum = bit;
            for addend in [total.get(position).copied(), carry.take()].into_iter().flatten() {
                let overflow;
                (sum, overflow) = self.half_add(sum, addend);
                carry = Some(carry.map_or(overflow, |earlier| self.or(earlier, overflow)));
            }
            match total.get_mut(position) {
                Some(slot) => *slot = sum,
                None => total.push(sum),
            }
        }
        total.extend(carry);
    }

    fn finish(mut self, outputs: Vec<Wire>) -> Circuit {
        self.circuit.outputs = outputs;
        self.circuit
    }
}

/// An array multiplier, of about `8 * bits * bits` AND gates.
pub fn multiplier(bits: usize) -> Circuit {
    let mut writer = Writer::default();
    let (a, b) = (writer.inputs(bits), writer.inputs(bits));
    let mut product = Vec::new();
    for (row, &factor) in b.iter().enumerate() {
        let partial: Vec<_> = a.iter().map(|&bit| writer.and(bit, factor)).collect();
        writer.add(&mut product, row, &partial);
    }
    writer.finish(product)
}

/// Each AND gate reads two earlier signals, chosen uniformly, and inverts each half the time.
/// Whatever no gate reads is an output, so no gate is dead.
pub fn random(ands: usize) -> Circuit {
    let (mut writer, mut rng) = (Writer::default(), Rng::with_seed(1));
    let mut signals = writer.inputs(1024);
    let mut read = vec![false; signals.len() + ands];
    for _ in 0..ands {
        let [a, b] = [(); 2].map(|()| {
            let choice = rng.usize(..signals.len());
            read[choice] = true;
            writer.not_if(rng.bool(), signals[choice])
        });
        signals.push(writer.and(a, b));
    }
    let unread = signals.into_iter().zip(read).filter(|&(_, read)| !read);
    writer.finish(unread.map(|(signal, _)| signal).collect())
}

pub fn hyp_path() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data/epfl/hyp.aig")
}

/// Reads a binary AIGER file without latches or constants.
pub fn read(path: &Path) -> Result<Circuit> {
    let file = File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
    let aig = Parser::<u32>::from_read(file, Config::default())?.parse()?;
    ensure!(aig.latches.is_empty(), "latches are not supported");
    let mut writer = Writer::default();
    let mut signals = writer.inputs(aig.input_count);
    let wire = |writer: &mut Writer, signals: &[Wire], literal: u32| {
        ensure!(literal >= 2, "constants are not supported");
        Ok(writer.not_if(literal % 2 == 1, signals[literal as usize / 2 - 1]))
    };
    for gate in &aig.and_gates {
        let [a, b] = gate.inputs.map(|input| wire(&mut writer, &signals, input));
        signals.push(writer.and(a?, b?));
    }
    let outputs = aig.outputs.iter().map(|&o| wire(&mut writer, &signals, o));
    let outputs = outputs.collect::<Result<_>>()?;
    Ok(writer.finish(outputs))
}
