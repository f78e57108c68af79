//! Tests of the graph rewriting machine.

mod algebra;
mod graphs;
mod library;
mod notation;
mod overlap;
mod paper;
mod pictures;
mod proposition;
mod random;
mod runs;
mod scale;
mod strategies;
