//! Running one accepted function. Each line printed is a tally or a fault, for the test to read.

use super::growth::{self, Bound, Sample, WORK};
use super::input::Maker;
use super::lift::{Lift, Lifter};
use super::plain::{OutOfFuel, fuel, refuel};
use fastrand::Rng;
use std::panic::{AssertUnwindSafe, catch_unwind};
use tiered::{Budget, measure};

const SMALL_INPUTS: usize = 16;
const FAMILIES: usize = 6;
const PLAIN_FUEL: u64 = 20_000;

pub struct Subject {
    pub program: u64,
    pub name: &'static str,
    pub bound: Bound<'static>,
    /// How each parameter's declared tier stands to the result's.
    pub declared: &'static [Declared],
    /// Draws the arguments, then calls [`Trial::run`].
    pub call: fn(&mut Trial),
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Declared {
    Below,
    Level,
    /// Above, or not declared.
    Other,
}

/// One call of a function.
#[derive(Default)]
pub struct Trial {
    /// One for each argument, the first last.
    makers: Vec<Maker>,
    /// The work allowed on a shared input. A small input has none, and is compared with the oracles.
    allowance: Option<u64>,
    sizes: Vec<usize>,
    shown: Vec<String>,
    work: u64,
    nodes: usize,
    stop: Option<Stop>,
    /// For each oracle that gave an answer, how it differed.
    verdicts: Vec<(&'static str, Option<String>)>,
}

#[derive(PartialEq, Debug)]
enum Stop {
    Panic(String),
    Exhausted,
}

fn attempt<T>(fuel: u64, work: impl FnOnce() -> T) -> Result<T, Stop> {
    refuel(fuel);
    match catch_unwind(AssertUnwindSafe(|| Budget::new().steps(fuel).run(work))) {
        Ok(result) => result.map_err(|_| Stop::Exhausted),
        Err(payload) if payload.is::<OutOfFuel>() => Err(Stop::Exhausted),
        Err(payload) => {
            let message = payload.downcast_ref::<&str>().map(|&message| message.into());
            Err(Stop::Panic(message.or(payload.downcast_ref::<String>().cloned()).unwrap_or_default()))
        }
    }
}

impl Trial {
    pub fn argument<T: Lift>(&mut self) -> (T::Plain, T) {
        let (plain, mut lifter) = (self.makers.pop().expect("a maker for each argument").field(), Lifter::default());
        let lifted = T::lift(plain, &mut lifter);
        self.sizes.push(lifter.size);
        self.shown.extend(self.allowance.is_none().then(|| format!("{plain:?}")));
        (plain, lifted)
    }

    pub fn run<T: Lift>(
        &mut self,
        checked: &dyn Fn() -> T,
        plain: &dyn Fn() -> T::Plain,
        machine: Option<&dyn Fn() -> T>,
    ) {
        if let Some(allowance) = self.allowance {
            let (result, cost) = measure(|| attempt(allowance, checked));
            self.work = cost.steps + allowance - fuel();
            self.nodes = result.as_ref().map_or(0, T::nodes);
            self.stop = result.err();
            return;
        }
        let expected = attempt(PLAIN_FUEL, plain).map(|plain| T::lift(plain, &mut Lifter::default()));
        if matches!(expected, Err(Stop::Exhausted)) {
            return;
        }
        let result = attempt(WORK, checked);
        let differs = |other: &Result<T, Stop>| (*other != result).then(|| format!("{result:?}, not {other:?}"));
        self.verdicts.push((if expected.is_ok() { "plain result" } else { "plain panic" }, differs(&expected)));
        self.verdicts.extend(machine.map(|machine| ("machine result", differs(&attempt(WORK, machine)))));
    }
}

impl Subject {
    pub fn test(&self) {
        let mut rng = Rng::with_seed(self.program);
        let outcome = (0..SMALL_INPUTS).try_for_each(|round| self.compare(&mut rng, round));
        let outcome = outcome.and_then(|()| (0..FAMILIES).try_for_each(|round| self.grow(&mut rng, round)));
        if let Err((kind, details)) = outcome {
            println!("fault\t{}\t{kind}\t`{}` {details}", self.program, self.name);
        }
    }

    fn trial(&self, allowance: Option<u64>, maker: impl FnMut(usize) -> Maker) -> Trial {
        let mut trial =
            Trial { makers: (0..self.declared.len()).map(maker).rev().collect(), allowance, ..Trial::default() };
        (self.call)(&mut trial);
        trial
    }

    fn compare(&self, rng: &mut Rng, round: usize) -> Result<(), (&'static str, String)> {
        let trial = self.trial(None, |_| Maker::small(rng.u64(..), rng.usize(round / 8..=1 + round / 4)));
        for (oracle, difference) in trial.verdicts {
            println!("tally\tcalls compared with a {oracle}");
            difference.map_or(Ok(()), |difference| {
                Err(("wrong result", format!("on {:?} gives {difference}, the {oracle}", trial.shown)))
            })?;
        }
        Ok(())
    }

    fn grow(&self, rng: &mut Rng, round: usize) -> Result<(), (&'static str, String)> {
        // In the first rounds all arguments grow; in the others some stay small, to tell the monomials apart.
        let family: Vec<_> = self.declared.iter().map(|_| (rng.u64(..), round < FAMILIES / 2 || rng.bool())).collect();
        let grown = |levels, work, grows: &dyn Fn(usize) -> bool| {
            let trial =
                self.trial(Some(work), |index| Maker::shared(family[index].0, if grows(index) { levels } else { 3 }));
            Some(trial).filter(|trial| !matches!(trial.stop, Some(Stop::Panic(_))))
        };

        println!("tally\tcurves of steps");
        let steps = growth::outgrows(|levels, work| {
            let trial = grown(levels, work, &|index| family[index].1)?;
            let bound = growth::evaluate(self.bound, &trial.sizes);
            Some(Sample { amount: trial.work as f64, bound, is_cut_short: trial.stop.is_some() })
        });
        steps
            .map_or(Ok(()), |ratios| Err(("bound exceeded", format!("has steps / {:?} = {ratios:.2?}", self.bound))))?;

        // Proposition 1: while the higher arguments stay the same, a result has a bounded number of
        // nodes besides those of the arguments at its own tier.
        if self.declared.iter().all(|&declared| declared == Declared::Other) {
            return Ok(());
        }
        println!("tally\tcurves of added nodes");
        let added = growth::outgrows(|levels, work| {
            let trial = grown(levels, work, &|index| self.declared[index] != Declared::Other)?;
            let level = trial.sizes.iter().zip(self.declared).filter(|&(_, &declared)| declared == Declared::Level);
            let added = trial.nodes.saturating_sub(level.map(|(size, _)| size).sum());
            trial.stop.is_none().then_some(Sample { amount: added as f64, bound: 1.0, is_cut_short: false })
        });
        added.map_or(Ok(()), |nodes| Err(("tiers broken", format!("adds {nodes:?} nodes as its low arguments grow"))))
    }
}

/// On a stack that is deep enough for ordinary recursion to burn all its fuel.
pub fn test_all(subjects: &'static [&[Subject]]) {
    std::panic::set_hook(Box::new(|_| ()));
    let work = || subjects.iter().copied().flatten().for_each(Subject::test);
    let thread = std::thread::Builder::new().stack_size(1 << 28).spawn(work).expect("a thread can start");
    if let Err(payload) = thread.join() {
        eprintln!("the harness panicked: {:?} {:?}", payload.downcast_ref::<&str>(), payload.downcast_ref::<String>());
        std::process::exit(1);
    }
}
