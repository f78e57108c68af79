//! merc_aterm, with its symbols made once, unprotected references for traversals, and automatic
//! collection off, which spares it from marking nodes that all stay alive.

use merc_aterm::storage::THREAD_TERM_POOL;
use merc_aterm::{ATerm, ATermInt, ATermIntRef, ATermRef, Symbol, Term};

use super::{Node, Store, memo::Hashed};

/// An input is a bare integer term, and so is the first argument of a branch.
pub struct Merc {
    constants: [Symbol; 2],
    not: Symbol,
    and: Symbol,
    branch: Symbol,
    /// The integer terms of BDD variables, which would else be looked up for each branch.
    variables: Vec<ATerm>,
}

impl Default for Merc {
    fn default() -> Self {
        THREAD_TERM_POOL.with_borrow(|pool| pool.automatic_garbage_collection(false));
        Self {
            constants: ["false", "true"].map(|name| Symbol::new(name, 0)),
            not: Symbol::new("not", 1),
            and: Symbol::new("and", 2),
            branch: Symbol::new("branch", 3),
            variables: Vec::new(),
        }
    }
}

fn integer(term: ATermRef<'_>) -> u32 {
    ATermIntRef::from(term).value() as u32
}

impl Store for Merc {
    type Term = ATerm;
    type Ref<'a> = ATermRef<'a>;
    type Memo<V: Clone + Default> = Hashed<V>;

    #[inline]
    fn make(&mut self, node: Node<ATerm>) -> ATerm {
        self.make_from_borrowed(node.as_ref())
    }

    #[inline]
    fn make_from_borrowed(&mut self, node: Node<&ATerm>) -> ATerm {
        match node.map(ATerm::get) {
            Node::Const(value) => ATerm::constant(&self.constants[usize::from(value)]),
            Node::Input(index) => ATermInt::new(index as usize).into(),
            Node::Not(a) => ATerm::with_iter(&self.not, [a]),
            Node::And(a, b) => ATerm::with_iter(&self.and, [a, b]),
            Node::Branch(variable, low, high) => {
                let missing = self.variables.len()..=variable as usize;
                self.variables.extend(missing.map(|v| ATermInt::new(v).into()));
                let variable = self.variables[variable as usize].get();
                ATerm::with_iter(&self.branch, [variable, low, high])
            }
        }
    }

    #[inline]
    fn view<'a>(&self, term: &Self::Ref<'a>) -> Node<Self::Ref<'a>> {
        let symbol = term.get_head_symbol();
        if symbol == *self.and {
            Node::And(term.arg(0), term.arg(1))
        } else if symbol == *self.not {
            Node::Not(term.arg(0))
        } else if symbol == *self.branch {
            Node::Branch(integer(term.arg(0)), term.arg(1), term.arg(2))
        } else if let Some(value) = self.constants.iter().position(|c| symbol == **c) {
            Node::Const(value == 1)
        } else {
            Node::Input(integer(term.copy()))
        }
    }

    fn borrow(term: &ATerm) -> ATermRef<'_> {
        term.get()
    }

    fn own(term: &ATermRef<'_>) -> ATerm {
        term.protect()
    }

    fn key(term: &ATermRef<'_>) -> usize {
        term.index()
    }

    fn memo<V: Clone + Default>(&self, nodes: usize) -> Hashed<V> {
        Hashed::with_capacity(nodes)
    }

    fn reclaim(&mut self, _: &mut [ATerm]) {
        THREAD_TERM_POOL.with_borrow(|pool| pool.force_collect_garbage());
    }
}
