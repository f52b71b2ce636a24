// Cuts Forth source into names, comments and strings, without running it. It follows src/source/lexer.rs.

import { project } from './project.js';

/** @typedef {'space' | 'comment' | 'string' | 'number' | 'keyword' | 'defined' | 'word'} TokenKind */
/** @typedef {{text: string, kind: TokenKind, isCompiled: boolean}} Token */

const CLASSES = new Map(
  Object.entries(project.classes).flatMap(([kind, names]) => names.split(' ').map((name) => [name, kind])),
);
export const DEFINING = ['Colon', 'Code', 'Definer', 'Synonym'];
const QUOTING = ['Quoter', 'ImmediateQuoter', 'Character', 'ImmediateCharacter'];
const KEYWORDS = [...DEFINING, 'NamelessColon', 'NamelessCode', 'Closer', 'Loader', 'Control'];
/** Inside a colon definition these are only compiled, and take nothing. */
const INTERPRETED = [...DEFINING, 'NamelessColon', 'NamelessCode', 'Quoter', 'Character', 'Loader'];
const NUMBER = /^([#-]*\d+(\.\d*)?(e[+-]?\d*)?|\$-?[\da-f]+\.?|%-?[01]+|'.')$/;

/**
 * What runs on from a word of each class to the end of its comment or string.
 * @type {Record<string, RegExp | undefined>}
 */
const TAILS = {
  LineComment: /[^\n]*/y,
  Comment: /[^)]*\)?/y,
  Message: /[^)\n]*\)?/y,
  EscapedText: /(\\.|[^"\n])*"?/y,
  Text: /[^"\n]*"?/y,
};

/** @type {Record<string, string | undefined>} */
const NEXT_MODE = {
  'interpreting Colon': 'compiling',
  'interpreting NamelessColon': 'compiling',
  'compiling LeftBracket': 'bracketed',
  'bracketed RightBracket': 'compiling',
};

/** @param {string} name */
export const classOf = (name) => CLASSES.get(name) ?? (name.endsWith('"') && name !== `'"` ? 'Text' : 'Ordinary');

/**
 * The texts of the tokens add up to the source.
 * @param {string} source
 */
export function tokens(source) {
  /** @type {Token[]} */
  const found = [];
  const piece = /\s+|\S+/y;
  let mode = 'interpreting';
  let taker = '';
  for (let match = piece.exec(source); match; match = piece.exec(source)) {
    const name = match[0].toLowerCase();
    /** @type {Token} */
    const token = { text: match[0], kind: name.trim() ? 'word' : 'space', isCompiled: mode !== 'interpreting' };
    found.push(token);
    if (token.kind === 'space') {
      if (name.includes('\n')) taker = '';
      continue;
    }
    if (DEFINING.includes(taker) || QUOTING.includes(taker)) {
      token.kind = DEFINING.includes(taker) ? 'defined' : 'string';
      taker = taker === 'Synonym' ? 'Quoter' : '';
      continue;
    }
    const kind = classOf(name);
    const tail = TAILS[kind];
    if (tail) {
      tail.lastIndex = piece.lastIndex;
      token.text += tail.exec(source)?.[0] ?? '';
      token.kind = kind.endsWith('Comment') ? 'comment' : 'string';
      piece.lastIndex = match.index + token.text.length;
    } else if (KEYWORDS.includes(kind)) {
      token.kind = 'keyword';
    } else if (NUMBER.test(name)) {
      token.kind = 'number';
    }
    taker = mode === 'compiling' && INTERPRETED.includes(kind) ? '' : kind;
    mode = kind === 'Closer' ? 'interpreting' : (NEXT_MODE[`${mode} ${kind}`] ?? mode);
  }
  return found;
}
