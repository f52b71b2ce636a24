//! A coprocessor for IEEE doubles in the program's memory. `libm` gives the same bits on every host.

use crate::runtime::Throw;
use crate::runtime::failure::Exception;
use crate::runtime::requests::{Reply, Span, double, flag, requests};
use crate::vm::{Exchange, Memory, Vm};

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

/// An operation's number is its place here or in `binary`, and saved images hold it.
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

/// The binary operations below this are those of the processor itself.
const ARITHMETIC: u16 = 4;

#[inline(always)]
fn binary(operation: u16, left: f64, right: f64) -> Option<f64> {
    const OTHERS: [fn(f64, f64) -> f64; 5] = [libm::pow, libm::atan2, libm::fmin, libm::fmax, libm::fmod];
    Some(match operation {
        0 => left + right,
        1 => left - right,
        2 => left * right,
        3 => left / right,
        _ => OTHERS.get(usize::from(operation - ARITHMETIC))?(left, right),
    })
}

/// What comes of a request for arithmetic.
enum Calculated {
    Float { address: u16, value: f64 },
    Single { address: u16, value: f32 },
    Order(u16),
    Whole(u32),
}

/// Returns `None` for a request that fails, or that deals with text.
#[inline(always)]
fn calculate(request: &Request, memory: &Memory) -> Option<Calculated> {
    Some(match *request {
        Request::Unary { operand, operation } => {
            let value = fetch(memory, operand);
            let result = UNARY.get(usize::from(operation))?(value);
            // A change of sign must reach a NaN too.
            Calculated::Float {
                address: operand,
                value: if value.is_nan() { result } else { canonical(result) },
            }
        }
        Request::Binary { operands, operation } => {
            let (left, right) = fetch_two(memory, operands);
            let mut value = binary(operation, left, right)?;
            if value.is_nan() {
                value = [left, right].into_iter().find(|r| r.is_nan()).unwrap_or(f64::NAN);
            }
            Calculated::Float { address: operands, value }
        }
        Request::Compare { operands } => {
            let (left, right) = fetch_two(memory, operands);
            Calculated::Order(left.partial_cmp(&right).map_or(UNORDERED, |order| order as i16 as u16))
        }
        Request::FromDouble { value, result } => {
            Calculated::Float { address: result, value: f64::from(value as i32) }
        }
        Request::ToDouble { operand } => {
            // A double may be signed or unsigned.
            let whole = libm::trunc(fetch(memory, operand));
            let fits = (f64::from(i32::MIN)..=f64::from(u32::MAX)).contains(&whole);
            Calculated::Whole(fits.then_some(whole as i64 as u32)?)
        }
        Request::Narrow { operand, result } => {
            Calculated::Single { address: result, value: fetch(memory, operand) as f32 }
        }
        Request::Widen { operand, result } => {
            Calculated::Float { address: result, value: f32::from_le_bytes(bytes(memory, operand)).into() }
        }
        Request::Parse { .. } | Request::Represent { .. } => return None,
    })
}

/// Answers a request for arithmetic while the machine runs on, and tells whether it did. Any other is for [`serve`].
#[inline(always)]
pub fn serve_at_once(exchange: &mut Exchange) -> bool {
    // On a path of their own, the four commonest operations need no call and no table.
    match request_of(exchange) {
        Some(request @ Request::Binary { operation: ..ARITHMETIC, .. }) => answer(&request, exchange),
        _ => serve_another_at_once(exchange),
    }
}

#[inline(never)]
fn serve_another_at_once(exchange: &mut Exchange) -> bool {
    request_of(exchange).is_some_and(|request| answer(&request, exchange))
}

#[inline(always)]
fn request_of(exchange: &Exchange) -> Option<Request> {
    let ([number, arguments @ ..], []) = exchange.request()?.as_chunks() else { return None };
    Request::decode(u16::from_le_bytes(*number), arguments.iter().rev().map(|&cell| u16::from_le_bytes(cell)))
}

