//! Gathers the samples, compares their answers, and prints the tables.

use std::collections::BTreeMap;
use std::time::Duration;

use anyhow::{Result, ensure};

use crate::contender::{Entry, Role};
use crate::options::{self, Input, Options, State, Work, name};
use crate::trial::{Sample, Trial};

/// The least that the time of the fastest peer in a role, divided by the library's, should be.
fn target(work: Work, role: Role) -> f64 {
    let (crates, arena) = match work {
        Work::Build | Work::Conjoin => (2.0, 1.0),
        Work::Depth | Work::Simulate => (2.5, 1.0 / 1.25),
        Work::Rename | Work::Propagate => (5.0, 2.0),
    };
    if role == Role::Arena { arena } else { crates }
}

/// The best time of each contender, by name.
type Times = BTreeMap<&'static str, Duration>;

#[derive(Default)]
pub struct Report {
    rows: BTreeMap<(State, Work, Input), Times>,
    /// The first answer to each repetition of some work, and who gave it.
    answers: BTreeMap<(Work, Input, u32), (u64, &'static str)>,
}

impl Report {
    pub fn record(&mut self, entry: &Entry, trial: &Trial, sample: Sample) -> Result<()> {
        let Sample { work, repetition, time, answer } = sample;
        let first = self.answers.entry((work, trial.input, repetition));
        let (expected, witness) = *first.or_insert((answer, entry.name));
        ensure!(
            answer == expected,
            "ANSWERS DIFFER for {} on {}: {witness} gave {expected:x}, but {} ({}) gave {answer:x}",
            name(work),
            name(trial.input),
            entry.name,
            name(trial.state),
        );
        let times = self.rows.entry((trial.state, work, trial.input)).or_default();
        let best = times.entry(entry.name).or_insert(time);
        *best = time.min(*best);
        Ok(())
    }

    pub fn print(&self, options: &Options, runs: u32) {
        let entries = options.contenders();
        let library = entries.iter().find(|entry| entry.role == Role::Library);
        let mut header = vec!["work", "input"];
        header.extend(entries.iter().map(|entry| entry.name));
        println!(
            "\nEach time is the minimum of {runs} interleaved process run(s) of {} repetition(s), \
             without freeing the results. No answers differ.",
            options.repeat
        );
        if runs == 1 {
            println!("One run is at the mercy of noise: quote figures from `--runs 3` or more.");
        }
        if let Some(library) = library {
            header.extend(["target: fastest crate", "target: arena"]);
            println!("A ratio is a peer's time divided by that of {}.", library.name);
        }
        for state in options::chosen(&options.state) {
            println!("\n### On a {} store\n", name(state));
            println!("| {} |\n|{}", header.join(" | "), "---|".repeat(header.len()));
            for (&(_, work, input), times) in self.rows.iter().filter(|(key, _)| key.0 == state) {
                let base = library.map(|library| times[library.name]);
                let mut cells = vec![name(work), name(input)];
                cells.extend(entries.iter().map(|entry| match base {
                    Some(base) if entry.role != Role::Library => {
                        format!("{:.2}×", times[entry.name].div_duration_f64(base))
                    }
                    _ => format!("{:.1} ms", times[entry.name].as_secs_f64() * 1e3),
                }));
                if let Some(base) = base {
                    cells.extend([Role::Crate, Role::Arena].map(|role| {
                        let peers = entries.iter().filter(|entry| entry.role == role);
                        let fastest = peers.map(|entry| times[entry.name]).min();
                        verdict(fastest.map(|time| time.div_duration_f64(base)), target(work, role))
                    }));
                }
                println!("| {} |", cells.join(" | "));
            }
        }
    }
}

fn verdict(ratio: Option<f64>, target: f64) -> String {
    match ratio {
        Some(ratio) if ratio >= target => format!("{ratio:.2} ≥ {target}: met"),
        Some(ratio) => format!("{ratio:.2} < {target}: **missed**"),
        None => "not run".to_owned(),
    }
}
