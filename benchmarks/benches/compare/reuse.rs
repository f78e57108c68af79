//! Ages a store, so that new nodes land in the gaps between old ones.

use fastrand::Rng;

use crate::contender::Contender;

const LEAST_FIRST_WAVE: usize = 3_000_000;
const SECOND_WAVE: usize = 500_000;
/// Above every input of a circuit, so that nothing built later is found in the store.
const FIRST_INPUT: u32 = 1 << 30;
const GATES_FOR_EACH_INPUT: usize = 15;
const SURVIVES_ONE_IN: u32 = 32;

/// The first wave leaves gaps for at least `room` nodes; the second fills some and frees them again.
/// Returns the survivors, which keep the gaps apart for as long as they live.
pub fn age<C: Contender>(contender: &mut C, room: usize) -> Vec<C::Aig> {
    let mut rng = Rng::with_seed(2);
    let mut survivors = Vec::new();
    let mut index = FIRST_INPUT;
    for nodes in [LEAST_FIRST_WAVE.max(room + room / 12), SECOND_WAVE] {
        let mut wave = Vec::with_capacity(nodes);
        let mut inputs: Vec<C::Aig> = Vec::new();
        // Gates read inputs alone: a survivor then holds little, and hashconsing, which scans its
        // whole table once for each level of garbage, finishes.
        while wave.len() + inputs.len() < nodes {
            let input = contender.input(index);
            index += 1;
            for earlier in inputs.iter().rev().take(GATES_FOR_EACH_INPUT) {
                wave.push(contender.and(earlier, &input));
            }
            inputs.push(input);
        }
        drop(inputs);
        survivors.extend(wave.into_iter().filter(|_| rng.u32(..SURVIVES_ONE_IN) == 0));
        contender.reclaim(&mut survivors);
    }
    survivors
}