#[inline(always)]
fn answer(request: &Request, exchange: &mut Exchange) -> bool {
    match calculate(request, exchange.memory()) {
        Some(Calculated::Float { address, value }) => exchange.store(address, value.to_le_bytes()),
        Some(Calculated::Single { address, value }) => exchange.store(address, value.to_le_bytes()),
        Some(Calculated::Order(order)) => exchange.reply(order.to_le_bytes()),
        // The high cell is on top, and so comes first.
        Some(Calculated::Whole(double)) => exchange.reply(double.rotate_left(u16::BITS).to_le_bytes()),
        None => false,
    }
}

pub fn serve(request: Request, vm: &mut Vm) -> Reply {
    match calculate(&request, &vm.machine().memory) {
        Some(Calculated::Float { address, value }) => vm.store(address, &value.to_le_bytes()),
        Some(Calculated::Single { address, value }) => vm.store(address, &value.to_le_bytes()),
        Some(Calculated::Order(order)) => return Ok(vec![order]),
        Some(Calculated::Whole(whole)) => return Ok(double(whole.into()).into()),
        None => return serve_the_rest(request, vm),
    }
    Ok(Vec::new())
}

fn serve_the_rest(request: Request, vm: &mut Vm) -> Reply {
    match request {
        Request::Unary { operation, .. } | Request::Binary { operation, .. } => {
            Err(Exception::new(Throw::UNSUPPORTED, format!("no float operation has the number {operation}")))
        }
        Request::Parse { text, is_literal, result } => {
            let parse = if is_literal { parse_literal } else { parse_text };
            let value = parse(&String::from_utf8_lossy(&text.bytes(vm)));
            if let Some(value) = value {
                vm.store(result, &value.to_le_bytes());
            }
            Ok(vec![flag(value.is_some())])
        }
        Request::Represent { buffer, operand } => {
            let value = fetch(&vm.machine().memory, operand);
            let (digits, exponent) = represent(value, buffer.length.into());
            buffer.fill(vm, digits.as_bytes());
            Ok(vec![exponent as u16, flag(value.is_sign_negative()), flag(value.is_finite())])
        }
        _ => Err(Throw::FLOAT_OUT_OF_RANGE.into()),
    }
}

#[inline(always)]
fn bytes<const N: usize>(memory: &Memory, address: u16) -> [u8; N] {
    match memory[address.into()..].first_chunk() {
        Some(&bytes) => bytes,
        None => std::array::from_fn(|offset| memory[usize::from(address.wrapping_add(offset as u16))]),
    }
}

#[inline(always)]
fn fetch(memory: &Memory, address: u16) -> f64 {
    f64::from_le_bytes(bytes(memory, address))
}

#[inline(always)]
fn fetch_two(memory: &Memory, address: u16) -> (f64, f64) {
    (fetch(memory, address), fetch(memory, address.wrapping_add(FLOAT_SIZE)))
}

/// Processors differ in the bits of a NaN that they make.
fn canonical(value: f64) -> f64 {
    if value.is_nan() { f64::NAN } else { value }
}

/// Reads a float literal: Forth 2012, 12.3.7. It may also start with its point, as in gforth.
pub fn parse_literal(text: &str) -> Option<f64> {
    let (significand, rest) = split_significand(text);
    scaled(significand, rest.strip_prefix(['e', 'E'])?)
}

/// Reads the text of `>float`, in which the exponent's letter is optional: Forth 2012, 12.6.1.0558.
fn parse_text(text: &str) -> Option<f64> {
    if text.bytes().all(|byte| byte == b' ') {
        return Some(0.0);
    }
    let (significand, rest) = split_significand(text);
    scaled(significand, rest.strip_prefix(['e', 'E', 'd', 'D']).unwrap_or(rest))
}

fn split_significand(text: &str) -> (&str, &str) {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    text.split_at(text.len() - rest.len())
}

fn scaled(significand: &str, exponent: &str) -> Option<f64> {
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
