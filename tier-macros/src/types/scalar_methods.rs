//! The methods of scalars: a fixed list, all of constant cost.

use super::infer::Infer;
use super::operator::Need;
use super::tree::{Expr, ExprKind, Primitive, Receiver};
use super::ty::{Scalar, Ty};
use crate::error::Range;
use crate::syntax::{ast, text};
use proc_macro2::Ident;

/// The types that have a method.
#[derive(Clone, Copy)]
pub(super) enum Owners {
    Integers,
    Unsigned,
    /// Signed integers.
    Signed,
    SignedNumbers,
    Numbers,
    Floats,
    Char,
    /// `char` and `u8`.
    Ascii,
}

impl Owners {
    pub(super) fn include(self, ty: &Ty) -> bool {
        let &Ty::Scalar(scalar) = ty else { return false };
        match self {
            Self::Integers => scalar.is_integer(),
            Self::Unsigned => scalar.is_unsigned(),
            Self::Signed => scalar.is_signed(),
            Self::SignedNumbers => scalar.is_signed() || ty.is_float(),
            Self::Numbers => scalar != Scalar::Char,
            Self::Floats => ty.is_float(),
            Self::Char => scalar == Scalar::Char,
            Self::Ascii => matches!(scalar, Scalar::Char | Scalar::U8),
        }
    }
}

/// A parameter or a result, in terms of the receiver.
#[derive(Clone, Copy)]
enum Slot {
    Same,
    /// The unsigned integer of its width.
    Magnitude,
    Bool,
    Exactly(Scalar),
    Maybe(&'static Slot),
    /// The value, and whether it overflowed.
    Overflowing,
}

struct Methods {
    /// `None` for the methods of `Ord`, which floats have too.
    owners: Option<Owners>,
    params: &'static [Slot],
    result: Slot,
    names: &'static str,
}

const fn methods(owners: Owners, params: &'static [Slot], result: Slot, names: &'static str) -> Methods {
    Methods { owners: Some(owners), params, result, names }
}

const TABLE: &[Methods] = {
    use Owners::{Ascii, Char, Floats, Integers, Numbers, Signed, SignedNumbers, Unsigned};
    use Slot::{Bool, Exactly, Magnitude, Maybe, Overflowing, Same};
    const U32: Slot = Exactly(Scalar::U32);
    &[
        Methods { owners: None, params: &[Same], result: Same, names: "max min" },
        Methods { owners: None, params: &[Same, Same], result: Same, names: "clamp" },
        methods(Numbers, &[Same], Same, "div_euclid rem_euclid"),
        methods(SignedNumbers, &[], Same, "abs signum"),
        methods(Integers, &[Same], Same, "wrapping_add wrapping_sub wrapping_mul wrapping_div wrapping_rem"),
        methods(Integers, &[Same], Same, "saturating_add saturating_sub saturating_mul saturating_div"),
        methods(
            Integers,
            &[Same],
            Maybe(&Same),
            "checked_add checked_sub checked_mul checked_div checked_rem checked_div_euclid checked_rem_euclid",
        ),
        methods(Integers, &[Same], Overflowing, "overflowing_add overflowing_sub overflowing_mul"),
        methods(Integers, &[Same], Magnitude, "abs_diff"),
        methods(
            Integers,
            &[U32],
            Same,
            "pow wrapping_pow saturating_pow wrapping_shl wrapping_shr rotate_left rotate_right",
        ),
        methods(Integers, &[U32], Maybe(&Same), "checked_pow checked_shl checked_shr"),
        methods(Integers, &[], Same, "wrapping_neg swap_bytes reverse_bits isqrt"),
        methods(Integers, &[], Maybe(&Same), "checked_neg"),
        methods(
            Integers,
            &[],
            U32,
            "count_ones count_zeros leading_zeros trailing_zeros leading_ones trailing_ones ilog2 ilog10",
        ),
        methods(Unsigned, &[], Bool, "is_power_of_two"),
        methods(Unsigned, &[], Same, "next_power_of_two"),
        methods(Unsigned, &[Same], Same, "div_ceil"),
        methods(Unsigned, &[Same], Bool, "is_multiple_of"),
        methods(Signed, &[], Bool, "is_positive is_negative"),
        methods(Signed, &[], Same, "wrapping_abs saturating_abs saturating_neg"),
        methods(Signed, &[], Maybe(&Same), "checked_abs"),
        methods(Signed, &[], Magnitude, "unsigned_abs"),
        methods(
            Floats,
            &[],
            Same,
            "sqrt cbrt exp exp2 exp_m1 ln ln_1p log2 log10 recip floor ceil round trunc fract to_degrees to_radians",
        ),
        methods(Floats, &[], Same, "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh"),
        methods(Floats, &[Same], Same, "powf log hypot atan2 copysign"),
        methods(Floats, &[Same, Same], Same, "mul_add"),
        methods(Floats, &[Exactly(Scalar::I32)], Same, "powi"),
        methods(Floats, &[], Bool, "is_nan is_finite is_infinite is_sign_positive is_sign_negative"),
        methods(Floats, &[], Magnitude, "to_bits"),
        methods(Char, &[], Bool, "is_alphabetic is_alphanumeric is_numeric is_whitespace is_lowercase is_uppercase"),
        methods(Char, &[U32], Bool, "is_digit"),
        methods(Char, &[U32], Maybe(&U32), "to_digit"),
        methods(
            Ascii,
            &[],
            Bool,
            "is_ascii is_ascii_digit is_ascii_hexdigit is_ascii_alphabetic is_ascii_alphanumeric",
        ),
        methods(Ascii, &[], Bool, "is_ascii_lowercase is_ascii_uppercase is_ascii_whitespace is_ascii_punctuation"),
        methods(Ascii, &[], Same, "to_ascii_lowercase to_ascii_uppercase"),
    ]
};

fn find(name: &str) -> Option<&'static Methods> {
    TABLE.iter().find(|methods| methods.names.split(' ').any(|known| known == name))
}

