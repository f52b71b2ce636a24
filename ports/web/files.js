// The page's files, and the streams that a build is fed.

import { toBytes } from './bytes.js';
import { tokens } from './tokens.js';

/** @typedef {Map<string, string>} Files */
/** @typedef {{path: string, line: number}} Place */

const MAX_DEPTH = 16;
const MAX_STREAM = 1 << 22;

/** Trouble at a place in the sources. */
export class SourceError extends Error {
  /** Whether the fault lies with the Forth that read the place, and not with the text there. */
  isOfTheBuilder = false;

  /**
   * @param {Place} place
   * @param {string} cause
   */
  constructor(place, cause) {
    super(`${place.path}:${place.line}: ${cause}`);
    this.place = place;
  }
}

/**
 * The path that a name means in a file.
 * @param {string} from
 * @param {string} name
 */
export function beside(from, name) {
  const parts = from.split('/').slice(0, -1).filter(Boolean);
  for (const part of name.split('/').filter((each) => each !== '.')) {
    if (part === '..') parts.pop();
    else parts.push(part);
  }
  return parts.join('/');
}

/** Sources with each `require` and `include` replaced by its file, and a map back. */
export class Stream {
  text = '';
  /** @type {Place[]} */
  #places = [];
  /** @type {Set<string>} */
  #loaded = new Set();

  /** @param {Files} files */
  constructor(files) {
    this.files = files;
  }

  /**
   * @param {string} text
   * @param {Place} place
   */
  push(text, place) {
    text.split('\n').forEach((line, offset) => {
      this.text += `${line}\n`;
      this.#places.push({ path: place.path, line: place.line + offset });
    });
  }

  /**
   * @param {string} path
   * @param {Place} from
   */
  append(path, from = { path, line: 1 }, depth = 0) {
    const source = this.files.get(path);
    if (source === undefined) throw new SourceError(from, `missing file: ${path} is required but not found`);
    if (depth > MAX_DEPTH || this.text.length > MAX_STREAM)
      throw new SourceError(from, 'files include each other without end');
    this.#loaded.add(path);
    let pending = '';
    let line = 1;
    let includer = '';
    for (const token of tokens(source)) {
      const name = token.text.toLowerCase();
      if (includer && token.kind !== 'space') {
        this.push(pending, { path, line });
        line += pending.split('\n').length - 1;
        pending = '';
        const required = beside(path, token.text);
        if (includer === 'include' || !this.#loaded.has(required)) this.append(required, { path, line }, depth + 1);
        includer = '';
      } else if (token.kind === 'keyword' && !token.isCompiled && (name === 'require' || name === 'include')) {
        includer = name;
      } else {
        pending += token.text;
      }
    }
    this.push(pending, { path, line });
  }

  /**
   * The line that a host is working on when it has read this many bytes.
   * @param {number} bytesRead
   */
  placeAfter(bytesRead) {
    const lineFeed = '\n'.charCodeAt(0);
    const read = toBytes(this.text).subarray(0, Math.max(bytesRead - 1, 0));
    return this.#places[read.filter((byte) => byte === lineFeed).length];
  }
}
