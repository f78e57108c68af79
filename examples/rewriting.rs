//! Runs a function on the graph rewriting machine: `cargo run --example rewriting -- full 40`.
//!
//! `full N` builds the full binary tree of height N, `mirror N` mirrors a Fibonacci tree of height N,
//! and `sum N` adds N to itself. With `--dot DIR` it writes a Graphviz picture of every step.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use tiered::rewrite::Rewriting;
use tiered::{Term, tiered};

tiered! {
    enum Nat { Z, S(Nat) }
    enum Tree { Leaf, Node(Tree, Tree) }

    #[rewrite]
    fn full(n: &Nat) -> Tree {
        match n {
            Nat::Z => Tree::Leaf,
            Nat::S(m) => Tree::Node(full(m), full(m)),
        }
    }

    #[rewrite]
    fn mirror(t: &Tree) -> Tree {
        match t {
            Tree::Leaf => Tree::Leaf,
            Tree::Node(l, r) => Tree::Node(mirror(r), mirror(l)),
        }
    }

    #[rewrite]
    fn sum(x: &Nat, y: &Nat) -> Nat {
        match x {
            Nat::Z => y,
            Nat::S(m) => Nat::S(sum(m, y)),
        }
    }
}

const USAGE: &str = "usage: rewriting <full|mirror|sum> <N> [--dot DIR]";
/// A run keeps a few words for every vertex that it builds.
const MAX_SIZE: u32 = 1_000_000;
/// Each picture shows the whole graph, so together they grow with the square of the size.
const MAX_DRAWN: u32 = 200;

struct Options {
    function: String,
    size: u32,
    pictures: Option<PathBuf>,
}

fn main() -> ExitCode {
    match options().and_then(|options| run(&options)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn options() -> Result<Options, String> {
    let (mut args, mut words, mut pictures) = (env::args_os().skip(1), Vec::new(), None);
    while let Some(arg) = args.next() {
        if arg == "--dot" {
            let directory = args.next().filter(|directory| !directory.is_empty());
            pictures = Some(directory.ok_or(format!("`--dot` needs a directory; {USAGE}"))?.into());
        } else {
            words.push(arg.to_string_lossy().into_owned());
        }
    }
    let [function, size] = words.try_into().map_err(|_| format!("expected a function and a size; {USAGE}"))?;
    let (most, when) = if pictures.is_some() { (MAX_DRAWN, " with `--dot`") } else { (MAX_SIZE, "") };
    match size.parse() {
        Ok(size) if size <= most => Ok(Options { function, size, pictures }),
        _ => Err(format!("the size must be a whole number from 0 to {most}{when}, not {size:?}")),
    }
}

fn run(Options { function, size, pictures }: &Options) -> Result<(), String> {
    let (n, pictures) = ((0..*size).fold(Nat::Z, |n, _| Nat::S(n)), pictures.as_deref());
    match function.as_str() {
        "full" => report(full_rewriting(&n), pictures),
        "mirror" => report(mirror_rewriting(&fibonacci_tree(*size)), pictures),
        "sum" => report(sum_rewriting(&n, &n), pictures),
        other => Err(format!("there is no function {other:?}; {USAGE}")),
    }
}

/// A tree with much sharing that differs from its mirror image.
fn fibonacci_tree(height: u32) -> Tree {
    (0..height).fold((Tree::Leaf, Tree::Leaf), |(last, before), _| (Tree::Node(last.clone(), before), last)).0
}

fn report<T: Term>(mut rewriting: Rewriting<T>, pictures: Option<&Path>) -> Result<(), String> {
    if let Some(directory) = pictures {
        draw(&mut rewriting, directory).map_err(|error| format!("cannot write pictures to {directory:?}: {error}"))?;
    }
    let run = rewriting.run_to_end();
    let (steps, peak, size) = (run.steps(), run.peak_size(), run.size());
    writeln!(io::stdout(), "steps: {steps}\npeak size: {peak}\nresult size: {size}")
        .map_err(|error| format!("cannot print: {error}"))
}

fn draw<T>(rewriting: &mut Rewriting<T>, directory: &Path) -> io::Result<()> {
    fs::create_dir_all(directory)?;
    loop {
        let run = rewriting.run();
        fs::write(directory.join(format!("step-{:04}.dot", run.steps())), run.to_dot())?;
        if rewriting.step().is_none() {
            return Ok(());
        }
    }
}
