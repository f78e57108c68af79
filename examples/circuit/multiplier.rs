//! A circuit to work on when no file is given. Plain Rust builds it, one constructor call a gate.

use crate::aig::{Aig, Circuit, and, not};

/// Multiplies two unsigned numbers of `width` bits by long multiplication. The pins are the first
/// factor and then the second; every number has its least significant bit first.
pub fn multiplier(width: u32) -> Circuit {
    let pins: Vec<_> = (0..2 * width).map(Aig::Input).collect();
    let (a, b) = pins.split_at(width as usize);
    let mut product = vec![Aig::False; pins.len()];
    for (row, b_bit) in b.iter().enumerate() {
        let mut carry = Aig::False;
        for (sum, a_bit) in product[row..].iter_mut().zip(a) {
            (*sum, carry) = full_adder(sum, &and(a_bit, b_bit), &carry);
        }
        product[row + a.len()] = carry;
    }
    Circuit { inputs: pins.len(), outputs: product }
}

/// The sum and the carry of three bits.
fn full_adder(a: &Aig, b: &Aig, c: &Aig) -> (Aig, Aig) {
    let (partial, first_carry) = half_adder(a, b);
    let (sum, second_carry) = half_adder(&partial, c);
    (sum, or(&first_carry, &second_carry))
}

fn half_adder(a: &Aig, b: &Aig) -> (Aig, Aig) {
    let both = and(a, b);
    (and(&or(a, b), &not(&both)), both)
}

fn or(a: &Aig, b: &Aig) -> Aig {
    not(&and(&not(a), &not(b)))
}
