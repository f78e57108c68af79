//! The graph rewriting machine.
