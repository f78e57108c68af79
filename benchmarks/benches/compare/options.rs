//! The command line, and the axes of the comparison.

use clap::{Parser, ValueEnum, builder::PossibleValuesParser, value_parser};

use crate::library::{Figure, Probe};
use crate::{CONTENDERS, contender::Entry};

/// Compares tiered with its peers. A filter takes a list with commas, and defaults to everything.
#[derive(Parser)]
pub struct Options {
    /// What to time
    #[arg(short, long, value_delimiter = ',')]
    pub work: Vec<Work>,
    /// What to work on
    #[arg(short, long, value_delimiter = ',')]
    pub input: Vec<Input>,
    /// Who does the work
    #[arg(short, long, value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(CONTENDERS.iter().map(|entry| entry.name)))]
    contender: Vec<String>,
    /// What the store has been through
    #[arg(short, long, value_delimiter = ',')]
    pub state: Vec<State>,
    /// Processes for each cell [default: up to three, as fit in about four minutes]
    #[arg(short, long, value_parser = value_parser!(u32).range(1..))]
    pub runs: Option<u32>,
    /// Repetitions within a process; all their results stay alive, and so use up the gaps of a reused store
    #[arg(short = 'n', long, default_value_t = 1, value_parser = value_parser!(u32).range(1..=1000))]
    pub repeat: u32,
    /// Run one contender, input and state in this process, as a profiler needs
    #[arg(long)]
    pub child: bool,
    /// Measure this library alone, in place of the comparison
    #[arg(short, long, value_delimiter = ',', num_args = 0..)]
    pub figures: Option<Vec<Figure>>,
    /// Run one measurement behind those figures in this process
    #[arg(long)]
    pub probe: Option<Probe>,
    /// Passed by `cargo bench`
    #[arg(long)]
    pub bench: bool,
}

impl Options {
    pub fn contenders(&self) -> Vec<&'static Entry> {
        let names = &self.contender;
        let wanted = |entry: &&Entry| names.is_empty() || names.iter().any(|n| n == entry.name);
        CONTENDERS.iter().filter(wanted).collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Work {
    /// Call the public constructors
    Build,
    /// Count the gates on the longest path
    Depth,
    /// Evaluate 64 assignments at once
    Simulate,
    /// Rename every input
    Rename,
    /// Fix some inputs, rename the rest, and propagate the constants
    Propagate,
    /// Conjoin BDDs
    Conjoin,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Input {
    /// An array multiplier of a million gates
    Multiplier,
    /// A random circuit of a million gates
    Random,
    /// The hypotenuse circuit of the EPFL suite
    Hyp,
    /// The constraints on ten queens
    Queens,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum State {
    /// Nothing
    Fresh,
    /// Millions of nodes built and reclaimed, with scattered survivors
    Reused,
}

/// The values that pass a filter, in the order of their declaration.
pub fn chosen<T: ValueEnum + PartialEq>(filter: &[T]) -> Vec<T> {
    let all = T::value_variants().iter().cloned();
    all.filter(|value| filter.is_empty() || filter.contains(value)).collect()
}

/// A value as the command line spells it.
pub fn name(value: impl ValueEnum) -> String {
    let spelling = value.to_possible_value().expect("no variant is skipped");
    spelling.get_name().to_owned()
}
