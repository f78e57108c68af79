//! Numbers and quoted text, written and read so that every bit survives.

use super::error::excerpt;
use crate::term::schema::ScalarType;
use std::borrow::Cow;
use std::fmt::{self, Debug, Formatter, Write};

/// A scalar's `Debug`, with the formatter's options.
pub(super) fn debug_scalar(scalar: ScalarType, bits: u128, f: &mut Formatter<'_>) -> fmt::Result {
    macro_rules! by_type {
        ($($name:ident $type:ty),*) => {
            match scalar {
                $(ScalarType::$name => (bits as $type).fmt(f),)*
                ScalarType::F32 => f32::from_bits(bits as u32).fmt(f),
                ScalarType::F64 => f64::from_bits(bits as u64).fmt(f),
                ScalarType::Char => char::from_u32(bits as u32).unwrap_or_default().fmt(f),
            }
        };
    }
    by_type!(
        U8 u8, U16 u16, U32 u32, U64 u64, U128 u128, Usize usize,
        I8 i8, I16 i16, I32 i32, I64 i64, I128 i128, Isize isize
    )
}

/// The bits that a bare `NaN` stands for. Rust does not promise those of its own constant.
fn plain_nan(scalar: ScalarType) -> u128 {
    if scalar == ScalarType::F32 { 0x7fc0_0000 } else { 0x7ff8 << 48 }
}

fn is_nan(scalar: ScalarType, bits: u128) -> bool {
    match scalar {
        ScalarType::F32 => u32::try_from(bits).is_ok_and(|bits| f32::from_bits(bits).is_nan()),
        ScalarType::F64 => u64::try_from(bits).is_ok_and(|bits| f64::from_bits(bits).is_nan()),
        _ => false,
    }
}

/// A scalar as text that reads back to the same bits.
pub(super) struct Exact(pub(super) ScalarType, pub(super) u128);

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self(scalar, bits) if is_nan(scalar, bits) && bits != plain_nan(scalar) => write!(f, "NaN({bits:#x})"),
            Self(ScalarType::Char, bits) => {
                Quoted('\'', char::from_u32(bits as u32).unwrap_or_default().encode_utf8(&mut [0; 4])).fmt(f)
            }
            Self(scalar, bits) => debug_scalar(scalar, bits, f),
        }
    }
}

/// Text between two of a quote mark, with Rust's escapes.
pub(super) struct Quoted<'a>(pub(super) char, pub(super) &'a str);

impl Quoted<'_> {
    pub(super) fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(mark, text) = *self;
        f.write_char(mark)?;
        for c in text.chars() {
            match c {
                _ if c == mark => write!(f, "\\{c}")?,
                '"' | '\'' => f.write_char(c)?,
                _ => c.escape_debug().try_for_each(|c| f.write_char(c))?,
            }
        }
        f.write_char(mark)
    }
}

/// Undoes [`Quoted`] at the start of `source`: the text, and how many bytes it took.
/// The error is the offset of a bad escape, or the length of `source` if the quote never ends.
pub(super) fn unquote(source: &str) -> Result<(String, usize), usize> {
    let mut chars = source.chars();
    let (mark, mut text) = (chars.next(), String::new());
    loop {
        let at = source.len() - chars.as_str().len();
        match chars.next().ok_or(at)? {
            c if Some(c) == mark => return Ok((text, at + c.len_utf8())),
            '\\' if chars.as_str().is_empty() => return Err(source.len()),
            '\\' => text.push(escape(&mut chars).ok_or(at)?),
            // As in Rust, a literal means the same whichever line ends its file was saved with.
            '\r' if chars.as_str().starts_with('\n') => {}
            c => text.push(c),
        }
    }
}

fn escape(chars: &mut std::str::Chars<'_>) -> Option<char> {
    let letter = chars.next()?;
    let (digits, rest) = match letter {
        'n' => return Some('\n'),
        'r' => return Some('\r'),
        't' => return Some('\t'),
        '0' => return Some('\0'),
        '\\' | '"' | '\'' | '`' => return Some(letter),
        'x' => chars.as_str().split_at_checked(2)?,
        'u' => {
            let inside = chars.as_str().strip_prefix('{')?;
            let len = inside.bytes().take("10ffff}".len()).position(|byte| byte == b'}')?;
            (&inside[..len], &inside[len + 1..])
        }
        _ => return None,
    };
    *chars = rest.chars();
    let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    char::from_u32(code).filter(|c| letter == 'u' || c.is_ascii())
}

/// The bits of an integer, if it is in the type's range.
pub(super) fn integer(scalar: ScalarType, is_negative: bool, magnitude: u128) -> Option<u128> {
    let mask = u128::MAX >> (128 - scalar.bits());
    let most = match (scalar.is_signed(), is_negative) {
        (true, _) => mask / 2 + u128::from(is_negative),
        (false, true) => 0,
        (false, false) => mask,
    };
    (magnitude <= most).then(|| if is_negative { magnitude.wrapping_neg() & mask } else { magnitude })
}

/// The bits of a number, written as [`Exact`] or a Rust literal has it.
pub(super) fn number(scalar: ScalarType, text: &str) -> Result<u128, String> {
    let bare = text.strip_suffix(scalar.name()).unwrap_or(text);
    let bare = if bare.contains('_') { Cow::Owned(bare.replace('_', "")) } else { Cow::Borrowed(bare) };
    let bits = match scalar {
        ScalarType::F32 | ScalarType::F64 => float(scalar, &bare),
        _ => magnitude(bare.strip_prefix(['-', '+']).unwrap_or(&bare))
            .and_then(|magnitude| integer(scalar, bare.starts_with('-'), magnitude)),
    };
    bits.ok_or_else(|| format!("{} is not a number in the range of `{}`", excerpt(text), scalar.name()))
}

fn magnitude(text: &str) -> Option<u128> {
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, text),
    };
    u128::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))
}

fn float(scalar: ScalarType, text: &str) -> Option<u128> {
    if text == "NaN" {
        return Some(plain_nan(scalar));
    }
    if let Some(payload) = text.strip_prefix("NaN(") {
        return magnitude(payload.strip_suffix(')')?).filter(|&bits| is_nan(scalar, bits));
    }
    let (value, bits) = match scalar {
        ScalarType::F32 => text.parse::<f32>().map(|value| (value.into(), value.to_bits().into())).ok()?,
        _ => text.parse::<f64>().map(|value| (value, value.to_bits().into())).ok()?,
    };
    let has_digits = text.contains(|c: char| c.is_ascii_digit());
    (if has_digits { value.is_finite() } else { value.is_infinite() }).then_some(bits)
}
