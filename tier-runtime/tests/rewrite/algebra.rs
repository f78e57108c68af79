//! The tier rules.

use tier_runtime::rewrite::{Error, Function, Signature, Symbol, Tier, Tiers};

use crate::library::{HIGH, LOW, SIGNATURE, make, mirror, pick, sum, zero};

#[test]
fn basic_functions_have_the_tiers_of_their_rules() {
    assert_eq!(Function::id(&SIGNATURE, Tier(7)).to_string(), "id: (7) -> 7");
    assert_eq!(make(0, HIGH).to_string(), "s[Z]: () -> 1");
    assert_eq!(make(2, HIGH).to_string(), "s[N]: (1, 1) -> 1");
    assert_eq!(pick(&[LOW, Tier(5)], 1).to_string(), "p[2,2]: (0, 5) -> 5");
    assert_eq!(zero(&[LOW], HIGH).to_string(), "comp: (0) -> 1");

    let missing = Function::projection(&SIGNATURE, &[LOW], 1).unwrap_err();
    assert_eq!(missing, Error::NoSuchArgument { position: 1, arity: 1 });
    for stranger in [Symbol::new("S", 2), Symbol::new("T", 1)] {
        assert_eq!(Function::constructor(&SIGNATURE, &stranger, LOW).unwrap_err(), Error::NotAConstructor(stranger));
    }
}

#[test]
fn rec_must_descend_and_cond_need_not() {
    for (j, i) in (0..3).flat_map(|j| (0..3).map(move |i| (Tier(j), Tier(i)))) {
        let tiers = Tiers::new(&[j], i);
        let branches = [zero(&[], i), zero(&[j, i], i), zero(&[j, j, i, i], i)];
        let refusal = Function::rec(&SIGNATURE, tiers.clone(), &branches).err();
        assert_eq!(refusal, (j <= i).then(|| Error::RecurrenceTier(tiers.clone())));
        let branches = [zero(&[], i), zero(&[j], i), zero(&[j, j], i)];
        assert_eq!(Function::cond(&SIGNATURE, tiers.clone(), &branches).unwrap().tiers(), &tiers);
    }
}

#[test]
fn every_tier_of_a_branch_is_checked() {
    let (j, i, k) = (Tier(2), Tier(1), Tier(0));
    type Scheme = fn(&Signature, Tiers, &[Function]) -> Result<Function, Error>;
    let schemes: [(Scheme, [&[Tier]; 3]); 2] =
        [(Function::rec, [&[k], &[j, i, k], &[j, j, i, i, k]]), (Function::cond, [&[k], &[j, k], &[j, j, k]])];
    for (scheme, inputs) in schemes {
        let build = |branches: &[Function]| scheme(&SIGNATURE, Tiers::new(&[j, k], i), branches);
        let good = inputs.map(|inputs| zero(inputs, i));
        build(&good).unwrap();
        assert_eq!(build(&good[..2]).unwrap_err(), Error::BranchCount { expected: 3, found: 2 });
        assert!(matches!(scheme(&SIGNATURE, Tiers::new(&[], i), &good), Err(Error::NoSuchArgument { .. })));
        for (branch, inputs) in inputs.into_iter().enumerate() {
            for position in 0..=inputs.len() {
                let mut tiers = [inputs, &[i]].concat();
                tiers[position].0 += 1;
                let mut bad = good.clone();
                bad[branch] = zero(&tiers[..inputs.len()], tiers[inputs.len()]);
                assert!(matches!(build(&bad), Err(Error::BranchTiers { .. })), "{bad:?}");
            }
        }
    }
}

#[test]
fn comp_neither_raises_nor_lowers() {
    let sum = sum(HIGH, LOW);
    let id = |tier| Function::id(&SIGNATURE, tier);
    Function::comp(&[HIGH], &sum, &[id(HIGH), mirror(HIGH, LOW)]).unwrap();
    let refusal = |inputs: &[Tier], inner: &[Function]| Function::comp(inputs, &sum, inner).unwrap_err().to_string();
    assert_eq!(refusal(&[HIGH], &[id(HIGH), id(HIGH)]), "inner function 1 must have tiers (1) -> 0, but has (1) -> 1");
    // Doubling a result by recursion on it is the way to an exponential.
    assert_eq!(refusal(&[LOW], &[id(LOW), id(LOW)]), "inner function 0 must have tiers (0) -> 1, but has (0) -> 0");
    assert_eq!(refusal(&[HIGH], &[id(HIGH), id(LOW)]), "inner function 1 must have tiers (1) -> 0, but has (0) -> 0");
    assert_eq!(refusal(&[HIGH], &[id(HIGH)]), "`sum` has arity 2, but is applied to 1");
}

#[test]
fn signatures_must_agree() {
    let other = Signature::new([&Symbol::new("Z", 0)]).unwrap();
    let mixed = Function::comp(&[LOW], &make(1, LOW), &[Function::id(&other, LOW)]);
    assert_eq!(mixed.unwrap_err(), Error::MixedSignatures);
    let mixed = Function::cond(&other, Tiers::new(&[LOW], LOW), &[make(0, LOW)]);
    assert_eq!(mixed.unwrap_err(), Error::MixedSignatures);
    let equal = Signature::new(SIGNATURE.symbols()).unwrap();
    Function::comp(&[LOW], &make(1, LOW), &[Function::id(&equal, LOW)]).unwrap();
}
