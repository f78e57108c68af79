//! What the generator knows at one point of a body.

use super::ty::Ty;

/// A tier. Results and accumulators are at `LOW`, and no body is deep enough to climb to `HIGH`.
pub type Level = u8;
pub const LOW: Level = 0;
pub const HIGH: Level = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Param(usize),
    Part(usize),
    Other,
}

/// A variable, or an expression that is about to be taken apart.
#[derive(Clone)]
pub struct Value {
    pub text: String,
    pub ty: Ty,
    pub level: Level,
    pub origin: Origin,
}

impl Value {
    pub fn part(&self, ty: Ty) -> Self {
        let origin = match self.origin {
            Origin::Param(index) | Origin::Part(index) => Origin::Part(index),
            Origin::Other => Origin::Other,
        };
        Self { text: String::new(), ty, level: self.level, origin }
    }
}

#[derive(Clone)]
pub struct Scope {
    pub variables: Vec<Value>,
    /// The least tier that the expression may have.
    pub floor: Level,
    /// The type and the floor of what `return` takes.
    pub returns: (Ty, Level),
    /// It may be evaluated many times: in a closure or a guard.
    pub repeats: bool,
    /// How much further expressions may nest.
    pub depth: u8,
}

impl Scope {
    pub fn deeper(&self) -> Self {
        Self { depth: self.depth.saturating_sub(1), ..self.clone() }
    }

    pub fn at(&self, floor: Level) -> Self {
        Self { floor, ..self.clone() }
    }

    pub fn bind(&mut self, variable: Value) {
        self.variables.retain(|shadowed| shadowed.text != variable.text);
        self.variables.push(variable);
    }

    pub fn select(&self, test: impl Fn(&Value) -> bool) -> Vec<Value> {
        self.variables.iter().filter(|variable| test(variable)).cloned().collect()
    }

    pub fn is_usable(&self, variable: &Value) -> bool {
        !variable.ty.has_tier() || variable.level >= self.floor
    }
}
