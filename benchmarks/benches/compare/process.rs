//! Isolation: a process for each measurement, and a stack on which native recursion is safe.

use std::process::{Command, Stdio};
use std::{env, sync::mpsc, thread};

use anyhow::{Context, Result, ensure};

const STACK_BYTES: usize = 1 << 30;

/// Runs this program again, and returns what it prints.
pub fn rerun(arguments: &[String]) -> Result<String> {
    let output = Command::new(env::current_exe()?).args(arguments).stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "{}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

/// The thread is left parked, because its thread-locals take merc_aterm minutes to drop.
pub fn on_huge_stack<T: Send + 'static>(work: impl FnOnce() -> Result<T> + Send + 'static) -> Result<T> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        if sender.send(work()).is_ok() {
            loop {
                thread::park();
            }
        }
    })?;
    receiver.recv().context("the work panicked")?
}
