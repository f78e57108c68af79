//! Type variables, and making two types equal.

use super::ty::{Class, Ty, Var};
use crate::limits::{Fuel, TYPE_SIZE};

pub struct Unifier {
    vars: Vec<Binding>,
    pub fuel: Fuel,
}

enum Binding {
    Free(Class),
    Bound(Ty),
}

impl Unifier {
    pub fn new() -> Self {
        Self { vars: Vec::new(), fuel: Fuel::new() }
    }

    pub fn fresh(&mut self, class: Class) -> Ty {
        self.vars.push(Binding::Free(class));
        Ty::Var(Var(self.vars.len() - 1))
    }

    /// The type with its outermost layer resolved as far as is known.
    pub fn head<'a>(&'a self, mut ty: &'a Ty) -> Ty {
        while let Ty::Var(var) = ty {
            match &self.vars[var.0] {
                Binding::Bound(bound) => ty = bound,
                Binding::Free(_) => break,
            }
        }
        ty.clone()
    }

    /// The class of a type that is still a free variable.
    pub fn class(&self, ty: &Ty) -> Option<Class> {
        let Ty::Var(var) = self.head(ty) else { return None };
        let Binding::Free(class) = self.vars[var.0] else { return None };
        Some(class)
    }

    /// The type without variables, unless it is too large. Sharing lets its size be exponential.
    pub fn settle(&self, ty: &Ty) -> Option<Ty> {
        self.settle_within(ty, &mut { TYPE_SIZE })
    }

    fn settle_within(&self, ty: &Ty, room: &mut usize) -> Option<Ty> {
        *room = room.checked_sub(1)?;
        Some(match self.head(ty) {
            Ty::Var(_) => Ty::Unfixed(self.class(ty)?),
            Ty::Seq(element) => self.settle_within(&element, room)?.seq(),
            Ty::Option(some) => self.settle_within(&some, room)?.option(),
            Ty::Result(ok, err) => self.settle_within(&ok, room)?.result(self.settle_within(&err, room)?),
            Ty::Tuple(parts) => {
                Ty::Tuple(parts.iter().map(|part| self.settle_within(part, room)).collect::<Option<_>>()?)
            }
            other => other,
        })
    }

    /// Whether the types can be equal. Once the fuel is spent all can, and the body is refused.
    pub fn unify(&mut self, a: &Ty, b: &Ty) -> bool {
        if self.fuel.burn(1).is_err() {
            return true;
        }
        match (self.head(a), self.head(b)) {
            (Ty::Var(a), Ty::Var(b)) if a == b => true,
            // The younger one is bound, which keeps chains of variables short.
            (Ty::Var(a), Ty::Var(b)) => self.bind(Var(a.0.max(b.0)), Ty::Var(Var(a.0.min(b.0)))),
            (Ty::Var(var), ty) | (ty, Ty::Var(var)) => self.bind(var, ty),
            (Ty::Error, ty) | (ty, Ty::Error) => ty.parts().into_iter().all(|part| self.unify(part, &Ty::Error)),
            (Ty::Term(a), Ty::Term(b)) | (Ty::Flag(a), Ty::Flag(b)) => a == b,
            (Ty::Bool, Ty::Bool) | (Ty::Str(_), Ty::Str(_)) => true,
            (Ty::Scalar(a), Ty::Scalar(b)) => a == b,
            (Ty::Atom(a), Ty::Atom(b)) | (Ty::Context(a), Ty::Context(b)) => a.name == b.name,
            (a, b) => {
                let (a_parts, b_parts) = (a.parts(), b.parts());
                std::mem::discriminant(&a) == std::mem::discriminant(&b)
                    && a_parts.len() == b_parts.len()
                    && a_parts.into_iter().zip(b_parts).all(|(a, b)| self.unify(a, b))
            }
        }
    }

    fn bind(&mut self, var: Var, ty: Ty) -> bool {
        let class = self.class(&Ty::Var(var)).unwrap_or(Class::Any);
        let fits = match (class, &ty) {
            (Class::Any, _) => !self.occurs(var, &ty),
            (_, Ty::Error) => true,
            (_, Ty::Var(other)) if self.class(&ty) == Some(Class::Any) => {
                self.vars[other.0] = Binding::Free(class);
                true
            }
            (_, Ty::Var(_)) => self.class(&ty) == Some(class),
            (Class::Integer, _) => ty.is_integer(),
            (Class::Float, _) => ty.is_float(),
        };
        if fits && !self.fuel.is_spent() {
            self.vars[var.0] = Binding::Bound(ty);
        }
        fits
    }

    fn occurs(&mut self, var: Var, ty: &Ty) -> bool {
        self.fuel.burn(1).is_ok()
            && match self.head(ty) {
                Ty::Var(other) => other == var,
                ty => ty.parts().into_iter().any(|part| self.occurs(var, part)),
            }
    }
}
