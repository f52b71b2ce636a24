// Help, hints and warnings, from the page's own sources.

import { parseFloatText } from './floats.js';
import { project } from './project.js';
import { tokens } from './tokens.js';

/** @import { Files } from './files.js' */

/** @typedef {{name: string, effect: string, phrase: string, place: string}} Entry */

const { hints } = project;
const DESCRIBED = /^(lib\/|stage0\/(kernel|system)\/|examples\/bloom|program)/;

/** @type {(hint: string, ...parts: string[]) => string} */
const fill = (hint, ...parts) => hint.replaceAll('{}', () => parts.shift() ?? '');

/**
 * What may be wrong with a name that is no word.
 * @param {string} name
 */
function nameHint(name) {
  if (Object.hasOwn(project.libraries, name)) return fill(hints.inLibrary, name, project.libraries[name]);
  if (parseFloatText(name, true) !== undefined) return hints.floatLiteral;
  if (/^(:.|\.".)|.;$|^\d+[-+*/]$/.test(name)) return hints.missingSpace;
  const hasPoint = /^-?\d*\.\d+$/.test(name);
  return hasPoint ? fill(hints.decimalPoint, name) + hints.noFloatsYet : '';
}

/** @param {string} line */
function infixHint(line) {
  const [, left, operator, right] = /^\s*(-?\d+)\s+([-+*/])\s+(-?\d+)(\s|$)/.exec(line) ?? [];
  return left ? fill(hints.infix, left, right, operator) : '';
}

/**
 * A line that may help with an error, or nothing.
 * @type {(code: number, name: string, line: string) => string}
 */
export function advice(code, name, line) {
  const { UNDEFINED_WORD, COMPILE_ONLY_WORD, STACK_UNDERFLOW } = project.throws;
  const hint = {
    [UNDEFINED_WORD]: nameHint(name),
    [COMPILE_ONLY_WORD]: name && hints.compileOnly,
    [STACK_UNDERFLOW]: infixHint(line),
  }[code];
  return hint ? `  ${hint}\n` : '';
}

/**
 * The words that a file defines, each with the comments on its first line.
 * @type {(path: string, source: string) => Entry[]}
 */
function entries(path, source) {
  /** @type {Entry[]} */
  const found = [];
  /** @type {Entry | undefined} */
  let entry;
  let line = 1;
  for (const { text, kind } of tokens(source)) {
    if (kind === 'defined') {
      entry = { name: text.toLowerCase(), effect: '', phrase: '', place: `${path}:${line}` };
      found.push(entry);
    } else if (entry && kind === 'comment') {
      if (text.startsWith('(')) entry.effect += ` ${text}`;
      else entry.phrase = text.slice(1).trim();
    }
    if (text.includes('\n')) entry = undefined;
    line += text.split('\n').length - 1;
  }
  return found;
}

/**
 * The words of a library that have a phrase. Its parts lie in a folder of its name.
 * @type {(name: string, files: Files) => Entry[]}
 */
export function libraryEntries(name, files) {
  const stem = `lib/${name.replace(/\.fs$/, '')}`;
  const parts = [...files].filter(([path]) => path === `${stem}.fs` || path.startsWith(`${stem}/`));
  const isPublic = (/** @type {Entry} */ entry) => entry.phrase && Object.hasOwn(project.libraries, entry.name);
  return parts.flatMap(([path, source]) => entries(path, source)).filter(isPublic);
}

/**
 * @param {string} name
 * @param {Files} files
 */
export function help(name, files) {
  if (!name) return hints.usage;
  const sources = [...files].filter(([path, source]) => DESCRIBED.test(path) && source.toLowerCase().includes(name));
  const found = sources.flatMap(([path, source]) => entries(path, source)).filter((entry) => entry.name === name);
  const described = found.filter((entry) => entry.phrase);
  const hint = nameHint(name);
  /** @type {(entry: Entry) => string} */
  const shown = ({ effect, phrase, place }) => `${name}${effect}\n${phrase && `  ${phrase}\n`}  defined at ${place}\n`;
  const listed = libraryEntries(name, files).map((entry) => `${entry.name}${entry.effect}  ${entry.phrase}\n`);
  const text = (described.length > 0 ? described : found).map(shown).join('') || listed.join('');
  return text + (hint && `  ${hint}\n`) || `${name} has no description: if it is a word, see ${name} shows its code\n`;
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
  return fits ? '' : fill(hints.tooWide, text, String(bits));
}
