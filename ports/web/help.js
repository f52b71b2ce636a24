// What `help` says, from the page's own sources.

import { nameHint } from './advice.js';
import { project } from './project.js';
import { tokens } from './tokens.js';

/** @import { Dictionary } from './dictionary.js' */
/** @import { Files } from './files.js' */

/** @typedef {{name: string, effect: string, phrase: string, place: string}} Entry */

const { hints } = project;
const DESCRIBED = /^(lib\/|stage0\/(kernel|system)\/|examples\/bloom|program)/;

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
 * @param {Dictionary} dictionary
 */
export function help(name, files, dictionary) {
  if (!name) return hints.USAGE;
  const sources = [...files].filter(([path, source]) => DESCRIBED.test(path) && source.toLowerCase().includes(name));
  const found = sources.flatMap(([path, source]) => entries(path, source)).filter((entry) => entry.name === name);
  const described = found.filter((entry) => entry.phrase);
  const hint = nameHint(name, dictionary);
  /** @type {(entry: Entry) => string} */
  const shown = ({ effect, phrase, place }) => `${name}${effect}\n${phrase && `  ${phrase}\n`}  defined at ${place}\n`;
  const listed = libraryEntries(name, files).map((entry) => `${entry.name}${entry.effect}  ${entry.phrase}\n`);
  const text = (described.length > 0 ? described : found).map(shown).join('') || listed.join('');
  return text + (hint && `  ${hint}\n`) || `${name} has no description: if it is a word, see ${name} shows its code\n`;
}
