// Names the mistake behind an exception. It follows src/runtime/services/mistakes.rs.

import { hex, toText } from './bytes.js';
import { parseFloatText } from './floats.js';
import { nearest } from './nearest.js';
import { fill, project } from './project.js';
import { Unfinished } from './structure.js';

/** @import { Dictionary } from './dictionary.js' */
/** @import { Line } from './structure.js' */

const { hints, shapes, throws } = project;

/**
 * What the open definition lacks, given the last lines that were read.
 * @type {(code: number, dictionary: Dictionary, lines: Line[]) => import('./structure.js').Mistake | undefined}
 */
export function structureMistake(code, dictionary, lines) {
  const name = dictionary.unfinished?.name;
  if (name === undefined) return undefined;
  if (code === throws.UNEXPECTED_END) return Unfinished.find(lines, name, Infinity)?.atEnd();
  const { machine } = dictionary;
  const [length, start] = [0, 2].map((offset) => machine.cell(dictionary.constant("'source") + offset));
  if (toText(machine.bytes(start, length)) !== lines.at(-1)?.text) return undefined;
  const stop = toText(machine.bytes(start, machine.cell(dictionary.constant('>token')) - start)).length;
  const unfinished = Unfinished.find(lines, name, stop);
  if (code !== throws.UNDEFINED_WORD && code !== throws.CONTROL_MISMATCH) return undefined;
  const openString = unfinished?.swallowedEnd();
  if (openString || code === throws.UNDEFINED_WORD) return openString ?? unfinished?.atUndefinedWord();
  const isMacro = (/** @type {string} */ name) =>
    dictionary.words.some((word) => word.name === name && word.xt > dictionary.fence && word.isImmediate) &&
    !Object.hasOwn(project.libraries, name);
  const [mark, mistake] = unfinished?.firstMismatch(isMacro) ?? [];
  return mark?.line === lines.at(-1) && mark?.start === stop ? mistake : undefined;
}

/** @type {(hint: string, text: string) => string} */
function infix(hint, text) {
  const [, left, operator, right] = new RegExp(shapes.infix).exec(text) ?? [];
  return left ? fill(hint, left, right, operator) : '';
}

/**
 * What may be wrong with a name that is no word.
 * @type {(name: string, dictionary: Dictionary) => string}
 */
export function nameHint(name, dictionary) {
  const odd = [...name].find((each) => (each > '\x7f' && /\s/.test(each)) || shapes.zeroWidth.includes(each));
  if (odd) return fill(hints.INVISIBLE, hex(odd.charCodeAt(0)), odd === '\xa0' ? hints.NO_BREAK : hints.UNSEEN);
  if (dictionary.unfinished?.name === name) return fill(hints.STILL_OPEN, name);
  if (Object.hasOwn(project.libraries, name)) return fill(hints.IN_LIBRARY, name, project.libraries[name]);
  if (parseFloatText(name, true) !== undefined) return hints.FLOAT_LITERAL;
  const known = dictionary.publicNames();
  if (/^[-+]?\d*\.\d+$/.test(name))
    return fill(hints.DECIMAL_POINT, name) + (known.includes('f+') ? '' : hints.NO_FLOATS_YET);
  const near = nearest(name, known);
  const byShape = shapes.names.find(([shape]) => new RegExp(shape, 'u').test(name))?.[1];
  return infix(hints.SPACED_INFIX, name) || byShape || (near && fill(hints.NEAREST, near));
}

/**
 * A line that may help with an error, or nothing.
 * @type {(code: number, name: string, line: string, dictionary: Dictionary) => string}
 */
export function advice(code, name, line, dictionary) {
  let hint = '';
  if (code === throws.STACK_UNDERFLOW) hint = infix(hints.INFIX, line);
  else if (name && code === throws.UNDEFINED_WORD) hint = nameHint(name, dictionary);
  else if (name && code === throws.COMPILE_ONLY_WORD)
    hint = name === 'exit' ? hints.EXIT : name === ';' ? hints.NO_DEFINITION : hints.COMPILE_ONLY;
  return hint && `  ${hint}\n`;
}

/**
 * A warning, if a number has more digits than its cell or its double can hold.
 * @param {string} text
 * @param {number} base
 */
export function tooWide(text, base) {
  const [, sign, prefix, minus, digits, point] = /^(-?)([$#%]?)(-?)([\da-z]+)(\.?)$/.exec(text) ?? [];
  const radix = { $: 16, '#': 10, '%': 2 }[prefix] ?? base;
  if (!digits || [...digits].some((digit) => !(parseInt(digit, 36) < radix))) return '';
  const bits = point ? 32 : 16;
  const fits = parseInt(digits, radix) <= (sign || minus ? 2 ** (bits - 1) : 2 ** bits - 1);
  return fits ? '' : fill(hints.TOO_WIDE, text, String(bits)) + (point ? '' : hints.DOUBLE);
}
