//! The block as written: only the forms of the language, with names not yet resolved.

use crate::error::Range;
use proc_macro2::{Ident, Span, TokenStream};
use syn::{Attribute, LitStr, Visibility};

pub struct Block {
    /// The path of the `tiered` crate.
    pub library: TokenStream,
    pub enums: Vec<Enum>,
    pub functions: Vec<Function>,
    pub uses: Vec<Use>,
    /// Items that were refused, kept so that their users still resolve.
    pub refused: Vec<TokenStream>,
    /// The type aliases among them.
    pub aliases: Vec<Ident>,
}

pub struct Enum {
    /// All but the derives.
    pub attrs: Vec<Attribute>,
    pub derives: Vec<syn::Path>,
    pub omitted: Omitted,
    pub vis: Visibility,
    pub name: Ident,
    /// An error has been reported if there are any.
    pub generics: syn::Generics,
    pub variants: Vec<Variant>,
}

/// The traits that the user implements by hand.
#[derive(Default)]
pub struct Omitted {
    pub display: bool,
    pub from_str: bool,
}

impl Enum {
    pub fn is_term(&self) -> bool {
        self.variants.iter().any(|variant| !variant.fields.is_empty())
    }

    pub fn derives(&self, name: &str) -> bool {
        self.derives.iter().any(|path| is_trait(path, &[name]))
    }
}

/// Whether a path ends in one of these names.
pub fn is_trait(path: &syn::Path, names: &[&str]) -> bool {
    path.segments.last().is_some_and(|last| names.iter().any(|name| last.ident == name))
}

pub struct Variant {
    pub attrs: Vec<Attribute>,
    pub name: Ident,
    pub style: Style,
    pub fields: Vec<Field>,
    pub discriminant: Option<TokenStream>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Unit,
    Tuple,
    Named,
}

pub struct Field {
    pub attrs: Vec<Attribute>,
    pub name: Option<Ident>,
    pub ty: Type,
}

pub struct Function {
    /// All but the language's own.
    pub attrs: Vec<Attribute>,
    pub annotations: Annotations,
    pub vis: Visibility,
    pub signature: syn::Signature,
    /// `None` if the signature was refused.
    pub header: Option<Header>,
    pub body: Body,
}

pub struct Header {
    pub params: Vec<Param>,
    pub result: Option<Type>,
}

pub struct Param {
    pub pat: Pat,
    pub ty: Type,
}

pub enum Body {
    Checked(Expr),
    Trusted(TokenStream),
    /// It has errors that hide which names it binds.
    Unreadable,
}

#[derive(Default, Clone)]
pub struct Annotations {
    pub tiers: Option<Tiers>,
    pub degree: Option<Degree>,
    pub trusted: Option<Range>,
    pub rewrite: Option<Range>,
}

/// `#[tiers((1, _) -> 0)]`.
#[derive(Clone)]
pub struct Tiers {
    pub params: Vec<Option<Tier>>,
    pub result: Option<Tier>,
    pub at: Range,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tier(pub u32);

#[derive(Clone, Copy)]
pub struct Degree {
    pub at_most: u32,
    pub at: Range,
}

/// One leaf of a `use` tree.
pub struct Use {
    pub attrs: Vec<Attribute>,
    pub vis: Visibility,
    pub parent: Path,
    pub leaf: Leaf,
}

pub enum Leaf {
    Name { name: Ident, alias: Ident },
    Glob(Span),
}

#[derive(Clone)]
pub struct Path {
    pub is_global: bool,
    pub segments: Vec<Ident>,
    pub at: Range,
}

#[derive(Clone)]
pub struct Type {
    pub kind: TypeKind,
    pub tokens: TokenStream,
}

#[derive(Clone)]
pub enum TypeKind {
    Path(Path, Vec<Type>),
    Reference {
        is_static: bool,
        to: Box<Type>,
    },
    Slice(Box<Type>),
    Tuple(Vec<Type>),
    Infer,
    /// Any other type that may be an atom or stand behind a context.
    Opaque,
    Error,
}

pub struct Expr {
    pub kind: ExprKind,
    pub at: Range,
}

pub enum ExprKind {
    Path(Path),
    Literal(Literal),
    /// The callee, and the type arguments of any of its segments.
    Call(Path, Vec<Type>, Vec<Expr>),
    Struct(Path, Vec<(Member, Expr)>),
    Tuple(Vec<Expr>),
    Vec(Vec<Expr>),
    Method(Box<MethodCall>),
    Closure(Box<Closure>),
    Field(Box<Expr>, Member),
    Index(Box<Expr>, Box<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Span, Box<Expr>, Box<Expr>),
    Cast(Box<Expr>, Type),
    Try(Box<Expr>),
    Return(Option<Box<Expr>>),
    Panic(Panic),
    Block(Vec<Stmt>, Option<Box<Expr>>),
    If(Vec<Condition>, Box<Expr>, Option<Box<Expr>>),
    Match(Box<Expr>, Vec<Arm>),
    Error,
}

#[derive(Clone)]
pub enum Literal {
    Bool(bool),
    Int(syn::LitInt),
    Float(syn::LitFloat),
    Char(syn::LitChar),
    Byte(syn::LitByte),
    Str(LitStr),
}

#[derive(Clone)]
pub enum Member {
    Named(Ident),
    Index(usize, Span),
}

pub struct MethodCall {
    pub receiver: Expr,
    pub name: Ident,
    pub type_args: Vec<Type>,
    pub args: Vec<Expr>,
}

pub struct Closure {
    pub params: Vec<(Pat, Option<Type>)>,
    pub result: Option<Type>,
    pub body: Expr,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UnaryOp {
    Not,
    Negate,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    BitAnd,
    BitOr,
    BitXor,
    Shl,
    Shr,
    And,
    Or,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl BinaryOp {
    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", "&&", "||", "==", "!=", "<", "<=", ">", ">="]
            [self as usize]
    }
}

/// A call of `panic!`, `unreachable!`, `todo!` or `unimplemented!`.
#[derive(Clone)]
pub struct Panic {
    pub name: Ident,
    pub message: Option<LitStr>,
}

#[allow(clippy::large_enum_variant, reason = "most statements are the large one")]
pub enum Stmt {
    Let { pat: Pat, ty: Option<Type>, value: Expr, otherwise: Option<Expr> },
    Expr(Expr),
}

/// One link of the `&&` chain of an `if` or a guard.
pub enum Condition {
    Test(Expr),
    Let(Pat, Expr),
}

pub struct Arm {
    pub pat: Pat,
    pub guard: Vec<Condition>,
    pub body: Expr,
}

pub struct Pat {
    pub kind: PatKind,
    pub at: Range,
}

pub enum PatKind {
    Wild,
    /// A binding, unless it names a variant or a constant.
    Name(Ident, Option<Box<Pat>>),
    Value(Bound),
    Range {
        low: Option<Bound>,
        high: Option<Bound>,
        is_inclusive: bool,
    },
    Tuple(Option<Path>, Elements),
    Struct {
        path: Path,
        fields: Vec<(Member, Pat)>,
        has_rest: bool,
    },
    Or(Vec<Pat>),
}

/// Patterns by position, perhaps with a `..` before one of them.
pub struct Elements {
    pub pats: Vec<Pat>,
    pub rest: Option<usize>,
}

pub enum Bound {
    /// A negative number carries its sign.
    Literal(Literal),
    Path(Path),
}
