//! Runs the same work on every contender, checks that their answers agree, and prints the ratios.
//!
//! `cargo bench -- --help` lists the filters.

mod circuit;
mod contender;
mod library;
mod options;
mod peers;
mod process;
mod queens;
mod report;
mod reuse;
mod trial;

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use clap::Parser;

use contender::{Entry, Role};
use options::{Input, Options, State, Work, name};
use peers::{Arena, Hashconsing, Internment, Merc, Peer};
use report::Report;
use trial::Trial;

const CONTENDERS: &[Entry] = &[
    Entry::new::<library::Tiered>("tiered", Role::Library),
    Entry::new::<Peer<Hashconsing>>("hashconsing", Role::Crate),
    Entry::new::<Peer<Internment>>("internment", Role::Crate),
    Entry::new::<Peer<Merc>>("merc_aterm", Role::Crate),
    Entry::new::<Peer<Arena>>("arena", Role::Arena),
];

const DEFAULT_RUNS: u32 = 3;
const DEFAULT_TIME: Duration = Duration::from_secs(260);

fn main() -> Result<()> {
    let options = Options::parse();
    if let Some(probe) = options.probe {
        probe.run_here()
    } else if options.child {
        run_child(&options)
    } else if options.bench {
        match &options.figures {
            Some(figures) => library::print_figures(&options::chosen(figures), options.runs.unwrap_or(DEFAULT_RUNS)),
            None => compare(&options),
        }
    } else {
        // `cargo test --all-targets` arrives here, with a build that is not worth timing.
        eprintln!("Nothing was measured: run `cargo bench`, or pass --bench or --child.");
        Ok(())
    }
}

fn run_child(options: &Options) -> Result<()> {
    let trial = <[Trial; 1]>::try_from(trials(options)?);
    let (&[entry], Ok([trial])) = (&options.contenders()[..], trial) else {
        anyhow::bail!("--child needs exactly one --contender, one --input and one --state");
    };
    for sample in process::on_huge_stack(move || (entry.run)(&trial))? {
        println!("{sample}");
    }
    Ok(())
}

fn compare(options: &Options) -> Result<()> {
    let (start, trials) = (Instant::now(), trials(options)?);
    let mut report = Report::default();
    let mut runs = 0;
    // Runs are outermost, so that a noisy spell spoils one run of many cells, not all runs of one.
    while wants_another_run(options, runs, start.elapsed()) {
        runs += 1;
        for trial in &trials {
            let place = format!("{}, {}", name(trial.input), name(trial.state));
            let elapsed = start.elapsed();
            eprintln!("[{elapsed:.0?}] run {runs}: {place}");
            for entry in options.contenders() {
                let output = process::rerun(&trial.arguments(entry))
                    .with_context(|| format!("{} failed on {place}", entry.name))?;
                for line in output.lines() {
                    report.record(entry, trial, line.parse()?)?;
                }
            }
        }
    }
    report.print(options, runs);
    Ok(())
}

fn wants_another_run(options: &Options, done: u32, elapsed: Duration) -> bool {
    match options.runs {
        Some(runs) => done < runs,
        None => done == 0 || (done < DEFAULT_RUNS && elapsed + elapsed / done <= DEFAULT_TIME),
    }
}

fn trials(options: &Options) -> Result<Vec<Trial>> {
    let mut trials = Vec::new();
    for input in options::chosen(&options.input) {
        let mut works = options::chosen(&options.work);
        works.retain(|&work| (work == Work::Conjoin) == (input == Input::Queens));
        if works.is_empty() {
            continue;
        }
        if input == Input::Hyp && options.input.is_empty() && !circuit::hyp_path().exists() {
            eprintln!("Skipping hyp: no {}", circuit::hyp_path().display());
            continue;
        }
        let states = options::chosen::<State>(&options.state);
        trials.extend(states.into_iter().map(|state| Trial {
            input,
            state,
            works: works.clone(),
            repeat: options.repeat,
        }));
    }
    ensure!(!trials.is_empty(), "nothing to run: conjoin goes with queens, and all other work with a circuit");
    Ok(trials)
}
