// Help, hints and warnings, from the page's own sources.

import { parseFloatText } from './floats.js';
import { project } from './project.js';
import { tokens } from './tokens.js';

/** @import { Files } from './files.js' */

/**
 * What may be wrong with a name that is no word.
 * @param {string} name
 */
export function hint(name) {
  const library = Object.hasOwn(project.libraries, name) && project.libraries[name];
  if (library) return `  ${name} is in a library: require ${library}\n`;
  return parseFloatText(name, true) === undefined
    ? ''
    : '  a floating-point number needs a library: require floats.fs\n';
}

/**
 * The line that defines a word, which holds its stack effect and what it does.
 * @param {string} name
 * @param {Files} files
 */
export function help(name, files) {
  if (!name) return "help WORD shows the line that defines a word. words lists them, and see WORD shows one's code.\n";
  let text = '';
  for (const [path, source] of files) {
    if (!/^(lib|stage0\/(kernel|system))\//.test(path) || !source.includes(name)) continue;
    let line = 0;
    for (const token of tokens(source)) {
      if (token.kind === 'defined' && token.text === name)
        text += `${source.split('\n')[line].trim()}\n  defined at ${path}:${line + 1}\n`;
      line += token.text.split('\n').length - 1;
    }
  }
  return text + hint(name) || `no word is named ${name}\n`;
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
  return fits ? '' : `${text} does not fit in ${bits} bits, and wraps`;
}
