// The services for floats, on the browser's doubles.

import { toBytes, toText } from './bytes.js';
import { Failure, flag } from './replies.js';

/** @import { Machine } from './machine.js' */

const FLOAT_SIZE = 8;
const UNORDERED = 2;
const MAX_DIGITS = 17;

/** @param {number} value */
function roundToEven(value) {
  const nearest = Math.round(value);
  return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : nearest;
}

/** @type {(base: number, exponent: number) => number} */
const power = (base, exponent) =>
  base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;

/** @type {(pick: (a: number, b: number) => number) => (a: number, b: number) => number} */
const ofNumbers = (pick) => (a, b) => (Number.isNaN(a) ? b : Number.isNaN(b) ? a : pick(a, b));

/**
 * In the order of lib/floats/arithmetic.fs.
 * @type {((value: number) => number)[]}
 */
const UNARY = [
  ...[Math.sqrt, Math.exp, Math.expm1, Math.log, Math.log1p, Math.log10, (/** @type {number} */ r) => 10 ** r],
  ...[Math.sin, Math.cos, Math.tan, Math.asin, Math.acos, Math.atan],
  ...[Math.sinh, Math.cosh, Math.tanh, Math.asinh, Math.acosh, Math.atanh],
  ...[Math.floor, roundToEven, Math.trunc, (/** @type {number} */ r) => -r, Math.abs],
];

/** @type {((a: number, b: number) => number)[]} */
const BINARY = [(a, b) => a + b, (a, b) => a - b, (a, b) => a * b, (a, b) => a / b];
BINARY.push(power, Math.atan2, ofNumbers(Math.min), ofNumbers(Math.max), (a, b) => a % b);

/**
 * @param {string} text
 * @param {boolean} isLiteral
 */
export function parseFloatText(text, isLiteral) {
  if (!isLiteral && /^ *$/.test(text)) return 0;
  const form = isLiteral
    ? /^([+-]?(?:\d+\.?\d*|\.\d+))e([+-]?)(\d*)$/i
    : /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[de]|(?=[+-]|$))([+-]?)(\d*)$/i;
  const parts = form.exec(text);
  return parts ? Number(`${parts[1]}e${parts[2]}0${parts[3]}`) : undefined;
}

/** @type {(value: number, count: number) => [string, number]} */
function represent(value, count) {
  if (!Number.isFinite(value)) return [(Number.isNaN(value) ? 'nan' : value < 0 ? '-inf' : 'inf').padEnd(count), 0];
  const length = Math.min(Math.max(count, 1), MAX_DIGITS);
  const [rounded, exact] = [length - 1, 100].map((places) => Math.abs(value).toExponential(places).replace('.', ''));
  // The browser rounds a half upward, and IEEE to the even digit.
  const isHalfAboveEven = /^[02468]50*e/.test(exact.slice(length - 1));
  const [digits, exponent] = (isHalfAboveEven ? exact : rounded).split('e');
  return [digits.slice(0, length).padEnd(count, '0'), Number(exponent) + 1];
}

/**
 * @param {Machine} machine
 * @returns {import('./replies.js').Services}
 */
export function floatServices(machine) {
  const view = (/** @type {number} */ address) => new DataView(machine.bytes(address, FLOAT_SIZE).buffer);
  const fetch = (/** @type {number} */ address) => view(address).getFloat64(0, true);
  /** @type {(address: number, value: number, isSingle?: boolean) => number[]} */
  const store = (address, value, isSingle = false) => {
    const bytes = new DataView(new ArrayBuffer(isSingle ? FLOAT_SIZE / 2 : FLOAT_SIZE));
    bytes[isSingle ? 'setFloat32' : 'setFloat64'](0, value, true);
    machine.store(address, new Uint8Array(bytes.buffer));
    return [];
  };
  const unknown = () => {
    throw new Failure('UNSUPPORTED', 'no float operation has that number');
  };
  return {
    Unary: (at, operation) => store(at, (UNARY[operation] ?? unknown)(fetch(at))),
    Binary: (at, operation) => store(at, (BINARY[operation] ?? unknown)(fetch(at), fetch(at + FLOAT_SIZE))),
    Compare(at) {
      const left = fetch(at);
      const right = fetch(at + FLOAT_SIZE);
      return [left < right ? -1 : left > right ? 1 : left === right ? 0 : UNORDERED];
    },
    FromDouble: (low, high, at) => store(at, (high << 16) | low),
    ToDouble(at) {
      const whole = Math.trunc(fetch(at));
      if (!(whole >= -(2 ** 31) && whole < 2 ** 32)) throw new Failure('FLOAT_OUT_OF_RANGE');
      return [whole & 0xffff, whole >>> 16];
    },
    Narrow: (from, to) => store(to, fetch(from), true),
    Widen: (from, to) => store(to, view(from).getFloat32(0, true)),
    Parse(address, length, isLiteral, at) {
      const value = parseFloatText(toText(machine.bytes(address, length)), isLiteral !== 0);
      if (value !== undefined) store(at, value);
      return [flag(value !== undefined)];
    },
    Represent(address, count, at) {
      const [digits, exponent] = represent(fetch(at), count);
      machine.store(address, toBytes(digits), count);
      return [exponent, flag(view(at).getInt8(FLOAT_SIZE - 1) < 0), flag(Number.isFinite(fetch(at)))];
    },
  };
}
