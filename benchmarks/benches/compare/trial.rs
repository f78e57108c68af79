//! What one process does: one contender works on one input, in one state of its store.
//!
//! Every repetition that makes nodes does so over variables of its own, so its nodes are new. Every
//! result lives until the process ends, so no time includes freeing one, at once or in a later
//! collection.

use std::time::{Duration, Instant};
use std::{fmt, hint, mem, str::FromStr};

use anyhow::{Error, Result, bail, ensure};
use clap::ValueEnum;
use fastrand::Rng;

use crate::circuit::{self, Circuit};
use crate::contender::{Contender, Entry, mix};
use crate::options::{Input, State, Work, name};
use crate::{queens, reuse};

const MULTIPLIER_BITS: usize = 354;
const RANDOM_GATES: usize = 1_000_000;
/// Few, or the constants would swallow most of a circuit.
const FIXED_ONE_IN: usize = 16;

pub struct Trial {
    pub input: Input,
    pub state: State,
    pub works: Vec<Work>,
    pub repeat: u32,
}

impl Trial {
    /// The command line of a process that runs this trial.
    pub fn arguments(&self, entry: &Entry) -> Vec<String> {
        let mut arguments = vec![
            "--child".to_owned(),
            format!("--contender={}", entry.name),
            format!("--input={}", name(self.input)),
            format!("--state={}", name(self.state)),
            format!("--repeat={}", self.repeat),
        ];
        arguments.extend(self.works.iter().map(|&w| format!("--work={}", name(w))));
        arguments
    }

    pub fn run<C: Contender>(&self) -> Result<Vec<Sample>> {
        let circuit = match self.input {
            Input::Multiplier => Some(circuit::multiplier(MULTIPLIER_BITS)),
            Input::Random => Some(circuit::random(RANDOM_GATES)),
            Input::Hyp => Some(circuit::read(&circuit::hyp_path())?),
            Input::Queens => None,
        };
        let nodes = circuit.as_ref().map_or(0, Circuit::nodes);
        let mut contender = C::new(nodes);
        if self.state == State::Reused {
            // Room for the circuit and both of its rebuilds.
            mem::forget(reuse::age(&mut contender, 3 * nodes));
        }
        let samples = match &circuit {
            Some(circuit) => self.on_circuit(&mut contender, circuit),
            None => self.on_queens(&mut contender),
        };
        mem::forget(contender);
        samples
    }

    fn on_circuit<C: Contender>(&self, c: &mut C, circuit: &Circuit) -> Result<Vec<Sample>> {
        let mut rng = Rng::with_seed(3);
        let words: Vec<_> = (0..circuit.inputs).map(|_| rng.u64(..)).collect();
        let fixed: Vec<_> = (1..=words.len()).map(|i| (i % FIXED_ONE_IN == 0).then(|| rng.bool())).collect();
        let (build_time, built) = timed(|| circuit.build(c, 0));
        let outputs = &built.outputs;

        let mut samples = Vec::new();
        for &work in &self.works {
            for repetition in 0..self.repeat {
                // Independent of the filters, so that the answers are too.
                let block = repetition * Work::value_variants().len() as u32 + work as u32;
                let shift = block * circuit.inputs;
                let (time, answer) = match work {
                    Work::Build if repetition == 0 => (build_time, digest(c.fingerprints(outputs))),
                    Work::Build => {
                        let (time, built) = timed(|| circuit.build(c, shift));
                        (time, digest(c.fingerprints(&keep(built).outputs)))
                    }
                    Work::Depth => {
                        let (time, depth) = timed(|| c.depth(outputs));
                        ensure!(depth == circuit.depth(), "the depth is not {depth}");
                        (time, depth.into())
                    }
                    Work::Simulate => {
                        let (time, values) = timed(|| c.simulate(outputs, &words));
                        ensure!(values == circuit.simulate(&words), "the simulation is wrong");
                        (time, digest(values))
                    }
                    Work::Rename => {
                        let (time, copy) = timed(|| c.rename(outputs, shift));
                        (time, digest(c.fingerprints(&keep(copy))))
                    }
                    Work::Propagate => {
                        let (time, copy) = timed(|| c.propagate(outputs, &fixed, shift));
                        (time, digest(c.fingerprints(&keep(copy))))
                    }
                    Work::Conjoin => bail!("a circuit has no BDDs to conjoin"),
                };
                samples.push(Sample { work, repetition, time, answer });
            }
        }
        mem::forget(built);
        Ok(samples)
    }

    fn on_queens<C: Contender>(&self, c: &mut C) -> Result<Vec<Sample>> {
        let sample = |repetition| {
            let rows = keep(queens::constraints(c, repetition * queens::SQUARES));
            let (time, steps) = timed(|| queens::solve(c, &rows));
            let answer = keep(steps).last().map_or(0, |board| c.paths(board));
            ensure!(answer == queens::SOLUTIONS, "the queens do not have {answer} solutions");
            Ok(Sample { work: Work::Conjoin, repetition, time, answer })
        };
        (0..self.repeat).map(sample).collect()
    }
}

/// Never inlined, so that a profile can tell timed work from its preparation.
#[inline(never)]
pub fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let result = hint::black_box(work());
    (start.elapsed(), result)
}

fn keep<T>(result: T) -> mem::ManuallyDrop<T> {
    mem::ManuallyDrop::new(result)
}

fn digest(values: Vec<u64>) -> u64 {
    values.into_iter().fold(1, mix)
}

/// One timing, which a child prints as a line and its parent reads back.
pub struct Sample {
    pub work: Work,
    pub repetition: u32,
    pub time: Duration,
    pub answer: u64,
}

impl fmt::Display for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (work, millis) = (name(self.work), self.time.as_secs_f64() * 1e3);
        write!(f, "{work} {} {millis:.3} ms {:x}", self.repetition, self.answer)
    }
}

impl FromStr for Sample {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self> {
        let [work, repetition, millis, "ms", answer] = line.split(' ').collect::<Vec<_>>()[..] else {
            bail!("a child printed `{line}`, which is not a timing");
        };
        Ok(Self {
            work: Work::from_str(work, false).map_err(Error::msg)?,
            repetition: repetition.parse()?,
            time: Duration::try_from_secs_f64(millis.parse::<f64>()? / 1e3)?,
            answer: u64::from_str_radix(answer, 16)?,
        })
    }
}
