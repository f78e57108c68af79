//! Measures, simulates and simplifies a circuit whose tree is far too large to walk.
//!
//! ```text
//! cargo run --release --example circuit              a generated 64-bit multiplier
//! cargo run --release --example circuit -- FILE      a binary or ASCII AIGER file
//! ```
//!
//! The tiered functions are in `aig.rs` and `unfolded.rs`.

mod aig;
mod aiger;
mod multiplier;
#[cfg(test)]
mod tests;
mod unfolded;

use aig::{Circuit, ands, depth, propagate, simulate};
use anyhow::{Context, Result, bail, ensure};
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};
use unfolded::TreeSize;

const USAGE: &str = "usage: circuit [FILE], where FILE is a combinational circuit in binary or ASCII AIGER";

fn main() -> ExitCode {
    let args: Vec<_> = env::args_os().skip(1).map(PathBuf::from).collect();
    match run(&args, &mut io::stdout()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(args: &[PathBuf], out: &mut impl Write) -> Result<()> {
    let circuit = match args {
        [] => multiplier::multiplier(64),
        [flag] if matches!(flag.to_str(), Some("-h" | "--help")) => return Ok(writeln!(out, "{USAGE}")?),
        [path] => {
            let file = fs::read(path).with_context(|| format!("cannot read {path:?}"))?;
            aiger::parse(&file).with_context(|| format!("{path:?}"))?
        }
        _ => bail!(USAGE),
    };
    // One write, so that a reader which stops early, like `head`, does not break the pipe.
    Ok(out.write_all(report(&circuit)?.as_bytes())?)
}

fn report(Circuit { inputs, outputs }: &Circuit) -> Result<String> {
    let (levels, cost) = tiered::measure(|| depth(outputs));
    let tree = TreeSize::of(outputs);

    // Tie the second half of the inputs to constants, and run 64 random vectors on the first half.
    let mut random = fastrand::Rng::with_seed(1);
    let fixed: Vec<_> = (0..*inputs).map(|pin| (pin >= inputs / 2).then(|| random.bool())).collect();
    let word = |fixed: &Option<bool>| match fixed {
        Some(true) => u64::MAX,
        Some(false) => 0,
        None => random.u64(..),
    };
    let vectors: Vec<_> = fixed.iter().map(word).collect();
    let results = simulate(outputs, &vectors);
    let smaller = propagate(outputs, &fixed);
    ensure!(simulate(&smaller, &vectors) == results, "propagating the constants changed an output");

    let lines = [
        format!("inputs: {inputs}"),
        format!("outputs: {}", outputs.len()),
        format!("ands: {}", ands(outputs)),
        format!("depth: {levels}"),
        format!("steps: {}", cost.steps),
        format!("tree size: {tree}"),
        format!("tree digits: {}", tree.digits()),
        format!("tree mod 2^64: {}", tree.mod_2_64),
        format!("simulated vectors: {}", u64::BITS),
        format!("output bits set: {}", results.iter().map(|word| u64::from(word.count_ones())).sum::<u64>()),
        format!("fixed inputs: {}", fixed.iter().flatten().count()),
        format!("ands after fixing: {}", ands(&smaller)),
        format!("depth after fixing: {}", depth(&smaller)),
    ];
    Ok(lines.join("\n") + "\n")
}
