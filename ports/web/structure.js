// Finds the word that a faulty definition has left open. It follows src/source/structure.rs.

import { fill, project } from './project.js';
import { classOf, DEFINING, tokens } from './tokens.js';

/** @typedef {{line: number, text: string}} Line */
/** @typedef {{line: Line, start: number, text: string, kind: string}} Mark A token, by its offset in its line. */
/** @typedef {{cause: string, opener?: Mark}} Mistake */

const { hints, structure } = project;
const JUMPS_AHEAD = ['if', 'while'];

/** @type {(kind: string, wanted: string) => boolean} */
const fits = (kind, wanted) => kind === wanted || (JUMPS_AHEAD.includes(kind) && JUMPS_AHEAD.includes(wanted));
/** @type {(text: string) => string[]} */
const wordsOf = (text) => text.split(/\s+/).filter(Boolean);

/** @type {(opener: Mark, text: string, closer: string) => Mistake} */
function lacks(opener, text, closer) {
  const column = [...opener.line.text.slice(0, opener.start)].length + 1;
  const cause = fill(hints.LEFT_OPEN, text, String(opener.line.line), String(column), closer);
  return { cause, opener: { ...opener, text } };
}

/** @param {Line[]} lines */
function marksOf(lines) {
  /** @type {Mark[]} */
  const marks = [];
  let [index, start] = [0, 0];
  for (const { text, kind } of tokens(lines.map((line) => line.text).join('\n'))) {
    if (kind !== 'space') marks.push({ line: lines[index], start, text, kind });
    const parts = text.split('\n');
    index += parts.length - 1;
    start = (parts.length > 1 ? 0 : start) + parts[parts.length - 1].length;
  }
  return marks;
}

/**
 * The line with marks under the word, as the report of an error shows it.
 * @param {Mark} mark
 */
export function excerpt({ line, start, text }) {
  const indent = line.text.slice(0, start).replace(/[^\t]/gu, ' ');
  return fill(hints.OPENED_HERE, line.text, indent, '^'.repeat([...text].length));
}

export class Unfinished {
  /**
   * Finds the last definition of a name, which may be empty.
   * @param {Line[]} lines
   * @param {string} name
   * @param {number} stop An offset in the last line.
   */
  static find(lines, name, stop) {
    const isRead = (/** @type {Mark} */ mark) => mark.line !== lines.at(-1) || mark.start <= stop;
    const opens = (/** @type {Mark} */ mark) =>
      (name ? mark.kind === 'defined' : mark.kind === 'keyword') &&
      mark.text.toLowerCase() === (name || ':noname') &&
      (mark.line !== lines.at(-1) || mark.start < stop);
    const first = lines.findLastIndex((line) => marksOf([line]).some(opens));
    if (first < 0) return undefined;
    const marks = marksOf(lines.slice(first)).filter(isRead);
    const at = marks.findLastIndex((mark) => mark.line === lines[first] && opens(mark));
    return new Unfinished(marks[at], marks.slice(at + 1));
  }

  /**
   * @param {Mark} opener
   * @param {Mark[]} body
   */
  constructor(opener, body) {
    this.opener = opener;
    this.body = body;
  }

  /** @returns {Mistake | undefined} */
  atUndefinedWord() {
    const { opener } = this;
    const definer = this.body.at(-2);
    if (!definer) return undefined;
    const { text } = definer.line;
    const standsAlone = definer.line !== opener.line && !/^\s/.test(text) && !wordsOf(text).includes(';');
    const isNext = definer.text === ':' || (standsAlone && DEFINING.includes(classOf(definer.text.toLowerCase())));
    if (!isNext) return undefined;
    const cause = fill(hints.NEXT_DEFINITION, opener.text, String(opener.line.line));
    return { cause, opener };
  }

  /** @returns {Mistake} */
  atEnd() {
    const { opener } = this;
    return this.swallowedEnd() ?? { cause: fill(hints.INPUT_ENDS, String(opener.line.line)), opener };
  }

  swallowedEnd() {
    for (const mark of this.body.filter(({ kind }) => kind === 'string')) {
      const [, word, text] = /^(\S+)(.*)$/.exec(mark.text) ?? [];
      const closer = word === '.(' ? ')' : '"';
      if (text?.includes(';') && !text.endsWith(closer)) return lacks(mark, word, `closing \`${closer}\``);
    }
    return undefined;
  }

  /**
   * The first control word that does not fit, with the mistake.
   * @param {(name: string) => boolean} isMacro
   * @returns {[Mark, Mistake] | []}
   */
  firstMismatch(isMacro) {
    const open = [{ kind: ':', opener: this.opener }];
    for (const mark of this.body.filter(({ kind }) => kind === 'word' || kind === 'keyword')) {
      const word = mark.text.toLowerCase();
      if (wordsOf(structure.opaque).includes(word) || isMacro(word)) return [];
      /** @type {(opener: string) => [Mark, Mistake]} */
      const stray = (opener) => [mark, { cause: fill(hints.NOTHING_OPEN, mark.text, opener) }];
      if (word === 'leave' && !open.some(({ kind }) => kind === 'do' || kind === 'for')) return stray('do');
      const [, closes = '', opens = ''] = structure.words.find(([words]) => wordsOf(words).includes(word)) ?? [];
      const closed = new Map();
      for (const wanted of wordsOf(closes)) {
        const top = open.some(({ kind }) => fits(kind, wanted)) && open.pop();
        if (!top) return stray(wanted);
        if (!fits(top.kind, wanted)) return [mark, lacks(top.opener, top.opener.text, structure.closers[top.kind])];
        closed.set(wanted, top);
      }
      for (const kind of wordsOf(opens)) open.push(closed.get(kind) ?? { kind, opener: mark });
    }
    return [];
  }
}
