//! Patterns, and matches that cover their type.

use super::Generator;
use super::scope::{Origin, Scope, Value};
use super::ty::{Ty, Variant, list};

fn pattern_of(ty: Ty, variant: &Variant, mut parts: Vec<String>) -> String {
    if variant.names.is_empty() && parts.ends_with(&["_".into(), "_".into()]) {
        parts.splice(parts.len() - 2.., ["..".into()]);
    }
    format!("{}{}", if matches!(ty, Ty::Term(_)) { "⟪&⟫" } else { "" }, variant.apply(parts))
}

impl Generator {
    /// `is_outermost` marks the match on a driver that makes up a whole body.
    pub fn match_on(&mut self, scope: &Scope, value: &Value, ty: Ty, is_outermost: bool) -> String {
        // The paper recurses on immediate children only.
        let opaque = Value { origin: Origin::Other, ..value.clone() };
        let value = if self.is_pure && !is_outermost { &opaque } else { value };
        let body =
            |this: &mut Self, scope: &Scope| if is_outermost { this.arm(scope, ty) } else { this.expr(scope, ty) };
        let mut arms = Vec::new();
        while self.chance(35) && arms.len() < 2 && !(self.is_pure && is_outermost) {
            let mut scope = scope.clone();
            let pattern = self.refutable(&mut scope, value);
            let guard = self.guard(&scope, is_outermost);
            arms.push(format!("{pattern}{guard} => {}", body(self, &scope)));
        }
        let mut variants = value.ty.variants();
        self.rng.shuffle(&mut variants);
        let has_rest = variants.is_empty() || !is_outermost && self.chance(50);
        variants.truncate(if has_rest { 1 } else { variants.len() });
        for variant in variants {
            let mut scope = scope.clone();
            let pattern = self.open(&mut scope, value, &variant, 0);
            arms.push(format!("{pattern} => {}", body(self, &scope)));
        }
        if has_rest {
            arms.push(format!("_ => {}", body(self, scope)));
        }
        format!("(match {} {{ {} }})", value.text, list(arms))
    }

    pub fn match_both(&mut self, scope: &Scope, values: [&Value; 2], ty: Ty) -> String {
        let mut arms = Vec::new();
        for _ in 0..self.rng.usize(1..=3) {
            let mut scope = scope.clone();
            let patterns = values.map(|value| match self.recent(&value.ty.variants()) {
                Some(variant) if self.chance(85) => self.open(&mut scope, value, &variant, 0),
                _ => self.binder(&mut scope, value),
            });
            arms.push(format!("({}) => {}", list(patterns), self.arm(&scope, ty)));
        }
        let rest = if self.chance(30) { self.match_on(scope, values[0], ty, true) } else { self.arm(scope, ty) };
        format!("match ({}, {}) {{ {}, _ => {rest} }}", values[0].text, values[1].text, list(arms))
    }

    fn guard(&mut self, scope: &Scope, is_outermost: bool) -> String {
        if self.is_pure || self.chance(50) {
            return String::new();
        }
        let depth = if is_outermost { 1 } else { scope.depth.min(1) };
        format!(" if {}", self.expr(&Scope { repeats: true, depth, ..scope.clone() }, Ty::Bool))
    }

    pub fn binder(&mut self, scope: &mut Scope, value: &Value) -> String {
        let text = self.fresh("v");
        scope.bind(Value { text: text.clone(), ..value.clone() });
        text
    }

    fn open(&mut self, scope: &mut Scope, value: &Value, variant: &Variant, depth: u8) -> String {
        let parts = variant.fields.iter().map(|&field| self.pattern(scope, &value.part(field), depth)).collect();
        pattern_of(value.ty, variant, parts)
    }

    pub fn refutable(&mut self, scope: &mut Scope, value: &Value) -> String {
        let alternatives = if !self.is_pure && self.chance(35) { self.alternatives(scope, value) } else { None };
        alternatives.unwrap_or_else(|| self.test(scope, value, 2))
    }

    /// Irrefutable at depth 0.
    fn pattern(&mut self, scope: &mut Scope, value: &Value, depth: u8) -> String {
        match self.rng.u8(..20) {
            0 => "_".into(),
            1..5 if depth > 0 => self.test(scope, value, depth),
            5..8 if depth > 0 => format!("{} @ ({})", self.binder(scope, value), self.test(scope, value, depth)),
            _ => self.binder(scope, value),
        }
    }

    fn test(&mut self, scope: &mut Scope, value: &Value, depth: u8) -> String {
        let literals: &[_] = match value.ty {
            Ty::Int => &["0", "-1", "1..=3", "(0 | 2)", "2..", "i64::MIN..1"],
            Ty::Byte => &["0", "1..3", "b'a'..=b'z'", "LIMIT"],
            Ty::Char => &["'a'", "'b'..='z'"],
            Ty::Str => &["\"a\"", "(\"\" | \"b\")"],
            _ => &["_"],
        };
        match self.recent(&value.ty.variants()) {
            Some(variant) => self.open(scope, value, &variant, depth - 1),
            None => self.pick(literals).into(),
        }
    }

    /// An or-pattern that finds one variable in different places.
    fn alternatives(&mut self, scope: &mut Scope, value: &Value) -> Option<String> {
        let fields = self.recent(&value.ty.variants())?.fields;
        let wanted = self.rng.choice(fields)?;
        let name = self.fresh("v");
        let first = self.hide(&name, wanted, value.ty)?;
        let second = self.hide(&name, wanted, value.ty)?;
        scope.bind(Value { text: name, ..value.part(wanted) });
        Some(format!("{first} | {second}"))
    }

    fn hide(&mut self, name: &str, wanted: Ty, whole: Ty) -> Option<String> {
        let variants = whole.variants();
        let places = variants.iter().flat_map(|variant| (0..variant.fields.len()).map(move |index| (variant, index)));
        let places: Vec<_> = places.filter(|&(variant, index)| variant.fields[index] == wanted).collect();
        let (variant, index) = self.rng.choice(places)?;
        let mut parts = vec!["_".to_string(); variant.fields.len()];
        parts[index] = if self.chance(30) { self.hide(name, wanted, wanted) } else { None }.unwrap_or(name.into());
        Some(pattern_of(whole, variant, parts))
    }
}
