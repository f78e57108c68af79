//! Why a graph, rule, system or function was refused.

use std::fmt;

use super::{Symbol, Tiers, Vertex};

/// Why a graph, rule, system or function was refused. Positions count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A symbol occurs twice where all must differ.
    DuplicateSymbol(Symbol),
    /// A symbol is not among the constructors in use.
    NotAConstructor(Symbol),
    /// A symbol got the wrong number of children, arguments or inner functions.
    Arity {
        /// The symbol.
        symbol: Symbol,
        /// How many it got.
        found: usize,
    },
    /// A vertex does not belong to the graph.
    UnknownVertex(Vertex),
    /// A vertex is unlabelled where a label is needed.
    Unlabelled(Vertex),
    /// A vertex of a context is labelled, or is filled twice.
    NotAHole(Vertex),
    /// No hole of a context is filled with the root of the graph put into it.
    RootUnused,
    /// The right root of a rule is its left root, or reaches it.
    CyclicRule,
    /// Two rules for this symbol can match at the same vertex.
    Overlap(Symbol),
    /// An argument that is projected or taken apart does not exist.
    NoSuchArgument {
        /// The argument asked for.
        position: usize,
        /// The number of arguments.
        arity: usize,
    },
    /// Functions over different signatures were combined.
    MixedSignatures,
    /// A `rec` or `cond` does not have one branch for each constructor.
    BranchCount {
        /// The number of constructors.
        expected: usize,
        /// The number of branches.
        found: usize,
    },
    /// A branch of a `rec` or `cond` has the wrong tiers.
    BranchTiers {
        /// The constructor that the branch handles.
        constructor: Symbol,
        /// The tiers that it must have.
        expected: Tiers,
        /// The tiers that it has.
        found: Tiers,
    },
    /// An inner function of a `comp` has the wrong tiers.
    InnerTiers {
        /// Which inner function.
        position: usize,
        /// The tiers that it must have.
        expected: Tiers,
        /// The tiers that it has.
        found: Tiers,
    },
    /// The first argument of a `rec` is not of a higher tier than its result.
    RecurrenceTier(Tiers),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DuplicateSymbol(symbol) => write!(f, "the symbol `{symbol}` occurs twice; give each its own name"),
            Self::NotAConstructor(symbol) => {
                write!(f, "`{symbol}` of arity {} is not a constructor of the signature", symbol.arity())
            }
            Self::Arity { symbol, found } => {
                write!(f, "`{symbol}` has arity {}, but is applied to {found}", symbol.arity())
            }
            Self::UnknownVertex(vertex) => write!(f, "{vertex} is not a vertex of this graph"),
            Self::Unlabelled(vertex) => write!(f, "vertex {vertex} needs a label"),
            Self::NotAHole(vertex) => write!(f, "vertex {vertex} of the context is labelled or already filled"),
            Self::RootUnused => f.write_str("some hole of the context must be filled with the graph's root"),
            Self::CyclicRule => {
                f.write_str("the right root reaches the left root, so firing the rule would tie a loop")
            }
            Self::Overlap(symbol) => {
                write!(f, "two rules for `{symbol}` match at the same vertex; make their left sides differ in a label")
            }
            Self::NoSuchArgument { position, arity } => {
                write!(f, "there is no argument {position} (counting from 0) among {arity}")
            }
            Self::MixedSignatures => {
                f.write_str("the functions are over different signatures; build them all over one")
            }
            Self::BranchCount { expected, found } => {
                write!(f, "expected one branch for each of {expected} constructors, found {found}")
            }
            Self::BranchTiers { constructor, expected, found } => {
                write!(f, "the branch for `{constructor}` must have tiers {expected}, but has {found}")
            }
            Self::InnerTiers { position, expected, found } => {
                write!(f, "inner function {position} must have tiers {expected}, but has {found}")
            }
            Self::RecurrenceTier(tiers) => {
                write!(f, "a recursion cannot have tiers {tiers}; raise its first argument above its result")
            }
        }
    }
}

impl std::error::Error for Error {}
