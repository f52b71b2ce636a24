//! A coprocessor for IEEE doubles in the program's memory. `libm` gives the same bits on every host.

use super::cells::{Reply, Span, double, flag, requests};
use crate::runtime::Throw;
use crate::runtime::failure::Failure;
use crate::vm::Vm;

requests! {
    64 => Unary { operand: u16, operation: u16 },
    65 => Binary { operands: u16, operation: u16 },
    66 => Compare { operands: u16 },
    67 => FromDouble { value: u32, result: u16 },
    68 => ToDouble { operand: u16 },
    69 => Narrow { operand: u16, result: u16 },
    70 => Widen { operand: u16, result: u16 },
    71 => Parse { text: Span, is_literal: bool, result: u16 },
    72 => Represent { buffer: Span, operand: u16 },
}

const FLOAT_SIZE: u16 = 8;
/// What `Compare` gives if an operand is no number.
const UNORDERED: u16 = 2;
/// So many digits tell any two doubles apart, and `Represent` gives zeros after them.
const MAX_DIGITS: usize = 17;

/// An operation's number is its place here, which saved images hold.
const UNARY: [fn(f64) -> f64; 24] = [
    libm::sqrt,
    libm::exp,
    libm::expm1,
    libm::log,
    libm::log1p,
    libm::log10,
    |r| libm::pow(10.0, r),
    libm::sin,
    libm::cos,
    libm::tan,
    libm::asin,
    libm::acos,
    libm::atan,
    libm::sinh,
    libm::cosh,
    libm::tanh,
    libm::asinh,
    libm::acosh,
    libm::atanh,
    libm::floor,
    libm::roundeven,
    libm::trunc,
    |r| -r,
    libm::fabs,
];
const BINARY: [fn(f64, f64) -> f64; 9] = [
    |a, b| a + b,
    |a, b| a - b,
    |a, b| a * b,
    |a, b| a / b,
    libm::pow,
    libm::atan2,
    libm::fmin,
    libm::fmax,
    libm::fmod,
];

pub fn serve(request: Request, vm: &mut Vm) -> Reply {
    let pair = |vm: &Vm, at: u16| (fetch(vm, at), fetch(vm, at.wrapping_add(FLOAT_SIZE)));
    let unknown = |operation| {
        Failure::new(Throw::UNSUPPORTED, format!("no float operation has the number {operation}"))
    };
    match request {
        Request::Unary { operand, operation } => {
            let operation = UNARY.get(usize::from(operation)).ok_or_else(|| unknown(operation))?;
            let value = fetch(vm, operand);
            // A change of sign must reach a NaN too.
            let result = if value.is_nan() { operation(value) } else { canonical(operation(value)) };
            vm.store(operand, &result.to_le_bytes());
        }
        Request::Binary { operands, operation } => {
            let operation = BINARY.get(usize::from(operation)).ok_or_else(|| unknown(operation))?;
            let (left, right) = pair(vm, operands);
            let result = operation(left, right);
            let passing = [left, right].into_iter().find(|r| r.is_nan());
            let result = passing.filter(|_| result.is_nan()).unwrap_or(canonical(result));
            vm.store(operands, &result.to_le_bytes());
        }
        Request::Compare { operands } => {
            let (left, right) = pair(vm, operands);
            return Ok(vec![left.partial_cmp(&right).map_or(UNORDERED, |order| order as i16 as u16)]);
        }
        Request::FromDouble { value, result } => vm.store(result, &f64::from(value as i32).to_le_bytes()),
        Request::ToDouble { operand } => {
            // A double may be signed or unsigned.
            let whole = libm::trunc(fetch(vm, operand));
            let fits = (f64::from(i32::MIN)..=f64::from(u32::MAX)).contains(&whole);
            return if fits {
                Ok(double(whole as i64 as u64).into())
            } else {
                Err(Throw::FLOAT_OUT_OF_RANGE.into())
            };
        }
        Request::Narrow { operand, result } => vm.store(result, &(fetch(vm, operand) as f32).to_le_bytes()),
        Request::Widen { operand, result } => {
            vm.store(result, &f64::from(f32::from_le_bytes(bytes(vm, operand))).to_le_bytes());
        }
        Request::Parse { text, is_literal, result } => {
            let value = parse(&String::from_utf8_lossy(&text.bytes(vm)), is_literal);
            if let Some(value) = value {
                vm.store(result, &value.to_le_bytes());
            }
            return Ok(vec![flag(value.is_some())]);
        }
        Request::Represent { buffer, operand } => {
            let value = fetch(vm, operand);
            let (digits, exponent) = represent(value, buffer.length.into());
            buffer.fill(vm, digits.as_bytes());
            return Ok(vec![exponent as u16, flag(value.is_sign_negative()), flag(value.is_finite())]);
        }
    }
    Ok(Vec::new())
}

fn bytes<const N: usize>(vm: &Vm, address: u16) -> [u8; N] {
    std::array::from_fn(|offset| vm.machine().byte(address.wrapping_add(offset as u16)))
}

fn fetch(vm: &Vm, address: u16) -> f64 {
    f64::from_le_bytes(bytes(vm, address))
}

/// Processors differ in the bits of a NaN that they make.
fn canonical(value: f64) -> f64 {
    if value.is_nan() { f64::NAN } else { value }
}

/// Reads the text of `>float`, or the stricter one of a literal: Forth 2012, 12.6.1.0558 and 12.3.7.
/// A literal may also start with its point, as in gforth.
pub fn parse(text: &str, is_literal: bool) -> Option<f64> {
    if !is_literal && text.bytes().all(|byte| byte == b' ') {
        return Some(0.0);
    }
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let significand = &text[..text.len() - rest.len()];
    let marked = rest.strip_prefix(['e', 'E']);
    let exponent =
        if is_literal { marked? } else { marked.or(rest.strip_prefix(['d', 'D'])).unwrap_or(rest) };
    let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    let sign = if exponent.starts_with('-') { "-" } else { "" };
    let is_whole = digits.bytes().all(|byte| byte.is_ascii_digit());
    if is_whole { format!("{significand}e{sign}0{digits}").parse().ok() } else { None }
}

/// The first digits of a float, and the power of ten by which to multiply them after a point.
fn represent(value: f64, count: usize) -> (String, i16) {
    if !value.is_finite() {
        let name = if value.is_nan() {
            "nan"
        } else if value < 0.0 {
            "-inf"
        } else {
            "inf"
        };
        return (format!("{name:<count$}"), 0);
    }
    let text = format!("{:.*e}", count.clamp(1, MAX_DIGITS) - 1, value.abs());
    let (significand, exponent) = text.split_once('e').unwrap_or_default();
    (format!("{:0<count$}", significand.replace('.', "")), exponent.parse::<i16>().unwrap_or(0) + 1)
}
