// What `help` says, from the page's own sources. It follows src/runtime/services/help.rs.

import { nameHint } from './advice.js';
import { fill, project } from './project.js';
import { tokens } from './tokens.js';

/** @import { Dictionary } from './dictionary.js' */
/** @import { Files } from './files.js' */

/** @typedef {{name: string, effect: string, phrase: string, place: string}} Entry */

const { guide, hints } = project;
const TOPIC_WIDTH = 14;
const DESCRIBED = /^(lib\/|stage0\/(kernel|system|assembler)\/|examples\/bloom|program)/;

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

/** @param {Entry} entry */
const isGuided = ({ place }) => project.guidedFolders.some((folder) => place.startsWith(folder));

/**
 * What the guide has on a word.
 * @type {<T>(table: Record<string, T>, entry: Entry) => T | undefined}
 */
const lookUp = (table, entry) => (isGuided(entry) && Object.hasOwn(table, entry.name) ? table[entry.name] : undefined);

/** @param {Entry} entry */
const atRunTime = (entry) => lookUp(guide.runs, entry) ?? [entry.effect.trim(), entry.phrase];

/** @param {Entry} entry */
const libraryOf = ({ place }) => /^lib\/([^/.]+)/.exec(place)?.[1].concat('.fs');

/** @param {Entry} entry */
const row = (entry) => `${entry.name} ${atRunTime(entry).join('  ')}`;

/** @param {Entry} entry */
function shown(entry) {
  const [effect, phrase] = atRunTime(entry);
  const [example, library] = [lookUp(guide.examples, entry), libraryOf(entry)];
  const lines = [
    `${entry.name} ${effect}`.trim(),
    phrase,
    example && `example:  ${example}`,
    effect !== entry.effect.trim() && `inside the compiler, which matters only if you extend it:${entry.effect}`,
    `defined at ${entry.place}${library ? ` (require ${library})` : ''}`,
  ];
  return `${lines.filter(Boolean).join('\n  ')}\n`;
}

/**
 * The program's word of a name or else the system's, and then those of the libraries.
 * @type {(name: string, all: Entry[]) => Entry[]}
 */
function named(name, all) {
  const found = all.filter((entry) => entry.name === name && (entry.phrase || !/^(lib|stage0)\//.test(entry.place)));
  const own = found.findLast(({ place }) => !/^(lib|stage0)\//.test(place));
  const first = own ?? found.findLast(({ place }) => place.startsWith('stage0/'));
  return [
    ...(first ? [first] : []),
    ...found.filter((entry) => libraryOf(entry) && Object.hasOwn(project.libraries, name)),
  ];
}

/** @type {(name: string, files: Files, all: Entry[]) => string} */
function listing(name, files, all) {
  const topic = guide.topics.find((each) => each.name === name);
  if (topic) {
    const words = topic.words.flatMap((word) => named(word, all.filter(isGuided)).slice(0, 1));
    const rows = words.map((entry) => row(entry) + (libraryOf(entry) ? ` (require ${libraryOf(entry)})` : ''));
    return `${topic.title}\n${rows.join('\n')}\n`;
  }
  if (name === 'notation') return guide.notation;
  if (!['', 'topics', 'help'].includes(name))
    return libraryEntries(name, files)
      .map((entry) => `${row(entry)}\n`)
      .join('');
  return hints.USAGE + guide.topics.map(({ name, title }) => `  ${name.padEnd(TOPIC_WIDTH)}${title}\n`).join('');
}

/** @type {(name: string, files: Files, dictionary: Dictionary) => string} */
export function help(name, files, dictionary) {
  const all = [...files].filter(([path]) => DESCRIBED.test(path)).flatMap(([path, source]) => entries(path, source));
  const undescribed = dictionary.publicNames().includes(name) ? fill(hints.UNDESCRIBED, name, name) : '';
  // A word that was typed at the prompt has no source, and hides the system's.
  const isTyped = (dictionary.newest(name)?.xt ?? 0) > dictionary.fence;
  const found = named(name, all).filter(({ place }) => !(isTyped && place.startsWith('stage0/')));
  const text = (found.map(shown).join('') || undescribed) + listing(name, files, all);
  const hint = text ? '' : nameHint(name, dictionary);
  return text || `${fill(hints.NO_SUCH_WORD, name)}${hint && `: ${hint}`}\n`;
}