pub(super) fn exists(name: &str) -> bool {
    find(name).is_some()
}

impl Slot {
    fn of(self, receiver: &Ty) -> Option<Ty> {
        Some(match (self, receiver) {
            (Self::Same, _) => receiver.clone(),
            (Self::Magnitude, Ty::Scalar(scalar)) => Ty::Scalar(scalar.unsigned()),
            (Self::Magnitude, _) => return None,
            (Self::Bool, _) => Ty::Bool,
            (Self::Exactly(scalar), _) => Ty::Scalar(scalar),
            (Self::Maybe(slot), _) => slot.of(receiver)?.option(),
            (Self::Overflowing, _) => Ty::Tuple([receiver.clone(), Ty::Bool].into()),
        })
    }
}

impl Infer<'_> {
    pub fn scalar_method(&mut self, receiver: Expr, name: &Ident, args: &[ast::Expr], at: Range) -> Expr {
        let (ty, operation) = (self.type_of(&receiver), format!("the method `{name}`"));
        let signature = find(&text(name)).and_then(|methods| {
            let params: Option<Vec<_>> = methods.params.iter().map(|slot| slot.of(&ty)).collect();
            Some((methods.owners, params?, methods.result.of(&ty)?))
        });
        let Some((owners, params, result)) = signature else {
            return self.fail(at, self.unknown_method(&ty, name));
        };
        let (need, passing) = match owners {
            None => (Need::Scalar, Receiver::Ordered),
            Some(Owners::Ascii) => (Need::Method(Owners::Ascii), Receiver::Reference),
            Some(owners) => (Need::Method(owners), Receiver::Value),
        };
        if !self.require(&ty, need, &operation, name.span().into()) {
            return self.broken(at);
        }
        let Some(mut args) = self.args(&text(name), args, &params, at) else { return self.broken(at) };
        args.insert(0, receiver);
        self.typed(ExprKind::Primitive(Primitive::Scalar { name: name.clone(), receiver: passing }, args), result, at)
    }
}
